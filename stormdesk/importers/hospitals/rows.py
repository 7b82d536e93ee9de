"""Reading one row of a list of hospitals."""

from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.importers.hospitals.designations import (
    MAJOR_LEVELS,
    UNGRADED_CHILD_LEVEL,
    UNGRADED_LEVEL,
    TraumaLevels,
    emergency_in,
    flag_in,
    is_an_age_group,
    is_children_alone,
    is_for_children,
    trauma_levels_in,
)
from stormdesk.importers.hospitals.glossary import glossary_finder, plain_words
from stormdesk.importers.hospitals.matching import id_from_name
from stormdesk.importers.hospitals.split_fields import lacks_area_code
from stormdesk.importers.hospitals.standing import Company, Evidence, has_only_a_name, standing_of
from stormdesk.importers.hospitals.values import count_in, is_dialable, ring_in, town_in
from stormdesk.importers.lists.recipients import email_in, mobile_in
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier, is_rounded
from stormdesk.importers.tables.list_columns import phone_text
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point

_MOST_BEDS = 5000  # Lists write 9999 for a number that they lack.
_MOST_IN_A_FIRST_WAVE = 1000
_MOST_BEDS_OF_A_VERY_SMALL_HOSPITAL = 25


class Sheet(Struct, frozen=True):
    """What holds for every row of one list."""

    headers: Mapping[str, str]  # by field
    company: Company
    doubts: Doubts


class HospitalRow:
    """One row's cells, by field. A value that is not understood is left out, with a warning."""

    def __init__(self, cells: Mapping[str, str], line: int, sheet: Sheet) -> None:
        self._cells = cells
        self._line = line
        self._headers = sheet.headers
        self._company = sheet.company
        self._doubts = sheet.doubts

    def hospital(self, point: Point | None) -> Hospital:
        cells = self._cells
        children_only = self._children_only()
        levels = self._trauma_levels(bool(children_only))
        mobile = mobile_in(cells["mobile"], self._line, self._doubts)
        phone = self._phone("ed_phone") or self._phone("phone")
        if not (phone or mobile) and is_dialable(cells["mobile"]):
            phone = phone_text(cells["mobile"])  # It cannot be texted, but can be phoned.
        hospital = Hospital(
            id="" if is_rounded(cells["id"]) else as_identifier(cells["id"]),
            name=" ".join(cells["name"].split()),
            town=town_in(cells["town"]),
            state=cells["state"],
            address=cells["address"],
            phone=phone,
            email=email_in(cells["email"], self._line, self._doubts),
            mobile=mobile,
            point=point,
            trauma=levels.adult,
            child_trauma=levels.child,
            children_only=children_only,
            burns=self._burns(),
            helipad=self._flag("helipad"),
            beds=self._count("beds", _MOST_BEDS) or None,
            ring=self._ring(),
            immediate=self._count("immediate"),
            delayed=self._count("delayed"),
            minor=self._count("minor"),
        )
        is_not_sure = bool(glossary_finder("not_sure").search(plain_words(cells["emergency"])))
        evidence = Evidence(
            name=hospital.name,
            kinds=tuple(filter(None, (cells["type"], cells["subtype"]))),
            closed=self._is_closed(),
            emergency=None if is_not_sure else self._emergency(),
            not_sure=is_not_sure,
            level=hospital.trauma or hospital.child_trauma,
            chosen=any((hospital.ring, hospital.immediate, hospital.delayed, hospital.minor)),
            beds=hospital.beds,
        )
        standing, why = standing_of(evidence, self._company)
        hospital = replace(hospital, id=hospital.id or id_from_name(hospital), standing=standing, why=why)
        if standing is None and has_only_a_name(evidence, self._company):
            hospital = replace(hospital, by_name=True)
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

    def _emergency(self) -> bool | None:
        stated = emergency_in(self._cells["emergency"])
        if stated is None:
            self._warn_if_filled("emergency")
        return stated

    def _phone(self, field: str) -> str:
        cell = self._cells[field]
        if not cell:
            return ""
        if is_dialable(cell):
            if lacks_area_code(cell) and not self._company.is_the_agencys:
                self._warn("A phone number has no area code", field)
            return phone_text(cell)
        if is_rounded(cell):
            self._warn("A spreadsheet has rounded a phone number, so it was left out", field)
        else:
            self._warn_if_filled(field)
        return ""

    def _count(self, field: str, most: int = _MOST_IN_A_FIRST_WAVE) -> int | None:
        count = count_in(self._cells[field])
        if count is not None and count <= most:
            return count
        self._warn_if_filled(field)
        return None

    def _ring(self) -> int | None:
        ring = ring_in(self._cells["ring"])
        if not ring:
            self._warn_if_filled("ring")
        return ring or None

    def _is_closed(self) -> bool:
        """A yes under "Closed" and a no under "Open" both mean closed. "No capacity" does not."""
        status = plain_words(self._cells["status"])
        closed = glossary_finder("closed")
        if closed.search(status):
            return True
        header_means_closed = bool(closed.search(plain_words(self._headers.get("status", ""))))
        return " " not in status.removesuffix(" 0") and flag_in(status) is header_means_closed

    def _burns(self) -> bool | None:
        cells = self._cells
        cell = cells["burns"]
        if not cell:
            description = plain_words(f"{cells['name']} {cells['type']} {cells['subtype']} {cells['trauma']}")
            if glossary_finder("burns").search(description):
                return True
            return None
        if cell.isdecimal():  # a count of burn beds
            return int(cell) > 0
        if flag_in(cell) is None and glossary_finder("burn_unit").search(plain_words(cell)):
            return True
        return self._flag("burns")

    def _children_only(self) -> bool | None:
        cells = self._cells
        stated: bool | None = is_children_alone(cells["children_only"]) or None
        if not is_an_age_group(cells["children_only"]):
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
        if flag_in(cell) and "major" in plain_words(self._headers["trauma"]):
            self._warn("A major trauma center with no level was taken as Level II", "name")
            return TraumaLevels(adult=MAJOR_LEVELS[-1])
        if flag_in(cell) or plain_words(cell) in ("trauma", "trauma center", "designated"):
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
        if "trauma" in plain_words(self._headers["child_trauma"]):
            return general_level or UNGRADED_CHILD_LEVEL
        return general_level if self._company.is_the_agencys else None
