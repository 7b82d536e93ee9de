"""Where in a row each part of a call is: its mapped column, and the other columns that go with it."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from stormdesk.importers.calls.columns import TIMES, named
from stormdesk.importers.calls.values import is_moment, says
from stormdesk.importers.tables.columns import column_samples
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.header_names import LIKELY, POSSIBLE, SURE, header_words, squashed

_PLURAL = {"units", "resources", "vehicles", "appliances", "responders", "companies", "list"}
_BEFORE_STREET = re.compile(r"(?:street|st)?(?:prefix|predir|predirection|direction|dir)")
_AFTER_STREET = re.compile(r"(?:street|st)(?:type|suffix)|suffix|postdir")


class TimeColumn(NamedTuple):
    at: int | None
    date_at: int | None = None  # the "Dispatch Date" that goes with a "Dispatch Time"
    utc: bool = False
    six_figures: bool = False  # hhmmss, from which a spreadsheet drops the leading zeros


class CallColumns:
    """A column that a person chose is read alone. A guessed one is read with the others like it."""

    def __init__(self, table: Table, mapping: Mapping[str, str], chosen: Collection[str]) -> None:
        self.headers, self._mapping, self._chosen = table.headers, mapping, chosen
        self._columns = column_samples(table)
        self._free = [header for header in table.headers if header not in mapping.values()]
        self.at = {field: table.headers.index(header) for field, header in mapping.items()}
        self.natures = self._with("nature", lambda header: self._is_also("nature", header, LIKELY))
        self.addresses = self._with("address", lambda header: self._is_also("address", header, SURE))
        self.notes = self._with("notes", lambda header: self._is_also("notes", header, POSSIBLE))
        self.notes += self._finer_natures() if "notes" not in chosen else []
        self.units = self._with("unit", lambda header: _unnumbered(header) == _unnumbered(mapping["unit"]))
        self.street = self._street_parts()
        self.times = [self._time_column(field) for field in TIMES]

    @property
    def lists_units(self) -> bool:
        """Whether the headers say that a row names all the call's units."""
        plural = bool(_PLURAL & set(header_words(self._mapping.get("unit", ""))))
        nested = any(header.startswith("unit.") for header in self.headers)
        return (plural or len(self.units) > 1) and not nested

    @property
    def unused_times(self) -> list[str]:
        free = (self._columns[header] for header in self._free)
        clocked = (column for column in free if column.has_clock and not says(column, "not_received"))
        return [column.header for column in clocked if column.share(is_moment) > 0.6]

    def _with(self, field: str, also: Callable[[str], bool]) -> list[int]:
        if field not in self.at:
            return []
        others = [] if field in self._chosen else filter(also, self._free)
        return [self.at[field], *map(self.headers.index, others)]

    def _is_also(self, field: str, header: str, least: int) -> bool:
        return named(field, re.sub(r"\W*\d+$", "", header)) >= least and self._columns[header].is_prose

    def _finer_natures(self) -> list[int]:
        """Beside a type of "EMS", another column may say "Cardiac arrest". It is the one with more different values."""
        kinds = {at: len(set(self._columns[self.headers[at]].values)) for at in self.natures}
        return [at for at in self.natures if kinds[at] > kinds[self.natures[0]] and at not in self.notes]

    def _street_parts(self) -> list[int]:
        """The columns of a street kept as direction, name and suffix."""
        name = self._mapping.get("address", "")
        before = [header for header in self._free if _BEFORE_STREET.fullmatch(squashed(header))]
        after = [header for header in self._free if _AFTER_STREET.fullmatch(squashed(header))]
        if not squashed(name).startswith("st") or "address" in squashed(name) or not (before or after):
            return []
        return [self.headers.index(header) for header in (*before[:1], name, *after)]

    def _time_column(self, field: str) -> TimeColumn:
        if field not in self.at:
            return TimeColumn(None)
        column = self._columns[self._mapping[field]]
        return TimeColumn(
            self.at[field],
            None if column.has_date else self._date_beside(field),
            bool({"utc", "gmt", "zulu"} & set(header_words(column.header))),
            column.share(str.isdigit) > 0.9 and max(map(len, column.values)) == 6,
        )

    def _date_beside(self, field: str) -> int | None:
        if field == "received" and "date" in self.at:
            return None
        names = ("cleared", "closed") if field == "cleared" and "closed" not in self.at else (field,)
        alike = (header for header in self._free if any(named(name, header) >= LIKELY for name in names))
        return next((self.headers.index(header) for header in alike if self._columns[header].has_date), None)


def _unnumbered(header: str) -> str:
    return squashed(header).rstrip("0123456789")
