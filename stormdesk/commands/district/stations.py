"""Saying where the district and its stations are."""

from typing import Annotated

from stormdesk.commands.argument_types import Where
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.region.facts import DistrictPlaced, PlaceSaved, point_words
from stormdesk.model.region.places import find_point
from stormdesk.model.units.facts import UnitListed
from stormdesk.model.units.roster import own_units, visitors
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.whereabouts import station_key
from stormdesk.rules.board import Board

_LONGEST_NUMBER = 3  # characters, as in 12A


def station_names(board: Board) -> list[str]:
    return sorted({unit.station for unit in board.op.units.values() if unit.station})


@command("map district @ {where} [; {town}]", label="Place the district", group="Map")
def map_district(ctx: Context, where: Where, town: str = "") -> Outcome:
    """Say where the district is. Hospitals are listed from there, nearest first."""
    point = ctx.board.places.locate(where)
    return ctx.outcome(joined(f"The district is at {point_words(point)}", brief(town)), DistrictPlaced(point, town))


@command("map station {station} @ {where} [; {units}]", label="Place a station", group="Map")
def map_station(
    ctx: Context,
    station: Annotated[str, Arg("Station", choices=station_names)],
    where: Where,
    units: Annotated[str, Arg("Other units based there")] = "",
) -> Outcome:
    """Say where a station is. All its units, and any others that are named, start from there."""
    key = station_key(station)
    if not key or find_point(station):
        raise Refusal("Give the station a name or a number, as in: map station 2 @ 41.4225, -87.9859")
    name = station
    if key == key_of(station) and (len(key) <= _LONGEST_NUMBER or not any(map(str.isalpha, key))):
        name = f"Station {station}"  # A saved place with only a number would be taken for a call.
    point = ctx.board.places.locate(where)

    based_there = [unit for unit in own_units(ctx.op) if station_key(unit.station) == key]
    listings = {unit.key: UnitListed(unit.name, unit.type, unit.station, point) for unit in based_there}
    for unit in _named_units(units, ctx.op):
        listings.setdefault(unit.key, UnitListed(unit.name, unit.type, name, point))
    names = some([listing.unit for listing in listings.values()], 8) or "no unit is based there"
    message = joined(f"{brief(name)} is at {point[0]:.5f}, {point[1]:.5f}", names)
    return ctx.outcome(message, PlaceSaved(name, point), *listings.values())


def _named_units(text: str, op: Operation) -> list[Unit]:
    """The units in a list such as "E2 T2" or "Engine 2, Truck 2"."""
    units = []
    for part in filter(None, map(str.strip, text.split(","))):
        names = [part] if op.unit_named(part) else part.split()
        units += [_listed_unit(name, op) for name in names]
    return units


def _listed_unit(name: str, op: Operation) -> Unit:
    unit = op.unit_named(name)
    if unit is None:
        raise Refusal(f'There is no unit "{brief(name, 40)}". Put commas between call signs that have spaces.')
    if unit.key in visitors(op):
        # To list it could begin a roster, which would make every other unit another agency's.
        raise Refusal(f"{unit.name} is known only from CAD. Put your own units on the roster first, in Set-up.")
    return unit
