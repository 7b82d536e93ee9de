"""Which columns of a CAD export hold which parts of a call."""

import re
from collections.abc import Mapping
from statistics import median

from stormdesk.importers.cells import degrees, point_in
from stormdesk.importers.columns import Column, assign, columns_of, in_order
from stormdesk.importers.grid import Table, is_stamp
from stormdesk.importers.names import LIKELY, SURE, any_word, header_words, name_score, vocabulary
from stormdesk.importers.stamps import MIDNIGHT, read_stamp

CALL_FIELDS = {
    "id": "CAD number",
    "date": "Date",
    "received": "Received",
    "nature": "Call type",
    "address": "Address",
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
_LETTERS = re.compile(r"[^\W\d]{2}")
_CALL_SIGNS = re.compile(r"(?:\W*[A-Za-z]{1,4}\d{1,4}[A-Z]?\b)+")
_YES_OR_NO = re.compile(r"true|false|yes|no|[yn]", re.IGNORECASE)


def guess_call_columns(table: Table) -> dict[str, str]:
    return call_columns(table, {})


def call_columns(table: Table, chosen: Mapping[str, str]) -> dict[str, str]:
    columns = columns_of(table)
    scores = {(field, header): score(field, column) for field in CALL_FIELDS for header, column in columns.items()}
    mapping = assign(scores, chosen)
    free = [column for header, column in columns.items() if header not in mapping.values()]
    if "received" not in mapping and "date" in mapping and has_clock(columns.get(mapping["date"])):
        mapping["received"] = mapping["date"] if "date" in chosen else mapping.pop("date")
    mapping = assign(_by_values(free, mapping, table.headed), mapping)
    for field in _needless(mapping, columns) - chosen.keys():
        mapping.pop(field, None)
    if "closed" in mapping and "cleared" not in mapping and "closed" not in chosen:
        mapping["cleared"] = mapping.pop("closed")
    return in_order(mapping, CALL_FIELDS)


def named(field: str, header: str) -> float:
    return name_score(header, vocabulary().calls[field])


def score(field: str, column: Column) -> float:
    """A name counts only if the values bear it out. An empty column has just its name, and yields to a full one."""
    by_name = named(field, column.header)
    if not by_name or not column.values:
        return by_name / 4 if by_name >= LIKELY else 0
    return by_name * _fit(field, column, by_name) * (0.85 + 0.15 * column.filled)


def has_clock(column: Column | None) -> bool:
    return column is not None and any(stamp.clock not in (None, MIDNIGHT) for stamp in column.stamps)


def has_date(column: Column | None) -> bool:
    return column is not None and sum(bool(stamp.day) for stamp in column.stamps) * 2 > len(column.stamps)


def is_prose(column: Column) -> bool:
    """Words about a call: not times, coordinates, flags, or the name of the agency and its radio channel."""
    others = (is_stamp, _is_point, _YES_OR_NO.fullmatch, _names_agency)
    return column.share(_LETTERS.search) >= 0.3 and all(column.share(test) < 0.6 for test in others)


def _fit(field: str, column: Column, by_name: float) -> float:
    if field in TIMES or field == "date":
        return _time_fit(field, column, by_name)
    if column.share(is_stamp) > 0.6 and field not in ("id", "house", "phone", "priority"):
        return 0
    match field:
        case "id":
            return column.share(lambda value: len(value) <= 64 and not _is_moment(value) and value.count(" ") < 3) > 0.6
        case "nature":
            return _nature_fit(column, by_name)
        case "address":
            return (0.8 + 0.2 * column.share(_is_address)) * (is_prose(column) or column.share(_is_address) > 0.3)
        case "lat" | "lon":
            return column.share(lambda value: 0 < abs(degrees(value) or 0) <= (90 if field == "lat" else 180)) > 0.1
        case "point":
            return column.share(point_in) > 0.3
        case "notes" | "caller" | "cross":
            return is_prose(column)
        case "phone":
            return column.share(lambda value: len(re.findall(r"\d", value)) >= 4) > 0.3
        case "unit":
            return _unit_fit(column, by_name)
        case "house" | "year" | "day" | "hour" | "minute":
            return column.share(lambda value: value[0].isdigit() and len(value) < 10) > 0.6
    return 1


def _time_fit(field: str, column: Column, by_name: float) -> float:
    readable = column.share(read_stamp if by_name >= SURE or field in ("received", "date") else _could_be_moment)
    if readable < (0.3 if by_name >= SURE else 0.6):
        return 0
    if field == "date":
        return (0.5 if has_clock(column) else 1) * has_date(column)
    if not column.stamps or has_clock(column) or not has_date(column):
        return 1
    says_date = "date" in header_words(column.header) and "time" not in header_words(column.header)
    return 0.3 if says_date or not any(stamp.clock for stamp in column.stamps) else 0.9


def _nature_fit(column: Column, by_name: float) -> float:
    """Words that say what happened beat a code, and beat a line that is mostly where and when."""
    if not is_prose(column):
        return 0.3 * (by_name >= SURE)
    worded = 0.7 + 0.3 * min(1, 3 * column.share(any_word("nature").search))
    return worded * (1 - 0.5 * column.share(lambda value: _is_address(value) and re.search(r"\d:\d\d", value)))


def _unit_fit(column: Column, by_name: float) -> float:
    """Not a flag, and not a count of units or an apartment number, which would make a waiting call look answered."""
    if column.share(_YES_OR_NO.fullmatch) > 0.6:
        return 0
    small = column.share(lambda value: re.fullmatch(r"\d(\.0)?", value)) > 0.8
    if small and not {"id", "number", "no"} & set(header_words(column.header)):
        return 0
    if column.share(lambda value: re.fullmatch(r"(?i)(apt|suite|ste|#)\W*\w+|\d+[a-z]|[a-z]", value)) > 0.5:
        return 0
    return by_name >= LIKELY or column.share(_CALL_SIGNS.fullmatch) > 0.6


def _by_values(free: list[Column], mapping: Mapping[str, str], headed: bool) -> dict[tuple[str, str], float]:
    """For the fields that no header names."""
    scores: dict[tuple[str, str], float] = {}
    for place, column in enumerate(free):
        shares = {"point": column.share(_is_point)}
        if is_prose(column):
            shares["address"] = column.share(_is_address)
            if not _AGENCY_HEADER.search(column.header):
                shares["nature"] = min(1.5 * column.share(any_word("nature").search), 1) - shares["address"] / 2
        if column.share(_is_moment) > 0.6 and not any_word("not_received").search(
            " ".join(header_words(column.header))
        ):
            if not has_clock(column):
                shares["date"] = has_date(column) and (not headed or any(mapping.get(field) for field in TIMES))
            elif not any(mapping.get(field) for field in TIMES):
                shares["received"] = column.filled
        if not headed:
            # Under a header, values like these are as likely to be a box, a battalion or a postcode.
            shares["unit"] = column.share(_CALL_SIGNS.fullmatch)
            distinct = len(set(column.values)) * 4 > len(column.cells) and place < 2
            shares["id"] = distinct and column.share(
                lambda v: re.fullmatch(r"[A-Za-z-]*\d[\d-]{4,}", v) and not is_stamp(v)
            )
        scores |= {(field, column.header): share - place / 1000 for field, share in shares.items() if share > 0.5}
    return scores


_AGENCY_HEADER = re.compile(r"agenc|station|depart|dept|district|disposition|unit|name", re.IGNORECASE)


def _needless(mapping: Mapping[str, str], columns: Mapping[str, Column]) -> set[str]:
    """Guesses that the other columns show to be wrong or unwanted."""
    found = {field: columns[header] for field, header in mapping.items() if header}
    needless = {field for field in TIMES[1:] if field in found and _is_duration(found[field], found.get("received"))}
    if "date" in found or has_date(found.get("received")) or not {"month", "day"} <= found.keys():
        needless |= {"year", "month", "day"}
    if has_clock(found.get("received")) or "hour" not in found:
        needless |= {"hour", "minute"}
    if not {"lat", "lon"} <= found.keys():
        needless |= {"lat", "lon"}
    elif found["lat"].values:
        needless.add("point")
    if "unit" not in found:
        needless.add("unit_type")
    if "address" not in found or found["address"].share(lambda value: re.match(r"\d+ ", value)) > 0.5:
        needless |= {"house", "cross"}
    return needless


def _is_duration(column: Column, received: Column | None) -> bool:
    """ "Response time" may be 00:06:30 after the call, not six minutes past midnight."""
    if received is None or has_date(column):
        return False
    pairs = [(read_stamp(a), read_stamp(b)) for a, b in zip(received.cells, column.cells, strict=True)]
    clocks = [(a.clock, b.clock) for a, b in pairs if a and b and a.clock and b.clock and b.clock != MIDNIGHT]
    if not clocks:
        return False
    gaps = [((b.hour - a.hour) * 60 + b.minute - a.minute + 10) % 1440 for a, b in clocks]
    short = median(b.hour for _, b in clocks) < 2 or column.share(lambda value: len(value) < 4) > 0.7
    return short and median(gaps) > 240


def _is_moment(value: str) -> bool:
    return is_stamp(value) and not re.fullmatch(r"\d+(-\d+)?|[a-zA-Z]+\W?\d+|\d+\W?[a-zA-Z]+\d*|\d\d-\d+-\d+", value)


def _could_be_moment(value: str) -> bool:
    return read_stamp(value) is not None and (len(value) > 4 or is_stamp(value))


def _is_point(value: str) -> bool:
    return len(_LETTERS.findall(value)) < 4 and point_in(value) is not None


def _is_address(value: str) -> bool:
    return bool(re.match(r"\d+[A-Za-z]? +(?:[^\W\d]|\d+[a-zA-Z]{2} )", value) or any_word("street").search(value, 2))


def _names_agency(value: str) -> bool:
    return bool(
        re.search(
            r"(?i)\b(?:on (?:control|tac|channel|ch|ops|talkgroup)\W?\d+|fire (?:department|dept|district))$", value
        )
    )
