"""A nested JSON record as flat cells."""

import re
from typing import Any

from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.header_names import LIKELY, name_score, vocabulary

Flat = dict[str, str]
_WRAPPERS = ("properties", "attributes", "fields", "_source")


def flat_rows(item: dict[str, Any]) -> list[Flat]:
    """One row, or one for each unit where the record has a list of units with their own times."""
    flat: Flat = {}
    units: list[Flat] = []
    _flatten(item, "", flat, units)
    return [flat | unit for unit in units] or [flat]


def _flatten(item: dict[str, Any], prefix: str, flat: Flat, units: list[Flat]) -> None:
    feature = item.get("type") == "Feature"
    for name, value in item.items():
        key = prefix + text_of(name)
        if isinstance(value, str):
            if not (feature and name in ("type", "id")):
                flat[key] = text_of(value)
        elif isinstance(value, dict) and isinstance(pair := value.get("coordinates"), list):
            flat.update(zip((f"{key}.longitude", f"{key}.latitude"), map(text_of, pair), strict=False))
        elif isinstance(value, dict):
            _flatten(value, prefix if name in _WRAPPERS else f"{key}.", flat, units)
        elif isinstance(value, list) and name_score(name, vocabulary().calls["unit"]) >= LIKELY:
            _add_units(value, key, flat, units)
        elif value is not None or not feature:
            flat[key] = text_of(value)


def _add_units(listed: list[Any], key: str, flat: Flat, units: list[Flat]) -> None:
    flat[key] = ", ".join(text_of(each) for each in listed if each and not isinstance(each, dict))
    for each in (each for each in listed if isinstance(each, dict)):
        unit: Flat = {}
        _flatten(each, "", unit, [])
        name = max(unit, key=lambda field: name_score(field, vocabulary().units["name"]), default="")
        units.append({key if field == name else f"unit.{field}": value for field, value in unit.items()})


def text_of(value: Any) -> str:
    if isinstance(value, str):
        return tidy(value if value.isascii() else value.encode(errors="replace").decode())
    if isinstance(value, list):
        numbers = all(isinstance(each, str) and re.fullmatch(r"-?[\d.]+", each) for each in value)
        return (", " if numbers else "\n").join(filter(None, map(text_of, value)))
    if isinstance(value, dict):
        return " ".join(filter(None, map(text_of, value.values())))
    return "" if value is None else str(value).lower()
