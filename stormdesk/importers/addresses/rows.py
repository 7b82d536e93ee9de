"""Making a row of an address file into a record."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from stormdesk.importers.addresses.fields import AFTER_THE_NAME, BEFORE_THE_NAME, RANGE_ENDS
from stormdesk.importers.addresses.values import has_a_point_for_thousands, house_number_in, is_address, is_house_number
from stormdesk.importers.gis.layer import LayerRow
from stormdesk.importers.roads.lines import Line, chained
from stormdesk.importers.tables.cells import as_identifier, one_line, value_or_blank
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange

Record = AddressPoint | StreetRange

_SIDES = ("left", "right")
_GAP_METERS = 100  # The parts of a line that are no farther apart than this are one length of street.


class RowReader:
    """The reader of one layer's rows."""

    def __init__(
        self, headers: Sequence[str], mapping: Mapping[str, str], is_of_ranges: bool, sample: Sequence[LayerRow] = ()
    ) -> None:
        self._places = {field: headers.index(header) for field, header in mapping.items()}
        self._is_of_ranges = is_of_ranges
        self._numbers = [field for field in ("number", *RANGE_ENDS) if field in mapping]
        numbers = (row.cells[self._places[field]] for row in sample for field in self._numbers)
        self._point_is_for_thousands = any(map(has_a_point_for_thousands, numbers))
        self.half_ranges = 0  # rows with a side that has a number at only one end

    def records(self, cells: Sequence[str], lines: Sequence[Line]) -> Sequence[Record]:
        row = {field: one_line(value_or_blank(cells[place])) for field, place in self._places.items()}
        for field in self._numbers:
            row[field] = house_number_in(row[field], self._point_is_for_thousands)
        street = _street(
            tuple(filter(None, map(row.get, BEFORE_THE_NAME))),
            row.get("street", ""),
            tuple(filter(None, map(row.get, AFTER_THE_NAME))),
        )
        if self._is_of_ranges:
            self.half_ranges += any(bool(row.get(f"{side}_from")) != bool(row.get(f"{side}_to")) for side in _SIDES)
            return _ranges(row, street, lines)
        return [_point(row, street, lines[0][len(lines[0]) // 2])]


@lru_cache(maxsize=4096)
def _street(before: tuple[str, ...], name: str, after: tuple[str, ...]) -> str:
    """A part that some rows also have in the name is not said twice."""
    if not name:
        return ""
    words = name.casefold().split()
    if before and len(words) > 2 and before[-1].casefold() == words[0]:
        before = before[:-1]
    if after and len(words) > 1 and after[0].casefold() == words[-1]:
        after = after[1:]
    return " ".join((*before, name, *after))


def _point(row: Mapping[str, str], street: str, point: Point) -> AddressPoint:
    number = _number(row)
    if not (number and street and is_house_number(number.partition(" ")[0])):
        number, street = "", row.get("address") or _whole_address(number, street)
    elif is_address(number):  # The street has strayed into the number's column.
        number, street = "", _whole_address(number, street)
    postcode = as_identifier(row.get("postcode", ""))
    return AddressPoint(
        number, street, point, row.get("town", ""), postcode, row.get("name", ""), row.get("other_town", "")
    )


def _whole_address(number: str, street: str) -> str:
    if is_address(number) and not is_address(street):
        return number
    return street


def _number(row: Mapping[str, str]) -> str:
    number = row.get("number", "")
    if not number.strip("0"):
        return ""
    prefix = row.get("number_prefix", "")
    if not number.startswith(prefix):
        number = f"{prefix}-{number}" if prefix.isdecimal() else prefix + number
    suffix = row.get("number_suffix", "")
    if number.endswith(suffix):
        return number
    if re.fullmatch(r"[^\W\d]", suffix):
        return number + suffix
    if re.fullmatch(r"\d/\d|½", suffix):
        return f"{number} {suffix}"
    return number


def _ranges(row: Mapping[str, str], street: str, lines: Sequence[Line]) -> list[StreetRange]:
    line = _as_one(lines)
    if line is None:  # There is no telling which numbers are on which part.
        return [StreetRange(street, tuple(part)) for part in lines]
    return [StreetRange(street, tuple(line), _side(row, "left"), _side(row, "right"))]


def _as_one(lines: Sequence[Line]) -> Line | None:
    """The parts in the order that the file has them, or else joined where they meet, in the direction of the first."""
    if all(meters_between(lines[place][-1], part[0]) <= _GAP_METERS for place, part in enumerate(lines[1:])):
        return [point for part in lines for point in part]
    line, *others = chained(lines)
    if others:
        return None
    first = lines[0]
    return line if line.index(first[0]) < line.index(first[-1]) else line[::-1]


def _side(row: Mapping[str, str], side: str) -> Side | None:
    """Files put 0 or -1 for a side with no houses."""
    first, last = row.get(f"{side}_from", ""), row.get(f"{side}_to", "")
    if not (first and last) or not (first + last).strip("0") or "-" in (first[0], last[0]):
        return None
    town = row.get(f"{side}_town") or row.get("town", "")
    postcode = row.get(f"{side}_postcode") or row.get("postcode", "")
    return Side(first, last, town, as_identifier(postcode))
