"""Comparing a list of hospitals with those that the operation has."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from stormdesk.importers.hospitals.matching import match_ids
from stormdesk.importers.hospitals.standing import NO_EMERGENCY, NOT_SURE
from stormdesk.importers.hospitals.table import OWN_ID_HEADING
from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.reading import Reading
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, some
from stormdesk.model.region.facts import HOSPITALS, HospitalCorrected, HospitalsListed
from stormdesk.model.region.hospital import Hospital, Standing
from stormdesk.model.region.region import fold_hospitals, hospital_corrections, hospital_lists, laid_over
from stormdesk.rules.casualty.rings import unknown_names


def plan_hospitals(op: Operation, reading: Reading[Hospital], layout: str) -> ListPlan:
    """Files with the same layout are editions of one list, and only the rows that differ from the last are stored."""
    last_edition = _last_edition(op, layout)
    records = _with_known_ids(op, reading.records, last_edition)
    records = [_with_known_reason(record, op.hospitals.get(record.id)) for record in records]

    plan = ListPlan()
    changed = [record for record in records if record != last_edition.get(record.id)]
    if changed:
        plan.facts.append(HospitalsListed(layout, reading.rows, tuple(changed)))

    corrected_ids = {correction.hospital.id for correction in hospital_corrections(op.about(HOSPITALS))}
    against_corrections = [record for record in records if record.id in corrected_ids and _differs(record, op)]
    if reading.mapping.get("id") == OWN_ID_HEADING:
        # The file was saved from Set-up and then edited, so it is a person's word as much as the corrections are.
        plan.facts += map(HospitalCorrected, against_corrections)
        changed = [record for record in records if _differs(record, op)]
    elif against_corrections:
        names = [record.name for record in against_corrections]
        plan.remarks.append(f"Changes made by hand are kept over this list, for: {some(names)}.")

    plan.added = sum(record.id not in op.hospitals for record in changed)
    plan.updated = len(changed) - plan.added
    plan.remarks += _remarks(op, records)
    presumed = [record.name for record in records if _is_presumed(record, op)]
    if presumed:
        plan.warnings.append(
            f"{counted(len(presumed), 'site')} judged by name alone will receive patients, since the list does not say "
            f"which have an emergency department ({some(presumed, 5)}). `confirm` or `exclude` the nearest."
        )
    return plan


def _last_edition(op: Operation, layout: str) -> dict[str, Hospital]:
    listed = hospital_lists(op.about(HOSPITALS)).get(layout)
    if listed is None:
        return {}
    return {hospital.id: hospital for hospital in listed.hospitals}


def _with_known_ids(op: Operation, records: list[Hospital], last_edition: Mapping[str, Hospital]) -> list[Hospital]:
    """The records, each under the id of the known hospital that it is."""
    last_names = {hospital.id: hospital.name for hospital in last_edition.values()}
    settled = {record.id for record in records if last_names.get(record.id) == record.name}
    # Hospitals are matched as the lists gave them, so that one that a person has renamed or moved is still known.
    as_listed = fold_hospitals([entry for entry in op.about(HOSPITALS) if isinstance(entry.fact, HospitalsListed)])
    known = op.hospitals | as_listed
    new_ids = match_ids(
        [record for record in records if record.id not in settled],
        [hospital for hospital in known.values() if hospital.id not in settled],
    )
    return [replace(record, id=new_ids.get(record.id, record.id)) for record in records]


def _with_known_reason(record: Hospital, known: Hospital | None) -> Hospital:
    """A bare "no emergency department" or "not sure" does not replace the reason that a fuller list gave."""
    if known and record.standing is known.standing and record.why in (NO_EMERGENCY, NOT_SURE):
        return replace(record, why=known.why)
    return record


def _differs(record: Hospital, op: Operation) -> bool:
    """Whether the record says anything other than what the operation has for that hospital."""
    known = op.hospitals.get(record.id)
    return known is None or laid_over(known, record) != known


def _remarks(op: Operation, records: list[Hospital]) -> Iterator[str]:
    excluded = sum(record.standing is Standing.EXCLUDED for record in records)
    if excluded:
        yield f"{counted(excluded, 'site')} closed, or taking no casualties: kept out of the rings."
    doubtful = [record.name for record in records if record.standing is Standing.DOUBTFUL and not record.is_unproven]
    if doubtful:
        sites = counted(len(doubtful), "site")
        yield f"{sites} probably without an emergency department: kept out until confirmed ({some(doubtful, 3)})."
    unproven = [record.name for record in records if record.is_unproven and not _is_known_to_receive(record, op)]
    if unproven:
        yield (
            f"{counted(len(unproven), 'site')} with nothing to show an emergency department: kept out until confirmed "
            f"({some(unproven, 3)}). Use the To confirm tab, `confirm NAME` or `confirm all`."
        )
    unplaced = sum(not _is_placed(record, op) for record in records if record.receives or record.is_unproven)
    if unplaced:
        yield f"{counted(unplaced, 'hospital')} with no coordinates: of use only in fixed rings."
    unknown = unknown_names([*op.hospitals.values(), *records], op.policy.rings)
    if unknown:
        yield f"The policy's fixed rings name no one hospital with: {some(unknown)}."


def _is_presumed(record: Hospital, op: Operation) -> bool:
    known = op.hospitals.get(record.id)
    return record.is_presumed and (known is None or known.is_presumed or known.is_unproven)


def _is_known_to_receive(record: Hospital, op: Operation) -> bool:
    known = op.hospitals.get(record.id)
    return bool(known and known.receives)


def _is_placed(record: Hospital, op: Operation) -> bool:
    known = op.hospitals.get(record.id)
    return bool(record.point or record.ring or (known and known.point))
