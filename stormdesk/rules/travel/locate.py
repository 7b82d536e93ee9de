"""Where some words mean: coordinates, a saved place, a call, or two streets that cross."""

import re
from contextlib import suppress

from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point, find_point, point_or_none
from stormdesk.rules.travel.router import Router

_CROSSING = re.compile(r"\s*[&/@]\s*|\s+(?:and|at|x)\s+", re.IGNORECASE)
_PAIR = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*")
_CALL = re.compile(r"(?:call\s+)?(\d+[a-z]?)", re.IGNORECASE)


def call_named(text: str, op: Operation) -> Call | None:
    named = _CALL.fullmatch(text)
    return next(iter(op.numbered(named[1])), None) if named else None


def locate(text: str, op: Operation, router: Router) -> Point:
    pair = _PAIR.fullmatch(text)
    if point := point_or_none(float(pair[1]), float(pair[2])) if pair else find_point(text):
        return point
    if place := op.roads.places.get(key_of(text)):
        return place.point
    if call := call_named(text, op):
        if point := call.point or located(call.address, op, router):
            return point
        raise Refusal(f"Call {call.number} is not on the map. Place it in the Map view first.")
    streets = _CROSSING.split(text[:200].split(",")[0], maxsplit=1)
    if len(streets) == 2 and (roads := router.roads()):
        if point := roads.crossing(*streets):
            return point
        raise Refusal(f'"{brief(streets[0], 30)}" and "{brief(streets[1], 30)}" do not cross on the loaded roads.')
    ways = "coordinates (41.4225, -87.9859), a saved place, a call's number, or two streets once roads are loaded"
    raise Refusal(f'"{brief(text, 40)}" cannot be found. Give {ways}; or click the map.')


def located(address: str, op: Operation, router: Router) -> Point | None:
    """Where an address is, if that can be told. Nothing is ever refused for want of it."""
    with suppress(Refusal):
        return None if _CALL.fullmatch(address) else locate(address, op, router)
    return None
