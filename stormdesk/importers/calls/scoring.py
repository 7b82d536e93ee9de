"""Scoring a column of a CAD export for a field: its header's score, times how well its values bear the header out."""

import re

from stormdesk.importers.calls.fields import TIMES, header_score, time_named_by
from stormdesk.importers.calls.values import is_address, is_call_signs, is_moment
from stormdesk.importers.tables.cells import degrees_in, is_flag, point_in
from stormdesk.importers.tables.columns import A_FEW, HALF, MOST, NEARLY_ALL, SOME, ColumnSample, empty_column_score
from stormdesk.importers.tables.header_names import LIKELY, SURE, header_words, squashed, word_finder
from stormdesk.importers.times.stamps import read_stamp

_MAY_LOOK_LIKE_DATES = ("id", "house", "phone", "priority")
_MOST_DEGREES = {"lat": 90, "lon": 180}
_APARTMENT = re.compile(r"(?i)(apt|suite|ste|#)\W*\w+|\d+[a-z]|[a-z]")
_LONGEST_ID = 64
_MOST_SPACES_IN_AN_ID = 2
_FEWEST_DIGITS_IN_A_PHONE = 4  # an extension
_SHORTEST_TIME = 4  # characters; a shorter number is more likely a count

# Fits for a column that will do only if there is no better.
_DATE_WITH_TIMES = 0.5  # more likely the time received than the date alone
_TIME_WITH_ONLY_DATES = 0.3
_TIME_ALWAYS_MIDNIGHT = 0.9
_NATURE_AS_A_CODE = 0.4


def column_score(field: str, column: ColumnSample) -> float:
    """Of two columns that fit equally well, the fuller scores a little more."""
    named = header_score(field, column.header)
    if not named:
        return 0
    if not column.values:
        if named >= LIKELY:
            return empty_column_score(named)
        return 0
    return named * _fit(field, column, named) * (0.85 + 0.15 * column.filled)


def _fit(field: str, column: ColumnSample, named: float) -> float:
    """From 0, if the values rule the field out, to 1. `named` is the header's score."""
    if field in TIMES or field == "date":
        return _time_fit(field, column, named)
    if field not in _MAY_LOOK_LIKE_DATES and column.share(is_moment) > MOST:
        return 0
    if field == "nature":
        return _nature_fit(column, named)
    if field == "address":
        return _address_fit(column)
    if _could_hold(field, column, named):
        return 1
    return 0


def _could_hold(field: str, column: ColumnSample, named: float) -> bool:
    match field:
        case "id":
            return _could_hold_ids(column, named)
        case "unit":
            return _could_hold_units(column, named)
        case "lat" | "lon":
            return column.share(lambda value: 0 < abs(degrees_in(value) or 0) <= _MOST_DEGREES[field]) > A_FEW
        case "point":
            return column.share(point_in) > SOME
        case "notes" | "caller" | "cross":
            return column.is_prose
        case "place":
            return column.is_prose and column.share(is_flag) < HALF
        case "phone":
            return column.share(lambda value: len(re.findall(r"\d", value)) >= _FEWEST_DIGITS_IN_A_PHONE) > SOME
        case "status":
            return column.share(time_named_by) > HALF
        case "house" | "year" | "day" | "hour" | "minute":
            return column.share(lambda value: value[0].isdigit() and len(value) < 10) > MOST
    return True


def _time_fit(field: str, column: ColumnSample, named: float) -> float:
    if not _has_readable_times(field, column, named):
        return 0
    if field == "date":
        return _date_fit(column, named)
    if not column.stamps:  # every value means "no time yet"
        if field == "received" or named < LIKELY:
            return 0
        return 1
    if column.has_clock or not column.has_date:
        return 1
    words = header_words(column.header)
    header_says_date = "date" in words and "time" not in words
    if header_says_date or not any(stamp.clock for stamp in column.stamps):
        return _TIME_WITH_ONLY_DATES
    return _TIME_ALWAYS_MIDNIGHT


def _has_readable_times(field: str, column: ColumnSample, named: float) -> bool:
    """The surer the header, the fewer values need be times, and the shorter they may be: 905 for 09:05."""
    trusted_from = LIKELY if field in ("received", "date") else SURE
    if named >= trusted_from:
        readable = column.share(read_stamp)
    else:
        readable = column.share(lambda value: len(value) >= _SHORTEST_TIME and read_stamp(value))
    needed = SOME if named >= SURE else MOST
    return readable >= needed


def _date_fit(column: ColumnSample, named: float) -> float:
    if not column.has_date:
        return 0
    if not column.has_clock:
        return 1
    return _DATE_WITH_TIMES if named >= LIKELY else 0


def _nature_fit(column: ColumnSample, named: float) -> float:
    """Words that say what happened beat a code, and beat a line that is mostly where and when."""
    if not column.is_prose:
        are_codes = column.share(lambda value: " " in value or is_flag(value)) < HALF
        if are_codes and named >= LIKELY:
            return _NATURE_AS_A_CODE
        return 0
    # The list of words does not cover every type, so a third of the values is full marks.
    worded = min(1, 3 * column.share(word_finder("nature").search))
    where_and_when = column.share(lambda value: is_address(value) and re.search(r"\d:\d\d", value))
    return (0.7 + 0.3 * worded) * (1 - 0.5 * where_and_when)


def _address_fit(column: ColumnSample) -> float:
    addresses = column.share(is_address)
    if not column.is_prose and addresses <= SOME:
        return 0
    return 0.8 + 0.2 * addresses


def _could_hold_ids(column: ColumnSample, named: float) -> bool:
    """A column headed "Incident" may hold numbers or call types."""
    header_is_sure = named >= SURE or squashed(column.header) == "id"
    if not header_is_sure and column.share(lambda value: re.search(r"\d", value)) < HALF:
        return False
    return column.share(_could_be_an_id) > MOST


def _could_be_an_id(value: str) -> bool:
    return len(value) <= _LONGEST_ID and value.count(" ") <= _MOST_SPACES_IN_AN_ID and not is_moment(value)


def _could_hold_units(column: ColumnSample, named: float) -> bool:
    """A flag, a count of units or an apartment number would make a waiting call look answered."""
    if column.share(is_flag) > MOST or column.share(_APARTMENT.fullmatch) > HALF:
        return False
    are_single_digits = column.share(lambda value: re.fullmatch(r"\d(\.0)?", value)) > NEARLY_ALL
    if are_single_digits and not {"id", "number", "no"} & set(header_words(column.header)):
        return False
    return named >= LIKELY or column.share(is_call_signs) > MOST
