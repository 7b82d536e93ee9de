"""News of a call changes that call, and makes no new one."""

import pytest

from stormdesk.commands.context import Tone


@pytest.fixture(autouse=True)
def two_calls(run):
    run("unit E1 engine", "call tree down @ 1 Elm St", "call wires down @ 9 Oak St")


@pytest.mark.parametrize(
    "line",
    [
        "call 2 is now a structure fire",
        "Call #2 is a structure fire",
        "call 2 now structure fire",
        "call 2 upgraded to a structure fire",
        "2 is now a structure fire",
        "call 2 has become a structure fire",
    ],
)
def test_a_call_becomes_what_it_is_said_to_be(line, desk, run, call):
    run(line)
    assert len(desk.op.calls) == 2
    assert (call(2).nature, call(2).priority, call(2).address) == ("structure fire", "high", "9 Oak St")


def test_what_it_was_is_still_known_and_one_undo_takes_it_all_back(run, call, due):
    run("call 2 is now a structure fire")
    assert "wires down" in call(2).notes[0].text and ("notify", "2") in due()
    run("undo")
    assert (call(2).nature, call(2).notes) == ("wires down", ())


@pytest.mark.parametrize(
    "line", ["call 2 is now on fire", "call 2 has a person trapped", "call 2: caller is not breathing"]
)
def test_other_news_is_a_note_that_is_weighed(line, desk, run, call):
    run(line)
    assert (len(desk.op.calls), call(2).nature, call(2).priority) == (2, "wires down", "high")


def test_a_rank_and_an_address_can_be_said_so_too(run, call):
    run("call 1 is high", "call 1 is now at 14 Elm St")
    assert (call(1).priority, call(1).ranked_by_person, call(1).address) == ("high", True, "14 Elm St")


@pytest.mark.parametrize("line", ["call 2 car accident", "call 2 trees down @ 4 Ash St", "call 99 is now a fire"])
def test_a_number_that_is_a_count_or_no_call_still_makes_a_new_call(line, desk, run, call):
    run(line)
    assert len(desk.op.calls) == 3 and call(2).nature == "wires down"


def test_a_call_with_no_address_is_due_one(run, due, clock):
    run("call smoke in the area")
    clock.advance(minutes=1)
    assert ("no-address", "3") in due()
    run("correct 3 address 5 Ash St")
    assert ("no-address", "3") not in due()


def test_an_outcome_has_its_own_tone_whatever_was_typed(desk):
    assert desk.do("hold 1 STILL waiting, CHECK THE gate, OVERRIDE code MISSING").tone is Tone.DONE
    assert desk.do("undo").tone is Tone.TAKEN_BACK
    desk.do("assign E1 1")
    desk.do("call stroke @ 4 Ash St")
    assert desk.preview("assign E1 3").tone is desk.do("assign E1 3").tone is Tone.WARNING


def test_a_hand_over_asks_who_is_at_the_desk(desk):
    assert not desk.do("spoc Chief 1").choices
    handed = desk.do("spoc Chief 2")
    assert handed.tone is Tone.WARNING and [each.label for each in handed.choices] == ["Chief 2", "Still Chief 1"]
    desk.do(*handed.choices[0].lines)
    desk.do("log first entry of the relief")
    assert desk.op.ledger.entries[-1].operator == "Chief 2"


def test_no_answer_from_a_party_is_a_try_on_the_call_down(run, region):
    run("mci 12 bus crash @ 41.0046, -90.9980")
    assert "HazMat" in run("no answer hazmat")


def test_escalating_a_call_that_an_incident_is_at_makes_no_second_incident(desk, run):
    run("mci 8 bus crash @ 9 Oak St", "escalate 2 14")
    assert [each.size for each in desk.op.incidents.values()] == [14]


def test_a_bare_done_answers_no_question_of_life_safety(run, refused, due):
    run("unit T9 truck", "assign T9 1", "call house fire @ 4 Ash St", "assign E1 3", "assign T9 3")
    assert refused("done") and ("queued-behind", "T9") in due()
