"""Closing several calls, closing one that units are still going to, and transferring one."""

import pytest

from stormdesk.model.errors import Refusal

WORKING = ("call house fire @ 1 Oak St", "assign E1 1", "assign E2 1", "working 1", "E1 enroute", "E2 enroute")


@pytest.fixture
def trees(storm):
    storm.do(*(f"call tree down @ {number}00 Elm St" for number in range(1, 5)))
    return storm


def outcomes(room):
    return {call.number: call.outcome for call in room.desk.op.calls.values() if not call.open}


@pytest.mark.parametrize("words", ["1 2 4", "1,2,4", "1, 2, 4", "1, 2 and 4", "1 2 and 4", "1, 2, and 4", "#1 #2 & #4"])
def test_every_call_in_a_list_is_closed_and_one_undo_reopens_them(trees, words):
    trees.do(f"close {words}")
    assert outcomes(trees) == {"1": "", "2": "", "4": ""}
    trees.do("undo")
    assert not outcomes(trees)


@pytest.mark.parametrize("words", ["1 2 ; cut up", "1 and 2 cut up", "1,2 cut up"])
def test_a_list_may_have_an_outcome(trees, words):
    trees.do(f"close {words}")
    assert outcomes(trees) == {"1": "cut up", "2": "cut up"}


@pytest.mark.parametrize("outcome", ["2 trees cut", "2 and 3 Elm St checked", "700", "2 3 ft limbs", "2nd tree too"])
def test_an_outcome_that_starts_with_a_number_closes_one_call(trees, outcome):
    trees.do(f"close 1 {outcome}")
    assert outcomes(trees) == {"1": outcome}


def test_a_number_after_a_semicolon_is_the_outcome(trees):
    trees.do("close 1 ; 2")
    assert outcomes(trees) == {"1": "2"}


def test_a_list_that_runs_into_words_says_what_is_still_open(trees):
    assert "still open: 2, 3" in trees.do("close 1 2 3 cut up").message


def test_a_list_with_a_call_that_cannot_close_closes_none(trees):
    trees.do("assign E1 2", "mayday E1")
    for line in ("close 1 3 99", "close 1 2"):
        with pytest.raises(Refusal):
            trees.do(line)
    assert not outcomes(trees)


def test_a_call_that_is_already_closed_does_not_hold_up_the_rest(trees):
    assert "already ended: 2" in trees.do("close 2 done", "close 1 2 3 3").message
    assert outcomes(trees) == {"1": "", "2": "done", "3": ""}


@pytest.mark.parametrize("line", ["close 1 police say cancel", "close 1"])
def test_closing_a_working_fire_on_its_units_is_done_as_a_deviation(any_room, line):
    outcome = any_room.do(*WORKING, line)
    assert not any_room.call(1).open
    assert "deviation" in [caution.duty for caution in outcome.cautions]
    assert "Engine 1, Engine 2, you can cancel" in any_room.script("cancel-script")
    any_room.press("deviation", reason="wrong address")
    assert not any_room.owed("deviation")


@pytest.mark.parametrize("line", ["close 1 per command", "close 1 override the chief phoned"])
def test_commands_word_or_a_reason_leaves_only_the_script(any_room, line):
    any_room.do(*WORKING, line)
    assert any_room.owed("cancel-script") and not any_room.owed("deviation")


@pytest.mark.parametrize("note", ["unknown injuries", "airbags deployed"])
@pytest.mark.parametrize("ending", ["cancel 1 by police", "close 1"])
def test_ending_a_crash_that_fire_has_not_reached_is_a_deviation(regional, note, ending):
    regional.do(f"call MVA @ 1 Oak St ; {note}", "dispatch 1", ending)
    assert regional.owed("deviation") and regional.owed("cancel-script")


def test_withholding_fire_from_such_a_crash_is_one_too(regional):
    regional.do("call MVA @ 1 Oak St ; unknown injuries", "cancel 1 police have it")
    assert regional.owed("deviation")


def test_an_ordinary_close_owes_nothing(any_room):
    any_room.do("call lock out @ 1 Oak St", "assign E1 1", "E1 onscene", 5, "close 1 opened")
    assert not any_room.rules()


def test_an_officer_on_scene_may_turn_back_the_others(regional):
    regional.do("call domestic @ 4 Mill Rd", "dispatch 1", "assign P3 1", "P1 onscene", "close 1 verbal only")
    assert regional.owed("cancel-script") and not regional.owed("deviation")


def test_closing_what_cad_has_dropped_or_dispatches_itself_is_no_deviation(regional):
    regional.cad(1, nature="MVA, airbags deployed")
    regional.cad(2, nature="Structure fire", unit="E1", dispatched=0)
    regional.drop(1)
    regional.do("close 1", "desk follows", "close 2 police say cancel")
    assert not regional.owed("deviation")


def test_a_chief_who_logs_no_statuses_is_not_questioned(storm):
    storm.do("call chest pain @ 1 Oak St", "assign A1 1", 20, "close 1 transported")
    assert not storm.rules()


def test_going_against_fallback_owes_a_reason_on_every_preset(any_room):
    any_room.do("fallback 1", "call house fire @ 1 Oak St", "assign E1 1", "assign E2 1")
    assert any_room.owed("deviation")


def test_a_transferred_call_ends_here_with_its_notifications(box):
    box.do("call wires down @ 1 Oak St", "transfer 1 to Eastfield Fire")
    assert box.call(1).outcome == "transferred to Eastfield Fire"
    assert not box.rules()
    box.do(1, "reopen 1")
    assert box.owed("notify")


def test_a_call_with_a_unit_on_it_is_not_transferred(box):
    box.do("call wires down @ 1 Oak St", "assign E1 1")
    with pytest.raises(Refusal, match="E1 is on call 1"):
        box.do("transfer 1 Eastfield")
