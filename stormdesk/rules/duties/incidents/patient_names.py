"""How a duty names a patient, in its line and to its command."""

from stormdesk.model.incidents.incident import Patient
from stormdesk.rules.duties.duty import Owed

MOST_PATIENTS_NAMED = 3


def number_of(patient: Patient) -> str:
    return f"#{patient.number}"


def about_patient(owed: Owed, patient: Patient) -> Owed:
    """Makes the patient the subject of `owed` and the `patient` argument of its command, and returns it."""
    owed.subject = number_of(patient)
    owed.values["patient"] = number_of(patient)
    return owed
