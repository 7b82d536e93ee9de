"""Deciding which columns of a CAD export hold which fields of a call.

Every column is scored for every field, and the best whole is taken. A column that makes no sense beside the others is
then ruled out for its field, and the rest are weighed again.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from stormdesk.importers.calls.fields import CALL_FIELDS, TIMES, header_score
from stormdesk.importers.calls.misfits import misfits
from stormdesk.importers.calls.scoring import column_score
from stormdesk.importers.calls.values import is_place_only, scores_from_values
from stormdesk.importers.calls.vendors import bookkeeping_columns, vendor_columns
from stormdesk.importers.looks import names_a_street
from stormdesk.importers.tables.columns import HALF, ColumnSample, column_samples, in_field_order
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import SURE
from stormdesk.importers.weighing import best_columns

Scores = dict[tuple[str, str], float]  # by field and header

# A field with no column of its own takes that of the field nearest in meaning.
_STAND_INS = {"cleared": "closed", "nature": "notes", "received": "enroute"}
# These get their columns last, from what is left. A place name serves as the address in a file with nothing better.
_LAST_FIELDS = ("place", "call_status", "unit_status")
_BOOKKEEPING_WEIGHT = 0.3
_MOST_WORDS_IN_A_STREET = 7  # as in "N Oak St & W Elm St"
_MOST_COLUMNS = 300
_MOST_WEIGHINGS = 12


def guess_call_columns(table: Table) -> dict[str, str]:
    return find_call_columns(narrowed(table, {}), {})


def narrowed(table: Table, chosen: Mapping[str, str]) -> Table:
    """The table without the columns beyond the most that are examined, unless a person has chosen them."""
    if len(table.headers) <= _MOST_COLUMNS:
        return table
    kept = [place for place, header in enumerate(table.headers) if place < _MOST_COLUMNS or header in chosen.values()]
    warning = f"Only the first {_MOST_COLUMNS} of its {len(table.headers):,} columns were examined. Any can be chosen."
    return replace(
        table,
        headers=[table.headers[place] for place in kept],
        rows=[TextRow(row.line, [row.cells[place] for place in kept]) for row in table.rows],
        warnings=(*table.warnings, warning),
    )


def find_call_columns(table: Table, chosen: Mapping[str, str]) -> dict[str, str]:
    """The header of each field's column, guessed around those that a person has chosen."""
    columns = column_samples(table)
    known = {field: header for field, header in vendor_columns(columns).items() if header not in chosen.values()}
    settled = {**known, **chosen}
    weighing = _Weighing(columns, settled, headed=table.headed)
    for _ in range(_MOST_WEIGHINGS):
        mapping = weighing.best()
        found = {field: columns[header] for field, header in mapping.items() if header}
        wrong = set(misfits(found, table)) - settled.keys()
        if not wrong:
            break
        weighing.ruled_out.update((field, mapping[field]) for field in wrong)
    for field in (wrong | _needless_fields(found)) - settled.keys():
        mapping.pop(field, None)
    _use_stand_ins(mapping, settled)
    if "address" not in mapping and "notes" in mapping.keys() - settled.keys() and _says_where(found["notes"]):
        mapping["address"] = mapping.pop("notes")
    return in_field_order(mapping, CALL_FIELDS)


class _Weighing:
    """The scores of one table's columns, from which the best mapping is found around the `settled` fields."""

    def __init__(self, columns: Mapping[str, ColumnSample], settled: Mapping[str, str], *, headed: bool) -> None:
        self._columns = columns
        self._settled = settled
        self._by_header = _header_scores(columns)
        self._by_values = scores_from_values(list(columns.values()), headed=headed)
        self._headed = headed
        self.ruled_out: set[tuple[str, str]] = set()

    def best(self) -> dict[str, str]:
        """Fields take the columns that their headers name, and only then those that nothing but the values suggest."""
        mapping = self._with_more(self._settled, self._by_header, but=_LAST_FIELDS)
        date_header = mapping.get("date")
        if "received" not in mapping and date_header and self._columns[date_header].has_clock:
            mapping["received"] = date_header
            if "date" not in self._settled:
                del mapping["date"]

        # Beside a time that a header names, a nameless one could be any step; a date alone needs a time to go with.
        if any(mapping.get(field) for field in TIMES):
            mapping = self._with_more(mapping, self._by_values, but=["received"])
        else:
            mapping = self._with_more(mapping, self._by_values, but=["date"] if self._headed else [])
        return self._with_more(mapping, self._by_header, but=CALL_FIELDS.keys() - _LAST_FIELDS)

    def _with_more(self, mapping: Mapping[str, str], scores: Scores, but: Collection[str]) -> dict[str, str]:
        allowed = {pair: score for pair, score in scores.items() if pair[0] not in but and pair not in self.ruled_out}
        return best_columns(allowed, mapping)


def _header_scores(columns: Mapping[str, ColumnSample]) -> Scores:
    """Only the pairs that are possible."""
    bookkeeping = bookkeeping_columns(list(columns))
    scores = {}
    for header, column in columns.items():
        weight = _BOOKKEEPING_WEIGHT if header in bookkeeping else 1
        for field in CALL_FIELDS:
            score = column_score(field, column)
            if score:
                scores[field, header] = score * weight
    return scores


def _use_stand_ins(mapping: dict[str, str], chosen: Collection[str]) -> None:
    """Any time of closing will do for the time cleared. Another stand-in's header must name both fields."""
    for field, stand_in in _STAND_INS.items():
        if field in mapping or stand_in not in mapping or stand_in in chosen:
            continue
        if field == "cleared" or header_score(field, mapping[stand_in]) > 0:
            mapping[field] = mapping.pop(stand_in)


def _says_where(description: ColumnSample) -> bool:
    """Whether it is the street, perhaps in a list with the town and the units, and not a sentence that names one."""

    def has_a_bare_street(value: str) -> bool:
        is_a_street = names_a_street if ";" in value else is_place_only
        return any(is_a_street(part) and len(part.split()) <= _MOST_WORDS_IN_A_STREET for part in value.split(";"))

    return header_score("notes", description.header) < SURE and description.share(has_a_bare_street) > HALF


def _needless_fields(found: Mapping[str, ColumnSample]) -> set[str]:
    """The guesses that the other columns make unwanted."""
    received = found.get("received", ColumnSample("", []))
    needless = set()
    if "date" in found or received.has_date or "month" not in found or "day" not in found:
        needless |= {"year", "month", "day"}
    if received.has_clock or "hour" not in found:
        needless |= {"hour", "minute"}
    if "lat" not in found or "lon" not in found:
        needless |= {"lat", "lon"}
    elif found["lat"].values:
        needless.add("point")
    if "unit" not in found:
        needless.add("unit_type")
    if "address" not in found or found["address"].share(lambda value: re.match(r"\d+ ", value)) > HALF:
        needless |= {"house", "cross"}
    return needless
