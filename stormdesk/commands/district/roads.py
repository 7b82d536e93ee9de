"""Closing and reopening roads, and naming places."""

import re
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.incident import Where
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.facts import ROADS, PlaceSaved, RoadClosed, RoadReopened
from stormdesk.rules.board import Board
from stormdesk.rules.travel.locate import call_named, locate

GROUP = "Map"


def may_close_its_road(call: Call, board: Board) -> bool:
    """Whether to offer it: the call is of a type that blocks roads, and nobody has closed its road yet."""
    op = board.op
    blocks = call.open and op.roads.loaded is not None and call.call_type in op.policy.incident.closes_road
    return blocks and not any(getattr(entry.fact, "call", "") == call.id for entry in op.about(ROADS))


@command("road close {where} [; {why}]", label="Close a road", group=GROUP)
def road_close(ctx: Context, where: Where, why: str = "") -> Outcome:
    """Close the road at a call, at two streets' junction, or at coordinates. Drive times and the plan follow."""
    roads, call = ctx.board.router.required_roads(), call_named(where, ctx.op)
    point = locate(where, ctx.op, ctx.board.router)
    street = _street_of(call) if call else ""
    blockage = roads.blockage(point, street)
    if blockage is None:
        raise Refusal("There is no loaded road there.")
    for closure in ctx.op.roads.closures.values():
        if roads.blockage(closure.said.point, closure.said.street) == blockage:
            raise Refusal(f"{blockage.name} has been closed since {ctx.time(closure.since)}.")
    name = blockage.name
    if name.endswith(("unnamed road", "unnamed roads", "a ramp")):
        name += f" at {point[0]:.4f}, {point[1]:.4f}"
    why = why or (f"call {call.number}, {call.nature}" if call else "")
    number = ctx.op.ledger.highest[RoadClosed] + 1
    closed = RoadClosed(ctx.new_id(), number, point, name, street, why, call.id if call else "")
    return ctx.outcome(joined(f"Closure {number}: {name}", brief(why)), closed)


@command("road open {closure}", label="Reopen a road", group=GROUP)
def road_open(
    ctx: Context,
    closure: Annotated[str, Arg(choices=lambda b: [each.said.name for each in b.op.roads.closures.values()])],
) -> Outcome:
    """Reopen a road, by its closure's number or words of its name."""
    closures = [each.said for each in ctx.op.roads.closures.values()]
    numbered = (each for each in closures if str(each.number) == closure)
    found = next(numbered, None) or one_of(closure, "closed road", lambda each: each.name, closures)
    return ctx.outcome(f"Reopened: {found.name}", RoadReopened(found.closure, found.name))


@command("place {name} @ {where}", label="Save a place", group=GROUP)
def place(ctx: Context, name: str, where: Where) -> Outcome:
    """Save a place under a name, which then serves as an address or a scene."""
    if not any(map(str.isalpha, name)):
        raise Refusal("A place's name needs a letter, or it would be taken for a call's number.")
    point = locate(where, ctx.op, ctx.board.router)
    return ctx.outcome(f"{brief(name)} is at {point[0]:.5f}, {point[1]:.5f}", PlaceSaved(name, point))


def _street_of(call: Call) -> str:
    """A house's coordinates may lie nearer the street behind it. At a crossing, the whole junction is meant."""
    house = re.match(r"\d+\w?\s+([^,&/@(]+)(?:[,(]|$)", call.address)
    return house[1].strip() if house else ""
