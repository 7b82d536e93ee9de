"""What a single cell says."""

import re

from stormdesk.model.places import Point, find_point, point_or_none

_NOTHING = frozenset(
    {"na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "(null)", "<null>", "[null]", "\\n", "none", "nil"}
    | {"-", "--", "---", "–", "—", ".", "(blank)", "(none)", "undefined", "#value!", "#ref!", "#name?", "#div/0!"}
)
_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\ufeff": None, "\u200b": None, "\u200e": None, "\u200f": None})
_DEGREES = re.compile(
    r"([NSEW+-]?)\s*(\d{1,3}(?:\.\d+)?)\s*(?:[°º]\s*(?:(\d\d?(?:\.\d+)?)['′]\s*(?:(\d\d?(?:\.\d+)?)[\"″])?)?)?\s*([NSEW]?)"
)
_WELL_KNOWN = re.compile(r"POINT\s*Z?\s*\(\s*(\S+)\s+([^\s)]+)", re.IGNORECASE)
_WHOLE = re.compile(r"\d+[.,]0+|\d{1,3}(?:,\d{3})+(?:\.0+)?")


def tidy(cell: str) -> str:
    """Without padding, invisible characters, or the ="007" that keeps a spreadsheet from dropping zeros."""
    cell = (cell if cell.isascii() else cell.translate(_INVISIBLE)).strip()
    if "\r" in cell:
        cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell


def stated(cell: str) -> str:
    """The cell, or "" if it is one of the ways that programs write "no value"."""
    return "" if len(cell) < 10 and cell.lower() in _NOTHING else cell


def label(cell: str) -> str:
    """A number that is really a name, as it was before a spreadsheet made it 1,204 or 1204.0."""
    cell = cell.removeprefix("'")
    return re.sub(r"\.0+$|,0{1,2}$|,", "", cell) if _WHOLE.fullmatch(cell) else cell


def degrees(cell: str) -> float | None:
    try:
        value = float(cell)
    except ValueError:
        return _written_degrees(cell) if cell else None
    # Several CAD systems keep coordinates as whole millionths of a degree.
    return value / 1e6 if 1e7 <= abs(value) <= 18e7 and "." not in cell else value


def _written_degrees(cell: str) -> float | None:
    found = _DEGREES.fullmatch(cell.upper().removeprefix("'").replace(",", ".").replace("−", "-"))
    if not found:
        return None
    value = float(found[2]) + float(found[3] or 0) / 60 + float(found[4] or 0) / 3600
    return -value if {found[1], found[5]} & {"-", "S", "W"} else value


def point_from(lat: str, lon: str) -> Point | None:
    north, east = degrees(lat), degrees(lon)
    return point_or_none(north, east) if north and east and (north, east) != (-1, -1) else None


def point_in(cell: str) -> Point | None:
    """Coordinates written in one cell. GIS text has the longitude first."""
    if found := _WELL_KNOWN.search(cell):
        return point_from(found[2], found[1])
    return find_point(cell)
