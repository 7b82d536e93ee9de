"""The words that name a patient or a hospital in a command."""

import re

from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.ledger import TWIN
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import Hospital
from stormdesk.rules.board import Board


def find_patient(text: str, board: Board) -> Patient:
    """By tag, or else by number. "#3" is always the third patient, and never a tag."""
    patients = [patient for incident in board.op.incidents.values() for patient in incident.patients.values()]
    tags_count = not text.startswith("#")
    number = text.lstrip("#")

    found = []
    if tags_count:
        found = [patient for patient in patients if key_of(patient.tag) == key_of(text)]
    if not found:
        found = [patient for patient in patients if str(patient.number) == number]
    if found:
        return max(found, key=lambda patient: patient.number)

    similar_tags = [patient for patient in patients if patient.tag and squeezed(patient.tag) == squeezed(text)]
    if tags_count and len(similar_tags) == 1:
        return similar_tags[0]

    twins = [patient.label for patient in patients if str(patient.number % TWIN) == number]
    if twins:
        raise Refusal(f"Two stations each had a patient {brief(text, 20)}. Say which: {' or '.join(twins)}.")
    raise Refusal(f"There is no patient {brief(text, 20)}. To add one, write: patient immediate {brief(text, 20)}")


def hospital_words(hospital: Hospital, board: Board) -> str:
    """Words that a command reads as this very hospital. Its id is added where its label would not do."""
    hospitals = board.op.hospitals.values()
    namesakes = sum(other.name == hospital.name and other.town == hospital.town for other in hospitals)
    label = re.sub(r"[;@]", " ", hospital.label)
    if namesakes > 1 or label != hospital.label:
        return f"{label} [{hospital.id}]"
    return label
