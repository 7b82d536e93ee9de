"""Putting together a phone or an address that a list keeps in several columns, or within its coordinates' cell."""

import re
from collections.abc import Mapping

from stormdesk.importers.looks import is_address
from stormdesk.importers.tables.cells import as_identifier
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import squashed
from stormdesk.importers.tables.list_columns import known_value

_AREA_CODE = re.compile(r"(?!fax)(?:[a-z]*(?:phone|tel|ph))?areaco?de?|(?:tele)?(?:phone|tel|ph)area|npa")
_HOUSE = re.compile(r"(?:addr|address|street|st|house|building|bldg|civic)(?:no|num|nbr|number)")
_LOCAL_NUMBER = re.compile(r"(?P<exchange>\d{3})[-. ]?(?P<line>\d{4})")
_TOWN_AND_STATE = re.compile(r"(?P<town>[^\d,]+), ?(?P<state>[A-Z]{2})\b[\d -]*")


def lacks_area_code(phone: str) -> bool:
    return bool(_LOCAL_NUMBER.fullmatch(as_identifier(phone)))


class SplitFields:
    """The unused columns of one list that hold the rest of a field."""

    def __init__(self, table: Table, used: Mapping[str, str]) -> None:
        unused = {squashed(header): place for place, header in enumerate(table.headers) if header not in used.values()}
        self._area_codes = [place for name, place in unused.items() if _AREA_CODE.fullmatch(name)]
        self._houses = [place for name, place in unused.items() if _HOUSE.fullmatch(name)]
        self._point = table.headers.index(used["point"]) if "point" in used else None
        stem = _unnumbered(used.get("address", ""))
        self._lines = [place for place, header in enumerate(table.headers) if stem and _unnumbered(header) == stem]

    def complete(self, cells: dict[str, str], row: TextRow) -> None:
        """Fills in the row's cells, which are by field."""
        for field in ("phone", "ed_phone"):
            cells[field] = self._whole_phone(cells[field], row)
        if len(self._lines) > 1:
            lines = _values(row, self._lines)
            cells["address"] = next(filter(is_address, lines), "") or next(iter(lines), "")
        houses = _values(row, self._houses)
        if houses and cells["address"] and not cells["address"].startswith(f"{houses[0]} "):
            cells["address"] = f"{houses[0]} {cells['address']}"
        if self._point is not None:
            _take_from_location(row.cells[self._point], cells)

    def _whole_phone(self, phone: str, row: TextRow) -> str:
        codes = [code.strip("()") for code in _values(row, self._area_codes)]
        local = _LOCAL_NUMBER.fullmatch(as_identifier(phone))
        if local and codes and re.fullmatch(r"[2-9]\d\d", codes[0]):
            return f"{codes[0]}-{local['exchange']}-{local['line']}"
        return phone


def _take_from_location(cell: str, cells: dict[str, str]) -> None:
    """Open-data portals write the street, the town and the coordinates on three lines."""
    for line in cell.splitlines()[:-1]:
        town = _TOWN_AND_STATE.fullmatch(line)
        if town:
            cells["town"] = cells["town"] or town["town"]
            cells["state"] = cells["state"] or town["state"]
        elif is_address(line):
            cells["address"] = cells["address"] or line


def _values(row: TextRow, places: list[int]) -> list[str]:
    values = (known_value(row.cells[place]) for place in places)
    return [as_identifier(value) for value in values if value]


def _unnumbered(header: str) -> str:
    return squashed(header).rstrip("0123456789").removesuffix("line")
