"""Which column holds which field: the best guess from names and values, and a person's word over it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from stormdesk.importers.tables.cells import is_flag, is_point, value_or_blank
from stormdesk.importers.tables.grid import Table, is_stamp
from stormdesk.importers.tables.header_names import squashed
from stormdesk.importers.times.stamps import BLANK, MIDNIGHT, Stamp, read_stamp
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import some

_SAMPLE = 300
_WORD = re.compile(r"[^\W\d]{2}")
_AGENCY = re.compile(r"(?i)\b(?:on (?:control|tac|channel|ch|ops|talkgroup)\W?\d+|fire (?:department|dept|district))$")


@dataclass(frozen=True)
class ColumnSample:
    """A header and a sample of the cells under it, from the same rows for every column."""

    header: str
    cells: list[str]

    @cached_property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def stamps(self) -> list[Stamp]:
        return [stamp for value in self.values if (stamp := read_stamp(value)) and stamp != BLANK]

    @property
    def filled(self) -> float:
        return len(self.values) / len(self.cells) if self.cells else 0

    @property
    def variety(self) -> float:
        """1 when no value repeats."""
        return len(set(self.values)) / len(self.values) if self.values else 0

    @cached_property
    def has_clock(self) -> bool:
        return any(stamp.clock not in (None, MIDNIGHT) for stamp in self.stamps)

    @cached_property
    def has_date(self) -> bool:
        return sum(bool(stamp.day) for stamp in self.stamps) * 2 > len(self.stamps)

    @cached_property
    def is_prose(self) -> bool:
        """Words about a call: not times, coordinates, flags, or the name of an agency or its radio channel."""
        others = (is_stamp, is_point, is_flag, _AGENCY.search)
        return self.share(_WORD.search) >= 0.3 and all(self.share(test) < 0.6 for test in others)

    def share(self, test: Callable[[str], object]) -> float:
        """The fraction of the values that pass."""
        return sum(bool(test(value)) for value in self.values) / len(self.values) if self.values else 0


def column_samples(table: Table) -> dict[str, ColumnSample]:
    rows = table.rows[:: len(table.rows) // _SAMPLE + 1]
    return {
        header: ColumnSample(header, [value_or_blank(row.cells[place])[:300] for row in rows])
        for place, header in enumerate(table.headers)
    }


def assign_columns(scores: Mapping[tuple[str, str], float], chosen: Mapping[str, str]) -> dict[str, str]:
    """Pairs of field and header, best first, around those a person has chosen. Each is used once."""
    mapping = dict(chosen)
    for (field, header), score in sorted(scores.items(), key=lambda pair: -pair[1]):
        if score > 0 and field not in mapping and header not in mapping.values():
            mapping[field] = header
    return mapping


def in_field_order(mapping: Mapping[str, str], fields: Mapping[str, str]) -> dict[str, str]:
    return {field: mapping[field] for field in fields if mapping.get(field)}


def checked_mapping(
    mapping: Mapping[str, str] | None, fields: Mapping[str, str], headers: Sequence[str]
) -> dict[str, str]:
    """A person's mapping, with fields and columns spelled as the program and the file spell them."""
    result = {}
    for name, column in (mapping or {}).items():
        field = next((field for field in fields if squashed(field) == squashed(name)), None)
        if field is None:
            raise Refusal(f'"{name}" is not a field. The fields are: {", ".join(fields)}.')
        result[field] = _header(column.strip(), headers) if column.strip() and headers else ""
    return result


def _header(column: str, headers: Sequence[str]) -> str:
    for same in (str, str.casefold, squashed):
        if found := next((header for header in headers if same(header) == same(column) != ""), None):
            return found
    raise Refusal(f'The file has no column "{column}". Its columns are: {some(headers, 60)}.')


def missing_column(kind: str, lack: str, table: Table) -> Refusal:
    return Refusal(
        f"This is not {kind}: no column was found for {lack}. "
        f"If there is one, map it. The columns are: {some(table.headers, 40)}."
    )
