"""Flattening a nested JSON record into cells."""

import re
from typing import Any

from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.header_names import LIKELY, name_score, vocabulary

FlatRow = dict[str, str]  # a nested key is written with dots: "location.address"
_WRAPPERS = ("properties", "attributes", "fields", "_source")  # these add nothing to the keys inside them


def flat_rows(record: dict[str, Any]) -> list[FlatRow]:
    """One row, or one for each unit where the record has a list of units with their own times."""
    row: FlatRow = {}
    units: list[FlatRow] = []
    _flatten(record, "", row, units)
    return [row | unit for unit in units] or [row]


def _flatten(record: dict[str, Any], prefix: str, row: FlatRow, units: list[FlatRow]) -> None:
    """Adds the record's values to `row`, and a row for each of its units to `units`."""
    is_map_feature = record.get("type") == "Feature"
    for name, value in record.items():
        key = prefix + text_of(name)
        if isinstance(value, str):
            if not (is_map_feature and name in ("type", "id")):  # those are GeoJSON's own, not the call's
                row[key] = text_of(value)
        elif isinstance(value, dict) and isinstance(value.get("coordinates"), list):
            row.update(zip((f"{key}.longitude", f"{key}.latitude"), map(text_of, value["coordinates"]), strict=False))
        elif isinstance(value, dict):
            inner_prefix = prefix if name in _WRAPPERS else f"{key}."
            _flatten(value, inner_prefix, row, units)
        elif isinstance(value, list) and name_score(name, vocabulary().calls["unit"]) >= LIKELY:
            row[key] = ", ".join(text_of(unit) for unit in value if unit and not isinstance(unit, dict))
            units += [_unit_row(unit, key) for unit in value if isinstance(unit, dict)]
        elif value is not None or not is_map_feature:
            row[key] = text_of(value)


def _unit_row(unit: dict[str, Any], list_key: str) -> FlatRow:
    """The unit's name goes under the key of its list, and the rest under "unit."."""
    cells: FlatRow = {}
    _flatten(unit, "", cells, [])
    name_key = max(cells, key=lambda key: name_score(key, vocabulary().units["name"]), default="")
    return {list_key if key == name_key else f"unit.{key}": text for key, text in cells.items()}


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
