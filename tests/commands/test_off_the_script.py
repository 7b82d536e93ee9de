"""Threats and Maydays that are typed in the wrong place, late, or at two stations."""

import shutil

import pytest

from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing
from stormdesk.storage.journal.merge import merge


@pytest.fixture(autouse=True)
def a_tree(run):
    run("unit E1 engine", "unit E2 engine", "call tree down @ 1 Elm St")


@pytest.fixture
def apart(desk, open_desk, tmp_path):
    def work(here, there):
        shutil.copy(desk.path, tmp_path / "copy.stormdesk")
        other = open_desk("copy", station="EOC")
        desk.do(here)
        other.do(there)
        merge(desk.path, other.path)
        desk.catch_up()

    return work


@pytest.mark.parametrize(
    "words", ["sizeup 1", "progress 1", "urgent 1", "hold 1", "milestone 1 primary ;", "evacuate 1"]
)
def test_a_life_threat_counts_in_any_report_or_reason(words, run, call, due):
    run("assign E1 1", "E1 onscene", f"{words} two people trapped in the car")
    assert call(1).priority == "high" and ("retriage", "1") in due() and ("tell-crews", "1") not in due()
    run("undo")
    assert call(1).priority == "medium" and not call(1).notes


def test_a_reason_for_reopening_counts_too(run, call, due):
    run("close 1", "reopen 1 caller says a man is pinned under it")
    assert call(1).priority == "high" and ("high-waiting", "1") in due()


def test_an_ordinary_report_adds_nothing(run, call):
    run("assign E1 1", "sizeup 1 large oak across both lanes, nobody hurt", "hold 1 for the road crew")
    assert call(1).priority == "medium" and not call(1).notes


@pytest.mark.parametrize("line", ["sizeup 1 one patient trapped, unconscious", "intake 1 injuries: yes"])
def test_police_only_does_not_survive_word_of_a_patient(line, open_desk):
    desk = open_desk("regional", policy="regional")
    desk.do("call MVA @ 1 Elm St ; no injuries")
    desk.do(line)
    assert {"engine", "ambulance"} <= {want.need for want in missing(CallProcedure(desk.op.numbered("1")[0], desk.op))}


@pytest.mark.parametrize("news", ["is a tree down too", "is flooding", "is now wires down"])
def test_lesser_news_does_not_replace_a_life_threat(news, run, call):
    run("call cardiac arrest @ 5 Oak St", f"call 2 {news}")
    assert (call(2).nature, call(2).priority) == ("cardiac arrest", "high") and call(2).notes


def test_a_call_can_be_said_to_be_something_less(run, call):
    run("call house fire @ 5 Oak St", "call 2 is actually a fire alarm")
    assert (call(2).nature, call(2).priority) == ("fire alarm", "low")


def test_a_new_call_that_begins_with_an_open_calls_number_is_asked_about(desk, run, call):
    outcome = desk.do("call 1 man pinned under it")
    assert call(2).priority == "high"
    run(*outcome.choices[1].lines)
    assert len(desk.op.calls) == 1 and call(1).priority == "high"


def test_a_unit_that_is_out_of_service_does_not_hide_its_call(run, due, apart):
    apart("E2 oos", "assign E2 1")
    assert ("out-of-service", "E2") in due()
    run("unassign E2 1")
    assert ("out-of-service", "E2") not in due()


def test_a_unit_in_a_mayday_is_not_free(desk, run):
    run("e2 mayday in flood water")
    assert not desk.op.units["e2"].free
    run("mayday over")
    assert desk.op.units["e2"].free


def test_a_mayday_cannot_end_before_it_began(run, refused):
    run("[-3] mayday e1 trapped")
    assert "Give a later time" in refused("[-8] mayday over")


@pytest.mark.parametrize("answer", ["mayday e1", "done mayday-note"])
def test_a_mayday_in_a_note_is_asked_about(answer, desk, run, due):
    run("note 1 no mayday, all well", "note 1 e1 is calling mayday")
    assert due().count(("mayday-note", "1")) == 1 and not desk.op.maydays
    run(answer)
    assert ("mayday-note", "1") not in due()


@pytest.mark.parametrize("answer", ["mayday another e2", "done clash-mayday"])
def test_a_mayday_ended_here_and_added_to_there_is_a_clash(answer, run, due, apart):
    run("mayday e2 trapped")
    apart("mayday over", "mayday e2 now out of air")
    assert ("clash", "Mayday") in due()
    run(answer)
    assert ("clash", "Mayday") not in due()


def test_two_addresses_for_one_call_are_a_clash(run, due, apart):
    apart("correct 1 address 50 Elm St", "correct 1 address 55 Elm St")
    assert ("clash", "1") in due()
    run("correct 1 address 55 Elm St")
    assert ("clash", "1") not in due()


def test_an_incidents_name_may_have_its_space(desk, run):
    run("mci 8 bus crash @ 1 Main St", "mci 9 roof collapse @ 5 Main St", "mci 2 victims 15", "mci 2 gas explosion")
    assert [each.size for each in desk.op.incidents.values()] == [8, 15, 2]


def test_dispatch_sends_a_unit_that_was_offered_to_another_call(desk, run, call):
    run("E2 oos", "call house fire @ 9 Oak St", "dispatch 1")
    assert desk.op.units["e1"].current.call == call(1).id


def test_a_fire_that_one_station_heard_of_is_not_lost_to_the_others_correction(desk, run, due, apart):
    apart("call 1 is now a structure fire", "call 1 is now wires down")
    [clash] = [line for line in desk.board.due.lines(desk.clock()) if line.first.rule == "clash"]
    assert clash.life_safety and "structure fire" in clash.text


def test_two_spellings_of_one_address_are_no_clash(due, apart):
    apart("correct 1 address 44 Fir St", "correct 1 address 44 Fir Street")
    assert ("clash", "1") not in due()


@pytest.mark.parametrize("line", ["call 1 is at 16 Birch St, man trapped", "close 1 man trapped, need more help"])
def test_a_threat_in_an_address_or_an_outcome_is_raised(line, run, due):
    run(line)
    assert ("retriage", "1") in due()


@pytest.mark.parametrize("line", ["close 1 not yet", "cancel 1 not yet, still checking"])
def test_not_yet_ends_no_call(line, refused):
    assert "does not say" in refused(line)


def test_the_next_incidents_number_does_not_open_one_by_mistake(run, refused):
    run("mci 8 bus crash @ 1 Main St")
    assert "no incident" in refused("mci 2 count 1 2 5")


@pytest.mark.parametrize("words", ["going to", "enroute to", "to"])
def test_where_a_vehicle_is_going_is_no_part_of_its_name(words, desk, run, refused, region):
    run("unit M4 ambulance", "mci 10 bus crash @ 41.0046, -90.9980", "count 6 2 2")
    assert "no hospital" in refused(f"transport 1 immediate ; M4 {words} flint rdige")
    assert "Flint Ridge" in run(f"transport 1 immediate ; M4 {words} flint ridge")
    assert desk.op.units["m4"].carrying
