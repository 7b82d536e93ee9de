"""One patient's entries, applied in the order they happened."""

from stormdesk.model.entry import Entry
from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.facts import PatientAmended, PatientArrived, PatientReleased, PatientSent, Retriaged
from stormdesk.model.incidents.incident import Destination, Leg, Patient, Retriage

# The details that can be amended, with the type of each.
_AMENDABLE = {"tag": str, "vehicle": str, "note": str, "child": bool, "burn": bool, "responder": bool}


def apply_to_patient(patient: Patient, entry: Entry) -> None:
    fact = entry.fact
    match fact:
        case Retriaged() if fact.category is not patient.category:
            patient.retriages += (Retriage(entry, patient.category, fact.category),)
            patient.category = fact.category
        case PatientAmended() if type(fact.value) is _AMENDABLE.get(fact.field):
            setattr(patient, fact.field, fact.value)
            patient.assumed = tuple(mark for mark in patient.assumed if mark != fact.field)
            if fact.field == "vehicle" and patient.legs:
                patient.legs[-1].vehicle = patient.vehicle
        case PatientSent() if patient.status == "arrived" and patient.hospital == fact.hospital:
            _late_departure(patient, fact, entry)
        case PatientSent():
            _send(patient, fact, entry)
        case PatientArrived():
            _arrive(patient, fact, entry)
        case PatientReleased():
            if patient.leg:
                patient.leg.ending = entry
            patient.released = fact.reason or "released"


def _send(patient: Patient, fact: PatientSent, entry: Entry) -> None:
    """A patient who is redirected on the road left when they first left. One sent on from a hospital leaves again."""
    leg = patient.leg
    if leg is None:
        patient.left = entry.at
        if patient.legs:
            patient.vehicle = ""  # the vehicle of an earlier leg has gone its own way
    patient.vehicle = fact.vehicle or patient.vehicle

    aim = Destination(fact.hospital, entry, fact.reason)
    if leg and squeezed(leg.vehicle) in ("", squeezed(patient.vehicle)):
        # The same vehicle is redirected.
        leg.aims += (aim,)
        leg.vehicle = patient.vehicle
        leg.hospital = fact.hospital
        leg.minutes = fact.minutes
    else:
        if leg:
            leg.ending = entry
        new_leg = Leg(vehicle=patient.vehicle, left=entry.at, aims=(aim,), hospital=fact.hospital, minutes=fact.minutes)
        patient.legs += (new_leg,)

    patient.hospital = fact.hospital
    patient.minutes = fact.minutes
    patient.arrived = None
    patient.released = ""
    patient.override = ": ".join(part for part in (fact.override, fact.reason) if part)


def _late_departure(patient: Patient, fact: PatientSent, entry: Entry) -> None:
    """Word that a patient left for the hospital where they already are does not put them back on the road."""
    if patient.legs or patient.arrived is None:
        return
    patient.left = min(entry.at, patient.arrived)
    patient.vehicle = fact.vehicle or patient.vehicle
    leg = Leg(
        vehicle=patient.vehicle,
        left=patient.left,
        aims=(Destination(fact.hospital, entry),),
        hospital=fact.hospital,
        arrived=patient.arrived,
        ending=entry,
    )
    patient.legs = (leg,)


def _arrive(patient: Patient, fact: PatientArrived, entry: Entry) -> None:
    """A second arrival with no departure between them corrects the first."""
    if patient.leg or (patient.legs and patient.legs[-1].arrived):
        leg = patient.legs[-1]
        leg.hospital = fact.hospital
        leg.arrived = entry.at
        leg.ending = entry
    patient.hospital = fact.hospital
    patient.arrived = entry.at
    patient.released = ""
