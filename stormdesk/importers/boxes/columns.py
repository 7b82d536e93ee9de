"""Finding the columns of a sheet of boxes. Its units may be in one column, or in a column for each place due."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from msgspec import Struct

from stormdesk.importers.boxes.coverage import is_outline
from stormdesk.importers.boxes.times import SHIFT
from stormdesk.importers.tables.cells import as_identifier, is_flag, yes_or_no
from stormdesk.importers.tables.columns import (
    HALF,
    MOST,
    NEARLY_ALL,
    SOME,
    ColumnSample,
    assign_columns,
    checked_mapping,
    column_samples,
    empty_column_score,
    in_field_order,
)
from stormdesk.importers.tables.grid import Table, unique_headers
from stormdesk.importers.tables.header_names import LIKELY, SURE, header_words, name_score, vocabulary, word_finder
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import some
from stormdesk.model.region.boxes import Fit, read_listed_address

BOX_FIELDS = {
    "number": "Box",
    "name": "Name",
    "units": "Units",
    "last_units": "Units, last column",
    "order": "Order due",
    "addresses": "Addresses",
    "street": "Street",
    "from_number": "From number",
    "to_number": "To number",
    "side": "Odd or even",
    "town": "Town",
    "outline": "Outline",
    "high_hazard": "High hazard",
    "extra": "Extra units",
    "cross": "Cross streets",
    "hours": "Hours",
    "from_time": "From time",
    "to_time": "To time",
    "days": "Days",
}
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_ANY_ORDINAL = "|".join(ORDINALS)
_COVERAGE_FIELDS = {"addresses", "street", "town", "outline"}

# These are searched for in the result of `header_words`, where "1st" is "1 st".
_DUE_HEADER = re.compile(
    rf"\b(?:due|alarms?|units?|compan(?:y|ies)|working|rit|{_ANY_ORDINAL}|\d+ (?:st|nd|rd|th))\b|^\d+$"
)
_NOT_A_DUE_HEADER = re.compile(
    r"\b(?:notes?|comments?|time|type|count|date|phone|channel|street|extra|additional|area|station)\b"
)
_RANK = re.compile(rf"\b(?:(?P<digits>\d+)(?: (?:st|nd|rd|th))?|{_ANY_ORDINAL})\b")
_HIGH_HAZARD = re.compile(r"\b(?:high|target|special|hh|hazard)\b")
_ORDINARY = re.compile(r"\b(?:no[nt]?|low|medium|moderate|standard|normal|ordinary|regular|area|geo\w*|street)\b|^box$")

_ORDINAL = re.compile(rf"\d+(?:st|nd|rd|th)\b|(?:{_ANY_ORDINAL})\b")
_TIME_OF_DAY = re.compile(r":\d\d|\d ?[ap]\.?m|^0\d{3}$|^0[.,]\d*[1-9]|noon|midnight", re.IGNORECASE)
_DATE_AND_TIME = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}[ T]+(?!00:00)\d\d?:\d\d")
_REVISION_HEADER = re.compile("updat|modif|edit|revis|chang|creat", re.IGNORECASE)
_ROWS_SEARCHED_FOR_A_HEADER = 10
_NEARLY_SURE = SURE - 5  # a sure name that has lost a little for its padding
_BETTER_THAN_ANY_HEADER = 110


class BoxColumns(Struct, frozen=True):
    """A sheet of boxes, and the columns found in it."""

    table: Table
    used: dict[str, str]  # the header of each field's column
    unit_columns: list[str]  # in the order that they are due


def guess_box_columns(table: Table) -> dict[str, str]:
    return find_box_columns(table, None).used


def find_box_columns(table: Table, mapping: Mapping[str, str] | None) -> BoxColumns:
    table = _with_header(table)
    chosen = _chosen_columns(table, mapping or {})
    columns = column_samples(table) if table.headed else {}
    due_headers = [header for header, column in columns.items() if _is_due_column(column)]
    has_bare_streets = any(map(_holds_bare_streets, columns.values()))
    scores = {}
    for field in vocabulary().boxes:
        for header, column in columns.items():
            if header not in due_headers:
                scores[field, header] = _score(field, column, has_bare_streets)
    used = assign_columns(scores, chosen)

    unit_columns = _unit_columns(list(table.headers), due_headers, used, chosen)
    used["units"] = unit_columns[0] if unit_columns else ""
    used["last_units"] = ""
    if len(unit_columns) > 1:
        used["last_units"] = unit_columns[-1]
    return BoxColumns(table, in_field_order(used, BOX_FIELDS), _in_order_due(unit_columns))


def check_is_box_sheet(columns: BoxColumns, *, mapped: bool) -> None:
    """Refuses a table of something else. It is less strict if a person has `mapped` the columns."""
    cause = _why_not_boxes(columns, mapped)
    if cause:
        headers = some(columns.table.headers, 40)
        raise Refusal(f"This is not a list of boxes: {cause}. If it is one, map its columns. They are: {headers}.")


def high_hazard_in(cell: str) -> bool | None:
    """None if the cell is not understood."""
    answer = yes_or_no(cell)
    if answer is not None:
        return answer
    words = " ".join(header_words(cell))
    if _ORDINARY.search(words):
        return False
    if _HIGH_HAZARD.search(words):
        return True
    return None


def _why_not_boxes(columns: BoxColumns, mapped: bool) -> str:
    used = columns.used
    if "number" not in used:
        return "no column was found for the box numbers"
    if not columns.unit_columns and not _COVERAGE_FIELDS & used.keys():
        return "no column was found for units or addresses"
    if not columns.table.rows:
        return "it has no rows under its header"
    if mapped:
        return ""
    has_card_details = columns.unit_columns and (_COVERAGE_FIELDS | {"order", "last_units"}) & used.keys()
    if name_score(used["number"], vocabulary().boxes["number"]) < _NEARLY_SURE and not has_card_details:
        return f'nothing shows that "{used["number"]}" holds box numbers'
    if any(map(_holds_call_times, column_samples(columns.table).values())):
        return "each row has its own date and time, like an export of calls"
    return ""


def _holds_call_times(column: ColumnSample) -> bool:
    """A spreadsheet dates a bare time of day in 1899 or the 1900s, and a card may say when it was revised."""
    if _REVISION_HEADER.search(column.header):
        return False
    return column.share(lambda value: _DATE_AND_TIME.match(value) and not value.startswith(("189", "190"))) > NEARLY_ALL


def _with_header(table: Table) -> Table:
    """Finds a header such as "Box, Engine 1, Engine 2", which `read_table` takes for a row of values."""
    names = vocabulary().boxes["number"]
    if table.headed and any(name_score(header, names) >= LIKELY for header in table.headers):
        return table
    for place, row in enumerate(table.rows[:_ROWS_SEARCHED_FOR_A_HEADER]):
        filled = [cell for cell in row.cells if cell]
        if len(filled) > 1 and any(name_score(cell, names) >= SURE for cell in filled):
            return replace(table, headers=unique_headers(row.cells), rows=table.rows[place + 1 :], headed=True)
    return table


def _chosen_columns(table: Table, mapping: Mapping[str, str]) -> dict[str, str]:
    """A person may call the field "number" by its label, "box"."""
    respelled = {"number" if field.casefold() == "box" else field: column for field, column in mapping.items()}
    return checked_mapping(respelled, BOX_FIELDS, table.headers)


def _is_due_column(column: ColumnSample) -> bool:
    """Whether it is one of a wide sheet's columns of units, such as "2nd due", "Engine 1" or "Night"."""
    fields = vocabulary().boxes
    if name_score(column.header, fields["number"]):
        return False
    if any(name_score(column.header, names) >= LIKELY for names in fields.values()):
        return False
    words = " ".join(header_words(column.header))
    if _NOT_A_DUE_HEADER.search(words) or column.share(is_flag) > HALF:
        return False
    if _DUE_HEADER.search(words) or word_finder("unit_type").search(words):
        return True
    holds_call_signs = column.share(lambda value: re.search(r"[^\W\d][ -]?\d", value)) > HALF
    return holds_call_signs and bool(SHIFT.search(words))


def _unit_columns(
    headers: list[str], due_headers: list[str], used: Mapping[str, str], chosen: Mapping[str, str]
) -> list[str]:
    """The columns of units from left to right. A person may have chosen the first, the last, or both."""
    if chosen.get("units") == "":
        return []
    taken = {header for field, header in used.items() if field not in ("units", "last_units")}
    first = used.get("units", "")
    candidates = {first, *_copies_of(first, headers), *due_headers}
    found = sorted(candidates - taken - {""}, key=headers.index)

    last = chosen.get("last_units")
    if last:
        if "units" not in chosen:
            first = found[0] if found else last
        start, end = sorted((headers.index(first), headers.index(last)))
        return [header for header in headers[start : end + 1] if header not in taken]
    only_one = last == ""
    if "units" not in chosen:
        return found[:1] if only_one else found
    if not only_one and first in due_headers and first in found:
        return found[found.index(first) :]
    return [first]


def _copies_of(units_header: str, headers: list[str]) -> list[str]:
    """Where several columns are headed "Unit", the later ones have become "Unit (2)" and so on."""
    if not units_header:
        return []
    copy = re.compile(rf"{re.escape(units_header)} \(\d+\)")
    return [header for header in headers if copy.fullmatch(header) and name_score(header, vocabulary().boxes["units"])]


def _in_order_due(headers: list[str]) -> list[str]:
    """Left to right, except that "2nd due" follows "1st due" wherever an export has put it."""
    ranks = {}
    series: dict[str, list[int]] = defaultdict(list)  # the places of headers that differ only in their rank
    for place, header in enumerate(headers):
        words = " ".join(header_words(header))
        rank = _RANK.search(words)
        if rank:
            ranks[place] = int(rank["digits"]) if rank["digits"] else ORDINALS.index(rank[0]) + 1
            series[_RANK.sub("#", words, count=1)].append(place)
    ordered = list(headers)
    for places in series.values():
        by_rank = sorted(places, key=lambda place: ranks[place])
        for place, source in zip(places, by_rank, strict=True):
            ordered[place] = headers[source]
    return ordered


def _holds_bare_streets(column: ColumnSample) -> bool:
    names = vocabulary().boxes
    if name_score(column.header, names["street"]):
        return True
    if not name_score(column.header, names["addresses"]):
        return False
    return column.share(lambda value: read_listed_address(value).kind is Fit.STREET) > NEARLY_ALL


def _score(field: str, column: ColumnSample, has_bare_streets: bool) -> float:
    header_score = name_score(column.header, vocabulary().boxes[field])
    if not column.values:
        if header_score >= LIKELY:
            return empty_column_score(header_score)
        return 0
    match field:
        case "number":
            fits = column.share(_could_be_a_box_number) > HALF
        case "order":
            fits = header_score >= LIKELY and column.share(_is_a_rank) > MOST
            header_score += 25  # a header such as "Due" names the units too, but over ranks it means this
        case "outline":
            outlines = column.share(is_outline)
            if outlines == 1:
                return _BETTER_THAN_ANY_HEADER
            fits = outlines > 0
        case "high_hazard" if header_score < SURE:
            fits = column.share(lambda value: high_hazard_in(value) is not None) > SOME
        case "from_number" | "to_number" | "from_time" | "to_time" if header_score < SURE:
            # Beside streets with no numbers, "From" and "To" are house numbers. Otherwise they are hours.
            holds_hours = not has_bare_streets or column.share(_TIME_OF_DAY.search) > 0
            fits = header_score >= LIKELY and holds_hours == field.endswith("time")
        case _:
            fits = True
    return header_score if fits else 0


def _could_be_a_box_number(value: str) -> bool:
    """Short, and not a list."""
    return len(value.split()) <= 3 and not re.search(r"[,;] ?\D", value)


def _is_a_rank(value: str) -> bool:
    return as_identifier(value).isdecimal() or bool(_ORDINAL.match(value.lower()))
