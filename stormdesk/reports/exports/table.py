"""A table of data, apart from any file format."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from stormdesk.model.times import iso

Item = TypeVar("Item")
Columns = Mapping[str, Callable[[Item], object]]
Record = dict[str, Any]  # of what JSON can hold


@dataclass(frozen=True)
class Data:
    columns: list[str]
    records: list[Record]


def record_of(columns: Columns[Item], item: Item, zone: ZoneInfo) -> Record:
    values = ((name, value_of(item)) for name, value_of in columns.items())
    return {name: iso(value, zone) if isinstance(value, datetime) else value for name, value in values}


def data_of(columns: Columns[Item], items: Iterable[Item], zone: ZoneInfo) -> Data:
    return Data(list(columns), [record_of(columns, item, zone) for item in items])


def seconds(start: datetime | None, end: datetime | None) -> int | None:
    """None also for a span that is negative, which means that one of its times is wrong."""
    return int((end - start).total_seconds()) if start and end and start <= end else None
