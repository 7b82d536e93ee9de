"""A Mayday is declared however it is said, and every unit that it names is on its roll."""

import pytest

from stormdesk.rules.dispatch.roll import outstanding, roll_of


@pytest.fixture(autouse=True)
def two_scenes(run):
    run(
        "unit T9 truck", "unit E13 engine", "unit E10 engine", "call tree down @ 1 Elm St", "call house fire @ 9 Oak St"
    )
    run("assign T9 1", "T9 onscene", "assign E13 2", "E13 onscene", "assign E10 2", "E10 onscene", "working 2")


@pytest.fixture
def waiting_for(desk):
    return lambda: outstanding(roll_of(list(desk.op.maydays.values())[-1], desk.op))


@pytest.mark.parametrize(
    ("line", "unit"),
    [
        ("e13 mayday", "E13"),
        ("t9 mayday firefighter down", "T9"),
        ("Engine 13, MAYDAY MAYDAY MAYDAY, lost on floor 2", "E13"),
        ("firefighter down may day", ""),
        ("e10 is calling a mayday", "E10"),
        ("call mayday t9 trapped", "T9"),
        ("send help mayday", ""),
        ("e13 no air mayday", "E13"),
        ("e13 may-day", "E13"),
        ("e99 mayday", ""),
        ("[-2] e13 mayday", "E13"),
        ("urgent 99 mayday in the basement", ""),
    ],
)
def test_the_word_declares_one_wherever_it_stands(line, unit, desk, run):
    assert "MAYDAY" in run(line)
    [mayday] = desk.op.maydays_in_force()
    assert mayday.unit == unit
    assert len(desk.op.calls) == 2


def test_the_other_words_are_kept_as_what_was_heard(desk, run):
    run("t9 mayday firefighter down")
    assert desk.op.maydays_in_force()[0].heard == ["t9 firefighter down"]


@pytest.mark.parametrize(
    ("line", "mark"), [("urgent 2 mayday, floor gave way", "urgent"), ("e13 missing mayday one member", "missing")]
)
def test_a_report_that_calls_one_is_both_the_report_and_a_mayday(line, mark, desk, run, call):
    run(line)
    [mayday] = desk.op.maydays_in_force()
    assert mayday.call == call(2).id and call(2).marks.of(mark)
    run("undo")
    assert not desk.op.maydays and not call(2).marks.of(mark)


@pytest.mark.parametrize(
    "line",
    [
        "note 2 mayday drill was last week",
        "log review the mayday policy",
        "call tree down @ 12 Mayday Lane",
        "progress 2 no mayday, all crews out",
        "progress 2 the mayday is over",
        "close 1 checked after the mayday",
    ],
)
def test_a_note_or_a_denial_keeps_its_meaning(line, desk, run):
    run(line)
    assert not desk.op.maydays


@pytest.mark.parametrize(
    "line",
    [
        "e13 no mayday",
        "not a mayday",
        "cancel the mayday",
        "t9 mayday cancelled",
        "t9 mayday canceled",
        "was that a mayday?",
        "note 9 mayday",
    ],
)
def test_a_denial_that_is_no_command_declares_nothing(line, refused):
    assert refused(line)


def test_a_unit_may_lead_any_mayday_command(desk, run):
    run("t9 mayday", "e13 mayday", "t9 mayday ack", "t9 par", "t9 mayday over")
    assert [each.unit for each in desk.op.maydays_in_force()] == ["E13"]


def test_a_named_unit_stays_on_the_roll_when_the_mayday_is_moved(run, waiting_for):
    assert "also queued for call 2" in run("t9 to 2", "t9 on scene", "mayday t9 trapped")
    run("mayday call 2")
    assert waiting_for() == ["E13", "E10", "T9"]
    run("E13 par", "E10 par", "T9 missing one member")
    assert waiting_for() == ["T9 (member MISSING)"]
    run("T9 par")
    assert waiting_for() == []


def test_a_unit_named_anywhere_in_what_was_heard_is_on_the_roll(run, waiting_for):
    run("mayday call 2", "mayday problem it is Truck 9's officer, on floor 2")
    assert "T9" in waiting_for()


def test_the_roll_outlasts_the_mayday_for_a_named_unit(run, due, waiting_for):
    run("mayday t9 trapped", "mayday call 2", "E13 par", "E10 par")
    assert "STILL to account for: T9" in run("mayday over")
    assert ("par", "2") in due()
    run("T9 par")
    assert ("par", "2") not in due()


def test_a_unit_on_no_call_is_on_the_roll_and_can_answer_it(desk, run, due, waiting_for):
    run("unit R1 rescue", "control 2", "mayday r1 rolled over on the way back")
    assert waiting_for() == ["R1"] and not desk.op.maydays_in_force()[0].call
    run("mayday over")
    assert ("mayday", "Mayday") in due()
    run("R1 par")
    assert ("mayday", "Mayday") not in due()


@pytest.mark.parametrize("lines", [("R1 missing", "R1 clear"), ("par 3", "cancel 3 by police")])
def test_a_roll_keeps_a_unit_whose_arrival_was_never_logged(lines, run, due, clock):
    for line in ("unit R1 rescue", "call lockout @ 4 Ash St", "assign R1 3", *lines):
        run(line)
        clock.advance(seconds=10)
    assert ("par", "3") in due()


@pytest.mark.parametrize(("line", "left"), [("mayday over ; walked out", 0), ("mayday over by the stairs", 1)])
def test_only_a_semicolon_parts_over_from_its_outcome(line, left, desk, run):
    run("e13 mayday", line)
    assert len(desk.op.maydays_in_force()) == left
