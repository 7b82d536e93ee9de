"""What comes first, and what the crews are told, when much is owed at once."""

from datetime import timedelta

import pytest

from stormdesk.app.lifecycle import configure

CRASH = "call car crash @ River Ave / 3rd St ; driver trapped, fuel leaking"


@pytest.fixture
def mayday(run, fire):
    """At call 1, with its next alarm struck and not yet sent."""
    run("E1 onscene", "mayday E1", "mayday ack", "mayday done", "mayday done", "mayday done")


def test_an_unread_dispatch_and_then_a_safety_message_come_before_the_other_scripts(run, due, clock):
    run("call structure fire @ 200 Main St ; dog in yard", "dispatch 1", "E1 onscene", "working 1", "alarm 1")
    clock.advance(seconds=30)
    run("assign E3 1")
    assert [rule for rule, _ in due()][:3] == ["dispatch-script", "supplemental", "response"]


def test_a_second_alarm_is_dispatched_as_one_and_a_battalion_chief_in_words(run, fire, script, clock):
    clock.advance(seconds=30)
    run("unit BC1", "alarm 1", "assign BC1 1")
    assert script("dispatch-script").startswith("[Tones] Battalion Chief 1, ")
    assert script("dispatch-script").endswith(
        "for the 2nd alarm, working structure fire. Time 14:00, dispatcher Chief 1."
    )


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (CRASH, "MVA extrication (car crash)"),
        ("call wires down @ 2 Main St ; house on fire", "structure fire (wires down)"),
        ("call house fire @ 2 Main St ; kitchen fire", "house fire"),
        ("call car crash @ 2 Main St ; a red van", "car crash"),
    ],
)
def test_the_dispatch_says_what_only_the_notes_show_the_call_to_be(run, script, line, said):
    run(line, "dispatch 1")
    assert script("dispatch-script").endswith(f"for {said}. Time 14:00, dispatcher Chief 1.")


@pytest.mark.parametrize(("note", "safety"), [("fuel leaking", True), ("smells of gas", True), ("no fuel leak", False)])
def test_leaking_fuel_is_safety_information(run, owed, note, safety):
    run(f"call car crash @ 2 Main St ; {note}", "dispatch 1")
    assert any("SAFETY" in duty.words for duty in owed("supplemental")) == safety


def test_ems_is_asked_for_a_trapped_driver_until_an_ambulance_is_sent(run, owed, script, refused):
    run("unit M4", CRASH, "dispatch 1")
    assert "no ambulance" in script("notify") and "MVA extrication" in script("notify")
    assert "stays until it is met" in refused("snooze notify 10 1")
    run("assign M4 1")
    assert not owed("notify")


def test_the_help_that_a_mayday_needs_comes_before_other_calls_and_cannot_be_snoozed(run, mayday, due, refused):
    run("call chest pain @ 9 Mill Rd", "snooze response 30")
    assert due()[:3] == [("mayday", "Mayday"), ("response", "1"), ("high-waiting", "2")]
    assert "stays until it is met" in refused("snooze response 10 1")
    run("mayday over")
    assert ("response", "1") not in due()


def test_a_mayday_brings_back_a_shortfall_that_was_snoozed(run, fire, owed):
    run("working 1", "snooze response 30 1", "mayday E1")
    assert owed("response")[0].words.startswith("MAYDAY call 1 still needs")


def test_no_other_call_is_offered_a_unit_that_a_mayday_has_or_needs(desk, run, mayday, recommended, call, on):
    run("E7 oos", "E6 oos", "E5 oos", "call house fire @ 9 Mill Rd", "call chest pain @ 1 Elm St")
    kept = {*recommended(1).split(), *on(1).split()}
    offers = [desk.board.suggestions.for_call(call(number)) for number in (2, 3)]
    assert "R1" in kept and kept.isdisjoint([*recommended(2).split(), *(each.unit.name for each in offers if each)])


def test_a_time_check_waits_for_the_mayday(run, mayday, clock, script):
    clock.advance(minutes=15)
    assert "Go ahead" not in script("time-check")
    run("mayday over")
    assert "Go ahead" in script("time-check")


def test_the_announcement_says_why_it_asks_a_command_that_has_answered(run, fire, script):
    run("mayday E1", "mayday ack")
    assert "ask even if it has answered] Command, do you have the MAYDAY?" in script("mayday")


def test_the_wait_for_a_response_counts_down_from_the_dispatch(desk, run, clock):
    run("call FD MULCH FIRE @ 2 Main St", "dispatch 1")
    assert "next-unit" in [line.first.rule for line in desk.board.due.lines(clock(), timedelta(minutes=5))]


def test_what_a_call_still_needs_follows_a_change_of_policy(desk, run, owed, clock):
    run("call car crash @ 2 Main St ; driver hurt", "assign E1 1")
    assert "1 truck" in owed("response")[0].words
    clock.advance(minutes=1)
    configure(desk, policy="regional")
    assert [duty.details["needs"] for duty in owed("response")] == ["1 ambulance"]


def test_silent_units_that_share_a_line_name_their_call_once(desk, run, clock):
    run(CRASH, "dispatch 1", "assign E7 1")
    assert desk.board.due.lines(clock(), timedelta(minutes=5), 3)[-1].text.endswith("on calls 1")


def test_done_for_a_call_ticks_its_first_script_that_is_not_snoozed(run):
    run("call house fire @ 2 Main St ; dog in yard", "dispatch 1")
    assert "Read the dispatch" in run("done 1")
    assert "SAFETY" in run("undo", "snooze dispatch-script 5", "done 1")
