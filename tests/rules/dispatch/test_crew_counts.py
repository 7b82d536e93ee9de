"""A roll counts people, and not only units."""

import pytest

from stormdesk.commands.units.crew_words import par_count
from stormdesk.rules.dispatch.roll import latest_roll, outstanding, people_outstanding
from stormdesk.views.redaction.board import public_board


@pytest.fixture
def waiting(desk, run, call):
    run("unit E1 engine", "unit T1 truck", "E1 crew 4 Ames, Cole", "T1 crew 3", "call house fire @ 1 Oak St")
    run("assign E1 1", "assign T1 1", "E1 onscene", "T1 onscene")
    return lambda: outstanding(latest_roll(call(1), desk.op))


@pytest.mark.parametrize(
    ("report", "counts"),
    [
        ("3", (3, None)),
        ("of three, division 2", (3, None)),
        ("3 of 4", (3, 4)),
        ("2 inside, 2 outside", (4, None)),
        ("4 members, 2 on the roof", (4, None)),
        ("floor 2 with 3 members", (3, None)),
        ("2nd floor, pulling ceiling", (None, None)),
        ("division 2 on the line", (None, None)),
        ("10-4", (None, None)),
        ("no one missing", (None, None)),
    ],
)
def test_only_a_number_of_people_is_a_count(report, counts):
    assert par_count(report) == counts


def test_a_par_that_falls_short_stays_due_until_the_crew_is_whole(waiting, desk, run, refused, call, due):
    run("par 1")
    assert people_outstanding(latest_roll(call(1), desk.op)) == "7 people"
    assert "ONLY 3 of 4" in run("T1 par 3", "E1 par 3")
    assert waiting() == ["E1 (only 3 of 4)"]
    assert ("par", "1") in due()
    assert "only 3 of 4" in refused("par 1 complete")
    run("par 1", "T1 par")
    assert waiting() == ["E1 (only 3 of 4)"]
    run("E1 par 4")
    assert ("par", "1") not in due()


@pytest.mark.parametrize("report", ["3", "4 of 5", "3, one missing", "all but one", "no"])
def test_a_short_report_calls_a_roll_by_itself_and_a_public_copy_agrees(waiting, desk, run, due, report):
    run(f"E1 par {report}")
    assert ("par", "1") in due()
    public = public_board(desk.board).op
    assert outstanding(latest_roll(public.numbered("1")[0], public)) == waiting()
    assert public.units["e1"].crew.names == ()


def test_a_smaller_crew_entered_during_a_mayday_hides_nobody(waiting, desk, run):
    run("mayday E1 trapped", "T1 par", "E1 crew 3")
    assert "ONLY 3 of 4" in run("E1 par 3")
    assert waiting() == ["E1 (only 3 of 4)"]


def test_a_par_is_judged_by_the_crew_of_its_own_time(waiting, run, clock):
    run("par 1", "T1 par", "E1 par 4")
    clock.advance(minutes=30)
    run("E1 crew 5")
    assert waiting() == []
    assert "accounted for" in run("E1 crew 2", "E1 par 2")
    assert waiting() == []


def test_a_crew_corrected_to_before_the_roll_settles_it(waiting, run, clock):
    clock.advance(minutes=10)
    run("par 1", "T1 par", "E1 par 3", "[-5] E1 crew 3")
    assert waiting() == []
    run("undo", "E1 clear", "remove E1")
    assert waiting() == ["E1 (only 3 of 4)"]


def test_a_mayday_with_no_unit_and_no_call_has_a_whole_script(desk, run, clock):
    run("mayday", "mayday ack")
    [duty] = desk.board.due.of(("mayday", desk.op.maydays_in_force()[0].id))
    script = duty.script(clock(), desk.op.zone)
    assert "MAYDAY from a firefighter." in script
    assert "Command, do you have the MAYDAY?" in script


def test_a_back_dated_close_leaves_the_cancel_script_to_be_read(open_desk, clock):
    desk = open_desk("boxes", policy="box-alarm")
    for line in ("unit E1 engine", "call tree down @ 1 Oak St", "assign E1 1", "E1 enroute"):
        desk.do(line)
    clock.advance(minutes=5)
    desk.do("cancel 1 per command")
    desk.do("[-1] close 1")
    assert "cancel-script" in [duty.kind for duty in desk.board.due.of(("call", desk.op.numbered("1")[0].id))]
