"""Reading a table as a list of hospitals."""

import re
from collections.abc import Mapping
from dataclasses import replace as with_fields

from msgspec.structs import replace

from stormdesk.importers.hospitals.columns import HOSPITAL_FIELDS, HospitalColumns, may_be_hand_made, prepared
from stormdesk.importers.hospitals.glossary import glossary_finder, plain_words
from stormdesk.importers.hospitals.matching import id_from_name
from stormdesk.importers.hospitals.rows import HospitalRow, Sheet
from stormdesk.importers.hospitals.split_fields import SplitFields
from stormdesk.importers.hospitals.standing import Company, has_every_kind, is_like_a_hospitals, share_of_other_places
from stormdesk.importers.lists.places import ListPlaces
from stormdesk.importers.reading import Doubts, Reading
from stormdesk.importers.tables.cells import as_identifier
from stormdesk.importers.tables.columns import SOME, missing_column
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.list_columns import cell_reader, nameless_row
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import meters_between

OWN_ID_HEADING = "StormDesk id"  # heads the ids in a list that Set-up saved
_RING_HEADING = re.compile(r"(?:ring|tier) (?P<ring>\d\d?)\b")
_AN_AGENCYS_FIELDS = {"ring", "immediate", "delayed", "minor", "ed_phone"}  # No public list has these.
_A_HOSPITALS_FIELDS = {"trauma", "child_trauma", "burns", "helipad", "emergency"}
_MOST_UNUSED_COLUMNS = 3  # of a hand-made list: a ZIP code, a radio channel and notes
_MOST_PLAIN_ROWS = 40
_FEW_OTHER_PLACES = 0.1  # With a greater share, a list is one of health facilities in general.
_NAMES_JUDGED = 500
_ONE_CAMPUS_METERS = 1000


def guess_hospital_columns(table: Table) -> dict[str, str]:
    return HospitalColumns(prepared(table), None).used


def read_hospitals(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Hospital]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    table = prepared(table)
    columns = HospitalColumns(table, mapping)
    used = columns.used
    if table.headers and "name" not in used:
        raise missing_column("a list of hospitals", "their names", table)

    ringed = _rows_with_rings(table.rows)
    sites = with_fields(table, rows=[row for row, _ in ringed])
    rows = _cells_by_field(sites, columns)
    doubts = Doubts()
    places = ListPlaces(sites, used, doubts)
    names = [cells["name"] for cells in rows]
    sheet = Sheet(used, _company(sites, used, names), doubts)

    hospitals: dict[str, Hospital] = {}
    skipped = list(table.skipped)
    for place, ((row, heading_ring), cells) in enumerate(zip(ringed, rows, strict=True)):
        cells["ring"] = cells["ring"] or heading_ring
        if cells["name"]:
            _add(hospitals, HospitalRow(cells, row.line, sheet).hospital(places.of(place)), row.line, doubts)
        else:
            skipped.append(nameless_row(row, "hospital"))
    warnings = [*table.warnings, *columns.warnings(), *doubts.sentences()]
    return Reading(list(hospitals.values()), table.row_count, used, skipped, warnings)


def _cells_by_field(table: Table, columns: HospitalColumns) -> list[dict[str, str]]:
    """Each row's cells, with the values that only the whole column makes clear put into plain words."""
    used = columns.used
    rows = list(map(cell_reader(table, HOSPITAL_FIELDS, used), table.rows))
    split = SplitFields(table, used)
    for row, cells in zip(table.rows, rows, strict=True):
        split.complete(cells, row)
    for field in ("trauma", "child_trauma"):
        if field in used and _is_ones_and_zeros(used[field], [cells[field] for cells in rows]):
            for cells in rows:
                cells[field] = {"1": "yes", "0": "no"}.get(as_identifier(cells[field]), "")
    if "emergency" in used:  # Here "None" is an answer, and not a blank.
        column = table.headers.index(used["emergency"])
        for row, cells in zip(table.rows, rows, strict=True):
            if row.cells[column].casefold() == "none":
                cells["emergency"] = "no"
    return rows


def _is_ones_and_zeros(header: str, cells: list[str]) -> bool:
    """Whether the 1 in a column of trauma centers means yes, and not Level I."""
    values = [as_identifier(cell) for cell in cells if cell]
    if not set(values) <= {"0", "1"} or re.search("level|lvl", header, re.IGNORECASE):
        return False
    return "0" in values or len(values) > 2


def _company(table: Table, used: Mapping[str, str], names: list[str]) -> Company:
    if used.get("id") == OWN_ID_HEADING:
        return Company(is_of_hospitals=True, is_the_agencys=True, is_saved=True)
    judged = names[:: len(names) // _NAMES_JUDGED + 1]
    other_places = share_of_other_places(judged)
    is_of_every_kind = has_every_kind(judged)
    is_of_hospitals = other_places <= _FEW_OTHER_PLACES
    if not may_be_hand_made(table):
        return Company(is_of_hospitals, is_of_every_kind=is_of_every_kind)
    if is_of_every_kind and not used.keys() & _AN_AGENCYS_FIELDS:
        return Company(is_of_hospitals, is_of_every_kind=True)
    says_so = used.keys() & _AN_AGENCYS_FIELDS or glossary_finder("receiving").search(plain_words(used.get("name", "")))
    if says_so and other_places <= SOME:
        return Company(is_of_hospitals=True, is_the_agencys=True)
    return Company(is_of_hospitals, is_the_agencys=is_of_hospitals and _is_a_plain_sheet(table, used, names))


def _is_a_plain_sheet(table: Table, used: Mapping[str, str], names: list[str]) -> bool:
    """Whether it is short, has little but our own fields, and is plainly about hospitals."""
    if "type" in used or len(names) > _MOST_PLAIN_ROWS or len(table.headers) - len(used) > _MOST_UNUSED_COLUMNS:
        return False
    return bool(used.keys() & _A_HOSPITALS_FIELDS) or sum(map(is_like_a_hospitals, names)) >= len(names) * SOME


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
    elif first and first.point and hospital.point and meters_between(first.point, hospital.point) > _ONE_CAMPUS_METERS:
        hospital = replace(hospital, id=id_from_name(hospital, str(hospital.point)))  # a chain's name for every site
    first = hospitals.get(hospital.id)
    if first is None:
        hospitals[hospital.id] = hospital
    elif hospital.receives and not first.receives and first.why != "closed":
        # A register has a row for each license, such as a hospital's and its clinic's.
        doubts.add("A site is listed again, and its row as a hospital was used", line, brief(hospital.name, 40))
        hospitals[hospital.id] = hospital
    elif first.children_only and not hospital.children_only:  # A list of trauma centers has a row for each age group.
        hospitals[hospital.id] = replace(hospital, child_trauma=hospital.child_trauma or first.child_trauma)
    elif hospital.children_only and not first.children_only:
        hospitals[hospital.id] = replace(first, child_trauma=first.child_trauma or hospital.child_trauma)
    else:
        doubts.add("A hospital is listed again, and its first row was used", line, brief(hospital.name, 40))


def _name_and_address(hospital: Hospital) -> tuple[str, str]:
    return plain_words(hospital.label), plain_words(hospital.address)
