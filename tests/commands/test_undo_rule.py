"""One rule of undo, for every kind of subject, at any station and in any order of merging."""

import shutil
from itertools import permutations

import pytest

from stormdesk.app.drill import load_region
from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.storage.journal.merge import merge

INCIDENT = "mci 12 bus crash @ 41.0046, -90.9980"
# What A has done already, what A founds, what B builds on it, and how to see that it is there.
SUBJECTS = {
    "call": ([], "call tree down @ 1 Elm St", "assign E1 1", lambda op: op.calls),
    "call that another was joined to": (
        ["call house fire @ 3 Elm St"],
        "call tree down @ 1 Elm St",
        "same 1 2",
        lambda op: op.numbered("2"),
    ),
    "Mayday": ([], "mayday E1 trapped", "mayday ack", lambda op: op.maydays),
    "incident": ([], INCIDENT, "patient immediate T1", lambda op: op.incidents),
    "patient": (
        [INCIDENT],
        "patient immediate T1",
        "retriage T1 delayed",
        lambda op: [each for incident in op.incidents.values() for each in incident.patients],
    ),
    "hospital": (
        [INCIDENT],
        "add hospital Field Station @ 41.01, -91.0",
        "beds 2 4 6 @ Field Station",
        lambda op: [each for each in op.hospitals.values() if each.name == "Field Station"],
    ),
    "unit": ([], "unit T7 truck", "T7 oos", lambda op: op.unit_named("T7")),
    "storm status": ([], "storm on", "spoc Chief 2", lambda op: op.storm.declared),
    "evacuation": (
        ["call house fire @ 3 Elm St", "assign E1 1"],
        "evacuate 1",
        "done evacuation",
        lambda op: op.numbered("1")[0].marks.of("evacuation"),
    ),
}


def do(desk, *lines):
    return [desk.do(line).message for line in lines]


@pytest.fixture
def copy_of(open_desk, tmp_path):
    def copied(desk, name, station):
        shutil.copy(desk.path, tmp_path / f"{name}.stormdesk")
        return open_desk(name, station=station)

    return copied


def take_in(desk, other):
    merge(desk.path, other.path)
    desk.catch_up()


def overruled(desk):
    return [line for line in desk.board.due.lines(desk.clock()) if line.first.kind == "clash-undo"]


@pytest.fixture(params=SUBJECTS)
def subject(request, desk):
    before, founding, building, seen = SUBJECTS[request.param]
    load_region(desk)
    do(desk, "unit E1 engine", *before, founding)
    return building, seen


def test_what_another_station_has_worked_on_cannot_be_undone(subject, desk, open_desk, refused):
    building, seen = subject
    eoc = open_desk(station="EOC")
    eoc.do(building)
    desk.catch_up()
    assert "EOC has since worked on" in refused("undo")
    assert seen(desk.op)
    eoc.do("undo")
    desk.do("undo")
    assert not seen(desk.op)


def test_an_undo_made_apart_is_overruled_and_becomes_a_duty(subject, desk, copy_of):
    building, seen = subject
    eoc = copy_of(desk, "eoc", "EOC")
    eoc.do(building)
    desk.do("undo")
    assert not seen(desk.op) and not overruled(desk)
    take_in(desk, eoc)
    take_in(eoc, desk)
    for each in (desk, eoc):
        assert seen(each.op)
        [line] = overruled(each)
        assert line.life_safety and "Car 1 undid this, but EOC had worked on it" in line.text
    desk.do("done clash-undo")
    assert seen(desk.op) and not overruled(desk)


def test_the_undo_holds_once_the_other_station_takes_back_its_own_work(desk, copy_of):
    do(desk, "unit E1 engine", "call tree down @ 1 Elm St")
    eoc = copy_of(desk, "eoc", "EOC")
    eoc.do("assign E1 1")
    desk.do("undo")
    take_in(eoc, desk)
    assert not eoc.op.units["e1"].free
    eoc.do("undo")
    assert not eoc.op.calls and eoc.op.units["e1"].free and not overruled(eoc)
    eoc.do("redo")
    assert eoc.op.calls and overruled(eoc)


def test_work_done_in_the_knowledge_of_an_undo_brings_nothing_back(desk, open_desk):
    do(desk, "storm on", "undo")
    open_desk(station="EOC").do("spoc Chief 2")
    desk.catch_up()
    assert not desk.op.storm.declared and not overruled(desk)


def test_a_unit_that_was_already_listed_can_have_its_change_undone(desk, open_desk):
    do(desk, "unit E1 engine", "unit E1 truck")
    open_desk(station="EOC").do("E1 oos")
    desk.do("undo")
    assert desk.op.units["e1"].type == "engine"


def test_the_order_of_arrival_makes_no_difference(desk, copy_of, clock):
    do(desk, "unit E1 engine", "call tree down @ 1 Elm St")
    eoc = copy_of(desk, "eoc", "EOC")
    do(eoc, "assign E1 1", "E1 enroute")
    desk.do("undo")
    take_in(desk, eoc)
    *setup, taken, sent, going, undo = sorted(
        desk.op.ledger.entries, key=lambda e: (e.fact.kind == "journal.undone", e.clock)
    )
    for order in permutations((taken, sent, going, undo)):
        board = Board(Operation(setup))
        board.due.lines(clock())
        for entry in order:
            board.add([entry])
        assert board.op.calls == desk.op.calls
        assert board.due.lines(clock()) == desk.board.due.lines(clock())


def test_undo_takes_the_last_action_in_time_after_a_stick_is_merged(desk, copy_of, clock):
    stick = copy_of(desk, "stick", "Car 1")
    do(stick, "call tree down @ 1 Elm St", "call wires down @ 2 Elm St", "call lockout @ 3 Elm St")
    clock.advance(minutes=20)
    desk.do("call house fire @ 9 Oak St")
    take_in(desk, stick)
    assert "house fire" in desk.do("undo").message
    assert "lockout" in desk.do("undo").message
    assert "lockout" in desk.do("redo").message


def test_undo_keeps_the_order_of_typing_when_the_clock_has_gone_back(desk, open_desk, clock):
    desk.do("call tree down @ 1 Elm St")
    clock.advance(hours=-3)
    again = open_desk()
    again.do("call lockout @ 3 Elm St")
    assert "lockout" in again.do("undo").message


def test_one_station_in_two_copies_does_not_erase_its_own_later_work(desk, copy_of):
    do(desk, "unit E1 engine", "call tree down @ 1 Elm St")
    stick = copy_of(desk, "stick", "Car 1")
    stick.do("assign E1 1")
    desk.do("undo")
    take_in(desk, stick)
    assert desk.op.calls and overruled(desk)


def test_a_unit_sent_to_a_call_that_another_station_joined_is_a_clash(desk, copy_of):
    do(desk, "unit E1 engine", "call tree down @ 1 Elm St", "call tree down @ 3 Elm St")
    eoc = copy_of(desk, "eoc", "EOC")
    eoc.do("assign E1 2")
    desk.do("same 2 1")
    take_in(desk, eoc)
    [clash] = [line.first for line in desk.board.due.lines(desk.clock()) if line.first.kind == "clash-closed"]
    assert clash.command == "separate"
    desk.do("separate 2")
    assert not [line for line in desk.board.due.lines(desk.clock()) if line.first.kind == "clash-closed"]


def test_an_import_that_another_station_has_worked_on_stays(desk, open_desk, tmp_path):
    rows = "7,2026-06-01 13:50,tree down,1 Elm St\n8,2026-06-01 13:55,wires down,2 Elm St\n"
    (tmp_path / "cad.csv").write_text(f"Incident,Received,Type,Address\n{rows}")
    assert main(["import", "calls", str(desk.path), str(tmp_path / "cad.csv")]) == 0
    open_desk(station="EOC").do("note 2 arcing")
    with pytest.raises(Refusal, match="EOC has since worked on"):
        desk.do("undo")
