"""The simulated night holds a restored board to a fresh one. These are the ways in which a snapshot goes unused."""

import shutil
from contextlib import ExitStack

import pytest

from stormdesk.desk import Desk
from stormdesk.storage import snapshots
from stormdesk.system import machine


@pytest.fixture
def reopen(desk, clock, monkeypatch):
    monkeypatch.setattr(snapshots, "FEWEST_CALLS", 2)
    for line in ("unit E1", "call wires down @ 12 Oak St", "call man trapped @ 9 Elm St", "call tree down @ 4 Mill Rd"):
        desk.do(line)
    desk.save_snapshot()
    with ExitStack() as desks:
        yield lambda path=desk.path: desks.enter_context(Desk(path, clock, use_snapshot=True))


def stored():
    return sorted((machine.home() / "snapshots").glob("*"))


def board_of(desk):
    lines = desk.board.due.lines(desk.clock())
    return desk.op.calls, desk.op.units, [(line.key, line.text) for line in lines]


def test_a_snapshot_gives_the_same_board_and_takes_in_what_came_after_it(desk, reopen, clock):
    desk.do("assign E1 2")
    clock.advance(minutes=90)
    again = reopen()
    assert again.opened_from_snapshot
    assert board_of(again) == board_of(desk)
    assert any("electric" in text for _, text in board_of(again)[2])


def test_it_can_be_deleted(desk, reopen):
    shutil.rmtree(machine.home() / "snapshots")
    again = reopen()
    assert not again.opened_from_snapshot and board_of(again) == board_of(desk)


@pytest.mark.parametrize(
    "harm", [lambda data: data[:-7], lambda data: data.replace(b"trapped", b"napping"), lambda data: b""]
)
def test_a_damaged_one_is_passed_over(desk, reopen, harm):
    [path] = stored()
    path.write_bytes(harm(path.read_bytes()))
    again = reopen()
    assert not again.opened_from_snapshot and board_of(again) == board_of(desk)


def test_one_from_another_release_is_passed_over(reopen, monkeypatch):
    monkeypatch.setattr(snapshots, "_program_checksum", lambda: 1)
    assert not reopen().opened_from_snapshot


def test_one_from_another_copy_of_the_operation_is_passed_over(desk, reopen, tmp_path, clock):
    copy = tmp_path / "copy.stormdesk"
    shutil.copy(desk.path, copy)
    desk.do("close 2")
    desk.save_snapshot()
    assert not reopen(copy).opened_from_snapshot  # it lacks the newest entry
    with Desk(copy, clock) as other:
        other.do("close 1")
    again = reopen(copy)
    assert not again.opened_from_snapshot  # it has as many entries, and one differs
    assert again.op.numbered("2")[0].open


def test_a_small_operation_has_none(desk):
    desk.do("call wires down @ 12 Oak St")
    desk.save_snapshot()
    assert stored() == []


def test_only_the_latest_few_are_kept():
    for operation in "abcde":
        snapshots.save(operation, b"calls")
    assert len(stored()) == 3 and snapshots.load("e") == b"calls"


def test_a_folder_that_cannot_be_written_costs_nothing_else(desk, reopen):
    folder = machine.home() / "snapshots"
    shutil.rmtree(folder)
    folder.write_text("in the way")
    desk.save_snapshot()
    assert board_of(reopen()) == board_of(desk)
