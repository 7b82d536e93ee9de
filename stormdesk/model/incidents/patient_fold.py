"""One patient's entries, applied in the order they happened."""

from stormdesk.model.entry import Entry
from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.facts import PatientAmended, PatientArrived, PatientReleased, PatientSent, Retriaged
from stormdesk.model.incidents.incident import Aim, Leg, Patient, Retriage

_AMENDABLE = {"tag": str, "vehicle": str, "note": str, "child": bool, "burn": bool}


def apply_to_patient(patient: Patient, entry: Entry) -> None:
    match fact := entry.fact:
        case Retriaged() if fact.category is not patient.category:
            patient.retriages += (Retriage(entry, patient.category, fact.category),)
            patient.category = fact.category
        case PatientAmended() if type(fact.value) is _AMENDABLE.get(fact.field):
            setattr(patient, fact.field, fact.value)
            if fact.field == "vehicle" and patient.legs:
                patient.legs[-1].vehicle = patient.vehicle
        case PatientSent() if patient.status == "arrived" and patient.hospital == fact.hospital:
            _late_departure(patient, fact, entry)
        case PatientSent():
            _send(patient, fact, entry)
        case PatientArrived():
            _arrive(patient, fact, entry)
        case PatientReleased():
            if leg := patient.leg:
                leg.ending = entry
            patient.released = fact.reason or "released"


def _send(patient: Patient, fact: PatientSent, entry: Entry) -> None:
    """Redirected on the road, they left when they first left. Sent on from a hospital, they leave again."""
    leg, aim = patient.leg, Aim(fact.hospital, entry, fact.reason)
    if leg is None:
        patient.left = entry.at
        # The vehicle of an earlier leg has gone its own way.
        patient.vehicle = fact.vehicle or ("" if patient.legs else patient.vehicle)
    else:
        patient.vehicle = fact.vehicle or patient.vehicle
    if leg and squeezed(leg.vehicle) in ("", squeezed(patient.vehicle)):
        leg.aims += (aim,)
        leg.vehicle, leg.hospital, leg.minutes = patient.vehicle, fact.hospital, fact.minutes
    else:
        if leg:
            leg.ending = entry
        patient.legs += (
            Leg(vehicle=patient.vehicle, left=entry.at, aims=(aim,), hospital=fact.hospital, minutes=fact.minutes),
        )
    patient.hospital, patient.minutes, patient.arrived, patient.released = fact.hospital, fact.minutes, None, ""
    patient.override = ": ".join(filter(None, (fact.override, fact.reason)))


def _late_departure(patient: Patient, fact: PatientSent, entry: Entry) -> None:
    """Word that they left for the hospital where they already are does not put them back on the road."""
    if patient.legs or patient.arrived is None:
        return
    patient.left, patient.vehicle = min(entry.at, patient.arrived), fact.vehicle or patient.vehicle
    leg = Leg(vehicle=patient.vehicle, left=patient.left, aims=(Aim(fact.hospital, entry),), hospital=fact.hospital)
    leg.arrived, leg.ending = patient.arrived, entry
    patient.legs = (leg,)


def _arrive(patient: Patient, fact: PatientArrived, entry: Entry) -> None:
    """A second arrival with no departure between them corrects the first."""
    if patient.leg or (patient.legs and patient.legs[-1].arrived):
        leg = patient.legs[-1]
        leg.hospital, leg.arrived, leg.ending = fact.hospital, entry.at, entry
    patient.hospital, patient.arrived, patient.released = fact.hospital, entry.at, ""
