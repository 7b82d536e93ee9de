"""Reading one row of a list of hospitals."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from stormdesk.importers.hospitals.designations import (
    MAJOR_LEVELS,
    UNGRADED_CHILD_LEVEL,
    UNGRADED_LEVEL,
    TraumaLevels,
    flag_in,
    is_for_children,
    standing_of,
    trauma_levels_in,
)
from stormdesk.importers.hospitals.glossary import glossary_finder, plain_words
from stormdesk.importers.hospitals.matching import id_from_name
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier, is_rounded, point_from, point_in
from stormdesk.importers.tables.list_columns import phone_text
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point

_COUNT = re.compile(r"(?P<count>\d{1,5})(?:[.,]0+)?(?: ?[-–] ?\d+|\+| [^\W\d].*)?")  # of "3-5", the cautious end
_THOUSANDS = re.compile(r"(\d)[. '](\d{3})")
_RING = re.compile(r"(?:ring|tier|zone|r)? ?(?P<ring>\d\d?|[a-z]+)(?: 0+|st|nd|rd|th)?(?: ring| tier)?")
_RING_SPELLINGS = (
    "one two three four five",
    "first second third fourth fifth",
    "i ii iii iv v",
    "inner",
    "primary secondary",
)
_RING_NUMBERS = {word: number for words in _RING_SPELLINGS for number, word in enumerate(words.split(), 1)}
_MOST_BEDS_OF_A_VERY_SMALL_HOSPITAL = 25


class HospitalRow:
    """One row's cells, by field. A value that is not understood is left out, with a warning."""

    def __init__(self, cells: Mapping[str, str], headers: Mapping[str, str], line: int, doubts: Doubts) -> None:
        self._cells = cells
        self._headers = headers
        self._line = line
        self._doubts = doubts

    def hospital(self) -> Hospital:
        cells = self._cells
        children_only = self._children_only()
        levels = self._trauma_levels(bool(children_only))
        hospital = Hospital(
            id="" if is_rounded(cells["id"]) else as_identifier(cells["id"]),
            name=" ".join(cells["name"].split()),
            town=cells["town"],
            state=cells["state"],
            address=cells["address"],
            phone=phone_text(cells["ed_phone"] or cells["phone"]),
            point=self._point(),
            trauma=levels.adult,
            child_trauma=levels.child,
            children_only=children_only,
            burns=self._burns(),
            helipad=self._flag("helipad"),
            beds=self._count("beds") or None,
            ring=self._ring(),
            immediate=self._count("immediate"),
            delayed=self._count("delayed"),
            minor=self._count("minor"),
        )
        standing, why = standing_of(
            hospital.name,
            cells["type"],
            closed=self._is_closed(),
            emergency=self._flag("emergency"),
            level=hospital.trauma or hospital.child_trauma,
            chosen=any((hospital.ring, hospital.immediate, hospital.delayed, hospital.minor)),
        )
        hospital = replace(hospital, id=hospital.id or id_from_name(hospital), standing=standing, why=why)
        is_very_small = hospital.beds and hospital.beds <= _MOST_BEDS_OF_A_VERY_SMALL_HOSPITAL
        if is_very_small and hospital.receives and hospital.trauma in MAJOR_LEVELS:
            self._warn("A very small hospital is listed as a Level I or II trauma center, so check it", "name")
        return hospital

    def _warn(self, warning: str, field: str) -> None:
        self._doubts.add(warning, self._line, brief(self._cells[field], 40))

    def _warn_if_filled(self, field: str) -> None:
        """For a cell that gave no value."""
        if self._cells[field]:
            header = self._headers.get(field, field)
            self._warn(f'A value under "{header}" is not understood, and was left out', field)

    def _flag(self, field: str) -> bool | None:
        if not self._cells[field]:
            return None
        flag = flag_in(self._cells[field])
        if flag is None:
            self._warn_if_filled(field)
        return flag

    def _count(self, field: str) -> int | None:
        cell = self._cells[field]
        if field == "beds" and _THOUSANDS.fullmatch(cell):  # only a count of beds is ever so large
            cell = _THOUSANDS.sub(r"\1\2", cell)
        found = _COUNT.fullmatch(as_identifier(cell))
        if found:
            return int(found["count"])
        self._warn_if_filled(field)
        return None

    def _ring(self) -> int | None:
        found = _RING.fullmatch(plain_words(self._cells["ring"]))
        text = found["ring"] if found else ""
        ring = int(text) if text.isdecimal() else _RING_NUMBERS.get(text)
        if ring:
            return ring
        self._warn_if_filled("ring")
        return None

    def _point(self) -> Point | None:
        cells = self._cells
        point = point_from(cells["lat"], cells["lon"]) or point_in(cells["point"])
        if not point:
            first_filled = next((field for field in ("lat", "lon") if cells[field]), "point")
            self._warn_if_filled(first_filled)
        return point

    def _is_closed(self) -> bool:
        """A yes under "Closed" and a no under "Open" both mean closed."""
        status = plain_words(self._cells["status"])
        closed = glossary_finder("closed")
        if closed.search(status):
            return True
        header_means_closed = bool(closed.search(plain_words(self._headers.get("status", ""))))
        return flag_in(status) is header_means_closed

    def _burns(self) -> bool | None:
        cells = self._cells
        cell = cells["burns"]
        if not cell:
            description = plain_words(f"{cells['name']} {cells['type']} {cells['trauma']}")
            if glossary_finder("burns").search(description):
                return True
            return None
        if cell.isdecimal():  # a count of burn beds
            return int(cell) > 0
        if flag_in(cell) is None and "burn" in plain_words(cell):
            return True
        return self._flag("burns")

    def _children_only(self) -> bool | None:
        cells = self._cells
        stated = self._flag("children_only")
        if stated is not None:
            return stated
        if "only" in plain_words(cells["child_trauma"]) or is_for_children(cells["name"], cells["type"]):
            return True
        return None

    def _trauma_levels(self, children_only: bool) -> TraumaLevels:
        """A children's hospital has no adult level, whatever the list says."""
        levels = self._levels_under_trauma()
        child = levels.child
        if self._cells["child_trauma"]:
            child = self._level_under_child_trauma(levels.child or levels.adult)
        if children_only:
            return TraumaLevels(adult=None, child=child or levels.adult or None)
        return TraumaLevels(levels.adult, child)

    def _levels_under_trauma(self) -> TraumaLevels:
        cell = self._cells["trauma"]
        levels = trauma_levels_in(cell)
        if levels is not None:
            return levels
        if flag_in(cell):
            self._warn("A trauma center with no level was taken as Level III", "name")
            return TraumaLevels(adult=UNGRADED_LEVEL)
        self._warn_if_filled("trauma")
        return TraumaLevels()

    def _level_under_child_trauma(self, general_level: int | None) -> int | None:
        cell = self._cells["child_trauma"]
        levels = trauma_levels_in(cell)
        if levels is not None:
            return levels.child or levels.adult
        if not flag_in(cell) and "only" not in plain_words(cell):
            self._warn_if_filled("child_trauma")
            return None
        # A bare yes under "Pediatric" may only mean that it sees children, so it never raises a hospital's level.
        if general_level:
            return general_level
        if "trauma" in plain_words(self._headers["child_trauma"]):
            return UNGRADED_CHILD_LEVEL
        return None
