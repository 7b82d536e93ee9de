"""A table of data, apart from any file format."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from stormdesk.model.times import iso

Item = TypeVar("Item")
Columns = Mapping[str, Callable[[Item], object]]  # how to get each column's value from an item
Record = dict[str, Any]  # its values are those that JSON can hold


@dataclass(frozen=True)
class Data:
    """A table: the names of its columns, and a record for each row."""

    columns: list[str]
    records: list[Record]


def record_of(columns: Columns[Item], item: Item, zone: ZoneInfo) -> Record:
    record = {}
    for name, value_of in columns.items():
        value = value_of(item)
        record[name] = iso(value, zone) if isinstance(value, datetime) else value
    return record


def data_of(columns: Columns[Item], items: Iterable[Item], zone: ZoneInfo) -> Data:
    return Data(list(columns), [record_of(columns, item, zone) for item in items])


def seconds(start: datetime | None, end: datetime | None) -> int | None:
    """The span's length. It is None if a time is missing, or if the span is negative and so one time is wrong."""
    if start and end and start <= end:
        return int((end - start).total_seconds())
    return None


def iso_duration(start: datetime | None, end: datetime | None) -> str | None:
    """The same span as NERIS writes it, such as PT12H30M5S."""
    total = seconds(start, end)
    if total is None:
        return None
    parts = {"H": total // 3600, "M": total // 60 % 60, "S": total % 60}
    written = "".join(f"{number}{unit}" for unit, number in parts.items() if number)
    return f"PT{written or '0S'}"
