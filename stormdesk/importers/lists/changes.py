"""An agency's lists (units, hospitals, contacts, boxes, call types, timers) compared with what the operation holds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from msgspec.structs import asdict, replace

from stormdesk.importers.boxes.checks import remarks_on
from stormdesk.importers.boxes.columns import BOX_FIELDS, guess_box_columns
from stormdesk.importers.boxes.settling import settled
from stormdesk.importers.boxes.table import read_boxes
from stormdesk.importers.hospitals.designations import NO_EMERGENCY
from stormdesk.importers.hospitals.matching import match_ids
from stormdesk.importers.hospitals.table import HOSPITAL_FIELDS, OWN_ID_HEADING, guess_hospital_columns, read_hospitals
from stormdesk.importers.lists.call_types import CALL_TYPE_ROWS, plan_call_types
from stormdesk.importers.lists.contact_matching import named_apart
from stormdesk.importers.lists.contacts import CONTACT_FIELDS, guess_contact_columns, read_contacts
from stormdesk.importers.lists.equipment import equipment_after
from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.lists.timers import TIMER_ROWS, plan_timers
from stormdesk.importers.lists.units import UNIT_FIELDS, guess_unit_columns, read_units
from stormdesk.importers.reading import Reading
from stormdesk.importers.tables.files import Table
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, some
from stormdesk.model.policy.policy import IncidentPolicy
from stormdesk.model.records import UnitRecord
from stormdesk.model.region.boxes import Box
from stormdesk.model.region.facts import HOSPITALS, BoxesListed, ContactListed, HospitalCorrected, HospitalsListed
from stormdesk.model.region.hospital import Contact, Hospital, Standing
from stormdesk.model.region.region import fold_hospitals, hospital_corrections, hospital_lists, laid_over
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitService
from stormdesk.model.units.roster import visitors
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.casualty.calldown import role_of
from stormdesk.rules.casualty.rings import unknown_names


def _plan_units(op: Operation, reading: Reading[UnitRecord], layout: str) -> ListPlan:
    """What a file leaves blank is kept as it is, and so is whether a known unit is in service."""
    plan, only_in_cad = ListPlan(), visitors(op)
    taken = {key_of(record.name) for record in reading.records}
    for record in reading.records:
        old = op.unit_named(record.name)
        alike = old and old.key not in taken and unit_type(record.name, record.type, op.policy.units) == old.type
        if old and (old.key == key_of(record.name) or alike):
            taken.add(old.key)
            kind = unit_type(record.name, record.type or old.type, op.policy.units)
            listed = UnitListed(old.name, kind, record.station or old.station, record.point or old.home)
            before = UnitListed(old.name, old.type, old.station, old.home), UnitEquipped(old.name, old.equipment)
            after = listed, UnitEquipped(old.name, equipment_after(record, old.equipment))
            if old.key in only_in_cad:  # listing it makes it the agency's own, even if nothing else changes
                plan.put(old, record, listed, *(fact for fact in after[1:] if fact not in before))
            else:
                plan.put(before, after, *(fact for fact in after if fact not in before))
        else:
            kind = unit_type(record.name, record.type, op.policy.units)
            service = [] if record.in_service else [UnitService(record.name, False, "so the roster says")]
            plan.put(None, record, UnitListed(record.name, kind, record.station, record.point), *service)
            if equipment := equipment_after(record, ()):
                plan.facts.append(UnitEquipped(record.name, equipment))
    return plan


def _plan_contacts(op: Operation, reading: Reading[Contact], layout: str) -> ListPlan:
    plan, policy = ListPlan(), op.policy.incident
    contacts = dict(op.contacts)
    for key, record in named_apart(reading.records, op.contacts).items():
        old = op.contacts.get(key)
        if old and old.phone and record.phone and squeezed(old.phone) != squeezed(record.phone):
            plan.remarks.append(f"The number of {old.name} changes from {old.phone} to {record.phone}.")
        contacts[key] = replace(old, **{k: v for k, v in asdict(record).items() if v}) if old else record
        plan.put(old, contacts[key], ContactListed(contacts[key]))
    plan.remarks += filter(None, [roles_lacking(contacts.values(), policy)])
    return plan


def roles_lacking(contacts: Iterable[Contact], policy: IncidentPolicy) -> str:
    """A sentence on the call-down list's parties that have no contact; nothing if all have one."""
    filled = {role_of(contact, policy) for contact in contacts} | {"hospitals"}
    lacking = [party.name for key, party in policy.parties.items() if party.tier and key not in filled]
    return f"The call-down list still has no contact for: {some(lacking, 9)}." * bool(lacking)


def _plan_hospitals(op: Operation, reading: Reading[Hospital], layout: str) -> ListPlan:
    entries = op.about(HOSPITALS)
    earlier = hospital_lists(entries).get(layout)
    said = {each.id: each for each in earlier.hospitals} if earlier else {}
    same = {each.id for each in reading.records if each.id in said and said[each.id].name == each.name}
    # Matched as the lists gave them, so that a hospital a person has renamed or moved is still known.
    known = op.hospitals | fold_hospitals([entry for entry in entries if isinstance(entry.fact, HospitalsListed)])
    ids = match_ids(*([each for each in side if each.id not in same] for side in (reading.records, known.values())))
    records = [replace(each, id=ids[each.id]) if each.id in ids else each for each in reading.records]
    records = [_with_known_reason(each, op.hospitals.get(each.id)) for each in records]
    changed = tuple(each for each in records if each != said.get(each.id))
    plan = ListPlan([HospitalsListed(layout, reading.rows, changed)] if changed else [])
    corrected = {each.hospital.id for each in hospital_corrections(entries)}
    overruled = [each for each in records if each.id in corrected and _differs(each, op.hospitals.get(each.id))]
    if reading.mapping.get("id") == OWN_ID_HEADING:
        # It was saved from Set-up and changed there, so it is a person's word as much as the corrections are.
        plan.facts += map(HospitalCorrected, overruled)
        changed, overruled = tuple(each for each in records if _differs(each, op.hospitals.get(each.id))), []
    plan.added = sum(each.id not in op.hospitals for each in changed)
    plan.updated = len(changed) - plan.added
    excluded, doubtful = (
        sum(each.standing is standing for each in records) for standing in (Standing.EXCLUDED, Standing.DOUBTFUL)
    )
    nowhere = sum(not (h.point or h.ring or (h.id in op.hospitals and op.hospitals[h.id].point)) for h in records)
    unknown = unknown_names([*op.hospitals.values(), *records], op.policy.rings)
    remarks = (
        (
            len(overruled),
            f"Changes made by hand are kept over this list, for: {some([h.name for h in overruled])}.",
        ),
        (excluded, f"{counted(excluded, 'site')} closed, or taking no casualties: kept out of the rings."),
        (doubtful, f"{counted(doubtful, 'site')} probably without an emergency department: kept out until confirmed."),
        (nowhere, f"{counted(nowhere, 'hospital')} with no coordinates: of use only in fixed rings."),
        (len(unknown), f"The policy's fixed rings name no one hospital with: {some(unknown)}."),
    )
    plan.remarks = [words for count, words in remarks if count]
    return plan


def _with_known_reason(record: Hospital, known: Hospital | None) -> Hospital:
    """A bare "no emergency department" does not replace the reason that a fuller list gave."""
    bare = known and record.standing is known.standing and record.why == NO_EMERGENCY
    return replace(record, why=known.why) if known and bare else record


def _differs(record: Hospital, standing: Hospital | None) -> bool:
    return standing is None or laid_over(standing, record) != standing


def _plan_boxes(op: Operation, reading: Reading[Box], layout: str) -> ListPlan:
    boxes, remarks = settled(op, reading)
    changed = tuple(box for box in boxes if box != op.boxes.by_number.get(key_of(box.number)))
    added = sum(key_of(box.number) not in op.boxes.by_number for box in changed)
    listed: list[Fact] = [BoxesListed(changed)] if changed else []
    return ListPlan(listed, added, len(changed) - added, [*remarks, *remarks_on(op, boxes)], boxes)


@dataclass(frozen=True)
class ListKind:
    fields: Mapping[str, str]
    guess: Callable[[Table], dict[str, str]]
    read: Callable[..., Reading[Any]]
    plan: Callable[[Operation, Reading[Any], str], ListPlan]


LISTS = {
    "units": ListKind(UNIT_FIELDS, guess_unit_columns, read_units, _plan_units),
    "hospitals": ListKind(HOSPITAL_FIELDS, guess_hospital_columns, read_hospitals, _plan_hospitals),
    "contacts": ListKind(CONTACT_FIELDS, guess_contact_columns, read_contacts, _plan_contacts),
    "boxes": ListKind(BOX_FIELDS, guess_box_columns, read_boxes, _plan_boxes),
    "call-types": ListKind(CALL_TYPE_ROWS.fields, CALL_TYPE_ROWS.guess, CALL_TYPE_ROWS.read, plan_call_types),
    "timers": ListKind(TIMER_ROWS.fields, TIMER_ROWS.guess, TIMER_ROWS.read, plan_timers),
}
