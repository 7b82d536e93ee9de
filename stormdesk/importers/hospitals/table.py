"""Reading a table as a list of hospitals."""

import re
from collections.abc import Callable, Mapping

from msgspec.structs import replace

from stormdesk.importers.hospitals.designations import flag_in
from stormdesk.importers.hospitals.glossary import glossary, plain_words
from stormdesk.importers.hospitals.matching import id_from_name
from stormdesk.importers.hospitals.rows import HospitalRow
from stormdesk.importers.reading import Doubts, Reading
from stormdesk.importers.tables.cells import degrees_in, point_in
from stormdesk.importers.tables.columns import HALF, MOST, SOME, ColumnSample, missing_column
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.list_columns import (
    cell_reader,
    find_columns,
    is_phone,
    is_words,
    nameless_row,
    with_header,
)
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import Hospital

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
    "child_trauma": "Pediatric trauma level",
    "children_only": "Children only",
    "burns": "Burn center",
    "helipad": "Helipad",
    "beds": "Licensed beds",
    "ring": "Ring",
    "immediate": "Pre-set Immediate",
    "delayed": "Pre-set Delayed",
    "minor": "Pre-set Minor",
}
OWN_ID_HEADING = "StormDesk id"  # heads the ids in a list that Set-up saved
_HOSPITAL_WORD = re.compile(r"(?i)\b(?:h[oô]sp|hôpital|medical|med c|health|infirmary|memorial|clinic|regional)")
_RING_HEADING = re.compile(r"(?:ring|tier) (?P<ring>\d\d?)\b")
# Whatever its header says, a column is not a field's unless some of its values pass the field's test.
_VALUE_TESTS: dict[str, Callable[[str], object]] = {
    "phone": is_phone,
    "ed_phone": is_phone,
    "lat": degrees_in,
    "lon": degrees_in,
    "point": point_in,
    "town": lambda value: not re.search(r"\d", value),
    "address": lambda value: not point_in(value),
    "emergency": lambda value: flag_in(value) is not None and not is_phone(value),
}
_LEAST_SCORE_WITH_NO_HEADER = 10


def guess_hospital_columns(table: Table) -> dict[str, str]:
    return _find_columns(with_header(table, glossary().hospitals), None)


def read_hospitals(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Hospital]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    table = with_header(table, glossary().hospitals)
    used = _find_columns(table, mapping)
    if table.headers and "name" not in used:
        raise missing_column("a list of hospitals", "their names", table)

    cells_of = cell_reader(table, HOSPITAL_FIELDS, used)
    hospitals: dict[str, Hospital] = {}
    skipped = list(table.skipped)
    doubts = Doubts()
    for row, heading_ring in _rows_with_rings(table.rows):
        cells = cells_of(row)
        cells["ring"] = cells["ring"] or heading_ring
        if cells["name"]:
            _add(hospitals, HospitalRow(cells, used, row.line, doubts).hospital(), row.line, doubts)
        else:
            skipped.append(nameless_row(row, "hospital"))
    return Reading(list(hospitals.values()), table.row_count, used, skipped, [*table.warnings, *doubts.sentences()])


def _find_columns(table: Table, mapping: Mapping[str, str] | None) -> dict[str, str]:
    used = find_columns(table, HOSPITAL_FIELDS, glossary().hospitals, _score, mapping)
    if "lat" not in used or "lon" not in used:  # one is of no use without the other
        used.pop("lat", None)
        used.pop("lon", None)
    return used


def _score(field: str, column: ColumnSample, header_score: float) -> float:
    if field == "name":
        return _name_score(column, header_score)
    if not header_score:
        # Bare digits could be any number, so with no header a phone needs its punctuation.
        if field == "phone" and column.share(lambda value: is_phone(value) and not value.isdecimal()) > MOST:
            return _LEAST_SCORE_WITH_NO_HEADER
        return 0
    if field in _VALUE_TESTS and column.share(_VALUE_TESTS[field]) <= SOME:
        return 0
    return header_score


def _name_score(column: ColumnSample, header_score: float) -> float:
    """Names have words such as "Hospital" in them. So does a column of types, but that repeats itself."""
    if column.share(is_words) <= HALF:
        return 0
    values_score = 25 * column.share(_HOSPITAL_WORD.search) * column.variety
    if not header_score and values_score <= _LEAST_SCORE_WITH_NO_HEADER:
        return 0
    return header_score + values_score


def _rows_with_rings(rows: list[TextRow]) -> list[tuple[TextRow, str]]:
    """The rows that are not headings such as "Ring 2", each with the ring of the heading above it."""
    with_rings: list[tuple[TextRow, str]] = []
    ring = ""
    for row in rows:
        heading_ring = _ring_headed_by(row)
        if not heading_ring:
            with_rings.append((row, ring))
            continue
        if heading_ring == "2" and not ring:  # the heading of ring 1 was taken for the file's title
            with_rings = [(earlier, "1") for earlier, _ in with_rings]
        ring = heading_ring
    return with_rings


def _ring_headed_by(row: TextRow) -> str:
    filled = [cell for cell in row.cells if cell]
    if len(filled) != 1:
        return ""
    heading = _RING_HEADING.match(plain_words(filled[0]))
    return heading["ring"] if heading else ""


def _add(hospitals: dict[str, Hospital], hospital: Hospital, line: int, doubts: Doubts) -> None:
    first = hospitals.get(hospital.id)
    if first and _name_and_address(first) != _name_and_address(hospital):
        doubts.add("Two hospitals have one id, and the second was given another", line, brief(hospital.name, 40))
        hospital = replace(hospital, id=id_from_name(hospital, hospital.address))
    if hospital.id in hospitals:
        doubts.add("A hospital is listed again, and its first row was used", line, brief(hospital.name, 40))
    else:
        hospitals[hospital.id] = hospital


def _name_and_address(hospital: Hospital) -> tuple[str, str]:
    return plain_words(hospital.label), plain_words(hospital.address)
