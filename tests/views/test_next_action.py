"""One recommendation for a call."""

import pytest

from stormdesk.views.next_action import for_duty, next_action


@pytest.fixture
def advice(desk):
    def labels():
        actions = (next_action(call, desk.board) for call in sorted(desk.op.calls.values(), key=lambda c: c.serial))
        return [action and action.label for action in actions]

    return labels


def test_one_engine_goes_to_the_first_of_two_life_threats(run, advice):
    run("unit E1 engine", "call house fire @ 1 Elm St", "call house fire @ 9 Oak St")
    assert advice() == ["Send E1", "Mutual aid"]
    run("assign E1 1")
    assert advice() == [None, "Mutual aid"]
    run("mutualaid 2")
    assert advice() == [None, "Queue E1"]


def test_a_unit_is_diverted_only_from_a_less_grave_call_and_only_once(run, advice):
    run("unit E1 engine", "call tree down @ 1 Elm St", "assign E1 1")
    run("call house fire @ 9 Oak St", "call house fire @ 4 Ash St", "call wires down @ 2 Fir St")
    assert advice() == [None, "Divert E1", "Mutual aid", "Queue E1"]


@pytest.mark.parametrize("preset", ["regional", "box-alarm"])
def test_the_last_engine_is_not_offered_to_two_responses(preset, open_desk):
    desk = open_desk(policy=preset)
    for line in ("unit E1 engine", "call structure fire @ 1 Elm St", "call structure fire @ 9 Oak St"):
        desk.do(line)
    assert [next_action(desk.op.numbered(n)[0], desk.board).label for n in "12"] == ["Send E1", "Mutual aid"]


def test_the_due_list_has_its_calls_action_and_the_line_does_it(desk, run, call, clock):
    run("unit E1 engine", "call tree down @ 1 Elm St", "assign E1 1", "call house fire @ 9 Oak St")
    [duty] = [line.first for line in desk.board.due.lines(clock()) if line.first.rule == "high-waiting"]
    action = for_duty(duty, desk.board)
    assert action == next_action(call(2), desk.board)
    run(action.line)
    assert desk.op.units["e1"].current.call == call(2).id


def test_a_unit_queued_for_a_working_fire_is_asked_about_until_somebody_says(desk, run, due):
    run("unit T9 truck", "unit E1 engine", "call tree down @ 1 Elm St", "assign T9 1")
    run("call house fire @ 9 Oak St", "assign E1 2", "working 2")
    outcome = desk.do("t9 to 2")
    assert desk.op.units["t9"].queue and [each.duty for each in outcome.cautions] == ["queued-behind"]
    assert outcome.choices[0].lines == ("divert T9 2",) and ("queued-behind", "T9") in due()
    run("done queued-behind")
    assert ("queued-behind", "T9") not in due()


def test_a_unit_that_is_queued_for_one_life_threat_is_not_offered_to_another(run, advice):
    run("unit E1 engine", "call tree down @ 1 Elm St", "assign E1 1")
    run("call house fire @ 9 Oak St", "call house fire @ 4 Ash St", "assign E1 3")
    assert advice() == [None, "Mutual aid", "Divert E1"]


def test_a_crew_that_has_called_a_mayday_is_offered_to_nobody(run, advice):
    run("unit E1 engine", "call house fire @ 9 Oak St", "call tree down @ 1 Elm St", "e1 mayday rolled over")
    assert advice() == ["Mutual aid", None]
