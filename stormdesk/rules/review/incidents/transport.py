"""An incident's vehicles, and the loads that did not go where the plan had them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.facts import PatientSent, is_flight
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.units.postings import Posting
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.incidents.resources import postings_at


class Vehicle(Struct):
    """A unit that an incident held, or any vehicle that carried its patients."""

    name: str  # empty for all the trips whose vehicle nobody named
    type: str = ""
    postings: list[Posting] = []
    trips: list[Trip] = []

    @property
    def patients(self) -> int:
        return sum(len(trip.riders) for trip in self.trips)


class Departure(Struct):
    """One load's departure from the plan."""

    at: datetime
    vehicle: str
    hospital: str
    patients: list[Patient] = []  # those of the load who were not sent as planned
    ways: list[str] = []  # how it departed
    reason: str = ""


def own_trips(situation: Situation) -> list[Trip]:
    """The incident's trips, without any patient of another incident who shared the vehicle."""
    incident = situation.incident.id
    return [Trip([rider for rider in trip.riders if rider.patient.incident == incident]) for trip in situation.trips]


def was_flown(trip: Trip) -> bool:
    return is_flight(trip.riders[0].leg.sent)


def turned_from(trip: Trip) -> dict[str, datetime]:
    """Each hospital that the trip was bound for and did not go to, with when that changed."""
    turns: dict[str, datetime] = {}
    for _, leg in trip.riders:
        changes = [*(aim.said.at for aim in leg.aims[1:]), leg.arrived]
        for aim, changed in zip(leg.aims, changes, strict=True):
            if changed and aim.hospital != leg.hospital:
                turns[aim.hospital] = changed
    return turns


def vehicles(incident: Incident, trips: list[Trip], op: Operation) -> list[Vehicle]:
    """In the order that they were first held, and then first used."""
    found: dict[str, Vehicle] = {}

    def named(name: str, stated_type: str = "") -> Vehicle:
        unit = op.unit_named(name) if name else None
        if unit:
            name = unit.name
            stated_type = unit.type
        return found.setdefault(squeezed(name), Vehicle(name, unit_type(name, stated_type, op.policy.units)))

    for posting in sorted(postings_at(incident.id, op), key=lambda posting: posting.began):
        named(posting.unit, posting.type).postings.append(posting)
    for trip in trips:
        named(trip.vehicle).trips.append(trip)
    return list(found.values())


def departures(incident: Incident) -> list[Departure]:
    """Every one, even if the load was then redirected, in order of time."""
    by_line = defaultdict(list)
    for line, departure in _each_patients(incident):
        by_line[line, departure.hospital].append(departure)
    loads = []
    for first, *others in by_line.values():
        for other in others:
            first.patients += other.patients
            first.ways += [way for way in other.ways if way not in first.ways]
            first.reason = first.reason or other.reason
        loads.append(first)
    return sorted(loads, key=lambda departure: departure.at)


def _each_patients(incident: Incident) -> Iterator[tuple[str, Departure]]:
    """With the id of the action that made it. Sending a patient to the same hospital again can give the reason."""
    for patient in incident.patients.values():
        for leg in patient.legs:
            standing: Departure | None = None
            found = []
            for aim in leg.aims:
                fact = aim.said.fact
                if standing and standing.hospital == aim.hospital:
                    standing.reason = aim.reason or standing.reason
                elif isinstance(fact, PatientSent) and fact.override:
                    standing = Departure(aim.said.at, leg.vehicle, aim.hospital, [patient], [fact.override], aim.reason)
                    found.append((aim.said.action_id, standing))
                else:
                    standing = None
            yield from found
