"""The table of an incident's patients, by category and by where they are. Every row and column adds up."""

from functools import partial

from stormdesk.reports.document import Cell, Text, quiet, strong
from stormdesk.reports.incidents.pages import NOT_RECORDED
from stormdesk.reports.sheet import Fields
from stormdesk.views.casualties.incident import ALL_PATIENTS, PatientTotal


def in_row(row: PatientTotal, words: str) -> Cell:
    """A cell of this row. The last row, which sums the others, is in bold."""
    if row.name == ALL_PATIENTS:
        return [strong(words)]
    return [Text(words)]


def _count_at(place: str, row: PatientTotal) -> Cell:
    if row.tally is None:
        return []
    return in_row(row, f"{getattr(row.tally, place):,}")


def _total(row: PatientTotal) -> Cell:
    if row.tally is None:
        return [quiet(NOT_RECORDED)]
    return [strong(f"{row.tally.total:,}")]


TOTAL_FIELDS: Fields[PatientTotal] = {
    "category": lambda row: in_row(row, row.name),
    "at_scene": partial(_count_at, "at_scene"),
    "en_route": partial(_count_at, "en_route"),
    "arrived": partial(_count_at, "arrived"),
    "released": partial(_count_at, "released"),
    "total": _total,
}
