"""Three stations, three clocks, and news that travels in any order."""

import os
import random
from contextlib import ExitStack, closing, suppress
from datetime import timedelta

import pytest

from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.storage.hub.exchange import Exchange
from stormdesk.storage.journal.merge import merge
from stormdesk.storage.journal.replica import Replica
from stormdesk.storage.journal.verify import verify
from tests.storage.hub.kit import connected, rows_at, rows_of

LINES = [
    *["call {nature} @ {n} Oak St", "assign {unit} {call}"] * 3,
    *["undo", "patient {category} T{n}", "{unit} {stage}"] * 2,
    "[-{n}] {unit} {stage}",
    "divert {unit} {call}",
    "unit E{n} engine",
    "priority {call} {rank} ; seen",
    "same {call} {other}",
    "note {call} more",
    "close {call}",
    "reopen {call}",
    "redo",
    "mayday",
    "mayday over",
    "fallback {level}",
    "mci 12 bus crash",
    "retriage T{n} {category}",
    "storm on",
    "clock {n}",
]
WORDS = {
    "nature": ["wires down", "structure fire", "tree down", "flooded basement"],
    "unit": ["E1", "E2", "E3"],
    "stage": ["enroute", "onscene", "clear", "oos", "available"],
    "rank": ["high", "medium", "low"],
    "level": ["1", "2", "off"],
    "category": ["immediate", "delayed", "minor"],
    "n": range(1, 9),
}


def line_for(desk, chance):
    numbers = [call.number for call in desk.op.calls.values()] or ["1"]
    words = {name: chance.choice(choices) for name, choices in WORDS.items()}
    return chance.choice(LINES).format(
        call=chance.choice(sorted(numbers)), other=chance.choice(sorted(numbers)), **words
    )


def state(board, now):
    op = board.op
    parts = {name: getattr(op, name) for name in ("calls", "units", "storm", "maydays", "incidents", "posture")}
    return parts | {"due": [(line.first.rule, line.subject) for line in board.due.lines(now)]}


@pytest.mark.parametrize("seed", range(int(os.environ.get("STORMDESK_SEEDS", "3"))))
def test_stations_always_end_alike_with_everything_acknowledged(desk, run, laptop, hub, clock, seed, monkeypatch):
    chance, acknowledged = random.Random(seed), set()
    monkeypatch.setattr("secrets.token_hex", lambda size: chance.randbytes(size).hex())  # writers' ids break ties
    run("unit E1 engine", "unit E2 engine", "unit E3 engine")
    skews = {"Fast": timedelta(hours=5), "Slow": timedelta(hours=-3), "True": timedelta()}
    desks = [laptop(name, clock=lambda skew=skew: clock() + skew) for name, skew in skews.items()]
    with ExitStack() as stack:

        def connect(each):
            return Exchange(stack.enter_context(closing(Replica(each.path))), stack.enter_context(connected(hub)))

        exchanges = {each: connect(each) for each in desks}
        for _ in range(200):
            clock.advance(seconds=chance.randrange(40))
            one, other = chance.sample(desks, 2)
            if (roll := chance.random()) < 0.12:
                exchanges[one].run()
            elif roll < 0.14:
                exchanges[one] = connect(one)
            elif roll < 0.2:
                merge(one.path, other.path)
            else:
                with suppress(Refusal):
                    drafts = one.do(line_for(one, chance)).drafts
                    acknowledged.update(entry.id for entry in one.op.ledger.entries[-len(drafts) :])
            one.catch_up()
            state(one.board, clock())  # so that the indexes are kept up step by step, not built at the end
        for each in (*chance.sample(desks, 3), *chance.sample(desks, 3)):
            assert not exchanges[each].run().set_aside
    with Desk(desks[0].path) as reopened:
        entries = reopened.op.ledger.entries
    scratch = state(Board(Operation(chance.sample(entries, len(entries)))), clock())
    assert len(acknowledged) > 60 and acknowledged <= {entry.id for entry in entries}
    for each in desks:
        each.catch_up()
        assert rows_of(each.path) == rows_at(hub) and not verify(each.path).faults
        assert state(each.board, clock()) == scratch
