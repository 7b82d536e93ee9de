"""The tables of an incident's count, of each category's clearing, and of those who needed special care."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import partial

from msgspec import Struct

from stormdesk.model.incidents.incident import Patient
from stormdesk.model.people.facts import INJURED, MISSING, TRAPPED
from stormdesk.model.phrases import counted
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import Category
from stormdesk.reports.aar.incident.parts import NOTHING, count_cell, span_words, time_cell, time_words
from stormdesk.reports.aar.parts import without_columns
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.people.status import responder_status
from stormdesk.rules.review.incidents.account import IncidentAccount
from stormdesk.rules.review.incidents.scene import Clearing, Group, Size, was_moved


class _GroupRow(Struct, frozen=True):
    """A row of the table of those who needed special care."""

    name: str
    total: int
    details: list[Text]


def counts(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    if len(account.sizes) < 2:
        return []
    for state, reached in ((TRAPPED, "freed"), (MISSING, "found")):
        if state not in account.incident.unreached.given:
            sheet = without_columns(sheet, "counts", state, reached)
    fields: Fields[Size] = {
        "time": lambda size: time_cell(size.at, sheet, account),
        "estimate": lambda size: count_cell(size.estimate),
        "counted": lambda size: count_cell(size.counted),
        "trapped": lambda size: count_cell(size.trapped),
        "freed": lambda size: count_cell(size.freed),
        "missing": lambda size: count_cell(size.missing),
        "found": lambda size: count_cell(size.found),
    }
    return sheet.section("counts", fields, account.sizes)


def clearing(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    fields: Fields[Clearing] = {
        "category": lambda row: [strong(row.category.label)],
        "total": lambda row: count_cell(row.total),
        "moved": lambda row: count_cell(row.moved),
        "released": lambda row: count_cell(row.released),
        "remaining": lambda row: count_cell(row.remaining),
        "first": lambda row: time_cell(min(row.departures, default=None), sheet, account),
        "last": lambda row: time_cell(max(row.departures, default=None), sheet, account),
        "cleared": partial(_time_to_clear, account),
    }
    began = time_words(account.incident.opened, sheet, account)
    caption = f"Patients are under their last category. The time to clear runs from {began}, and includes any rescue."
    return sheet.section("clearing", fields, account.clearings.values(), caption=caption)


def _time_to_clear(account: IncidentAccount, row: Clearing) -> Cell:
    if row.cleared:
        return [strong(span_words(account.incident.opened, row.cleared))]
    if row.category is Category.DECEASED or row.released == row.total:
        return [Text(NOTHING)]
    if row.remaining:
        return [alert("Not cleared"), *([Text(f"{row.trapped:,} trapped")] if row.trapped else [])]
    if row.untimed:
        return [Text("Not known"), quiet(f"{counted(row.untimed, 'departure')} not recorded")]
    return [Text("Not known"), quiet(f"{account.incident.unreached.untriaged:,} trapped and not triaged")]


def groups(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    fields: Fields[_GroupRow] = {
        "group": lambda row: [strong(row.name)],
        "total": lambda row: count_cell(row.total),
        "outcome": lambda row: row.details,
    }
    rows = []
    for name, group in (("Children", account.children), ("Major burns", account.burns)):
        if group.total:
            rows.append(
                _GroupRow(name, group.total, list(_outcomes(group, account.incident.patients.values(), account)))
            )
    rows += _responders(account)
    rows += _unreached(sheet, account)
    return sheet.section("groups", fields, rows)


def _outcomes(group: Group, patients: Collection[Patient], account: IncidentAccount) -> Iterator[Text]:
    """What the record shows of those of the group who are among `patients`."""
    yield Text(f"{by_category({key: group.categories[key] for key in Category if group.categories[key]})}.")
    moved = [patient for patient in patients if was_moved(patient)]
    sent: Counter[str] = Counter()
    for key in dict.fromkeys(patient.hospital for patient in moved):
        sent[key] = group.marks.among([patient for patient in moved if patient.hospital == key])
    for key, count in (+sent).most_common():
        hospital = account.op.hospitals.get(key)
        care = f" ({hospital.care})" if hospital and hospital.care else ""
        yield Text(f"{count:,} to {ordinary_capitals(account.op.hospital_name(key))}{care}.")
    released = group.marks.among([patient for patient in patients if patient.released and not was_moved(patient)])
    if released:
        yield Text(f"{released:,} released at the scene.")
    others = group.total - sent.total() - released
    if others and any(group.marks.of(patient) is None for patient in moved):
        yield strong(f"Where {others:,} went is not recorded: nobody said which loads they were in.")
    elif others:
        yield strong(f"{others:,} not recorded as leaving the scene.")


def _responders(account: IncidentAccount) -> Iterator[_GroupRow]:
    responders = [patient for patient in account.incident.patients.values() if patient.responder]
    living = [patient for patient in responders if patient.category is not Category.DECEASED]
    for state, figure in responder_status(account.incident).items():
        details = [Text(NOTHING)]
        if state in (TRAPPED, MISSING) and figure.now:
            details = [strong(f"{figure.now:,} still {state}.")]
        elif state in (TRAPPED, MISSING):
            details = [Text(f"None is still {state}.")]
        elif state == INJURED and living:
            group = Group(account.responders.marks, Counter(patient.category for patient in living))
            details = list(_outcomes(group, living, account))
        if figure.to_date:
            yield _GroupRow(f"Responders {state}", figure.to_date, details)


def _unreached(sheet: Sheet, account: IncidentAccount) -> Iterator[_GroupRow]:
    unreached = account.incident.unreached
    for state, reached, verb in ((TRAPPED, unreached.freed, "freed"), (MISSING, unreached.found, "found")):
        ever = account.ever(state)
        if not ever:
            continue
        first = next((size.at for size in account.sizes if getattr(size, state)), account.incident.opened)
        words = f"First reported at {time_words(first, sheet, account)}. {reached:,} {verb}"
        last = account.last_reached(state)
        if last and reached:
            words += f"; none was left at {time_words(last, sheet, account)}, {span_words(first, last)} later"
        details = [Text(f"{words}.")]
        corrected = ever - reached - unreached.now(state)
        if corrected > 0:
            details.append(Text(f"{corrected:,} came off the total with no word of being {verb}."))
        if unreached.now(state):
            details.append(strong(f"{unreached.now(state):,} still {state} when the record ends."))
        yield _GroupRow(state.capitalize(), ever, details)
