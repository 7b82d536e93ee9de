"""Reading a table as a roster of units."""

import re
from collections.abc import Mapping
from dataclasses import replace

from stormdesk.importers.calls.columns import guess_call_columns
from stormdesk.importers.lists.equipment import EQUIPMENT_FIELDS, EquipmentReader, equipment_score
from stormdesk.importers.lists.places import ListPlaces, is_degrees
from stormdesk.importers.lists.recipients import RECIPIENT_FIELDS, email_in, mobile_in, recipient_score
from stormdesk.importers.looks import is_moment, is_phone
from stormdesk.importers.reading import Doubts, Reading, Skipped
from stormdesk.importers.tables.cells import as_identifier, point_in, value_or_blank, yes_or_no
from stormdesk.importers.tables.columns import (
    A_FEW,
    HALF,
    MOST,
    NEARLY_ALL,
    ColumnSample,
    checked_mapping,
    column_places,
    column_samples,
    empty_column_score,
    in_field_order,
    missing_column,
)
from stormdesk.importers.tables.grid import Table, TextRow, is_stamp, with_cells
from stormdesk.importers.tables.header_names import LIKELY, SURE, name_score, squashed, vocabulary, word_finder
from stormdesk.importers.weighing import best_columns
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief
from stormdesk.model.records import UnitRecord
from stormdesk.model.region.places import Point
from stormdesk.model.units.crew import MOST_IN_A_CREW

UNIT_FIELDS = {
    "name": "Unit",
    "type": "Type",
    "station": "Station",
    "lat": "Latitude",
    "lon": "Longitude",
    "point": "Coordinates",
    "status": "In service",
    "crew": "Usual crew",
    **RECIPIENT_FIELDS,
    "rate": "Hourly rate",
    "cost_code": "Cost code",
    **EQUIPMENT_FIELDS,
}
_CALL_SIGN = re.compile(
    r"(?:[^\W\d]+[ -]?){1,3}\d{1,4}(?:-?\d{1,2}|[^\W\d]{1,2}\d?)?"  # E1, Engine 12-2, Medic 4A
    r"|\d{1,3}-?[^\W\d]{1,8}-?\d{0,3}"  # 12E, 3-Truck-1
)
_STATION = re.compile(r"(station|stn|sta)\b", re.IGNORECASE)
_RATE = re.compile(
    r"(?i)\$? ?(?P<dollars>(?:[0-9]{1,2},[0-9]{3}|[0-9]{1,5})(?:\.[0-9]+)?)"
    r"(?: ?(?:usd|dollars))?(?: ?(?:/|per|an) ?(?:h|hr|hour)\.?)?"
)
_LONGEST_NAME = 40
_MOST_WORDS_IN_A_NAME = 4
_ROWS_SEARCHED_FOR_A_UNIT = 5  # the rows above the first unit of a bare list are its title
_MOST_COLUMNS_OF_A_PLAIN_ROSTER = 6
_FIELDS_OF_A_CALL = {"received", "nature", "address"}


def guess_unit_columns(table: Table) -> dict[str, str]:
    return _find_columns(table, {})


def read_roster(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[UnitRecord]:
    """`read_units`, but it refuses an export of calls, which also has a column of units."""
    if not mapping and guess_call_columns(table).keys() >= _FIELDS_OF_A_CALL:
        raise Refusal("This is an export of calls, not a roster. Importing it as calls lists its units too.")
    return read_units(table, mapping=mapping)


def read_units(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[UnitRecord]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    if not table.headed and not mapping:
        table = _as_bare_list(table)
    used = _find_columns(table, _chosen_columns(table, mapping or {}))
    if table.headers and "name" not in used:
        raise missing_column("a roster", "the units' names", table)

    places = column_places(table, used)
    units: dict[str, UnitRecord] = {}
    skipped = list(table.skipped)
    doubts = Doubts()
    equipment = EquipmentReader(table, used, doubts)
    points = ListPlaces(table, used, doubts)
    for place, row in enumerate(table.rows):
        unit = equipment.with_equipment(_unit(row, places, points.of(place), used.get("status", ""), doubts), row)
        if not unit.name:
            skipped.append(Skipped(row.line, with_cells("it names no unit", row)))
        elif len(unit.name) > _LONGEST_NAME:
            skipped.append(Skipped(row.line, f'"{brief(unit.name)}" is too long to be a unit\'s name'))
        elif key_of(unit.name) in units:
            doubts.add("A unit is listed again, and its first row was used", row.line, unit.name)
        else:
            units[key_of(unit.name)] = unit
    warnings = [*table.warnings, *equipment.warnings, *doubts.sentences()]
    return Reading(list(units.values()), table.row_count, used, skipped, warnings)


def _chosen_columns(table: Table, mapping: Mapping[str, str]) -> dict[str, str]:
    """A person may call the field "name" by its label, "unit"."""
    respelled = {"name" if squashed(field) == "unit" else field: column for field, column in mapping.items()}
    return checked_mapping(respelled, UNIT_FIELDS, table.headers)


def _as_bare_list(table: Table) -> Table:
    """A list with no header may run along one line, and may have a title, which only its words tell from a unit."""
    rows = table.rows
    if len(rows) == 1 and all(_CALL_SIGN.fullmatch(cell) and not _STATION.match(cell) for cell in rows[0].cells):
        one_to_a_row = [TextRow(rows[0].line, [cell]) for cell in rows[0].cells]
        return replace(table, headers=table.headers[:1], rows=one_to_a_row)
    if len(table.headers) > 1:
        return table
    first_rows = enumerate(rows[:_ROWS_SEARCHED_FOR_A_UNIT])
    start = next((place for place, row in first_rows if _looks_like_a_unit(row.cells[0])), 0)
    titles = (f'Line {row.line} was taken for a title, not a unit: "{brief(row.cells[0])}".' for row in rows[:start])
    return replace(table, rows=rows[start:], warnings=(*table.warnings, *titles))


def _looks_like_a_unit(text: str) -> bool:
    """True of "E1", "12" and "North Engine", but not of a title such as "Our Engines" or "Roster 2024"."""
    if re.search(r" 20\d\d$", text):
        return False
    if _CALL_SIGN.fullmatch(text) or text.isdecimal():
        return True
    last_word = text.rpartition(" ")[2]
    return bool(word_finder("unit_type").fullmatch(last_word)) and not last_word.lower().endswith("s")


def _find_columns(table: Table, chosen: Mapping[str, str]) -> dict[str, str]:
    columns = column_samples(table).values()
    scores = {(field, column.header): _score(field, column, table) for field in UNIT_FIELDS for column in columns}
    mapping = best_columns(scores, chosen)
    if not (mapping.get("lat") and mapping.get("lon")):  # one is of no use without the other
        mapping |= {field: "" for field in ("lat", "lon") if field not in chosen}
    return in_field_order(mapping, UNIT_FIELDS)


def _score(field: str, column: ColumnSample, table: Table) -> float:
    """A column whose header says nothing scores 25 or less, so that it loses to any whose header names the field."""
    if field in EQUIPMENT_FIELDS:
        if table.headed:
            return equipment_score(field, column)
        return 0
    if field in RECIPIENT_FIELDS:
        return recipient_score(field, column, headed=table.headed)
    header_score = 0.0
    if table.headed:
        header_score = name_score(column.header, vocabulary().units[field])
    if not column.values:
        if header_score >= LIKELY:
            return empty_column_score(header_score)
        return 0
    if field in ("name", "type", "station", "status") and column.share(_is_about_something_else) > MOST:
        return 0
    match field:
        case "name":
            return _name_score(column, header_score, table)
        case "type":
            return _type_score(column, header_score)
        case "station" if not header_score:
            if column.share(_STATION.match) > MOST:
                return 25
            return 0
        case "crew":
            return header_score if column.share(_crew_size) > HALF else 0
        case "rate" if header_score < SURE:
            are_rates = column.share(lambda value: rate_in(value) is not None) > HALF
            return header_score if are_rates else 0
        case "lat" | "lon":
            if column.share(is_degrees) > A_FEW:
                return header_score
            return 0
        case "point":
            if column.share(point_in) > HALF:
                return header_score + 10
            return 0
    return header_score


def _name_score(column: ColumnSample, header_score: float, table: Table) -> float:
    """All sorts of lists have a "Name" or an "ID", so such a column needs call signs, or a table of little else."""
    if column.share(_could_be_a_name) < HALF:
        return 0
    call_signs = column.share(lambda value: _CALL_SIGN.fullmatch(value) and not is_stamp(value))
    seldom_repeats = column.variety > NEARLY_ALL
    if header_score >= SURE or (header_score and _is_plainly_a_roster(table)):
        return header_score + 40 * call_signs + 20 * column.variety
    if call_signs >= HALF and (header_score or seldom_repeats):
        return header_score + 20 * call_signs + 5 * column.variety
    if column.header == table.headers[0] and seldom_repeats and column.share(_looks_like_a_unit) >= HALF:
        return 22  # just enough to keep the column from being taken for the types
    return 0


def _type_score(column: ColumnSample, header_score: float) -> float:
    types = column.share(lambda value: word_finder("unit_type").search(value) and not re.search(r"\d", value))
    if header_score:
        return header_score * (0.7 + 0.3 * types)
    return 20 * types if types > MOST else 0


def _is_about_something_else(value: str) -> bool:
    """Whether it is a date, a web address or a phone number. Bare digits may be a unit's number."""
    return is_moment(value) or "://" in value or (is_phone(value) and len(re.findall(r"\d+", value)) > 2)


def _could_be_a_name(value: str) -> bool:
    return len(value) <= _LONGEST_NAME and len(value.split()) <= _MOST_WORDS_IN_A_NAME and not is_stamp(value)


def _crew_size(value: str) -> int | None:
    """Of a range, such as "3-4", the larger, so that a PAR asks after the fourth."""
    size = re.fullmatch(r"(?:[0-9]{1,2}\s*(?:-|/|to|or)\s*)?([0-9]{1,2})(?:\.0+)?(?:\s*[^\W\d]+)?", value.strip())
    if size and 0 < int(size[1]) <= MOST_IN_A_CREW:
        return int(size[1])
    return None


def rate_in(value: str) -> float | None:
    """Dollars an hour, of "$1,140.50/hr" and the like. A rate by the day or the mile is none."""
    found = _RATE.fullmatch(value.strip())
    return round(float(found["dollars"].replace(",", "")), 2) if found else None


def _is_plainly_a_roster(table: Table) -> bool:
    """Whether the table has one column, or a few with a type or a station among them."""
    if len(table.headers) == 1:
        return True
    if len(table.headers) > _MOST_COLUMNS_OF_A_PLAIN_ROSTER:
        return False
    names = vocabulary().units
    return any(name_score(header, names[field]) >= LIKELY for header in table.headers for field in ("type", "station"))


def _unit(
    row: TextRow, places: Mapping[str, int], point: Point | None, status_header: str, doubts: Doubts
) -> UnitRecord:
    cells = dict.fromkeys(UNIT_FIELDS, "")
    cells |= {field: value_or_blank(row.cells[place]) for field, place in places.items()}
    in_service = _in_service(key_of(as_identifier(cells["status"])), status_header)
    if in_service is None:
        doubts.add("A status that is not understood was taken as in service", row.line, brief(cells["status"], 30))
    crew = _crew_size(cells["crew"])
    if crew is None and cells["crew"] not in ("", "0"):
        doubts.add("A crew size that is not understood was left out", row.line, brief(cells["crew"], 30))
    rate = rate_in(cells["rate"])
    if rate is None and cells["rate"]:
        doubts.add("A rate that is not dollars an hour was left out", row.line, brief(cells["rate"], 30))
    return UnitRecord(
        name=" ".join(as_identifier(cells["name"]).split()),
        type=cells["type"],
        station=as_identifier(cells["station"]),
        point=point,
        in_service=in_service is not False,
        crew=crew,
        email=email_in(cells["email"], row.line, doubts),
        mobile=mobile_in(cells["mobile"], row.line, doubts),
        rate=rate,
        cost_code=" ".join(as_identifier(cells["cost_code"]).split()),
        line=row.line,
    )


def _in_service(status: str, header: str) -> bool | None:
    """None if the status is not understood. Under a header such as "Out of service", yes means no."""
    answer = yes_or_no(status)
    if answer is not None:
        header_is_negative = word_finder("out_of_service").search(header.replace("_", " "))
        return not answer if header_is_negative else answer
    words = status.replace("_", " ").replace("-", " ")
    if word_finder("out_of_service").search(words):
        return False
    if not status or word_finder("in_service").search(words):
        return True
    return None
