"""Finds the point that some words mean: coordinates, a saved place, a call, or two streets that cross."""

import re

from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point, find_point, point_or_none
from stormdesk.rules.travel.router import Router

_CROSSING = re.compile(r"\s*[&/@]\s*|\s+(?:and|at|x)\s+", re.IGNORECASE)
_COORDINATES = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*")
_CALL_NUMBER = re.compile(r"(?:call\s+)?(\d+[a-z]?)", re.IGNORECASE)
_LONGEST_CROSSING = 200  # characters


def call_named(text: str, op: Operation) -> Call | None:
    """The call that the text names, as "12" or "call 12" does."""
    number = _CALL_NUMBER.fullmatch(text)
    if number is None:
        return None
    return next(iter(op.numbered(number[1])), None)


def locate(text: str, op: Operation, router: Router) -> Point:
    """The point that the text means. Refuses if there is none."""
    point = _coordinates_in(text)
    if point:
        return point

    place = op.roads.places.get(key_of(text))
    if place:
        return place.point

    call = call_named(text, op)
    if call:
        point = call.point or locate_or_none(call.address, op, router)
        if point is None:
            raise Refusal(f"Call {call.number} is not on the map. Place it in the Map view first.")
        return point

    point = _crossing_in(text, router)
    if point:
        return point
    ways = "coordinates (41.4225, -87.9859), a saved place, a call's number, or two streets once roads are loaded"
    raise Refusal(f'"{brief(text, 40)}" cannot be found. Give {ways}; or click the map.')


def locate_or_none(address: str, op: Operation, router: Router) -> Point | None:
    """Where an address is, or None if that cannot be told. It never refuses."""
    if _CALL_NUMBER.fullmatch(address):
        return None
    try:
        return locate(address, op, router)
    except Refusal:
        return None


def _coordinates_in(text: str) -> Point | None:
    pair = _COORDINATES.fullmatch(text)
    if pair:
        return point_or_none(float(pair[1]), float(pair[2]))
    return find_point(text)


def _crossing_in(text: str, router: Router) -> Point | None:
    """None unless the text names two streets and roads are loaded. Refuses if the streets do not cross."""
    before_town = text[:_LONGEST_CROSSING].partition(",")[0]
    streets = _CROSSING.split(before_town, maxsplit=1)
    if len(streets) != 2:
        return None
    roads = router.roads()
    if roads is None:
        return None
    first, second = streets
    point = roads.crossing(first, second)
    if point is None:
        raise Refusal(f'"{brief(first, 30)}" and "{brief(second, 30)}" do not cross on the loaded roads.')
    return point
