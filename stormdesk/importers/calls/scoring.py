"""Scoring a column of a CAD export for a field: its header's score, times how well its values bear the header out."""

import re

from stormdesk.importers.calls.fields import LATER_TIMES, TIMES, header_score, own_words, time_named_by
from stormdesk.importers.calls.statuses import flag_meanings, state_reader
from stormdesk.importers.calls.values import (
    cad_number_in,
    is_call_signs,
    is_no_number,
    is_place_only,
    names_a_nature,
)
from stormdesk.importers.looks import is_address, is_id, is_moment, is_phone, share_of_addresses
from stormdesk.importers.tables.cells import as_identifier, degrees_in, is_flag, point_in, yes_or_no
from stormdesk.importers.tables.columns import A_FEW, HALF, MOST, NEARLY_ALL, SOME, ColumnSample, empty_column_score
from stormdesk.importers.tables.header_names import LIKELY, SURE, header_words, squashed
from stormdesk.importers.times.stamps import read_stamp

ENOUGH_ROWS = 20  # with fewer, a column's values may be alike by chance

_MAY_LOOK_LIKE_DATES = ("id", "house", "phone", "priority")
_APARTMENT = re.compile(r"(?i)(apt|suite|ste|#)\W*\w+|\d+[a-z]|[a-z]")
_HOUSE_NUMBER = re.compile(r"(?i)\d[\dx]{0,5}(?:\.0|\W?[a-z]|-\d+| 1/2)?(?:[ -]+(?:block|blk)(?: of)?)?")
_SERVICES = {"ems", "fire", "police", "law", "traffic", "medical", "rescue", "other", "e", "f", "m", "p", "fd", "pd"}
_UNIT_WORDS = {"unit", "apparatus", "app", "vehicle", "resource"}
_WHOLE_CALL_WORDS = {"call", "incident", "event", "first", "1st", "last"}
_SHORTEST_TIME = 4  # characters; a shorter number is more likely a count
_LONGEST_CODE = 6
_MOST_UNITS_COUNTED = 30
_VARIETY_OF_CATEGORIES = 0.2  # a column of towns or kinds has fewer different values than this

# Fits for a column that will do only if there is no better.
_DATE_WITH_TIMES = 0.5  # more likely the time received than the date alone
_TIME_WITH_ONLY_DATES = 0.3
_TIME_ALWAYS_MIDNIGHT = 0.9
_TIME_ALWAYS_THE_SAME = 0.3  # such as when the file was made
_TIME_OF_THE_WHOLE_CALL = 0.9
_NATURE_AS_A_CODE = 0.4
_NATURE_AS_AN_ABBREVIATION = 0.85
_NATURE_AS_A_SERVICE = 0.85
_ID_THAT_MAY_COUNT_ROWS = 0.6
_DEGREES_SWAPPED = 0.5
_NOTES_LOOSELY_NAMED = 0.85
_NOTES_THAT_ARE_A_TYPE = 0.1

_TIME_OF_A_UNIT = 1.15  # it beats the call's own time of the same step, however that is named


def column_score(field: str, column: ColumnSample) -> float:
    """Of two columns that fit equally well, the fuller scores a little more."""
    named = header_score(field, column.header)
    if field == "call_status" and named < LIKELY and _holds_a_flag(column):
        return LIKELY
    if not named:
        return 0
    weight = named * _claim(field, column.header, named)
    if column.values:
        return weight * _fit(field, column, named) * (0.85 + 0.15 * column.filled)
    if named >= LIKELY:
        return empty_column_score(weight)
    return 0


def _claim(field: str, header: str, named: float) -> float:
    """How much more or less than its name alone a field claims a column that another may want."""
    if field in LATER_TIMES:
        return _whose_time(header)
    if field == "notes" and named < SURE:
        if header_score("nature", header) >= SURE:
            return _NOTES_THAT_ARE_A_TYPE
        return _NOTES_LOOSELY_NAMED
    return 1


def _whose_time(header: str) -> float:
    words = set(header_words(header))
    if words & _UNIT_WORDS and not words & _WHOLE_CALL_WORDS:
        return _TIME_OF_A_UNIT
    if words & _WHOLE_CALL_WORDS:
        return _TIME_OF_THE_WHOLE_CALL
    return 1


def _holds_a_flag(column: ColumnSample) -> bool:
    return bool(flag_meanings(column.header)) and column.share(lambda value: yes_or_no(value) is not None) > MOST


def _fit(field: str, column: ColumnSample, named: float) -> float:
    """From 0, if the values rule the field out, to 1. `named` is the header's score."""
    if field in TIMES or field == "date":
        return _time_fit(field, column, named)
    if field not in _MAY_LOOK_LIKE_DATES and column.share(is_moment) > MOST:
        return 0
    match field:
        case "id":
            return _id_fit(column, named)
        case "nature":
            return _nature_fit(column, named)
        case "address":
            return _address_fit(column, named)
        case "unit":
            return _unit_fit(column, named)
        case "lat" | "lon":
            return _degrees_fit(field, column)
    return float(_could_hold(field, column, named))


def _could_hold(field: str, column: ColumnSample, named: float) -> bool:
    match field:
        case "point":
            return column.share(point_in) > SOME
        case "notes" | "cross":
            return column.is_prose
        case "caller":
            is_about_the_call = column.share(lambda value: names_a_nature(value) or is_address(value)) > HALF
            return column.is_prose and (named >= SURE or not is_about_the_call)
        case "place":
            return column.is_prose and column.share(is_flag) < HALF
        case "phone":
            are_extensions = named >= SURE and column.share(lambda value: re.fullmatch(r"\d{4}", value)) > HALF
            return are_extensions or column.share(is_phone) > SOME
        case "status":
            return column.share(time_named_by) > HALF
        case "call_status" | "unit_status":
            return _could_hold_states(column, named)
        case "house":
            return column.share(_HOUSE_NUMBER.fullmatch) > MOST and not _counts_rows(column)
        case "year" | "day" | "hour" | "minute":
            return column.share(lambda value: value[0].isdigit() and len(value) < 10) > MOST
    return True


def _could_hold_states(column: ColumnSample, named: float) -> bool:
    """A "Triage status" of "Complete" must not close a call, and AK under "State" is Alaska."""
    read_state = state_reader(column.header)
    if named >= SURE:
        return column.share(read_state) > SOME
    return named >= LIKELY and column.share(lambda value: len(value) > 2 and read_state(value)) > MOST


def _degrees_fit(field: str, column: ColumnSample) -> float:
    def share_within(most: int) -> float:
        return column.share(lambda value: 0 < abs(degrees_in(value) or 0) <= most)

    if share_within(180) <= A_FEW:
        return 0
    if field == "lat" and share_within(90) <= A_FEW:
        return _DEGREES_SWAPPED
    return 1


def _time_fit(field: str, column: ColumnSample, named: float) -> float:
    if not _has_readable_times(field, column, named):
        return 0
    if field == "date":
        return _date_fit(column, named)
    if not column.stamps:  # every value means "no time yet"
        if field == "received" or named < LIKELY:
            return 0
        return 1
    if column.has_clock and len(column.values) >= ENOUGH_ROWS and len(set(column.values)) == 1:
        return _TIME_ALWAYS_THE_SAME
    if column.has_clock or not column.has_date:
        return 1
    words = header_words(column.header)
    header_says_date = "date" in words and "time" not in words
    if header_says_date or not any(stamp.clock for stamp in column.stamps):
        return _TIME_WITH_ONLY_DATES
    return _TIME_ALWAYS_MIDNIGHT


def _has_readable_times(field: str, column: ColumnSample, named: float) -> bool:
    """The surer the header, the fewer values need be times, and the shorter they may be: 905 for 09:05."""
    if flag_meanings(column.header) and set(column.values) <= {"0", "1"}:
        return False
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
    """Words that say what happened beat a code, a service such as "EMS", and a line that is mostly where and when."""
    if not column.is_prose:
        are_codes = column.share(lambda value: " " in value or is_flag(value)) < HALF
        if are_codes and named >= LIKELY:
            return _NATURE_AS_A_CODE
        return 0
    if named < SURE and column.share(is_place_only) > HALF:
        return 0
    # The list of words does not cover every type, so a third of the values is full marks.
    worded = min(1, 3 * column.share(names_a_nature))
    if named < LIKELY and not worded and len(column.values) >= ENOUGH_ROWS:
        return _NATURE_AS_A_CODE
    where_and_when = column.share(lambda value: is_address(value) and re.search(r"\d:\d\d", value))
    fit = (0.7 + 0.3 * worded) * (1 - 0.5 * where_and_when)
    if column.share(lambda value: value.lower() in _SERVICES) > NEARLY_ALL:
        return fit * _NATURE_AS_A_SERVICE
    if column.share(lambda value: len(value) <= _LONGEST_CODE and value.isupper()) > NEARLY_ALL:
        return fit * _NATURE_AS_AN_ABBREVIATION
    return fit


def _address_fit(column: ColumnSample, named: float) -> float:
    """A street's bare name and a building's name are addresses too, but only where the header says so."""
    addresses = share_of_addresses(column.values)
    if addresses > SOME:
        return 0.8 + 0.2 * addresses
    if not column.is_prose or named < LIKELY:
        return 0
    is_categories = len(column.values) >= ENOUGH_ROWS and column.variety < _VARIETY_OF_CATEGORIES
    if is_categories and addresses < A_FEW and "street" not in squashed(column.header):
        return 0
    return 0.7 + 0.2 * addresses


def _id_fit(column: ColumnSample, named: float) -> float:
    """A column headed "Incident" may hold numbers or call types."""
    header_is_sure = named >= SURE or squashed(column.header) == "id"

    def could_be_one(value: str) -> bool:
        is_a_bare_code = header_is_sure and value.isalpha() and not names_a_nature(value)
        return is_id(cad_number_in(value)) or is_a_bare_code or (header_is_sure and is_no_number(value))

    if column.share(could_be_one) <= MOST:
        return 0
    if named < SURE and column.share(lambda value: re.fullmatch(r"\d{1,4}", value)) > NEARLY_ALL:
        return _ID_THAT_MAY_COUNT_ROWS
    return 1


def _counts_rows(column: ColumnSample) -> bool:
    """Whether it runs 1, 2, 3, as numbers do that every export gives out afresh. A sample may skip rows evenly."""
    numbers = [int(value) for value in column.values if value.isdecimal() and len(value) < 10]
    if len(numbers) < max(2, len(column.values)) or numbers[0] > 1:
        return False
    step = numbers[1] - numbers[0]
    return step > 0 and numbers == list(range(numbers[0], numbers[0] + step * len(numbers), step))


def _unit_fit(column: ColumnSample, named: float) -> float:
    """A flag, a count of units or an apartment number would make a waiting call look answered."""
    if column.share(is_flag) > MOST or column.share(_APARTMENT.fullmatch) > HALF or _counts_units(column):
        return 0
    call_signs = column.share(is_call_signs)
    if named < LIKELY and call_signs <= MOST:
        return 0
    has_numbers = column.share(lambda value: re.search(r"\d", value)) > SOME
    if named < SURE and not has_numbers:
        return 0
    return 0.8 + 0.2 * call_signs


def _counts_units(column: ColumnSample) -> bool:
    words = own_words(column.header)
    if {"id", "number", "no"} & set(words):
        return False
    is_plural = any(word.endswith("s") for word in words)
    most = _MOST_UNITS_COUNTED if is_plural else 9
    numbers = (as_identifier(value) for value in column.values)
    counts = sum(number.isdecimal() and len(number) <= 2 and int(number) <= most for number in numbers)
    return counts / len(column.values) > NEARLY_ALL
