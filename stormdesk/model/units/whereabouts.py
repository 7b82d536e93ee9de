"""Where a unit is, and since when. The tiles, the map, the suggestions and the reports all ask here."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.resource_facts import PostStage
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, clause
from stormdesk.model.region.places import Point
from stormdesk.model.units.patients_aboard import destination, trip_destination
from stormdesk.model.units.postings import Posting
from stormdesk.model.units.staging import posting_words, stage_now
from stormdesk.model.units.unit import Unit

Basis = Literal[
    "at call",
    "on its way",
    "transporting",
    "at hospital",
    "elsewhere",
    "last seen",
    "covering",
    "quarters",
    "at incident",
]


class Whereabouts(Struct, frozen=True, gc=False):
    """The last that is known of where a unit is."""

    basis: Basis
    words: str  # such as "at call 3"
    since: datetime | None = None  # None for a unit that is only assumed to be in quarters
    point: Point | None = None  # of the place named, which for a unit on the move is where it is going
    call: str = ""  # the id of the call that it is at, is going to or was last seen at
    address: str = ""  # of that call

    @property
    def in_full(self) -> str:
        return self.words + clause(", ", brief(self.address))


def whereabouts(unit: Unit, op: Operation) -> Whereabouts:
    if unit.carrying:
        return _on_a_trip(unit, op, unit.carrying[-1].hospital, unit.carrying[0].since, None)
    if unit.current:
        return _on_its_call(unit.current, op)
    if unit.transport:
        return _on_a_trip(unit, op, unit.transport.hospital, unit.transport.since, unit.transport.arrived)
    if unit.elsewhere:
        words = "on a call that is not on this board"
        return Whereabouts("elsewhere", words, unit.elsewhere.since, address=unit.elsewhere.address)
    if unit.posting:
        return _at_its_incident(unit.posting, op)
    return last_stop(unit, op)


def last_stop(unit: Unit, op: Operation) -> Whereabouts:
    """Where a unit was last known to be, apart from the work in hand. For one on its way, that is where it set out."""
    cover = op.posture.covers.get(unit.key) if op.posture.marks else None
    if cover:
        since = max(cover.at, unit.quartered or cover.at)
        base = Whereabouts("covering", f"covering {cover.text}", since, station_point(cover.text, op))
    else:
        home = unit.home or station_point(unit.station, op)
        base = Whereabouts("quarters", "in quarters" + clause(", ", unit.station), unit.quartered, home)
    stops = [stop for stop in (_last_call(unit, op), _last_hospital(unit, op)) if stop]
    latest = base
    for stop in stops:
        if _is_later(stop, latest, or_same=latest is not base):
            latest = stop
    return latest


def station_key(name: str) -> str:
    """A key that is the same for "2", "Sta 2" and "Station 2"."""
    return key_of(name).removeprefix("station").removeprefix("sta ").strip()


def station_point(station: str, op: Operation) -> Point | None:
    """A station's position: the saved place of that name, or else that of a unit which is based there."""
    key = station_key(station)
    if not key:
        return None
    place = op.roads.places.get(key_of(station)) or op.roads.places.get(f"station {key}")
    if place:
        return place.point
    return next((unit.home for unit in op.units.values() if unit.home and station_key(unit.station) == key), None)


def _is_later(stop: Whereabouts, other: Whereabouts, or_same: bool) -> bool:
    if stop.since is None or other.since is None:
        return other.since is None
    return stop.since > other.since or (or_same and stop.since == other.since)


def _on_its_call(assignment: Assignment, op: Operation) -> Whereabouts:
    call = op.calls[assignment.call]
    if assignment.onscene:
        return Whereabouts("at call", f"at call {call.number}", assignment.onscene, call.point, call.id, call.where)
    verb = "on its way to" if assignment.enroute else "sent to"
    since = assignment.enroute or assignment.since
    return Whereabouts("on its way", f"{verb} call {call.number}", since, call.point, call.id, call.where)


def _at_its_incident(posting: Posting, op: Operation) -> Whereabouts:
    incident = op.incidents.get(posting.incident)
    point = incident.point if incident else None
    words = posting_words(posting, op)
    if stage_now(posting, op) is PostStage.ASSIGNED:
        return Whereabouts("on its way", words, posting.since, point)
    return Whereabouts("at incident", words, posting.since, point, address=posting.place)


def _on_a_trip(unit: Unit, op: Operation, hospital_id: str, left: datetime, arrived: datetime | None) -> Whereabouts:
    point = hospital_point(hospital_id, op)
    if arrived:
        return Whereabouts("at hospital", f"at {destination(unit, op)}", arrived, point)
    return Whereabouts("transporting", f"transporting to {destination(unit, op)}", left, point)


def _last_call(unit: Unit, op: Operation) -> Whereabouts | None:
    last = unit.last_reached
    if last is None:
        return None
    call = op.calls[last.call]
    return Whereabouts("last seen", f"last at call {call.number}", last.ended, call.point, call.id, call.where)


def _last_hospital(unit: Unit, op: Operation) -> Whereabouts | None:
    trip = next((trip for trip in reversed(unit.transports) if trip.ended), None)
    if trip is None:
        return None
    words = f"last at {trip_destination(trip, op)}"
    return Whereabouts("last seen", words, trip.ended, hospital_point(trip.hospital, op))


def hospital_point(hospital_id: str, op: Operation) -> Point | None:
    hospital = op.hospitals.get(hospital_id)
    return hospital.point if hospital else None
