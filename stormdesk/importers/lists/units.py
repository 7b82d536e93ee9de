"""A table as a roster of units."""

import re
from collections.abc import Mapping
from dataclasses import replace

from stormdesk.importers.lists.equipment import EQUIPMENT_FIELDS, EquipmentReader, equipment_score
from stormdesk.importers.reading import Doubts, Reading, Skipped
from stormdesk.importers.tables.cells import as_identifier, degrees_in, point_from, point_in, value_or_blank, yes_or_no
from stormdesk.importers.tables.columns import (
    ColumnSample,
    assign_columns,
    checked_mapping,
    column_samples,
    in_field_order,
    missing_column,
)
from stormdesk.importers.tables.grid import Table, TextRow, is_stamp, with_cells
from stormdesk.importers.tables.header_names import LIKELY, SURE, name_score, squashed, vocabulary, word_finder
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief
from stormdesk.model.records import UnitRecord

UNIT_FIELDS = {
    "name": "Unit",
    "type": "Type",
    "station": "Station",
    "lat": "Latitude",
    "lon": "Longitude",
    "point": "Coordinates",
    "status": "In service",
    **EQUIPMENT_FIELDS,
}
_CALL_SIGN = re.compile(r"(?:[^\W\d]+[ -]?){1,3}\d{1,4}(?:-?\d{1,2}|[^\W\d]{1,2}\d?)?|\d{1,3}-?[^\W\d]{1,8}-?\d{0,3}")
_STATION = re.compile(r"(station|stn|sta)\b", re.IGNORECASE)
_LONGEST_NAME = 40


def guess_unit_columns(table: Table) -> dict[str, str]:
    return _columns(table, {})


def read_units(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[UnitRecord]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    table = table if table.headed or mapping else _as_list(table)
    spelled = {"name" if squashed(field) == "unit" else field: column for field, column in (mapping or {}).items()}
    used = _columns(table, checked_mapping(spelled, UNIT_FIELDS, table.headers))
    if table.headers and "name" not in used:
        raise missing_column("a roster", "the units' names", table)
    at = {field: table.headers.index(header) for field, header in used.items()}
    units: dict[str, UnitRecord] = {}
    skipped, doubts = list(table.skipped), Doubts()
    equipment = EquipmentReader(table, used, doubts)
    for row in table.rows:
        unit = equipment.added_to(_unit(row, at, used.get("status", ""), doubts), row)
        if fault := _fault(unit, row):
            skipped.append(Skipped(row.line, fault))
        elif units.setdefault(key_of(unit.name), unit) is not unit:
            doubts.add("A unit is listed again, and its first row was used", row.line, unit.name)
    rows = len(table.rows) + len(table.skipped)
    return Reading(
        list(units.values()), rows, used, skipped, [*table.warnings, *equipment.warnings, *doubts.sentences()]
    )


def _as_list(table: Table) -> Table:
    """A bare list may run along one line, and may have a title, which only its words tell from a unit."""
    rows = table.rows
    if len(rows) == 1 and all(_CALL_SIGN.fullmatch(cell) and not _STATION.match(cell) for cell in rows[0].cells):
        return replace(table, headers=table.headers[:1], rows=[TextRow(rows[0].line, [cell]) for cell in rows[0].cells])
    if len(table.headers) > 1:
        return table
    start = next((place for place, row in enumerate(rows[:5]) if _is_unit(row.cells[0])), 0)
    titles = (f'Line {row.line} was taken for a title, not a unit: "{brief(row.cells[0])}".' for row in rows[:start])
    return replace(table, rows=rows[start:], warnings=(*table.warnings, *titles))


def _is_unit(text: str) -> bool:
    kind = word_finder("unit_type").fullmatch(text.rpartition(" ")[2]) and not text.lower().endswith("s")
    return bool(kind or _CALL_SIGN.fullmatch(text) or text.isdecimal()) and not re.search(r" 20\d\d$", text)


def _columns(table: Table, chosen: Mapping[str, str]) -> dict[str, str]:
    columns = column_samples(table).values()
    scores = {(field, column.header): _score(field, column, table) for field in UNIT_FIELDS for column in columns}
    mapping = assign_columns(scores, chosen)
    if not (mapping.get("lat") and mapping.get("lon")):
        mapping |= {field: "" for field in ("lat", "lon") if field not in chosen}
    return in_field_order(mapping, UNIT_FIELDS)


def _score(field: str, column: ColumnSample, table: Table) -> float:
    if field in EQUIPMENT_FIELDS:
        return equipment_score(field, column) if table.headed else 0
    by_name = name_score(column.header, vocabulary().units[field]) if table.headed else 0
    if not column.values:
        return by_name / 4 if by_name >= LIKELY else 0
    match field:
        case "name":
            return _name_score(column, by_name, table)
        case "type":
            kinds = column.share(lambda value: word_finder("unit_type").search(value) and not re.search(r"\d", value))
            return by_name * (0.7 + 0.3 * kinds) if by_name else 20 * kinds * (kinds > 0.6)
        case "station":
            return by_name or 25 * (column.share(_STATION.match) > 0.6)
        case "lat" | "lon":
            return by_name * (column.share(lambda value: 0 < abs(degrees_in(value) or 0) <= 180) > 0.1)
        case "point":
            return (by_name + 10) * (column.share(point_in) > 0.5)
    return by_name


def _name_score(column: ColumnSample, by_name: float, table: Table) -> float:
    """All sorts of lists have a "Name" or "ID", so with those it takes call signs, or a table of little else."""
    signs = column.share(lambda value: _CALL_SIGN.fullmatch(value) and not is_stamp(value))
    short = column.share(lambda value: len(value) <= _LONGEST_NAME and len(value.split()) <= 4 and not is_stamp(value))
    if short < 0.5:
        return 0
    fields = vocabulary().units
    typed = any(name_score(h, fields[field]) >= LIKELY for h in table.headers for field in ("type", "station"))
    if by_name >= SURE or (by_name and (len(table.headers) == 1 or (typed and len(table.headers) <= 6))):
        return by_name + 40 * signs + 20 * column.variety
    if signs >= 0.5 and (by_name or column.variety > 0.8):
        return by_name + 20 * signs + 5 * column.variety
    return 22 * (column.header == table.headers[0] and column.variety > 0.8 and column.share(_is_unit) >= 0.5)


def _unit(row: TextRow, at: Mapping[str, int], status_header: str, doubts: Doubts) -> UnitRecord:
    said = dict.fromkeys(UNIT_FIELDS, "") | {field: value_or_blank(row.cells[place]) for field, place in at.items()}
    in_service = _in_service(key_of(as_identifier(said["status"])), status_header)
    if in_service is None:
        doubts.add("A status that is not understood was taken as in service", row.line, brief(said["status"], 30))
    return UnitRecord(
        name=" ".join(as_identifier(said["name"]).split()),
        type=said["type"],
        station=as_identifier(said["station"]),
        point=point_from(said["lat"], said["lon"]) or point_in(said["point"]),
        in_service=in_service is not False,
        line=row.line,
    )


def _in_service(status: str, header: str) -> bool | None:
    if (answer := yes_or_no(status)) is not None:
        return answer != bool(word_finder("out_of_service").search(header.replace("_", " ")))
    if word_finder("out_of_service").search(status.replace("_", " ").replace("-", " ")):
        return False
    return True if not status or word_finder("in_service").search(status.replace("_", " ").replace("-", " ")) else None


def _fault(unit: UnitRecord, row: TextRow) -> str:
    if not unit.name:
        return with_cells("it names no unit", row)
    if len(unit.name) > _LONGEST_NAME:
        return f'"{brief(unit.name)}" is too long to be a unit\'s name'
    return ""
