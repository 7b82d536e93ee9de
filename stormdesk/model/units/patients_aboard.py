"""The patients that a unit has aboard, in words."""

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.units.transports import Transport
from stormdesk.model.units.unit import Unit

A_HOSPITAL = "a hospital"  # where a unit is going if nobody has said


def carried(unit: Unit, op: Operation) -> str:
    """Whom a unit has aboard, and where it is taking them. Empty if nobody."""
    if not unit.carrying:
        return f"a patient to {destination(unit, op)}" if unit.transport else ""
    patients = [f"#{aboard.patient}" for aboard in unit.carrying]
    noun = "patients" if len(patients) > 1 else "patient"
    return f"{noun} {some(patients, most=4)} to {destination(unit, op)}"


def destination(unit: Unit, op: Operation) -> str:
    """Where a unit is taking its patients, or has taken them. Empty if it is on no trip."""
    if unit.transport and not unit.carrying:
        return trip_destination(unit.transport, op)
    return " and ".join(dict.fromkeys(op.hospital_name(aboard.hospital) for aboard in unit.carrying))


def trip_destination(trip: Transport, op: Operation) -> str:
    if trip.hospital in op.hospitals:
        return op.hospital_name(trip.hospital)
    return brief(trip.to, 40) or A_HOSPITAL
