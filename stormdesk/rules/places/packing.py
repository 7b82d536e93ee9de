"""Packs a file's addresses into a book, as they are read."""

import re
from array import array
from functools import lru_cache
from itertools import pairwise

from msgspec import msgpack

from stormdesk.model.calls.addresses import LONGEST_ADDRESS, Site, place_of, street_label, town_label
from stormdesk.model.calls.street_names import EDITION, street_and_rest, tidied, unmarked
from stormdesk.model.phrases import counted
from stormdesk.model.region.places import Point, point_or_none
from stormdesk.rules.places import book
from stormdesk.rules.places.book import STEPS_PER_DEGREE, Index, StoredLine, StoredSpan, StoredStreet, steps
from stormdesk.rules.places.listing import CROSSING, LANDMARK, Area, area_of, landmark_key, listed_as, series_and_number
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange

_ONE_BUILDING_STEPS = 500  # about 50 meters: the points of a building's apartments are kept as one
_NEXT_DOOR = 12  # the most that the numbers of adjacent houses usually differ by
_BLOCK_OF = re.compile(r"^\s*(?:block|blk)\s+(?:of\s+)?(?=\S+\s+\S)", re.IGNORECASE)
_LONGEST_NUMBER = 9  # digits

_Row = tuple[int, int, int, int]  # a house's number, its area's index, and its latitude and longitude in steps


class _Sheet:
    """One listing, while it is gathered."""

    __slots__ = ("houses", "hyphenated", "is_hyphenated", "label", "lines", "series")

    def __init__(self, label: str, series: str) -> None:
        self.label = label
        self.series = series
        self.houses = array("i")  # each `_Row`, end to end
        self.lines: list[StoredLine] = []
        # 12-14 is two houses, except on a street that has a number such as 12-35, where it is house 1214.
        self.hyphenated: list[tuple[_Row, ...]] = []
        self.is_hyphenated = False

    def rows(self) -> list[_Row]:
        """The houses in order, each once."""
        columns = (self.houses[column::4] for column in range(4))
        rows: list[_Row] = list(zip(*columns, strict=True))
        for as_one, *as_two in self.hyphenated:
            rows += [as_one] if self.is_hyphenated else as_two
        kept: list[_Row] = []
        for row in sorted(rows):
            if not kept or not _is_one_building(kept[-1], row):
                kept.append(row)
        return kept


def _is_one_building(a: _Row, b: _Row) -> bool:
    return a[:2] == b[:2] and abs(a[2] - b[2]) + abs(a[3] - b[3]) <= _ONE_BUILDING_STEPS


class Packer:
    """Takes records one at a time, and keeps only a few bytes of each."""

    def __init__(self) -> None:
        self.points = 0
        self.ranges = 0
        self._only_landmarks = 0  # of the points, those that have a name and no address
        self._sheets: dict[object, _Sheet] = {}  # by what the street's name is read as, and the series
        self._sheets_as_written: dict[tuple[str, str], _Sheet | None] = {}
        self._areas: dict[Area, int] = {}
        self._areas_as_written: dict[tuple[str, str, str], int] = {}

    @property
    def streets(self) -> int:
        return len({sheet.label for sheet in self._sheets.values() if sheet.series != LANDMARK})

    @property
    def summary(self) -> str:
        held = []
        if self.points > self._only_landmarks:
            held.append(counted(self.points - self._only_landmarks, "address point"))
        if self.ranges:
            held.append(counted(self.ranges, "street range"))
        parts = []
        if held:
            parts.append(f"{' and '.join(held)} on {counted(self.streets, 'street')}")
        if self._only_landmarks:
            parts.append(counted(self._only_landmarks, "landmark"))
        return ", ".join(parts) or "No addresses"

    def add(self, record: AddressPoint | StreetRange) -> bool:
        """Whether the record was of any use."""
        if isinstance(record, StreetRange):
            is_added = self._add_range(record)
            self.ranges += is_added
        else:
            is_added = self._add_point(record)
            self.points += is_added
        return is_added

    def pack(self) -> bytes:
        named = [(listed_as(sheet.label, sheet.series).name, sheet) for sheet in self._sheets.values()]
        named.sort(key=lambda pair: (pair[0], pair[1].label, pair[1].series))
        index = Index(EDITION, complete=False, areas=list(self._areas), names=[], labels=[], series=[], ends=[])
        packed = []
        size = houses = next_door = 0
        for name, sheet in named:
            rows = sheet.rows()
            numbers, areas, lats, lons = zip(*rows, strict=True) if rows else ((), (), (), ())
            packed.append(
                msgpack.encode(StoredStreet(steps(numbers), steps(lats), steps(lons), list(areas), sheet.lines))
            )
            size += len(packed[-1])
            index.names.append(name)
            index.labels.append(sheet.label)
            index.series.append(sheet.series)
            index.ends.append(size)
            if not sheet.series:
                houses += len(rows)
                next_door += sum(after - before <= _NEXT_DOOR for before, after in pairwise(numbers))
        index.complete = next_door * 2 > houses
        return book.encode(index, packed)

    def _add_point(self, record: AddressPoint) -> bool:
        if point_or_none(*record.point) is None:
            return False
        area = self._area(record.town, record.postcode, record.other_town)
        is_landmark = bool(record.name) and self._add_house(record.name, LANDMARK, 0, area, record.point)
        if self._add_address(record, area):
            return True
        self._only_landmarks += is_landmark
        return is_landmark

    def _add_address(self, record: AddressPoint, area: int) -> bool:
        number = record.number
        if not number:
            return self._add_whole_address(record)
        if number.isdecimal() and len(number) <= _LONGEST_NUMBER:
            has_number = int(number) > 0  # Files give 0 to a lot with no number.
            return has_number and self._add_house(record.street, "", int(number), area, record.point)
        return self._add_readings(record.street, _readings(number), area, record.point)

    def _add_whole_address(self, record: AddressPoint) -> bool:
        """A file of past calls also has crossings and blocks. A block is too rough to place others by."""
        place = place_of(record.street)
        if not place.sites or place.sites[0].block or place.sites[0].number == "0":
            return False
        town = record.town or town_label(record.street)
        area = self._area(town, record.postcode or place.postcode, record.other_town)
        site = place.sites[0]
        if site.number:
            readings = tuple(other for other in place.sites if other.streets == site.streets and other.number)
            return self._add_readings(street_label(record.street), readings, area, record.point)
        if len(site.streets) == 1:
            return self._add_house(record.street.partition(",")[0], LANDMARK, 0, area, record.point)
        crossing = street_label(record.street, which=1)
        return self._add_house(street_label(record.street), CROSSING + crossing, 0, area, record.point)

    def _add_readings(self, street: str, readings: tuple[Site, ...], area: int, point: Point) -> bool:
        if not readings:
            return False
        series, _ = series_and_number(readings[0].number)
        sheet = self._sheet(street, series)
        if sheet is None:
            return False
        rows = tuple((series_and_number(site.number)[1], area, *_in_steps(point)) for site in readings)
        if len(rows) == 3:
            sheet.hyphenated.append(rows)
            return True
        if readings[0].hyphenated.replace("-", "") == readings[0].number:
            sheet.is_hyphenated = True
        for row in rows:
            sheet.houses.extend(row)
        return True

    def _add_house(self, street: str, series: str, number: int, area: int, point: Point) -> bool:
        sheet = self._sheet(street, series)
        if sheet:
            sheet.houses.extend((number, area, *_in_steps(point)))
        return sheet is not None

    def _add_range(self, record: StreetRange) -> bool:
        if len(record.line) < 2 or not all(point_or_none(*point) for point in record.line):
            return False
        spans: dict[str, list[StoredSpan]] = {}  # by series
        for side, is_left in ((record.left, True), (record.right, False)):
            numbers = _numbers_of(side) if side else None
            if side and numbers:
                series, first, last = numbers
                spans.setdefault(series, []).append((first, last, self._area(side.town, side.postcode), is_left))
        lats, lons = zip(*map(_in_steps, record.line), strict=True)
        for series, sides in (spans or {"": []}).items():
            sheet = self._sheet(record.street, series)
            if sheet is None:
                return False
            sheet.lines.append((steps(lats), steps(lons), sides))
        return True

    def _sheet(self, street: str, series: str) -> _Sheet | None:
        """None if the street has no name."""
        if (street, series) not in self._sheets_as_written:
            label = tidied(_BLOCK_OF.sub("", street[:LONGEST_ADDRESS]))
            sheet = None
            if listed_as(label, series).name not in ("", LANDMARK):
                reading: object = street_and_rest(unmarked(label))
                if series == LANDMARK:
                    reading = landmark_key(label)
                sheet = self._sheets.setdefault((reading, series), _Sheet(label, series))
            self._sheets_as_written[street, series] = sheet
        return self._sheets_as_written[street, series]

    def _area(self, town: str, postcode: str, other_town: str = "") -> int:
        written = town, postcode, other_town
        if written not in self._areas_as_written:
            self._areas_as_written[written] = self._areas.setdefault(area_of(*written), len(self._areas))
        return self._areas_as_written[written]


def _in_steps(point: Point) -> tuple[int, int]:
    return round(point[0] * STEPS_PER_DEGREE), round(point[1] * STEPS_PER_DEGREE)


@lru_cache(maxsize=4096)
def _readings(number: str) -> tuple[Site, ...]:
    """What a house number may be. The one reader of addresses is asked, with a street to go with it."""
    return tuple(site for site in place_of(f"{number.removesuffix('.0')} Oak St").sites if site.number)


def _numbers_of(side: Side) -> tuple[str, int, int] | None:
    """A side's series, and its first and last numbers. Files give 0 or -1 to both ends of a side with no houses."""
    ends = []
    for number in (side.first, side.last):
        if number.isdecimal() and len(number) <= _LONGEST_NUMBER:
            ends.append(("", int(number)))
        elif not number.startswith("-") and _readings(number):
            ends.append(series_and_number(_readings(number)[0].number))
    if len(ends) < 2:
        return None
    (series, first), (other_series, last) = ends
    if series != other_series or not (first or last):
        return None
    return series, first, last
