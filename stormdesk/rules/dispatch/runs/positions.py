"""Where a unit's next drive starts, and which stop it goes to next."""

from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.whereabouts import station_point, whereabouts
from stormdesk.rules.dispatch.stack import is_parked

_NUMBERS_TRIED = 5  # the last few calls may have been undone


class Position(Struct, frozen=True, gc=False):
    """Where a drive begins. Its point, its address or both may be unknown."""

    point: Point | None = None
    address: str = ""
    in_the_field: bool = False  # of a unit that has just cleared there

    def after(self, call: Call) -> "Position":
        """Where a unit is once it has been to the call. A call that is not on the map leaves the last known point."""
        return Position(call.point or self.point, call.address)


def latest_moment(op: Operation) -> datetime | None:
    """How late it is known to be. Suggestions have no clock, so that is when the newest call came in."""
    if op.until:
        return op.until
    highest = op.ledger.highest_number
    for number in range(highest, max(0, highest - _NUMBERS_TRIED), -1):
        calls = op.numbered(str(number))
        if calls:
            return max(call.received for call in calls)
    return None


def position_of(unit: Unit, op: Operation, moment: datetime | None) -> Position:
    """Crews seldom report that they are back, so one that cleared a while ago is taken to be at its station."""
    if unit.current and not unit.carrying:  # most units, after every entry, so it is spared the wording
        call = op.calls[unit.current.call]
        return Position(call.point or unit.home, call.address)
    known = whereabouts(unit, op)
    if known.basis != "last seen":
        return Position(known.point or unit.home, known.address)
    cover = op.posture.covers.get(unit.key) if op.posture.marks else None
    station = station_point(cover.text, op) if cover else unit.home
    if station and moment and known.since and moment - known.since >= timedelta(minutes=op.policy.runs.return_minutes):
        return Position(station)
    return Position(known.point or station, known.address, in_the_field=True)


def next_stop(unit: Unit, op: Operation) -> Assignment | None:
    """The first of a unit's queue. A run skips a call that needs no unit for now, as under Fallback."""
    for stop in unit.queue:
        if not (stop.in_run and is_parked(op.calls[stop.call])):
            return stop
    return None
