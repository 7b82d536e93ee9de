"""An incident's patients by category and by where they are. Every row and column adds up."""

from typing import NamedTuple

from stormdesk.model.incidents.facts import Counted
from stormdesk.model.incidents.incident import Incident, Tally
from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import Category
from stormdesk.reports.document import Cell, Text, quiet, strong
from stormdesk.reports.incidents.pages import NOT_RECORDED
from stormdesk.reports.sheet import Fields

ALL = "All patients"


class Total(NamedTuple):
    name: str
    tally: Tally | None = None  # None when nobody has said, which is not the same as none


def totals(incident: Incident, op: Operation) -> list[Total]:
    said = (entry.fact for entry in op.about(("incident", incident.id)))
    known = {each for fact in said if isinstance(fact, Counted) and fact.group == "all" for each in fact.counts}
    known.update(each for patient in incident.patients.values() for each in (*patient.earlier, patient.category))
    rows = [Total(each.label, incident.tally(each) if each in known else None) for each in Category]
    rows.append(Total("Not yet triaged", Tally(incident.untriaged)))
    return [*rows, Total(ALL, Tally(*map(sum, zip(*(row.tally for row in rows if row.tally), strict=True))))]


def _figure(row: Total, part: str) -> Cell:
    if row.tally is None:
        return [quiet(NOT_RECORDED)] if part == "total" else []
    figure = f"{getattr(row.tally, part):,}"
    return [strong(figure) if part == "total" or row.name == ALL else Text(figure)]


TOTAL_FIELDS: Fields[Total] = {
    "category": lambda row: [strong(row.name) if row.name == ALL else Text(row.name)],
    "at_scene": lambda row: _figure(row, "at_scene"),
    "en_route": lambda row: _figure(row, "en_route"),
    "arrived": lambda row: _figure(row, "arrived"),
    "released": lambda row: _figure(row, "released"),
    "total": lambda row: _figure(row, "total"),
}
