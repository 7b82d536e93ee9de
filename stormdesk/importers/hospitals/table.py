"""A table as a list of hospitals."""

import re
from collections.abc import Callable, Mapping

from msgspec.structs import replace

from stormdesk.importers.hospitals.designations import UNGRADED, Levels, flag, is_for_children, levels, standing
from stormdesk.importers.hospitals.glossary import glossary, glossary_finder, plain_words
from stormdesk.importers.hospitals.matching import id_from_name
from stormdesk.importers.reading import Doubts, Reading
from stormdesk.importers.tables.cells import as_identifier, degrees_in, is_rounded, point_from, point_in
from stormdesk.importers.tables.columns import ColumnSample, missing_column
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.list_columns import (
    cell_reader,
    find_columns,
    is_phone,
    is_words,
    nameless_row,
    phone_text,
    with_header,
)
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point

HOSPITAL_FIELDS = {
    "id": "Id",
    "name": "Hospital",
    "town": "Town",
    "state": "State",
    "address": "Address",
    "phone": "Phone",
    "ed_phone": "Emergency department's phone",
    "lat": "Latitude",
    "lon": "Longitude",
    "point": "Coordinates",
    "type": "Type",
    "status": "Open or closed",
    "emergency": "Has an emergency department",
    "trauma": "Trauma level",
    "child_trauma": "Paediatric trauma level",
    "children_only": "Children only",
    "burns": "Burn centre",
    "helipad": "Helipad",
    "beds": "Licensed beds",
    "ring": "Ring",
    "immediate": "Pre-set Immediate",
    "delayed": "Pre-set Delayed",
    "minor": "Pre-set Minor",
}
OWN_ID_HEADING = "StormDesk id"  # in a list that Set-up saved
_HOSPITAL = re.compile(r"(?i)\b(?:h[oô]sp|hôpital|medical|med c|health|infirmary|memorial|clinic|regional)")
_COUNT = re.compile(r"(\d{1,5})(?:[.,]0+)?(?: ?[-–] ?\d+|\+| [^\W\d].*)?")  # of a range, the cautious end
_THOUSANDS = re.compile(r"(\d)[. '](\d{3})")
_RING = re.compile(r"(?:ring|tier|zone|r)? ?(\d\d?|[a-z]+)(?: 0+|st|nd|rd|th)?(?: ring| tier)?")
_RING_WORDS = (
    "one two three four five",
    "first second third fourth fifth",
    "i ii iii iv v",
    "inner",
    "primary secondary",
)
_RING_NUMBER = {text: number for texts in _RING_WORDS for number, text in enumerate(texts.split(), 1)}
_HEADING = re.compile(r"(?:ring|tier) (\d\d?)\b")
_FEW_BEDS = 25


def guess_hospital_columns(table: Table) -> dict[str, str]:
    return _columns(with_header(table, glossary().hospitals), None)


def read_hospitals(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Hospital]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    table = with_header(table, glossary().hospitals)
    used = _columns(table, mapping)
    if table.headers and "name" not in used:
        raise missing_column("a list of hospitals", "their names", table)
    cells = cell_reader(table, HOSPITAL_FIELDS, used)
    hospitals: dict[str, Hospital] = {}
    skipped, doubts = list(table.skipped), Doubts()
    for row, ring in _under_headings(table.rows):
        said = cells(row)
        said["ring"] = said["ring"] or ring
        if said["name"]:
            _add(hospitals, _Record(said, used, row.line, doubts).hospital(), row.line, doubts)
        else:
            skipped.append(nameless_row(row, "hospital"))
    rows = len(table.rows) + len(table.skipped)
    return Reading(list(hospitals.values()), rows, used, skipped, [*table.warnings, *doubts.sentences()])


def _columns(table: Table, mapping: Mapping[str, str] | None) -> dict[str, str]:
    used = find_columns(table, HOSPITAL_FIELDS, glossary().hospitals, _score, mapping)
    return used if {"lat", "lon"} <= used.keys() else {f: c for f, c in used.items() if f not in ("lat", "lon")}


def _score(field: str, column: ColumnSample, by_name: float) -> float:
    if field == "name":
        by_values = 25 * column.share(_HOSPITAL.search) * column.variety
        return (by_name + by_values * (by_name > 0 or by_values > 10)) * (column.share(is_words) > 0.5)
    if field == "phone" and not by_name:
        return 10 * (column.share(lambda value: is_phone(value) and not value.isdecimal()) > 0.6)
    tests: dict[str, Callable[[str], object]] = {
        "phone": is_phone,
        "ed_phone": is_phone,
        "lat": degrees_in,
        "lon": degrees_in,
        "point": point_in,
        "town": lambda value: not re.search(r"\d", value),
        "address": lambda value: not point_in(value),
        "emergency": lambda value: flag(value) is not None and not is_phone(value),
    }
    return by_name if by_name and (field not in tests or column.share(tests[field]) > 0.3) else 0


def _under_headings(rows: list[TextRow]) -> list[tuple[TextRow, str]]:
    """Each row, with the ring of the heading it is under. The first heading may have been taken for a title."""
    result: list[tuple[TextRow, str]] = []
    ring = ""
    for row in rows:
        filled = [cell for cell in row.cells if cell]
        if len(filled) == 1 and (heading := _HEADING.match(plain_words(filled[0]))):
            if not ring and heading[1] == "2":
                result = [(earlier, "1") for earlier, _ in result]
            ring = heading[1]
        else:
            result.append((row, ring))
    return result


def _add(hospitals: dict[str, Hospital], hospital: Hospital, line: int, doubts: Doubts) -> None:
    first = hospitals.get(hospital.id)
    if first and (plain_words(first.label), plain_words(first.address)) != (
        plain_words(hospital.label),
        plain_words(hospital.address),
    ):
        doubts.add("Two hospitals have one id, and the second was given another", line, brief(hospital.name, 40))
        hospital = replace(hospital, id=id_from_name(hospital, hospital.address))
    if hospitals.setdefault(hospital.id, hospital) is not hospital:
        doubts.add("A hospital is listed again, and its first row was used", line, brief(hospital.name, 40))


class _Record:
    """One row. A value that is not understood is left out, and reported."""

    def __init__(self, said: Mapping[str, str], headers: Mapping[str, str], line: int, doubts: Doubts) -> None:
        self._said, self._headers, self._line, self._doubts = said, headers, line, doubts

    def hospital(self) -> Hospital:
        said = self._said
        children_only = self._children_only()
        adult, child = self._levels(bool(children_only))
        hospital = Hospital(
            id="" if is_rounded(said["id"]) else as_identifier(said["id"]),
            name=" ".join(said["name"].split()),
            town=said["town"],
            state=said["state"],
            address=said["address"],
            phone=phone_text(said["ed_phone"] or said["phone"]),
            point=self._point(),
            trauma=adult,
            child_trauma=child,
            children_only=children_only,
            burns=self._burns(),
            helipad=self._flag("helipad"),
            beds=self._count("beds") or None,
            ring=self._ring(),
            immediate=self._count("immediate"),
            delayed=self._count("delayed"),
            minor=self._count("minor"),
        )
        return self._classed(replace(hospital, id=hospital.id or id_from_name(hospital)))

    def _classed(self, hospital: Hospital) -> Hospital:
        takes, why = standing(
            hospital.name,
            self._said["type"],
            closed=self._closed(),
            emergency=self._flag("emergency"),
            level=hospital.trauma or hospital.child_trauma,
            chosen=any((hospital.ring, hospital.immediate, hospital.delayed, hospital.minor)),
        )
        hospital = replace(hospital, standing=takes, why=why)
        if hospital.receives and hospital.trauma in (1, 2) and 0 < (hospital.beds or 0) <= _FEW_BEDS:
            self._doubt("A very small hospital is listed as a Level I or II trauma centre, so check it", "name")
        return hospital

    def _doubt(self, what: str, field: str) -> None:
        self._doubts.add(what, self._line, brief(self._said[field], 40))

    def _unread(self, field: str) -> None:
        if self._said[field]:
            self._doubt(f'A value under "{self._headers.get(field, field)}" is not understood, and was left out', field)

    def _flag(self, field: str) -> bool | None:
        value = flag(self._said[field]) if self._said[field] else None
        if value is None:
            self._unread(field)
        return value

    def _count(self, field: str) -> int | None:
        cell = self._said[field]
        if field == "beds" and (thousands := _THOUSANDS.fullmatch(cell)):
            cell = "".join(thousands.groups())
        if found := _COUNT.fullmatch(as_identifier(cell)):
            return int(found[1])
        self._unread(field)
        return None

    def _ring(self) -> int | None:
        found = _RING.fullmatch(plain_words(self._said["ring"]))
        if ring := found and (int(found[1]) if found[1].isdecimal() else _RING_NUMBER.get(found[1])):
            return ring
        self._unread("ring")
        return None

    def _point(self) -> Point | None:
        said = self._said
        point = point_from(said["lat"], said["lon"]) or point_in(said["point"])
        if not point:
            self._unread("lat" if said["lat"] else "lon" if said["lon"] else "point")
        return point

    def _closed(self) -> bool:
        status = plain_words(self._said["status"])
        if glossary_finder("closed").search(status):
            return True
        return flag(status) is bool(glossary_finder("closed").search(plain_words(self._headers.get("status", ""))))

    def _burns(self) -> bool | None:
        said = self._said
        if not said["burns"]:
            return (
                True
                if glossary_finder("burns").search(plain_words(f"{said['name']} {said['type']} {said['trauma']}"))
                else None
            )
        if said["burns"].isdecimal():  # its burn beds
            return int(said["burns"]) > 0
        return True if flag(said["burns"]) is None and "burn" in plain_words(said["burns"]) else self._flag("burns")

    def _children_only(self) -> bool | None:
        said = self._said
        if (stated := self._flag("children_only")) is not None:
            return stated
        return "only" in plain_words(said["child_trauma"]) or is_for_children(said["name"], said["type"]) or None

    def _levels(self, children_only: bool) -> Levels:
        """A children's hospital has no adult level, whatever the list says."""
        cell = self._said["trauma"]
        read = levels(cell) or (Levels(UNGRADED) if flag(cell) else None)
        if read is None:
            self._unread("trauma")
        elif not levels(cell):
            self._doubt("A trauma centre with no level was taken as Level III", "name")
        adult, child = read or Levels()
        if self._said["child_trauma"]:
            child = self._child_level(child or adult)
        return Levels(None, child or adult or None) if children_only else Levels(adult, child)

    def _child_level(self, own: int | None) -> int | None:
        """A bare yes under "Pediatric" may only mean that it sees children, so it never raises a hospital's level."""
        cell = self._said["child_trauma"]
        if read := levels(cell):
            return read.child or read.adult
        if flag(cell) or "only" in plain_words(cell):
            return own or (2 if "trauma" in plain_words(self._headers["child_trauma"]) else None)
        self._unread("child_trauma")
        return None
