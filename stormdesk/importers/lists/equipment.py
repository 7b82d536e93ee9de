"""What a roster says that each unit carries."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import is_flag, value_or_blank, yes_or_no
from stormdesk.importers.tables.columns import ColumnSample, column_samples
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import name_score, squashed, vocabulary, word_finder
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, some
from stormdesk.model.records import UnitRecord
from stormdesk.model.units.unit import MDC

_ITEMS = {MDC: "Has an MDC", "als": "ALS", "extrication": "Extrication", "rit": "RIT", "hazmat": "HazMat"}
EQUIPMENT_FIELDS = {"equipment": "Equipment", **_ITEMS}
_BETWEEN = re.compile(r"[,;|/\n+&]|\sand\s")
_ALS_TYPE = re.compile(r"(?<!non-)(?<!non )\b(?:als|(?:para)?medic)\b", re.IGNORECASE)


def equipment_score(field: str, column: ColumnSample) -> float:
    by_name = name_score(column.header, vocabulary().units[field])
    if not by_name or not column.values:
        return by_name / 4
    if field != "equipment":
        return by_name * (by_name > 80 or column.share(lambda value: _answer(field, value) is not None) > 0.5)
    # Some rosters head the unit's type, or its call sign, "Capability" or "Equipment".
    known = column.share(lambda value: _ITEMS.keys() & _listed(value).keys() - {"hazmat"})
    types = column.share(lambda value: word_finder("unit_type").search(value) or re.fullmatch(r"\D+\d+", value))
    return 0 if types > 0.6 and known < 0.5 else by_name + 20


def equipment_after(record: UnitRecord, known: tuple[str, ...]) -> tuple[str, ...]:
    """A list of capabilities seldom mentions the computer, so only a "no" takes that away."""
    said = record.equipment
    kept = {each for each in known if not record.lists_all_equipment or each == MDC or each in said}
    has = {each for each in kept | said.keys() if said.get(each) or (each in kept and said.get(each) is None)}
    return known if has == set(known) else tuple(sorted(has))


class EquipmentReader:
    def __init__(self, table: Table, used: Mapping[str, str], doubts: Doubts) -> None:
        self._doubts = doubts
        others = _other_flags(table, used)
        self._list = table.headers.index(used["equipment"]) if "equipment" in used else None
        flags = {_item(header): header for header in others} | {key: used[key] for key in _ITEMS if key in used}
        self._flags = {key: table.headers.index(header) for key, header in flags.items()}
        self.warnings = [f"These columns of yes and no were read as equipment: {some(others, 12)}."] * bool(others)

    def added_to(self, unit: UnitRecord, row: TextRow) -> UnitRecord:
        cell = "" if self._list is None else row.cells[self._list]
        nothing = cell.casefold() == "none" or yes_or_no(cell) is False
        listed = {} if nothing else _listed(cell)
        said: dict[str, bool | None] = {"als": True} if _ALS_TYPE.search(unit.type) else {}
        said |= listed
        for key, place in self._flags.items():
            answer = _answer(key, row.cells[place])
            if answer is None and value_or_blank(row.cells[place]):
                self._doubts.add(
                    "Equipment that is neither yes nor no was left as it is", row.line, brief(row.cells[place], 30)
                )
            said[key] = said.get(key) if answer is None else answer
        return replace(unit, equipment=said, lists_all_equipment=nothing or any(listed.values()))


def _other_flags(table: Table, used: Mapping[str, str]) -> list[str]:
    """A column that names a field is not among them, so that a person can switch it off."""
    fields = vocabulary().units.values()
    return [
        header
        for header, column in column_samples(table).items()
        if table.headed and header not in used.values() and not any(name_score(header, field) for field in fields)
        if column.share(lambda value: is_flag(value) or value in ("x", "X")) == 1
    ]


def _answer(key: str, cell: str) -> bool | None:
    if cell.casefold() == "none" or (key, cell.casefold()) == ("als", "bls"):
        return False
    return True if _item(cell) == key else yes_or_no(cell)


def _listed(cell: str) -> dict[str, bool]:
    items = {}
    for piece in _BETWEEN.split(key_of(value_or_blank(cell).replace("\n", ","))):
        name = re.sub(r"^(?:no|non|not|without)[ -]", "", piece.strip())
        words = [_item(word) for word in name.split()]
        for item in words if set(words) <= _ITEMS.keys() else [_item(name)]:
            items[item] = name == piece.strip()
    return items


def _item(name: str) -> str:
    name = re.sub(r"^has | (?:equipped|capable)$", "", key_of(name).rstrip("?"))
    return next((key for key in _ITEMS if squashed(name) in map(squashed, vocabulary().units[key].names)), name)
