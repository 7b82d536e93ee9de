"""Made-up nights, each from a seed, in which the suggestions are followed and runs are given at random."""

import contextlib
import random
from collections import Counter
from datetime import timedelta

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.travel.router import Journey
from stormdesk.views.next_action import next_action

NATURES = ("wires down", "tree down", "water in basement", "water in basement", "chest pain", "lift assist")
ROADSIDE = [(east / 2, north) for east in range(-1, 10) for north in (0, 1)] + [(3, -0.6), (3, -0.9)]


def suits(unit, call, board):
    return unit.type in board.suggestions.procedure(call).suitable_units[0]


def sends(board):
    actions = ((call, next_action(call, board)) for call in board.op.calls.values())
    return {call.id: action.units[0] for call, action in actions if action and action.verb == "Send"}


def check(board):
    op = board.op
    offered = sends(board)
    assert max(Counter(offered.values()).values(), default=1) == 1, "a unit is offered to one call"
    for call in op.calls.values():
        assert len(call.queued) <= 1, "no call is in two runs"
        assert not call.queued or call.status == "stacked"
    unserved = [op.calls[call_id] for call_id in board.stack if call_id not in offered]
    for unit in op.units.values():
        offer = board.suggestions.next_for(unit)
        assert [call_id for call_id, name in offered.items() if name == unit.name] == ([offer.call.id] if offer else [])
        for call in unserved if unit.free else ():
            is_graver = offer is None or call.priority.order < offer.call.priority.order
            may_wait = call.priority not in URGENT and (call.queued or call.hold or unit.queue)
            assert not (is_graver and suits(unit, call, board)) or may_wait, "graver calls come first"


@pytest.mark.parametrize("seed", range(6))
def test_graver_calls_come_first_with_one_answer_and_no_call_in_two_runs(desk, run, take, spot, clock, seed):
    chance = random.Random(seed)
    for name, kind in (("E1", "engine"), ("E2", "engine"), ("T1", "truck"), ("A1", "ambulance")):
        run(f"unit {name} {kind} @ {spot(chance.uniform(0, 9))}")
    for _ in range(90):
        clock.advance(minutes=chance.uniform(0, 6))
        unit = chance.choice(list(desk.op.units.values()))
        number = chance.randint(1, len(desk.op.calls) + 1)
        if chance.random() < 0.4:
            take(chance.choice(NATURES), (chance.uniform(0, 9), chance.uniform(0, 9)))
        lines = [f"{unit.name} onscene", f"{unit.name} clear"] if unit.current else [f"{unit.name} next"]
        if chance.random() < 0.35:
            other_lines = (f"batch {unit.name} 3", f"unbatch {unit.name}", f"priority {number} medium", "undo")
            lines = [chance.choice((*other_lines, f"batch {unit.name} calls {number} {number + 1}"))]
        for line in lines:
            with contextlib.suppress(Refusal):
                run(line)
        check(desk.board)


@pytest.mark.parametrize("seed", range(4))
def test_the_oldest_call_is_passed_over_only_within_the_bound(desk, run, take, spot, clock, engine, seed):
    chance = random.Random(seed)
    policy = desk.op.policy.runs
    passes = Counter()
    for _ in range(40):
        clock.advance(minutes=chance.uniform(5, 25))
        take("wires down", *(chance.choice((1, 1, 1, 40)) * chance.random() for _ in range(chance.randint(1, 2))))
        oldest = desk.op.calls[desk.board.stack[0]]
        run("E2 next", "E2 onscene")
        taken = desk.op.calls[desk.op.unit_named("E2").current.call]
        if taken.since - oldest.since > timedelta(minutes=policy.grace_minutes):
            passes[oldest.id] += 1
        run("E2 clear")
    assert 0 < max(passes.values()) <= policy.passes


@pytest.mark.parametrize("seed", range(6))
def test_a_run_has_just_the_calls_that_the_open_roads_reach(desk, run, take, spot, engine, roads, seed):
    chance = random.Random(seed)
    take("wires down", *chance.sample(ROADSIDE, 8))
    for east, north in chance.sample([(1.25, 0), (3.25, 1), (2, 0.5), (3, -0.25), (4.25, 0)], 2):
        run(f"road close {spot(east, north)}")
    run("batch E2 8")
    unit = desk.op.unit_named("E2")
    chooser = desk.board.suggestions.chooser(unit)
    calls = list(desk.op.calls.values())
    whole_map, _ = desk.board.router.drives(Journey(unit.home), [call.point for call in calls])
    assert [bool(call.queued) for call in calls] == [drive.minutes is not None for drive in whole_map]
    for leg, drive in zip(chooser.legs.to_each(chooser.start(), calls), whole_map, strict=True):
        assert leg.is_cut_off or leg.minutes == pytest.approx(drive.minutes)
