"""Finding the columns of a sheet of boxes."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from stormdesk.importers.boxes.coverage import is_outline
from stormdesk.importers.boxes.times import SHIFT
from stormdesk.importers.tables.cells import as_identifier, yes_or_no
from stormdesk.importers.tables.columns import (
    ColumnSample,
    assign_columns,
    checked_mapping,
    column_samples,
    in_field_order,
)
from stormdesk.importers.tables.grid import Table, unique_headers
from stormdesk.importers.tables.header_names import LIKELY, SURE, header_words, name_score, vocabulary, word_finder
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import some
from stormdesk.model.region.boxes import Fit, claim_of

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
_COVERAGE = {"addresses", "street", "town", "outline"}
_DUE = re.compile(
    rf"\b(?:due|alarms?|units?|compan(?:y|ies)|working|rit|{'|'.join(ORDINALS)}|\d+ (?:st|nd|rd|th))\b|^\d+$"
)
_NOT_DUE = re.compile(
    r"\b(?:notes?|comments?|time|type|count|date|phone|channel|street|extra|additional|area|station)\b"
)
_RANK = re.compile(rf"\b(?:(\d+)(?: (?:st|nd|rd|th))?|{'|'.join(ORDINALS)})\b")
_HIGH = re.compile(r"\b(?:high|target|special|hh|hazard)\b")
_ORDINARY = re.compile(r"\b(?:no[nt]?|low|medium|moderate|standard|normal|ordinary|regular|area|geo\w*|street)\b|^box$")
_CLOCK = re.compile(r":\d\d|\d ?[ap]\.?m|^0\d{3}$|^0[.,]\d*[1-9]|noon|midnight", re.IGNORECASE)
_MOMENT = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}[ T]+(?!00:00)\d\d?:\d\d")


class BoxColumns(NamedTuple):
    table: Table
    used: dict[str, str]
    unit_columns: list[str]  # in the order they are due


def guess_box_columns(table: Table) -> dict[str, str]:
    return layout_of(table, None).used


def layout_of(table: Table, mapping: Mapping[str, str] | None) -> BoxColumns:
    table = _with_header(table)
    spelled = {"number" if field.casefold() == "box" else field: column for field, column in (mapping or {}).items()}
    chosen, columns = checked_mapping(spelled, BOX_FIELDS, table.headers), column_samples(table)
    due = [header for header, column in columns.items() if table.headed and _is_due(column)]
    numbered = _has_bare_streets(columns)
    scores = {
        (field, header): _score(field, column, numbered)
        for field in vocabulary().boxes
        for header, column in columns.items()
        if table.headed and header not in due
    }
    used = assign_columns(scores, chosen)
    units = _unit_columns(list(table.headers), due, used, chosen)
    used |= {"units": units[0] if units else "", "last_units": units[-1] if len(units) > 1 else ""}
    return BoxColumns(table, in_field_order(used, BOX_FIELDS), _by_rank(units))


def check(layout: BoxColumns, mapped: bool) -> None:
    """Refuses a table of something else, unless a person has said what its columns are."""
    table, used, units = layout
    cause = ""
    if "number" not in used:
        cause = "no column was found for the box numbers"
    elif not units and not _COVERAGE & used.keys():
        cause = "no column was found for units or addresses"
    elif not table.rows:
        cause = "it has no rows under its header"
    elif not mapped and name_score(used["number"], vocabulary().boxes["number"]) < SURE - 5 and not _is_full(layout):
        cause = f'nothing shows that "{used["number"]}" holds box numbers'
    elif not mapped and any(_is_log(column) for column in column_samples(table).values()):
        cause = "each row has its own date and time, like an export of calls"
    if cause:
        raise Refusal(
            f"This is not a list of boxes: {cause}. If it is one, map its columns. They are: {some(table.headers, 40)}."
        )


def high_hazard_in(cell: str) -> bool | None:
    words = " ".join(header_words(cell))
    if (answer := yes_or_no(cell)) is not None:
        return answer
    return False if _ORDINARY.search(words) else True if _HIGH.search(words) else None


def _is_full(layout: BoxColumns) -> bool:
    return bool(layout.unit_columns) and bool((_COVERAGE | {"order", "last_units"}) & layout.used.keys())


def _is_log(column: ColumnSample) -> bool:
    revised = re.search("updat|modif|edit|revis|chang|creat", column.header, re.IGNORECASE)
    return not revised and column.share(lambda value: _MOMENT.match(value) and value[:3] not in ("189", "190")) > 0.8


def _with_header(table: Table) -> Table:
    """The table reader takes a header of "Box, Engine 1, Engine 2" for a row of values."""
    names = vocabulary().boxes["number"]
    if table.headed and any(name_score(header, names) >= LIKELY for header in table.headers):
        return table
    for place, row in enumerate(table.rows[:10]):
        if sum(map(bool, row.cells)) > 1 and any(name_score(cell, names) >= SURE for cell in row.cells):
            return replace(table, headers=unique_headers(row.cells), rows=table.rows[place + 1 :], headed=True)
    return table


def _is_due(column: ColumnSample) -> bool:
    """Whether it is one of a wide sheet's columns of units."""
    words = " ".join(header_words(column.header))
    named = {field for field, names in vocabulary().boxes.items() if name_score(column.header, names) >= LIKELY}
    if named or _NOT_DUE.search(words) or name_score(column.header, vocabulary().boxes["number"]):
        return False
    if column.share(lambda value: value.casefold() in ("yes", "no", "y", "n", "true", "false")) > 0.5:
        return False
    shift = SHIFT.search(words) and column.share(lambda value: re.search(r"[^\W\d][ -]?\d", value)) > 0.5
    return bool(shift or _DUE.search(words) or word_finder("unit_type").search(words))


def _unit_columns(headers: list[str], due: list[str], used: Mapping[str, str], chosen: Mapping[str, str]) -> list[str]:
    taken = {header for field, header in used.items() if field not in ("units", "last_units")}
    first, last = used.get("units", ""), chosen.get("last_units")
    names = vocabulary().boxes["units"]
    again = (h for h in headers if first and re.fullmatch(rf"{re.escape(first)} \(\d+\)", h) and name_score(h, names))
    found = sorted({*due, *again, first} - taken - {""}, key=headers.index)
    if chosen.get("units") == "":
        return []
    if last:
        start, end = sorted(map(headers.index, (chosen.get("units") or (found or [last])[0], last)))
        return [header for header in headers[start : end + 1] if header not in taken]
    if "units" in chosen:
        return found[found.index(first) :] if first in due and first in found and last is None else [first]
    return found if last is None else found[:1]


def _by_rank(headers: list[str]) -> list[str]:
    """Left to right, but "2nd due" follows "1st due" wherever an export has put it."""
    series: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for place, header in enumerate(headers):
        words = " ".join(header_words(header))
        if found := _RANK.search(words):
            rank = int(found[1]) if found[1] else ORDINALS.index(found[0]) + 1
            series[_RANK.sub("#", words, count=1)].append((rank, place))
    ordered = list(headers)
    for members in series.values():
        for (_, place), (_, source) in zip(members, sorted(members), strict=True):
            ordered[place] = headers[source]
    return ordered


def _has_bare_streets(columns: Mapping[str, ColumnSample]) -> bool:
    """Beside streets with no numbers, "From" and "To" are house numbers. Otherwise they are hours."""
    names = vocabulary().boxes
    return any(
        name_score(header, names["street"])
        or (name_score(header, names["addresses"]) and column.share(lambda v: claim_of(v).kind is Fit.STREET) > 0.8)
        for header, column in columns.items()
    )


def _score(field: str, column: ColumnSample, bare_streets: bool) -> float:
    by_name = name_score(column.header, vocabulary().boxes[field])
    if not column.values:
        return by_name / 4 if by_name >= LIKELY else 0
    counts = column.share(
        lambda value: (
            as_identifier(value).isdecimal()
            or re.match(rf"\d+(?:st|nd|rd|th)\b|(?:{'|'.join(ORDINALS)})\b", value.lower())
        )
    )
    match field:
        case "number":
            return by_name * (
                column.share(lambda value: len(value.split()) <= 3 and not re.search(r"[,;] ?\D", value)) > 0.5
            )
        case "order":
            return (by_name + 25) * (by_name >= LIKELY and counts > 0.6)
        case "outline":
            return 110 if column.share(is_outline) == 1 else by_name * (column.share(is_outline) > 0)
        case "high_hazard" if by_name < SURE:
            return by_name * (column.share(lambda value: high_hazard_in(value) is not None) > 0.3)
        case "from_number" | "to_number" | "from_time" | "to_time" if by_name < SURE:
            timed = not bare_streets or column.share(_CLOCK.search) > 0
            return by_name * (by_name >= LIKELY and timed == field.endswith("time"))
    return by_name
