"""The fold's promises, on journals made by two laptops that worked apart."""

import random
import shutil
from contextlib import suppress
from datetime import timedelta

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.narration import narrate

LINES = (
    *("call wires down @ {n} Oak St", "call chest pain @ {n} Elm St", "call zzqx @ {n} Oak St ; odd"),
    *("assign {u} {n}", "assign {u} {n}", "divert {u} {n}", "unassign {u} {n}", "covered {n}", "hold {n}"),
    *("{u} enroute", "{u} onscene", "{u} clear", "{u} oos", "{u} available", "{u} ok", "{u} next"),
    *("priority {n} low", "note {n} man trapped", "same {n} {m}", "separate {n}", "teach {n} medium"),
    *("close {n}", "cancel {n} gone", "reopen {n}", "correct {n} nature pole fire", "correct {n} received -50"),
    *("mci 9 crash @ 41.0, -91.0", "mci1 count {n} {m} 3", "mci1 patient immediate", "mci1 reached", "mci1 tried"),
    *("mci1 transport 1 minor @ Prairie", "send #{n}", "arrived #{n}", "retriage #{n} delayed", "mci1 update more"),
    *("beds {n} {m} 2 @ Northgate Medical", "mci1 standdown", "mci1 resume", "road close Ferry St & Low Bridge Rd"),
    *("fallback 2", "fallback off", "working {n}", "mayday", "mayday over", "priority {n} high", "notified {n}"),
    *("undo", "undo", "redo", "storm on", "storm off", "normal", "clock 3", "snooze stack-age 5", "remove {u}"),
)


def work(desk, clock, pick, steps):
    for _ in range(steps):
        clock.advance(seconds=pick.choice((0, 0, 40, 400)))
        line = pick.choice(LINES).format(n=pick.randint(1, 6), m=pick.randint(1, 6), u=pick.choice(("E1", "E2")))
        with suppress(Refusal):
            desk.do(pick.choice(("", "", "", f"[-{pick.randint(1, 30)}] ")) + line)
        for call in desk.op.calls.values():
            desk.board.repeats.earlier(call)  # as the rows on screen do, so that a stale answer would be kept


def state(board, now):
    op = board.op
    repeats = {call.id: [each.id for each in board.repeats.earlier(call)] for call in op.calls.values()}
    return (
        op.calls,
        op.units,
        op.storm,
        op.setup,
        op.incidents,
        op.roads,
        op.hospital_news,
        list(board.stack),
        board.due.lines(now),
        repeats,
    )


@pytest.fixture(params=range(6))
def apart(request, open_desk, desk, region, clock, tmp_path):
    """Two desks that began from one file, and a source of choices."""
    pick = random.Random(request.param)
    for line in ("unit E1", "unit E2", *LINES[:3]):
        desk.do(line.format(n=1))
    state(desk.board, clock())  # so that every index is kept up entry by entry
    work(desk, clock, pick, 60)
    shutil.copy(desk.path, tmp_path / "copy.stormdesk")
    other = open_desk("copy", station="EOC", clock=lambda: clock() - timedelta(minutes=7))
    for each in (desk, other):
        work(each, clock, pick, 80)
    return desk, other, pick


def test_the_board_kept_up_entry_by_entry_equals_one_read_afresh(apart, open_desk, clock):
    assert state(apart[0].board, clock()) == state(open_desk().board, clock())


def test_any_order_of_arrival_folds_to_the_same_state(apart, clock):
    here, there, pick = apart
    entries = here.op.ledger.entries + there.op.ledger.entries
    whole = state(Board(Operation(entries), here.journal.blob), clock())
    pick.shuffle(entries)
    board = Board(Operation(), here.journal.blob)
    for entry in entries:
        board.add([entry])
        board.stack, board.due, board.repeats  # noqa: B018
    assert state(board, clock()) == whole
    numbers = [call.number for call in board.op.calls.values()]
    assert len(numbers) == len(set(numbers))


def test_any_set_of_entries_folds_and_can_be_told(apart, clock):
    here, there, pick = apart
    op = Operation(entry for entry in here.op.ledger.entries + there.op.ledger.entries if pick.random() < 0.7)
    assert all(narrate(entry, op) for entry in op.ledger.entries)
    past = op.as_of(clock() - timedelta(hours=2))
    assert all(call.received <= past.until for call in past.calls.values())
    assert state(Board(op), clock()) and state(Board(past), clock())


def test_no_open_call_is_off_the_board(apart):
    desk = apart[0]
    for call in desk.op.calls.values():
        assert (call.id in list(desk.board.stack)) == (call.status in ("stacked", "held"))
        assert call.status != "active" or call.working or call.covered
        assert call.open or not call.working


def test_two_laptops_that_used_one_number_each_gain_a_suffix(desk, open_desk, tmp_path):
    shutil.copy(desk.path, tmp_path / "copy.stormdesk")
    other = open_desk("copy")
    desk.do("call wires down @ 1 Oak St")
    other.do("call chest pain @ 2 Elm St")
    both = Operation(desk.op.ledger.entries + other.op.ledger.entries)
    assert sorted(call.number for call in both.calls.values()) == ["1A", "1B"]


def test_as_of_shows_what_had_happened_by_then_with_the_first_roster(desk, run, clock):
    run("unit E1", "[1300] call tree down @ 1 Oak St", "[1310] assign E1 1", "[1330] close 1")
    at = [desk.op.as_of(clock() - timedelta(minutes=back)) for back in (70, 55, 40, 10)]
    assert [[call.status for call in op.calls.values()] for op in at] == [[], ["stacked"], ["active"], ["closed"]]
    assert all(list(op.units) == ["e1"] for op in at)


def test_a_clock_set_back_does_not_reorder_what_was_typed(run, call, clock):
    run("call tree down @ 1 Oak St", "close 1")
    clock.advance(hours=-1)
    run("reopen 1")
    assert call(1).status == "stacked"
