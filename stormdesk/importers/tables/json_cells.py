"""Flattening a nested record, from JSON or XML, into cells."""

import re
from functools import lru_cache
from typing import Any

from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.header_names import LIKELY, SURE, name_score, vocabulary
from stormdesk.importers.tables.limits import check_cells_added

FlatRow = dict[str, str]  # a nested key is written with dots: "location.address"
OWN_TEXT = "#text"  # the key for the text of an XML element that has attributes or children too
WRAPPERS = ("properties", "attributes", "fields", "_source")  # these add nothing to the keys inside them
_BARE_VALUES = (OWN_TEXT, "timestamp")  # within an object, these hold the value of the object itself
_INVOLVED = ("person", "people", "personnel", "patient", "subject", "party", "partie", "disposition")
_OF_A_CAR = re.compile(r"plate|licen[sc]e|\bvin\b|\bmake\b", re.IGNORECASE)
_OF_A_UNIT = re.compile(r"unit|sign|dispatch|station", re.IGNORECASE)
_LOG = re.compile(r"(?:logs?|history|statuses|timeline)$", re.IGNORECASE)
_OUR_SERVICES = ("fire", "ems")  # the better first


def flat_rows(record: dict[str, Any]) -> list[FlatRow]:
    """One row, or one for each unit where the record has a list of units with their own times."""
    row: FlatRow = {}
    units: list[FlatRow] = []
    _flatten(record, "", row, units)
    check_cells_added(len(row) * len(units))
    return [row | unit for unit in units] or [row]


@lru_cache(maxsize=4096)
def means_units(key: str) -> bool:
    return name_score(key, vocabulary().calls["unit"]) >= LIKELY


@lru_cache(maxsize=4096)
def means_notes(key: str) -> bool:
    notes = vocabulary().calls["notes"]
    return max(name_score(key, notes), name_score(key.removesuffix("s"), notes)) >= SURE


def _flatten(record: dict[str, Any], prefix: str, row: FlatRow, units: list[FlatRow]) -> None:
    """Adds the record's values to `row`, and a row for each of its units to `units`."""
    is_map_feature = record.get("type") == "Feature"
    for name, value in record.items():
        key = prefix + text_of(name)
        if isinstance(value, str):
            if prefix and name in _BARE_VALUES and (name == OWN_TEXT or prefix.count(".") > 1):
                row[prefix.removesuffix(".")] = text_of(value)
            elif not (is_map_feature and name in ("type", "id")):  # those are GeoJSON's own, not the call's
                row[key] = text_of(value)
        elif value and _is_beside_the_call(name, value):
            row[f"{key} involved"] = text_of(value)
        elif isinstance(value, dict) and ("geometries" in value or isinstance(value.get("coordinates"), list)):
            row.update(zip((f"{key}.longitude", f"{key}.latitude"), map(text_of, _position(value)), strict=False))
        elif isinstance(value, dict) and _is_a_lone_unit(prefix, name):
            _flatten_list(name, [value], key, row, units)
        elif isinstance(value, dict):
            inner_prefix = prefix if name in WRAPPERS else f"{key}."
            _flatten(value, inner_prefix, row, units)
        elif isinstance(value, list):
            _flatten_list(name, value, key, row, units)
        elif value is not None or not is_map_feature:
            row[key] = text_of(value)


def _is_beside_the_call(name: str, value: Any) -> bool:
    """People and cars that were involved make one cell, or a witness's address could be taken for the call's."""
    if isinstance(value, dict):
        return name.lower().endswith("s") and name.lower()[:-1] in _INVOLVED
    if not isinstance(value, list):
        return False
    keys = " ".join(" ".join(item) for item in value if isinstance(item, dict))
    are_cars = bool(_OF_A_CAR.search(keys)) and not _OF_A_UNIT.search(keys)
    return are_cars or name.lower().removesuffix("s") in _INVOLVED


def _is_a_lone_unit(prefix: str, name: str) -> bool:
    """JSON that was made from XML has "Units": {"Unit": [...]} for several units, and no list for one."""
    return bool(prefix) and means_units(name) and means_units(prefix.removesuffix(".").rpartition(".")[2])


def _position(geometry: Any) -> list[Any]:
    """A shape's longitude and latitude: those of its point if it has one, or else of its first corner."""
    if not isinstance(geometry, dict):
        return []
    parts = geometry.get("geometries")
    if isinstance(parts, list) and parts:
        points = [part for part in parts if isinstance(part, dict) and part.get("type") == "Point"]
        return _position((points or parts)[0])
    position = geometry.get("coordinates")
    if not isinstance(position, list):
        return []
    while position and isinstance(position[0], list):
        position = position[0]
    return list(position)


def _flatten_list(name: str, items: list[Any], key: str, row: FlatRow, units: list[FlatRow]) -> None:
    objects = [item for item in items if isinstance(item, dict)]
    if means_units(name):
        row[key] = ", ".join(text_of(unit) for unit in items if unit and not isinstance(unit, dict))
        units += [_unit_row(unit, key) for unit in objects]
    elif means_notes(name):
        row[key] = "\n".join(filter(None, map(_remark, items)))
    elif _LOG.search(name):
        row[key] = text_of(items)
        row.update(_times_by_status(objects, key))
    else:
        row[key] = text_of(items)
        if objects:
            row.update(_main_item(objects, key))


def _remark(item: Any) -> str:
    """The words of a remark, without its author and its time."""
    if isinstance(item, dict):
        notes = vocabulary().calls["notes"]
        words = [value for key, value in item.items() if key == OWN_TEXT or name_score(key, notes) >= LIKELY]
        return text_of(words or item)
    return text_of(item)


def _times_by_status(log: list[dict[str, Any]], key: str) -> FlatRow:
    """A log of changes gives a column for each status, with the first time that it is listed."""
    times: FlatRow = {}
    for change in log:
        texts = {name.lower(): text_of(value) for name, value in change.items() if isinstance(value, str)}
        status = next((text for name, text in texts.items() if name.endswith("status")), "")
        time = next((text for name, text in texts.items() if "time" in name), "")
        if status and time:
            times.setdefault(f"{key}.{status}", time)
    return times


def _main_item(objects: list[dict[str, Any]], key: str) -> FlatRow:
    """CAD lists a call once for each service on it. The fire service's item is taken, with the types of them all."""
    items = []
    for each in objects:
        cells: FlatRow = {}
        _flatten(each, f"{key}.", cells, [])
        items.append(cells)
    main = max(items, key=_services_named)
    for column in main:
        if len(items) > 1 and name_score(column.rpartition(".")[2], vocabulary().calls["nature"]) >= SURE:
            types = dict.fromkeys(cells.get(column, "") for cells in (main, *items))
            main[column] = " / ".join(filter(None, types))
    return main


def _services_named(cells: FlatRow) -> list[bool]:
    values = {value.lower() for value in cells.values()}
    return [service in values for service in _OUR_SERVICES]


def _unit_row(unit: dict[str, Any], list_key: str) -> FlatRow:
    """The unit's name goes under the key of its list, and the rest under "unit."."""
    cells: FlatRow = {}
    _flatten(unit, "", cells, [])
    name_key = max(cells, key=_unit_name_score, default="")
    return {list_key if key == name_key else f"unit.{key}": text for key, text in cells.items()}


def _unit_name_score(key: str) -> float:
    if key == OWN_TEXT:
        return SURE
    return name_score(key, vocabulary().units["name"])


def text_of(value: Any) -> str:
    """Any JSON value as the text of one cell."""
    if isinstance(value, str):
        if not value.isascii():
            value = value.encode(errors="replace").decode()  # JSON can hold half of a surrogate pair
        return tidy(value)
    if isinstance(value, list):
        are_numbers = all(isinstance(item, str) and re.fullmatch(r"-?[\d.]+", item) for item in value)
        separator = ", " if are_numbers else "\n"
        return separator.join(filter(None, map(text_of, value)))
    if isinstance(value, dict):
        return " ".join(filter(None, map(text_of, value.values())))
    if value is None:
        return ""
    return str(value).lower()
