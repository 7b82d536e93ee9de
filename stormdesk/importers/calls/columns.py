"""Deciding which columns of a CAD export hold which fields of a call."""

import re
from collections.abc import Collection, Mapping
from datetime import time
from statistics import median

from stormdesk.importers.calls.fields import CALL_FIELDS, LATER_TIMES, TIMES, header_score
from stormdesk.importers.calls.scoring import column_score
from stormdesk.importers.calls.values import scores_from_values
from stormdesk.importers.tables.columns import HALF, ColumnSample, assign_columns, column_samples, in_field_order
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.times.stamps import MIDNIGHT, read_stamp

# A field with no column of its own takes that of the field nearest in meaning.
_STAND_INS = {"cleared": "closed", "nature": "notes", "received": "enroute"}

# For telling durations from times of day.
_LONGEST_RESPONSE_HOURS = 2
_SHARE_OF_SHORT_NUMBERS = 0.7
_MINUTES_BACKWARD = 70  # allows for a slip, and for the clocks going back
_MINUTES_TOO_LONG_AFTER = 300


def guess_call_columns(table: Table) -> dict[str, str]:
    return find_call_columns(table, {})


def find_call_columns(table: Table, chosen: Mapping[str, str]) -> dict[str, str]:
    """The header of each field's column, guessed around those that a person has chosen."""
    columns = column_samples(table)
    # The place name gets its column last, since it serves as the address in a file that has nothing better.
    mapping = assign_columns(_scores([field for field in CALL_FIELDS if field != "place"], columns), chosen)
    date_header = mapping.get("date")
    if "received" not in mapping and date_header and columns[date_header].has_clock:
        mapping["received"] = date_header
        if "date" not in chosen:
            del mapping["date"]

    unused = [column for header, column in columns.items() if header not in mapping.values()]
    has_times = any(mapping.get(field) for field in TIMES)
    mapping = assign_columns(scores_from_values(unused, has_times=has_times, headed=table.headed), mapping)
    for field in _needless_fields(mapping, columns, table) - chosen.keys():
        mapping.pop(field, None)
    _use_stand_ins(mapping, chosen)
    mapping = assign_columns(_scores(["place"], columns), mapping)
    return in_field_order(mapping, CALL_FIELDS)


def _scores(fields: list[str], columns: Mapping[str, ColumnSample]) -> dict[tuple[str, str], float]:
    return {(field, header): column_score(field, column) for field in fields for header, column in columns.items()}


def _use_stand_ins(mapping: dict[str, str], chosen: Collection[str]) -> None:
    """Any time of closing will do for the time cleared. Another stand-in's header must name both fields."""
    for field, stand_in in _STAND_INS.items():
        if field in mapping or stand_in not in mapping or stand_in in chosen:
            continue
        if field == "cleared" or header_score(field, mapping[stand_in]) > 0:
            mapping[field] = mapping.pop(stand_in)


def _needless_fields(mapping: Mapping[str, str], columns: Mapping[str, ColumnSample], table: Table) -> set[str]:
    """The guesses that the other columns show to be wrong or unwanted."""
    found = {field: columns[header] for field, header in mapping.items() if header}
    received = found.get("received", ColumnSample("", []))
    needless = {field for field in LATER_TIMES if field in found and _holds_durations(found[field], received)}
    if "date" in found or received.has_date or "month" not in found or "day" not in found:
        needless |= {"year", "month", "day"}
    if received.has_clock or "hour" not in found:
        needless |= {"hour", "minute"}
    if "lat" not in found or "lon" not in found:
        needless |= {"lat", "lon"}
    elif found["lat"].values:
        needless.add("point")
    if "status" in found and not _is_status_log(table, mapping):
        needless.add("status")
    if "unit" not in found:
        needless.add("unit_type")
    if "address" not in found or found["address"].share(lambda value: re.match(r"\d+ ", value)) > HALF:
        needless |= {"house", "cross"}
    return needless


def _is_status_log(table: Table, mapping: Mapping[str, str]) -> bool:
    """Whether there is a row for each change of a unit's status, and not one for each call with its status now."""
    if not all(mapping.get(field) for field in ("id", "unit", "status", "received")):
        return False
    if any(mapping.get(field) for field in LATER_TIMES):
        return False
    call, unit, when = (table.headers.index(mapping[field]) for field in ("id", "unit", "received"))
    responses = {(row.cells[call], row.cells[unit]) for row in table.rows}
    events = {(row.cells[call], row.cells[unit], row.cells[when]) for row in table.rows}
    return len(events) > len(responses)


def _holds_durations(column: ColumnSample, received: ColumnSample) -> bool:
    """A "Response time" of 00:06:30 may be that long after the call, and not six minutes past midnight."""
    if not received.values or column.has_date:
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
    return are_small and median(minutes_after) > _MINUTES_TOO_LONG_AFTER


def _clock_in(cell: str) -> time | None:
    stamp = read_stamp(cell)
    return stamp.clock if stamp else None
