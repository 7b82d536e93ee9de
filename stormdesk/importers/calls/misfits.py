"""Finding the guessed columns that fit their fields alone, but not beside the other columns."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, time
from itertools import combinations
from statistics import median

from stormdesk.importers.calls.fields import CLOSED, LATER_TIMES, TIMES, header_score, own_words
from stormdesk.importers.calls.scoring import ENOUGH_ROWS
from stormdesk.importers.calls.values import is_call_signs
from stormdesk.importers.tables.columns import HALF, MOST, NEARLY_ALL, ColumnSample
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.header_names import SURE
from stormdesk.importers.times.stamps import A_LEAP_YEAR, MIDNIGHT, Stamp, as_date, read_stamp

Found = Mapping[str, ColumnSample]  # by field

# For telling durations from times of day.
_LONGEST_RESPONSE_HOURS = 2
_SHARE_OF_SHORT_NUMBERS = 0.7
_MINUTES_BACKWARD = 70  # allows for a slip, and for the clocks going back
_MINUTES_TOO_LONG_AFTER = 300

_FEWEST_ROWS_OUT_OF_ORDER = 3
_SECONDS_OF_ROUNDING = 90
_SECONDS_BEYOND_A_SLIP = 13 * 3600  # more than a.m. for p.m.
_SECONDS_IN_A_DAY = 86_400
_REST_OF_AN_ADDRESS = {"city", "town", "state", "zip", "zipcode", "municipality"}
_COLUMNS_BEFORE_A_STREET = 3  # room for a house number, its suffix and a direction


def misfits(found: Found, table: Table) -> Iterator[str]:
    """The fields whose columns the others show to be wrong."""
    times = [field for field in TIMES if field in found and found[field].values]
    durations = [field for field in times[1:] if _holds_durations(found[field], found[times[0]])]
    yield from durations or _time_out_of_order(found)
    if "status" in found and not _is_status_log(found, table):
        yield "status"
    if "unit_status" in found and "unit" not in found:
        yield "unit_status"
    if "id" in found and _is_shared_by_calls(found):
        yield "id"
    if "unit" in found and _is_an_apartment(found, table.headers):
        yield "unit"
    if "house" in found and not _could_go_with_the_street(found, table.headers):
        yield "house"


def _is_status_log(found: Found, table: Table) -> bool:
    """Whether there is a row for each change of a unit's status, and not one for each call with its status now."""
    if not found.keys() >= {"id", "unit", "received"} or found.keys() & set(LATER_TIMES):
        return False
    call, unit, when = (table.headers.index(found[field].header) for field in ("id", "unit", "received"))
    responses = {(row.cells[call], row.cells[unit]) for row in table.rows}
    events = {(row.cells[call], row.cells[unit], row.cells[when]) for row in table.rows}
    return len(events) > len(responses)


def _is_shared_by_calls(found: Found) -> bool:
    """Whether a loosely named number is mostly the same for calls at other times and places, as a box's number is."""
    numbers = found["id"]
    others = [found[field].cells for field in ("received", "address") if field in found]
    if not others or len(numbers.values) < ENOUGH_ROWS or header_score("id", numbers.header) >= SURE:
        return False
    rows_by_number = defaultdict(list)
    for number, *rest in zip(numbers.cells, *others, strict=True):
        rows_by_number[number].append(rest)
    rows_by_number.pop("", None)
    shared = 0
    for rows in rows_by_number.values():
        if all(len(set(cells)) > 1 for cells in zip(*rows, strict=True)):
            shared += len(rows)
    is_a_log = "unit" in found and "address" not in found  # its rows for one call differ in time
    return shared / len(numbers.values) > HALF and not is_a_log


def _is_an_apartment(found: Found, headers: Sequence[str]) -> bool:
    """Whether "Unit" stands between the street and the town, and has no call signs."""
    units = found["unit"]
    if "address" not in found or units.share(is_call_signs) > HALF:
        return False
    place = headers.index(units.header)
    following = "".join(headers[place + 1 : place + 2])
    return headers.index(found["address"].header) == place - 1 and bool(_REST_OF_AN_ADDRESS & set(own_words(following)))


def _could_go_with_the_street(found: Found, headers: Sequence[str]) -> bool:
    """A column that is called only "Number" is a house's if it stands just before the street."""
    if "address" not in found:
        return False
    if own_words(found["house"].header) not in (["number"], ["num"]):
        return True
    distance = headers.index(found["address"].header) - headers.index(found["house"].header)
    return 0 < distance <= _COLUMNS_BEFORE_A_STREET and "id" in found


def _time_out_of_order(found: Found) -> list[str]:
    """The time that most often comes on the wrong side of the others, unless sure headers leave that in doubt."""
    fields = [field for field in TIMES[:CLOSED] if field in found]
    blame: Counter[str] = Counter()
    for earlier, later in combinations(fields, 2):
        if _runs_backward(found[earlier], found[later]):
            blame.update((earlier, later))
    if not blame:
        return []
    named = {field: header_score(field, found[field].header) for field in blame}
    worst = max(blame, key=lambda field: (blame[field], -named[field]))
    stands_out = sum(count == blame[worst] for count in blame.values()) == 1
    if stands_out or named[worst] < SURE:
        return [worst]
    return []


def _runs_backward(earlier: ColumnSample, later: ColumnSample) -> bool:
    pairs = zip(map(read_stamp, earlier.cells), map(read_stamp, later.cells), strict=True)
    spans = [_seconds_between(start, end) for start, end in pairs if start and end]
    known = [span for span in spans if span is not None]
    if known and max(known) < -_SECONDS_BEYOND_A_SLIP:
        return True
    backward = sum(span < -_SECONDS_OF_ROUNDING for span in known)
    return backward >= _FEWEST_ROWS_OUT_OF_ORDER and backward / len(known) > NEARLY_ALL


def _seconds_between(start: Stamp, end: Stamp) -> float | None:
    """None if the stamps cannot be compared before the file's zone and date order are settled."""
    if not start.clock or not end.clock or MIDNIGHT in (start.clock, end.clock) or start.zone != end.zone:
        return None
    seconds = (datetime.combine(datetime.min, end.clock) - datetime.combine(datetime.min, start.clock)).total_seconds()
    if not start.day or not end.day:
        half_a_day = _SECONDS_IN_A_DAY / 2
        return (seconds + half_a_day) % _SECONDS_IN_A_DAY - half_a_day
    first, last = (as_date(day, False, A_LEAP_YEAR) for day in (start.day, end.day))
    if first and last:
        return seconds + (last - first).total_seconds()
    return None


def _holds_durations(column: ColumnSample, received: ColumnSample) -> bool:
    """A "Response time" of 00:06:30 may be that long after the call, and not six minutes past midnight."""
    if column.has_date:
        return False
    hours = []
    minutes_after = []
    for received_cell, cell in zip(received.cells, column.cells, strict=True):
        start = _clock_in(received_cell)
        end = _clock_in(cell)
        if start and end and end != MIDNIGHT:
            hours.append(end.hour)
            minutes = (end.hour - start.hour) * 60 + end.minute - start.minute
            minutes_after.append((minutes + _MINUTES_BACKWARD) % (24 * 60))
    if not hours:
        return False
    are_short_numbers = column.share(lambda value: len(value) < 4) > _SHARE_OF_SHORT_NUMBERS
    are_small = are_short_numbers or median(hours) < _LONGEST_RESPONSE_HOURS
    are_not_times = column.share(read_stamp) < MOST and column.share(str.isdecimal) > MOST  # seconds, such as 275
    return are_not_times or (are_small and median(minutes_after) > _MINUTES_TOO_LONG_AFTER)


def _clock_in(cell: str) -> time | None:
    stamp = read_stamp(cell)
    return stamp.clock if stamp else None
