"""Every patient and walk-in of every incident, as someone whom a family may seek."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.operation import Operation
from stormdesk.model.people.people import Identity, WalkIn
from stormdesk.model.region.hospital import Category

DECEASED = "deceased"
EXPECTANT = "expectant"


class Person(Struct, frozen=True):
    """A patient or a walk-in."""

    id: str
    number: str  # as a command takes it: #3 or W2
    tag: str
    incident: str  # its label
    identity: Identity
    category: Category
    where: str  # in words
    place: str  # a hospital's id, "released" or "scene"
    changed: datetime  # when the category or the place last did

    @property
    def gravity(self) -> str:
        """DECEASED or EXPECTANT for news that must be given with care, and otherwise empty."""
        if self.category in (DECEASED, EXPECTANT):
            return str(self.category)
        return ""

    @property
    def news(self) -> str:
        """A token for what their family should know. When it changes, the family is owed another call."""
        if self.gravity == DECEASED:
            return f"{self.id} {DECEASED}"
        return f"{self.id} {self.place} {self.gravity}".strip()


def person_with_id(key: str, op: Operation) -> Person | None:
    if key in op.people.walk_ins:
        return _of_walk_in(op.people.walk_ins[key], op)
    for incident in op.incidents.values():
        if key in incident.patients:
            return _of_patient(incident.patients[key], incident, op)
    return None


def known_persons(op: Operation) -> list[Person]:
    """The patients of whom anything is known, and then every listed walk-in."""
    people = op.people
    persons = []
    for incident in op.incidents.values():
        described = (patient for patient in incident.patients.values() if people.identity(patient.id).words)
        persons += [_of_patient(patient, incident, op) for patient in described]
    return persons + [_of_walk_in(walk_in, op) for walk_in in people.walk_ins.values()]


def _of_patient(patient: Patient, incident: Incident, op: Operation) -> Person:
    times = [patient.found, *(retriage.said.at for retriage in patient.retriages)]
    times += [aim.said.at for leg in patient.legs for aim in leg.aims]
    place = "released" if patient.released else patient.hospital
    return Person(
        id=patient.id,
        number=f"#{patient.number}",
        tag=patient.tag,
        incident=incident.label,
        identity=op.people.identity(patient.id),
        category=patient.category,
        where=_where(patient, incident, op),
        place=place or "scene",
        changed=max(times),
    )


def _where(patient: Patient, incident: Incident, op: Operation) -> str:
    if patient.released:
        return "released"
    if patient.arrived:
        return f"at {op.hospital_name(patient.hospital)}"
    if patient.hospital:
        return f"on the way to {op.hospital_name(patient.hospital)}"
    if incident.is_trapped(patient):
        return "trapped at the scene"
    return "at the scene"


def _of_walk_in(walk_in: WalkIn, op: Operation) -> Person:
    incident = op.incidents.get(walk_in.incident)
    return Person(
        id=walk_in.id,
        number=walk_in.label,
        tag="",
        incident=incident.label if incident else "",
        identity=op.people.identity(walk_in.id),
        category=walk_in.category,
        where=f"at {op.hospital_name(walk_in.hospital)}",
        place=walk_in.hospital,
        changed=walk_in.at,
    )
