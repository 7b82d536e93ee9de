"""A vehicle's trips: whom it took, from when, and to which hospital. Each is computed from its patients' legs."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.entry import logical_order
from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.incident import Incident, Leg, Patient

_LOADING = timedelta(minutes=5)  # the patients of one load are often entered a line at a time


class Rider(NamedTuple):
    """A patient on a trip."""

    patient: Patient
    leg: Leg


class Trip(Struct):
    """One load of patients in one vehicle, for one hospital."""

    riders: list[Rider]  # in the order they left
    followed: datetime | None = None  # when the same vehicle left with its next load

    @property
    def id(self) -> str:
        return self.riders[0].leg.sent.id

    @property
    def vehicle(self) -> str:
        """The vehicle's name. Empty if nobody said."""
        return self.riders[0].leg.vehicle

    @property
    def hospital(self) -> str:
        """Where it arrived, or else is bound."""
        return self.riders[0].leg.hospital

    @property
    def left(self) -> datetime:
        return self.riders[0].leg.left

    @property
    def patients(self) -> list[Patient]:
        return [rider.patient for rider in self.riders]

    @property
    def aboard(self) -> list[Patient]:
        """The patients not known to have gotten off."""
        return [rider.patient for rider in self.riders if not rider.leg.ended]

    @property
    def arrived(self) -> datetime | None:
        """The first arrival recorded for any of its patients."""
        return min((rider.leg.arrived for rider in self.riders if rider.leg.arrived), default=None)

    def may_be_loading(self, at: datetime) -> bool:
        """Whether a patient sent in its vehicle then is likely to be of this load."""
        return bool(self.aboard) and not self.arrived and timedelta() <= at - self.left <= _LOADING

    @property
    def ended(self) -> datetime | None:
        """When the last patient got off. None while any is aboard."""
        if self.aboard:
            return None
        return max(rider.leg.ended for rider in self.riders if rider.leg.ended)


def trips_of(incidents: Iterable[Incident]) -> list[Trip]:
    """The trips in the order they left. Patients sent by separate lines with no vehicle named are on separate trips."""
    riders = []
    for incident in incidents:
        for patient in incident.patients.values():
            riders += [Rider(patient, leg) for leg in patient.legs]
    riders.sort(key=lambda rider: (rider.leg.left, logical_order(rider.leg.sent)))
    trips: list[Trip] = []
    latest: dict[str, Trip] = {}  # by vehicle
    for rider in riders:
        vehicle = squeezed(rider.leg.vehicle) or rider.leg.sent.action_id
        last = latest.get(vehicle)
        if last and _same_load(last, rider.leg):
            last.riders.append(rider)
            continue
        if last and last.riders[-1].leg.sent.action_id != rider.leg.sent.action_id:
            last.followed = rider.leg.left
        latest[vehicle] = Trip([rider])
        trips.append(latest[vehicle])
    return trips


def _same_load(trip: Trip, leg: Leg) -> bool:
    """Whether a leg in the trip's vehicle is part of the trip, and not of the vehicle's next."""
    first = trip.riders[0].leg
    if leg.hospital != first.hospital or _arrived_before(first, leg):
        return False
    # A vehicle cannot have come back for more before it could have reached the hospital.
    drive = timedelta(minutes=first.minutes or 0)
    return leg.left - first.left <= max(_LOADING, drive)


def _arrived_before(earlier: Leg, leg: Leg) -> bool:
    """Whether the earlier leg had arrived when this one began. Within one second, the order of entry decides."""
    if not earlier.arrived or not earlier.ending:
        return False
    return (earlier.ending.at, logical_order(earlier.ending)) < (leg.left, logical_order(leg.sent))
