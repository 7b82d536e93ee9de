"""Picking this agency's rows from a county-wide feed."""

import re

from msgspec import Struct

from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of


class _Term(Struct, frozen=True):
    """One term of a filter."""

    place: int | None  # of the column that it is looked for in; None for any column
    pattern: re.Pattern[str]

    def matches(self, row: TextRow) -> bool:
        text = " | ".join(row.cells) if self.place is None else row.cells[self.place]
        return bool(self.pattern.search(key_of(text)))


def lines_wanted(table: Table, only: str, id_column: str) -> set[int] | None:
    """The lines of every call with a row that matches; None when there is no filter.

    `only` is TEXT or COLUMN=TEXT, with commas for "or". Text matches whole words, so E1 is not E12, and * is any
    ending. A call is kept with all its rows, so that other agencies' units on it are still seen.
    """
    terms = _terms(only, table)
    if not terms:
        return None
    rows = [row for row in table.rows if any(term.matches(row) for term in terms)]
    if id_column in table.headers:
        id_place = table.headers.index(id_column)
        ids = {key_of(row.cells[id_place]) for row in rows} - {""}
        rows += [row for row in table.rows if key_of(row.cells[id_place]) in ids]
    return {row.line for row in rows}


def _terms(only: str, table: Table) -> list[_Term]:
    """A column holds for the terms after it too, as in "station=1, 2"."""
    terms = []
    place = None
    for term in filter(str.strip, only.split(",")):
        column_name, equals, text = term.rpartition("=")
        if equals and table.rows:
            place = _column_place(table, column_name)
        words = re.escape(key_of(text)).replace(r"\*", r"\w*")
        terms.append(_Term(place, re.compile(rf"(?<!\w){words}(?!\w)")))
    return terms


def _column_place(table: Table, name: str) -> int:
    for place, header in enumerate(table.headers):
        if key_of(header) == key_of(name):
            return place
    raise Refusal(f'The filter names a column "{name.strip()}", but the columns are: {", ".join(table.headers)}.')
