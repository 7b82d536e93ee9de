"""Deciding which column holds which field.

Each reader scores every column for every field. A header gives up to 100 (see `header_names`), and the values under it
add to that or cancel it. A score of 0 rules the column out. A person's own mapping overrides the scores.
"""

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

# Shares of a column's values. Real columns have typing slips and remarks in them, so a test seldom asks for all.
A_FEW = 0.1
SOME = 0.3
HALF = 0.5
MOST = 0.6
NEARLY_ALL = 0.8

_ROWS_SAMPLED = 300
_LONGEST_SAMPLE = 300  # characters of one cell
_WORD = re.compile(r"[^\W\d]{2}")
_AGENCY = re.compile(r"(?i)\b(?:on (?:control|tac|channel|ch|ops|talkgroup)\W?\d+|fire (?:department|dept|district))$")


@dataclass(frozen=True)
class ColumnSample:
    """A header and a sample of the cells under it, from the same rows for every column."""

    header: str
    cells: list[str]

    @cached_property
    def values(self) -> list[str]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if cell]

    @cached_property
    def stamps(self) -> list[Stamp]:
        """The dates and times among the values."""
        return [stamp for stamp in map(read_stamp, self.values) if stamp and stamp != BLANK]

    @property
    def filled(self) -> float:
        """The share of the cells that are not blank."""
        if not self.cells:
            return 0
        return len(self.values) / len(self.cells)

    @property
    def variety(self) -> float:
        """1 when no value repeats, and near 0 when all are the same."""
        if not self.values:
            return 0
        return len(set(self.values)) / len(self.values)

    @cached_property
    def has_clock(self) -> bool:
        """Whether it has times of day. A spreadsheet gives a bare date the time of midnight."""
        return any(stamp.clock not in (None, MIDNIGHT) for stamp in self.stamps)

    @cached_property
    def has_date(self) -> bool:
        dated = sum(bool(stamp.day) for stamp in self.stamps)
        return dated > len(self.stamps) / 2

    @cached_property
    def is_prose(self) -> bool:
        """Whether it has words about a call, and not times, coordinates, flags, or an agency's name or channel."""
        if self.share(_WORD.search) < SOME:
            return False
        return all(self.share(test) < MOST for test in (is_stamp, is_point, is_flag, _AGENCY.search))

    def share(self, test: Callable[[str], object]) -> float:
        """The fraction of the values that pass the test."""
        if not self.values:
            return 0
        return sum(bool(test(value)) for value in self.values) / len(self.values)


def column_samples(table: Table) -> dict[str, ColumnSample]:
    """A sample of each column by its header, from rows spread over the whole table."""
    step = len(table.rows) // _ROWS_SAMPLED + 1
    rows = table.rows[::step]
    samples = {}
    for place, header in enumerate(table.headers):
        cells = [value_or_blank(row.cells[place])[:_LONGEST_SAMPLE] for row in rows]
        samples[header] = ColumnSample(header, cells)
    return samples


def empty_column_score(header_score: float) -> float:
    """An empty column can still be a field's, but it loses to any plausible column that has values."""
    return header_score / 4


def assign_columns(scores: Mapping[tuple[str, str], float], chosen: Mapping[str, str]) -> dict[str, str]:
    """Gives fields their columns, best score first, around those that a person has chosen. No column is used twice."""
    mapping = dict(chosen)
    for (field, header), score in sorted(scores.items(), key=lambda scored: -scored[1]):
        if score > 0 and field not in mapping and header not in mapping.values():
            mapping[field] = header
    return mapping


def in_field_order(mapping: Mapping[str, str], fields: Mapping[str, str]) -> dict[str, str]:
    """The mapping in the order of `fields`, without the fields that are switched off."""
    return {field: mapping[field] for field in fields if mapping.get(field)}


def column_places(table: Table, mapping: Mapping[str, str]) -> dict[str, int]:
    """Where each mapped field is in a row."""
    return {field: table.headers.index(header) for field, header in mapping.items()}


def checked_mapping(
    mapping: Mapping[str, str] | None, fields: Mapping[str, str], headers: Sequence[str]
) -> dict[str, str]:
    """A person's mapping, with fields and columns spelled as the program and the file spell them."""
    checked = {}
    for typed_field, typed_column in (mapping or {}).items():
        field = next((field for field in fields if squashed(field) == squashed(typed_field)), None)
        if field is None:
            raise Refusal(f'"{typed_field}" is not a field. The fields are: {", ".join(fields)}.')
        if typed_column.strip() and headers:
            checked[field] = _header_named(typed_column.strip(), headers)
        else:
            checked[field] = ""
    return checked


def _header_named(typed: str, headers: Sequence[str]) -> str:
    """An exact match is best, then one that ignores case, then one that ignores punctuation too."""
    for simplified in (str, str.casefold, squashed):
        wanted = simplified(typed)
        for header in headers:
            if wanted and simplified(header) == wanted:
                return header
    raise Refusal(f'The file has no column "{typed}". Its columns are: {some(headers, 60)}.')


def missing_column(kind_of_table: str, lacking: str, table: Table) -> Refusal:
    return Refusal(
        f"This is not {kind_of_table}: no column was found for {lacking}. "
        f"If there is one, map it. The columns are: {some(table.headers, 40)}."
    )
