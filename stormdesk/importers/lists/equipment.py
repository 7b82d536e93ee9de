"""Reading what a roster says that each unit carries, from one column that lists it or from columns of yes and no."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import is_flag, value_or_blank, yes_or_no
from stormdesk.importers.tables.columns import (
    HALF,
    MOST,
    ColumnSample,
    column_places,
    column_samples,
    empty_column_score,
)
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import SURE, name_score, squashed, vocabulary, word_finder
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, some
from stormdesk.model.records import UnitRecord
from stormdesk.model.units.unit import MDC

_KNOWN_ITEMS = {MDC: "Has an MDC", "als": "ALS", "extrication": "Extrication", "rit": "RIT", "hazmat": "HazMat"}
EQUIPMENT_FIELDS = {"equipment": "Equipment", **_KNOWN_ITEMS}
_BETWEEN_ITEMS = re.compile(r"[,;|/\n+&]|\sand\s")
_NEGATION = re.compile(r"^(?:no|non|not|without)[ -]")
_ALS_TYPE = re.compile(r"(?<!non-)(?<!non )\b(?:als|(?:para)?medic)\b", re.IGNORECASE)
_LIST_BONUS = 20  # so that a column that does list equipment is not taken for the types


def equipment_score(field: str, column: ColumnSample) -> float:
    """The score of a column for one of EQUIPMENT_FIELDS."""
    header_score = name_score(column.header, vocabulary().units[field])
    if not header_score or not column.values:
        return empty_column_score(header_score)
    if field == "equipment":
        if _holds_types_or_signs(column):
            return 0
        return header_score + _LIST_BONUS
    if header_score > SURE or column.share(lambda value: _has_item(field, value) is not None) > HALF:
        return header_score
    return 0


def _holds_types_or_signs(column: ColumnSample) -> bool:
    """Some rosters put the unit's type, or its call sign, under "Capability" or "Equipment"."""
    telling_items = _KNOWN_ITEMS.keys() - {"hazmat"}  # HazMat is a type of unit too
    items = column.share(lambda value: telling_items & _listed_items(value).keys())
    types = column.share(lambda value: word_finder("unit_type").search(value) or re.fullmatch(r"\D+\d+", value))
    return types > MOST and items < HALF


def equipment_after(record: UnitRecord, before: tuple[str, ...]) -> tuple[str, ...]:
    """A unit's equipment once its row has been imported."""
    after = {item for item, has in record.equipment.items() if has}
    for item in before:
        if item in record.equipment:
            keeps = record.equipment[item] is not False
        else:
            # A list of capabilities seldom mentions the computer, so only a "no" takes that away.
            keeps = item == MDC or not record.lists_all_equipment
        if keeps:
            after.add(item)
    if after == set(before):
        return before
    return tuple(sorted(after))


class EquipmentReader:
    """The reader of a roster's equipment columns."""

    def __init__(self, table: Table, used: Mapping[str, str], doubts: Doubts) -> None:
        self._doubts = doubts
        self._list_place = column_places(table, used).get("equipment")
        other_headers = _other_flag_columns(table, used)
        flag_headers = {_item_named(header): header for header in other_headers}
        flag_headers |= {item: used[item] for item in _KNOWN_ITEMS if item in used}
        self._flag_places = {item: table.headers.index(header) for item, header in flag_headers.items()}
        self.warnings: list[str] = []
        if other_headers:
            self.warnings.append(f"These columns of yes and no were read as equipment: {some(other_headers, 12)}.")

    def with_equipment(self, unit: UnitRecord, row: TextRow) -> UnitRecord:
        list_cell = "" if self._list_place is None else row.cells[self._list_place]
        has_nothing = list_cell.casefold() == "none" or yes_or_no(list_cell) is False
        listed = {} if has_nothing else _listed_items(list_cell)

        equipment: dict[str, bool | None] = {}
        if _ALS_TYPE.search(unit.type):
            equipment["als"] = True
        equipment |= listed
        for item, place in self._flag_places.items():
            cell = row.cells[place]
            answer = _has_item(item, cell)
            if answer is not None:
                equipment[item] = answer
                continue
            equipment.setdefault(item, None)
            if value_or_blank(cell):
                self._doubts.add("Equipment that is neither yes nor no was left as it is", row.line, brief(cell, 30))
        return replace(unit, equipment=equipment, lists_all_equipment=has_nothing or any(listed.values()))


def _other_flag_columns(table: Table, used: Mapping[str, str]) -> list[str]:
    """The headers of the other columns of yes and no, such as "Boat"."""
    if not table.headed:
        return []
    headers = []
    for header, column in column_samples(table).items():
        # A column that names a field is never taken here, so that a person can switch that field off.
        if header in used.values() or any(name_score(header, field) for field in vocabulary().units.values()):
            continue
        if column.share(lambda value: is_flag(value) or value in ("x", "X")) == 1:
            headers.append(header)
    return headers


def _has_item(item: str, cell: str) -> bool | None:
    """What a cell in the item's own column says. The item's name there means yes."""
    text = cell.casefold()
    if text == "none" or (item == "als" and text == "bls"):
        return False
    if _item_named(cell) == item:
        return True
    return yes_or_no(cell)


def _listed_items(cell: str) -> dict[str, bool]:
    """The items in a cell such as "ALS, no MDC", and whether the unit has each."""
    items = {}
    text = key_of(value_or_blank(cell).replace("\n", ","))
    for piece in map(str.strip, _BETWEEN_ITEMS.split(text)):
        name = _NEGATION.sub("", piece)
        # "als mdc" is two items, but "thermal camera" is one.
        named = [_item_named(word) for word in name.split()]
        if not set(named) <= _KNOWN_ITEMS.keys():
            named = [_item_named(name)]
        for item in named:
            items[item] = name == piece
    return items


def _item_named(text: str) -> str:
    """The known item that the text names, or else the text itself as an item."""
    name = re.sub(r"^has | (?:equipped|capable)$", "", key_of(text).rstrip("?"))
    for item in _KNOWN_ITEMS:
        if squashed(name) in map(squashed, vocabulary().units[item].names):
            return item
    return name
