"""Helicopters: which an incident can count on, and how long each would take."""

from collections.abc import Collection

from msgspec import Struct

from stormdesk.model.distances import METERS_PER_MILE
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.resource_facts import PostStage
from stormdesk.model.operation import Operation
from stormdesk.model.policy.vehicles import HELICOPTER, AirPolicy
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point, meters_between
from stormdesk.model.units.staging import stage_now
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import unit_type
from stormdesk.model.units.whereabouts import last_stop


class Aircraft(Struct, frozen=True):
    """A helicopter that could take an incident's patients."""

    name: str
    ready_minutes: float  # until it could lift off from the scene with them aboard


def is_helicopter(vehicle: str, op: Operation) -> bool:
    """By its type if it is on the board, and otherwise by its name."""
    unit = op.unit_named(vehicle) if vehicle else None
    return unit_type(vehicle, unit.type if unit else "", op.policy.units) == HELICOPTER


def flight_minutes(scene: Point | None, hospital: Hospital, policy: AirPolicy) -> float | None:
    """From lifting off at the scene to the hospital's door. None if either is not on the map."""
    if scene is None or hospital.point is None:
        return None
    return _in_the_air(scene, hospital.point, policy) + policy.landing_minutes


def available_aircraft(incident: Incident, op: Operation, taken: Collection[str] = ()) -> list[Aircraft]:
    """The soonest first. `taken` has the names of those that an earlier incident's plan counts on."""
    policy = op.policy.air
    if not policy.on or incident.point is None:
        return []
    aircraft = []
    for unit in helicopters(op):
        if unit.name not in taken and _can_serve(unit, incident):
            minutes = _minutes_to_scene(unit, incident.point, op) + policy.loading_minutes
            aircraft.append(Aircraft(unit.name, minutes))
    return sorted(aircraft, key=lambda each: (each.ready_minutes, each.name))


def helicopters(op: Operation) -> list[Unit]:
    # A file from before there was such a type may have one of its other names, such as "medevac".
    kind = op.policy.units.types.get(HELICOPTER)
    names = {HELICOPTER, *(kind.names if kind else ())}
    return [op.units[key] for key, unit in op.units.items() if unit.type in names]


def _can_serve(unit: Unit, incident: Incident) -> bool:
    if not unit.in_service or unit.in_mayday or unit.transporting or unit.elsewhere:
        return False
    if unit.current and unit.current.call != incident.call:
        return False
    if unit.posting:
        return unit.posting.incident == incident.id
    return unit.ours


def _minutes_to_scene(unit: Unit, scene: Point, op: Operation) -> float:
    policy = op.policy.air
    if unit.posting and stage_now(unit.posting, op) is not PostStage.ASSIGNED:
        return 0
    if unit.current and unit.current.onscene:
        return 0
    start = last_stop(unit, op).point
    if start is None:
        return policy.spin_up_minutes + policy.approach_minutes
    return policy.spin_up_minutes + _in_the_air(start, scene, policy)


def _in_the_air(start: Point, end: Point, policy: AirPolicy) -> float:
    return meters_between(start, end) / METERS_PER_MILE / policy.mph * 60
