"""Splitting pasted text into rows and cells, and telling what each column holds, with or without headings."""

import csv
import io
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress

from stormdesk.importers.lists.plan import ListImporter
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import point_in, tidy
from stormdesk.importers.tables.delimited import delimited_rows
from stormdesk.importers.tables.grid import Table, TextRow, unique_headers
from stormdesk.importers.tables.header_names import LIKELY, FieldNames, name_score
from stormdesk.importers.tables.list_columns import is_phone
from stormdesk.model.errors import Refusal

Rows = list[list[str]]

_EMAIL = r"<?([^\s<>,;]+@[^\s<>,;]+)>?"
_PHONE = r"(?<![\w.-])(?:\+?1[ .-]?)?(?:(?:\(\d{3}\)|\d{3})[ .-]?)?\d{3}[ .-]?\d{4}\b(?: ?(?:x|ext\.?) ?\d+)?"
_DEGREES = r"-?\d{1,3}\.\d{3,}"
_RULE = r"[-=_+:| ]*"
# What the values of a field look like. Any other field holds words.
_LOOKS = {
    "email": "email",
    **dict.fromkeys(("phone", "mobile", "other_phone"), "phone"),
    "point": "point",
    "trauma": "level",
    **dict.fromkeys(("lat", "lon"), "degrees"),
    **dict.fromkeys(("crew", "rate", "cost_code", "immediate", "delayed", "minor"), "number"),
}


def cells_as_copied(text: str) -> Rows:
    """A spreadsheet's cells, which it parts with tabs. Blank ones keep their places."""
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t", strict=True))
    except csv.Error:  # A quote that is never closed is only a quote.
        rows = [line.split("\t") for line in text.splitlines()]
    return _squared([[one_line(cell) for cell in row] for row in rows])


def rows_of_a_list(text: str) -> Rows:
    """The rows that are not blank, from a spreadsheet, a file of any separator, or lines of an e-mail."""
    if "\t" in text:
        rows = cells_as_copied(text)
    else:
        rows = [list(map(one_line, row.cells)) for row in delimited_rows(text, Doubts(), None)]
        if _lacks_columns(rows):
            rows = list(map(_taken_apart, text.splitlines()))
    rows = _squared([row for row in rows if not re.fullmatch(_RULE, "".join(row))])
    filled = [column for column in zip(*rows, strict=True) if any(column)]
    return [list(row) for row in zip(*filled, strict=True)]


def one_line(cell: str) -> str:
    return " ".join(tidy(cell).split())


def heading_place(rows: Rows, names: Mapping[str, FieldNames]) -> int | None:
    """Which row has the headings, if one has. It is the first, or the one under a title."""
    for place, row in enumerate(rows[:2]):
        cells = list(filter(None, row))
        named = [cell for cell in cells if any(name_score(cell, field) >= LIKELY for field in names.values())]
        has_values = re.search(r"\d", cells[0]) or any(_look_of(cell) not in ("words", "number") for cell in cells)
        is_a_title = len(cells) == 1 < len(row)
        if not (has_values or is_a_title) and len(named) >= len(cells) / 2:
            return place
        if not is_a_title:
            break
    return None


def fields_by_heading(headings: Sequence[str], rows: Rows, importer: ListImporter) -> list[str]:
    """Each column's field, as an import would have it. It is empty for a column that is not known."""
    table = table_of(headings, rows)
    by_header = {header: field for field, header in importer.guess(table).items()}
    # An import drops a column of bad values. Here they can be put right, so its heading alone will do.
    for field, header in importer.guess(table_of(headings, [])).items():
        if field not in by_header.values():
            by_header.setdefault(header, field)
    return [by_header.get(header, "") for header in table.headers]


def fields_by_values(rows: Rows, usual: Sequence[str], importer: ListImporter) -> list[str]:
    """With no headings, each column goes to the first of the `usual` fields that its values would suit."""
    table = table_of([""] * len(rows[0]), rows, headed=False)
    guessed = {header: field for field, header in importer.guess(table).items() if field not in (*_LOOKS, "name")}
    spare = [field for field in ("other_phone", "lat", "lon", "note") if field in importer.fields]
    fields: list[str] = []
    for place, header in enumerate(table.headers):
        look = Counter(_look_of(row[place]) for row in rows if row[place]).most_common(1)[0][0]
        free = [field for field in dict.fromkeys((*usual, *spare)) if field not in fields]
        suited = [field for field in free if _LOOKS.get(field, "words") == look]
        if look == "number" and place < len(usual) and usual[place] in ("name", "station"):
            suited.insert(0, usual[place])
        if "name" in fields and guessed.get(header) in free:
            suited.insert(0, guessed[header])
        fields.append(next((field for field in suited if field in free), ""))
    return fields


def one_to_a_row(rows: Rows, importer: ListImporter) -> Rows:
    """A single line may be a whole list, such as "E1, E2, L1"."""
    if len(rows) > 1:
        return rows
    cells = rows[0] if len(rows[0]) > 1 else rows[0][0].split()
    with suppress(Refusal):
        if len(importer.read(table_of([""] * len(cells), [cells], headed=False)).records) == len(cells):
            return [[cell] for cell in cells]
    return rows


def table_of(headings: Sequence[str], rows: Rows, *, headed: bool = True) -> Table:
    """Each row's line is its number, counting any blank ones, which are left out."""
    filled = [TextRow(line, row) for line, row in enumerate(rows, 1) if any(row)]
    return Table(unique_headers(headings), filled, headed=headed)


def _look_of(cell: str) -> str:
    if "@" in cell:
        return "email"
    if re.fullmatch(_DEGREES, cell):
        return "degrees"
    if point_in(cell):
        return "point"
    if is_phone(cell) or cell == "911":
        return "phone"
    if re.fullmatch(r"(?i)level \w+|I{1,3}|IV", cell):
        return "level"
    return "number" if re.fullmatch(r"\$?[\d.,]+(?:/hr?)?", cell) else "words"


def _lacks_columns(rows: Rows) -> bool:
    """Whether they are lines as a person writes them, such as "County EMS: 555-0101", and not a table."""
    rows = [row for row in rows if any(row)]
    reach = f"{_EMAIL}|{_PHONE}"
    if not rows or (len(rows[0]) > 1 and not re.search(reach, " ".join(rows[0]))):
        return False  # It may have headings.
    first_places = set()
    for row in rows:
        places = [place for place, cell in enumerate(row) if re.search(reach, cell)]
        if places[:1] == [0] and re.search(r"[^\W\d]", re.sub(reach, "", row[0])):
            return True
        first_places.update(places[:1])
    return len(first_places) > 1 and len(set(map(len, rows))) > 1


def _taken_apart(line: str) -> list[str]:
    """The name, the words after it, two numbers and an address. Any further ones stay among the words."""
    emails = re.findall(_EMAIL, line)[:1]
    line = re.sub(_EMAIL, "\t", line, count=1)
    phones = re.findall(_PHONE, line)[:2]
    words = re.sub(r"\(\s*\)", "", re.sub(_PHONE, "\t", line, count=2))
    pieces = (one_line(piece).strip(" :/-–•*") for piece in re.split(r"[\t,;|]|  | [-–] ", words))
    name, *others = [piece for piece in pieces if piece] or [""]
    return [name, ", ".join(others), *[*phones, "", ""][:2], *emails]


def _squared(rows: Rows) -> Rows:
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]
