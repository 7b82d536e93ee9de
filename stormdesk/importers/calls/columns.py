"""Which columns of a CAD export hold which parts of a call."""

import re
from collections.abc import Mapping
from functools import lru_cache
from statistics import median

from stormdesk.importers.calls.values import guessed_from_values, is_address, is_call_signs, is_moment
from stormdesk.importers.tables.cells import degrees_in, is_flag, point_in
from stormdesk.importers.tables.columns import ColumnSample, assign_columns, column_samples, in_field_order
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.header_names import (
    LIKELY,
    SURE,
    header_words,
    name_score,
    squashed,
    vocabulary,
    word_finder,
)
from stormdesk.importers.times.stamps import MIDNIGHT, read_stamp

CALL_FIELDS = {
    "id": "CAD number",
    "date": "Date",
    "received": "Received",
    "nature": "Call type",
    "address": "Address",
    "place": "Place name",
    "lat": "Latitude",
    "lon": "Longitude",
    "priority": "CAD priority",
    "notes": "Notes",
    "caller": "Caller",
    "phone": "Phone",
    "unit": "Unit",
    "dispatched": "Dispatched",
    "enroute": "En route",
    "onscene": "On scene",
    "cleared": "Cleared",
    "closed": "Call closed",
    "unit_type": "Unit type",
    "status": "Unit status (in a log)",
    "point": "Coordinates",
    "house": "House number",
    "cross": "Cross street",
    "year": "Year",
    "month": "Month",
    "day": "Day",
    "hour": "Hour",
    "minute": "Minute",
}
TIMES = ("received", "dispatched", "enroute", "onscene", "cleared", "closed")


def guess_call_columns(table: Table) -> dict[str, str]:
    return call_columns(table, {})


def call_columns(table: Table, chosen: Mapping[str, str]) -> dict[str, str]:
    """The guess, made around the columns that a person has chosen."""
    columns = column_samples(table)
    scores = {(field, header): _score(field, column) for field in CALL_FIELDS for header, column in columns.items()}
    names = {pair: scores.pop(pair) for pair in list(scores) if pair[0] == "place"}
    mapping = assign_columns(scores, chosen)
    if "received" not in mapping and mapping.get("date") and columns[mapping["date"]].has_clock:
        mapping["received"] = mapping["date"] if "date" in chosen else mapping.pop("date")
    free = [column for header, column in columns.items() if header not in mapping.values()]
    mapping = assign_columns(guessed_from_values(free, any(map(mapping.get, TIMES)), table.headed), mapping)
    for field in _needless(mapping, columns, table) - chosen.keys():
        mapping.pop(field, None)
    for field, spare in (("cleared", "closed"), ("nature", "notes"), ("received", "enroute")):
        # With no column of its own, the field takes the one that is nearest in meaning.
        if field not in mapping and spare in mapping.keys() - chosen.keys() and _stands_in(field, mapping[spare]):
            mapping[field] = mapping.pop(spare)
    # Last, since a place name serves as the address where the file has nothing better.
    return in_field_order(assign_columns(names, mapping), CALL_FIELDS)


def _stands_in(field: str, header: str) -> bool:
    return field == "cleared" or named(field, header) > 0


def named(field: str, header: str) -> float:
    return name_score(header, vocabulary().calls[field])


def _score(field: str, column: ColumnSample) -> float:
    """A name counts only if the values bear it out. An empty column has just its name, and yields to a full one."""
    by_name = named(field, column.header)
    if not by_name or not column.values:
        return by_name / 4 if by_name >= LIKELY else 0
    return by_name * _fit(field, column, by_name) * (0.85 + 0.15 * column.filled)


@lru_cache(maxsize=256)
def stage_named(status: str) -> str:
    """The time that a row of a unit status log records: "enroute" for ENRT. "" for any other status."""
    best = max(TIMES[1:], key=lambda field: named(field, status))
    return best if named(best, status) >= LIKELY else ""


def _fit(field: str, column: ColumnSample, by_name: float) -> float:
    if field in TIMES or field == "date":
        return _time_fit(field, column, by_name)
    if column.share(is_moment) > 0.6 and field not in ("id", "house", "phone", "priority"):
        return 0
    match field:
        case "id":
            return _id_fit(column, by_name)
        case "nature":
            return _nature_fit(column, by_name)
        case "address":
            return (0.8 + 0.2 * column.share(is_address)) * (column.is_prose or column.share(is_address) > 0.3)
        case "lat" | "lon":
            return column.share(lambda value: 0 < abs(degrees_in(value) or 0) <= (90 if field == "lat" else 180)) > 0.1
        case "point":
            return column.share(point_in) > 0.3
        case "notes" | "caller" | "cross":
            return column.is_prose
        case "place":
            return column.is_prose and column.share(is_flag) < 0.5
        case "phone":
            return column.share(lambda value: len(re.findall(r"\d", value)) >= 4) > 0.3
        case "unit":
            return _unit_fit(column, by_name)
        case "status":
            return column.share(stage_named) > 0.5
        case "house" | "year" | "day" | "hour" | "minute":
            return column.share(lambda value: value[0].isdigit() and len(value) < 10) > 0.6
    return 1


def _time_fit(field: str, column: ColumnSample, by_name: float) -> float:
    readable = column.share(
        read_stamp if by_name >= (LIKELY if field in ("received", "date") else SURE) else _could_be_moment
    )
    if readable < (0.3 if by_name >= SURE else 0.6):
        return 0
    if not column.stamps and (field == "received" or by_name < LIKELY):
        return 0
    if field == "date":
        return (0.5 * (by_name >= LIKELY) if column.has_clock else 1) * column.has_date
    if not column.stamps or column.has_clock or not column.has_date:
        return 1
    says_date = "date" in header_words(column.header) and "time" not in header_words(column.header)
    return 0.3 if says_date or not any(stamp.clock for stamp in column.stamps) else 0.9


def _id_fit(column: ColumnSample, by_name: float) -> float:
    """An "Incident" column may hold numbers or call types."""
    if by_name < SURE and squashed(column.header) != "id" and column.share(lambda value: re.search(r"\d", value)) < 0.5:
        return 0
    return column.share(lambda value: len(value) <= 64 and value.count(" ") < 3 and not is_moment(value)) > 0.6


def _nature_fit(column: ColumnSample, by_name: float) -> float:
    """Words that say what happened beat a code, and beat a line that is mostly where and when."""
    if not column.is_prose:
        return 0.4 * (by_name >= LIKELY and column.share(lambda value: " " in value or is_flag(value)) < 0.5)
    worded = 0.7 + 0.3 * min(1, 3 * column.share(word_finder("nature").search))
    return worded * (1 - 0.5 * column.share(lambda value: is_address(value) and re.search(r"\d:\d\d", value)))


def _unit_fit(column: ColumnSample, by_name: float) -> float:
    """Not a flag, and not a count of units or an apartment number, which would make a waiting call look answered."""
    if column.share(is_flag) > 0.6:
        return 0
    small = column.share(lambda value: re.fullmatch(r"\d(\.0)?", value)) > 0.8
    if small and not {"id", "number", "no"} & set(header_words(column.header)):
        return 0
    if column.share(lambda value: re.fullmatch(r"(?i)(apt|suite|ste|#)\W*\w+|\d+[a-z]|[a-z]", value)) > 0.5:
        return 0
    return by_name >= LIKELY or column.share(is_call_signs) > 0.6


def _needless(mapping: Mapping[str, str], columns: Mapping[str, ColumnSample], table: Table) -> set[str]:
    """Guesses that the other columns show to be wrong or unwanted."""
    found = {field: columns[header] for field, header in mapping.items() if header}
    received = found.get("received", ColumnSample("", []))
    needless = {field for field in TIMES[1:] if field in found and _is_duration(found[field], received)}
    if "date" in found or received.has_date or not {"month", "day"} <= found.keys():
        needless |= {"year", "month", "day"}
    if received.has_clock or "hour" not in found:
        needless |= {"hour", "minute"}
    if not {"lat", "lon"} <= found.keys():
        needless |= {"lat", "lon"}
    elif found["lat"].values:
        needless.add("point")
    if "status" in found and not _is_status_log(table, mapping):
        needless.add("status")
    if "unit" not in found:
        needless.add("unit_type")
    if "address" not in found or found["address"].share(lambda value: re.match(r"\d+ ", value)) > 0.5:
        needless |= {"house", "cross"}
    return needless


def _is_status_log(table: Table, mapping: Mapping[str, str]) -> bool:
    """A row for each change of a unit's status, as against a row for each call that shows its status now."""
    fields = ("id", "unit", "status", "received")
    if not all(map(mapping.get, fields)) or any(map(mapping.get, TIMES[1:])):
        return False
    places = [table.headers.index(mapping[field]) for field in fields]
    events = {tuple(row.cells[place] for place in places) for row in table.rows}
    return len({event[:2] for event in events}) < len({(*event[:2], event[3]) for event in events})


def _is_duration(column: ColumnSample, received: ColumnSample) -> bool:
    """A "Response time" may be 00:06:30 after the call, not six minutes past midnight."""
    if not received.values or column.has_date:
        return False
    pairs = [(read_stamp(a), read_stamp(b)) for a, b in zip(received.cells, column.cells, strict=True)]
    clocks = [(a.clock, b.clock) for a, b in pairs if a and b and a.clock and b.clock and b.clock != MIDNIGHT]
    if not clocks:
        return False
    # The 70 minutes allow for a slip, and for the clocks going back.
    gaps = [((b.hour - a.hour) * 60 + b.minute - a.minute + 70) % 1440 for a, b in clocks]
    short = median(b.hour for _, b in clocks) < 2 or column.share(lambda value: len(value) < 4) > 0.7
    return short and median(gaps) > 300


def _could_be_moment(value: str) -> bool:
    return read_stamp(value) is not None and len(value) >= 4
