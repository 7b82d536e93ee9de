"""Which vehicles have patients aboard, so that a unit on its way to a hospital is not taken to be free."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.resource_facts import PostStage, UnitPosted
from stormdesk.model.region.places import Point
from stormdesk.model.units.facts import UnitService


class Aboard(NamedTuple):
    """A patient who has left in a vehicle, and is not known to have arrived."""

    since: datetime
    order: tuple[int, str, int]  # the logical order of the entry that sent them, which settles a tie in time
    patient: int
    hospital: str


class Ride(Struct, frozen=True, gc=False):
    """One vehicle's drive with an incident's patients, whether or not it is over."""

    incident: str
    scene: Point | None
    hospital: str
    left: datetime
    ended: datetime | None
    minutes: float | None  # the drive expected
    order: tuple[int, str, int]  # the logical order of the entry that began it


def rides_by_vehicle(incidents: Iterable[Incident]) -> dict[str, tuple[Ride, ...]]:
    """By the `squeezed` name of the vehicle. Patients who rode together make one ride."""
    by_vehicle: dict[str, dict[object, Ride]] = defaultdict(dict)
    for incident in incidents:
        for patient in incident.patients.values():
            for leg in patient.legs:
                drive = (incident.id, incident.point, leg.hospital, leg.left, leg.ended, leg.minutes)
                by_vehicle[leg.vehicle][drive] = Ride(*drive, logical_order(leg.sent))
    rides: dict[str, tuple[Ride, ...]] = {}
    for vehicle, its_rides in by_vehicle.items():
        rides[squeezed(vehicle)] = (*rides.get(squeezed(vehicle), ()), *its_rides.values())
    return rides


def aboard_by_vehicle(incidents: Iterable[Incident]) -> dict[str, list[Aboard]]:
    """The patients on the road, by the `squeezed` name of their vehicle, since that is free text."""
    by_vehicle = defaultdict(list)
    for incident in incidents:
        for patient in incident.patients.values():
            leg = patient.leg
            if leg and squeezed(leg.vehicle):
                sending = leg.aims[-1].said
                aboard = Aboard(sending.at, logical_order(sending), patient.number, leg.hospital)
                by_vehicle[squeezed(leg.vehicle)].append(aboard)
    return dict(by_vehicle)


def still_aboard(aboard: list[Aboard], entries: list[Entry], assignments: Collection[Assignment]) -> tuple[Aboard, ...]:
    """Those of a unit's patients who left after the last sign that it was back.

    Arrivals often go unreported. A unit that has since been sent to a call, cleared, come in service or staged
    again is back.
    """
    signs = [(entry.at, logical_order(entry)) for entry in entries if _shows_it_back(entry.fact)]
    for assignment in assignments:
        if assignment.begun:
            signs.append((assignment.since, assignment.order))
        # Only the unit's own report counts. That its call was closed says nothing of where the unit is.
        if assignment.cleared and not assignment.ending:
            signs.append((assignment.cleared, assignment.order))
    if signs:
        last_sign = max(signs)
        aboard = [patient for patient in aboard if (patient.since, patient.order) > last_sign]
    return tuple(sorted(aboard))


def _shows_it_back(fact: Fact) -> bool:
    if isinstance(fact, UnitPosted):
        return fact.stage in (PostStage.STAGED, PostStage.ONSCENE)
    return isinstance(fact, UnitService) and fact.in_service
