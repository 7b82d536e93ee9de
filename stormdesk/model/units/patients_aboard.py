"""The patients that a unit has aboard, in words."""

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.units.unit import Unit


def carried(unit: Unit, op: Operation) -> str:
    """Whom a unit has aboard, and where it is taking them. Empty if nobody."""
    if not unit.carrying:
        return ""
    patients = [f"#{aboard.patient}" for aboard in unit.carrying]
    hospitals = dict.fromkeys(op.hospital_name(aboard.hospital) for aboard in unit.carrying)
    noun = "patients" if len(patients) > 1 else "patient"
    return f"{noun} {some(patients, most=4)} to {' and '.join(hospitals)}"
