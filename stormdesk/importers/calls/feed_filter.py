"""Which rows of a county-wide feed are this agency's."""

import re
from collections.abc import Sequence

from stormdesk.importers.tables.files import Table
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of


def lines_wanted(table: Table, only: str, id_column: str) -> set[int] | None:
    """The lines of every call with a row that matches; None when there is no filter.

    `only` is TEXT or COLUMN=TEXT, with commas for "or". Text matches whole words, so E1 is not E12, and * is any
    ending. A call is kept with all its rows, so that other agencies' units on it are still seen.
    """
    tests, column = [], None
    for term in filter(str.strip, only.split(",")):
        name, equals, text = term.rpartition("=")
        column = _column(table, name) if equals and table.rows else column
        words = re.escape(key_of(text)).replace(r"\*", r"\w*")
        tests.append((column, re.compile(rf"(?<!\w){words}(?!\w)")))
    if not tests:
        return None
    rows = [row for row in table.rows if any(test.search(_text(row.cells, place)) for place, test in tests)]
    if id_column in table.headers:
        place = table.headers.index(id_column)
        ids = {_text(row.cells, place) for row in rows} - {""}
        rows += [row for row in table.rows if _text(row.cells, place) in ids]
    return {row.line for row in rows}


def _text(cells: Sequence[str], place: int | None) -> str:
    return key_of(" | ".join(cells if place is None else cells[place : place + 1]))


def _column(table: Table, name: str) -> int:
    for place, header in enumerate(table.headers):
        if key_of(header) == key_of(name):
            return place
    raise Refusal(f'The filter names a column "{name.strip()}", but the columns are: {", ".join(table.headers)}.')
