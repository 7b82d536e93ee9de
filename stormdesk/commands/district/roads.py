"""Closing and reopening roads, and naming places."""

from typing import Annotated

from stormdesk.commands.argument_types import Where
from stormdesk.commands.calls.placing import placed_count, placements_at
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.model.calls.addresses import place_of, street_label
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.facts import PlaceSaved, RoadClosed, RoadReopened
from stormdesk.rules.board import Board
from stormdesk.rules.places.finder import call_named

GROUP = "Map"


@command("road close {where} [; {why}]", label="Close a road", group=GROUP)
def road_close(ctx: Context, where: Where, why: str = "") -> Outcome:
    """Close the road at a call, a house, two streets' junction, or at coordinates. Drive times and the plan follow."""
    roads = ctx.board.router.required_roads()
    call = call_named(where, ctx.op)
    point = ctx.board.places.locate(where)
    street = _street_of(call.address if call else where)
    blockage = roads.blockage(point, street)
    if blockage is None:
        raise Refusal("There is no loaded road there.")
    for closure in ctx.op.roads.closures.values():
        if roads.blockage(closure.said.point, closure.said.street) == blockage:
            raise Refusal(f"{blockage.name} has been closed since {ctx.time(closure.since)}.")

    name = blockage.name
    if name.endswith(("unnamed road", "unnamed roads", "a ramp")):
        name += f" at {point[0]:.4f}, {point[1]:.4f}"
    if call and not why:
        why = f"call {call.number}, {call.nature}"
    number = ctx.op.ledger.highest[RoadClosed] + 1
    call_id = call.id if call else ""
    closed = RoadClosed(ctx.new_id(), number, point, name, street, why, call_id)
    return ctx.outcome(joined(f"Closure {number}: {name}", brief(why)), closed)


def _street_of(address: str) -> str:
    """The street of a house, whose coordinates may lie nearer the street behind it. Empty for a junction."""
    sites = place_of(address).sites
    if sites and all(site.number for site in sites):
        return street_label(address)
    return ""


def _closed_roads(board: Board) -> list[str]:
    return [closure.said.name for closure in board.op.roads.closures.values()]


@command("road open {closure}", label="Reopen a road", group=GROUP)
def road_open(ctx: Context, closure: Annotated[str, Arg(choices=_closed_roads)]) -> Outcome:
    """Reopen a road, by its closure's number or words of its name."""
    closed = [road.said for road in ctx.op.roads.closures.values()]
    numbered = next((road for road in closed if str(road.number) == closure), None)
    found = numbered or one_of(closure, "closed road", lambda road: road.name, closed)
    return ctx.outcome(f"Reopened: {found.name}", RoadReopened(found.closure, found.name))


@command("place {name} @ {where}", label="Save a place", group=GROUP)
def place(ctx: Context, name: str, where: Where) -> Outcome:
    """Save a place under a name, which then serves as an address or a scene."""
    if not any(map(str.isalpha, name)):
        raise Refusal("A place's name needs a letter, or it would be taken for a call's number.")
    point = ctx.board.places.locate(where)
    saved = PlaceSaved(name, point)
    placements = placements_at(ctx, saved)
    message = joined(f"{brief(name)} is at {point[0]:.5f}, {point[1]:.5f}", placed_count(placements))
    return ctx.outcome(message, saved, *placements)
