"""What a single cell says."""

import re
import string
import unicodedata

from stormdesk.model.region.places import Point, find_point, point_or_none

_NOTHING = frozenset(
    {"na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "(null)", "<null>", "[null]", "\\n", "none", "nil"}
    | {"-", "--", "---", "–", "—", ".", "(blank)", "(none)", "undefined", "#value!", "#ref!", "#name?", "#div/0!"}
)
_YES, _NO = {"yes", "y", "true", "t", "1", "x", "✓", "✔"}, {"no", "n", "false", "f", "0"}
_PLAIN: dict[int, str | None] = {0xA0: " ", 0x202F: " ", 0x3000: " "} | dict.fromkeys((0xFEFF, 0x200B, 0x200E, 0x200F))
_PLAIN |= {ord(plain) + 0xFEE0: plain for plain in string.ascii_letters + string.digits + ".-:/"}  # full-width forms
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f]")
_DEGREES = re.compile(
    r"([NSEW+-]?)\s*(\d{1,3}(?:\.\d+)?)\s*(?:[°º]\s*(?:(\d\d?(?:\.\d+)?)['′]\s*(?:(\d\d?(?:\.\d+)?)[\"″])?)?)?\s*([NSEW-]?)"
)
_WELL_KNOWN = re.compile(r"POINT\s*Z?\s*\(\s*(\S+)\s+([^\s)]+)", re.IGNORECASE)
_GROUPED = re.compile(r"\d{1,3}(?:(?:,\d{3})+|(?:[. ']\d{3}){2,})")
_EXPONENT = re.compile(r"(\d)[.,](\d+)E\+(\d\d?)", re.IGNORECASE)


def tidy(cell: str) -> str:
    """Without padding, invisible characters, or the ="007" that keeps a spreadsheet from dropping zeros."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_PLAIN))
    if not cell.isprintable():
        cell = _CONTROL.sub("", cell).replace("\r\n", "\n").replace("\r", "\n")
    cell = cell.strip()
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell


def one_line(cell: str) -> str:
    return cell if cell.isprintable() else " ".join(cell.split())


def value_or_blank(cell: str) -> str:
    """The cell, or "" if it is one of the ways that programs write "no value"."""
    return "" if len(cell) < 10 and cell.lower() in _NOTHING else cell


def as_identifier(cell: str) -> str:
    """A number that is really a name, as it was before a spreadsheet made it 1,204 or 1204.0."""
    cell = cell.removeprefix("'")
    if cell.isalnum() or not cell[:1].isdigit():
        return cell
    if (found := _EXPONENT.fullmatch(cell)) and not is_rounded(cell):
        return (found[1] + found[2])[: int(found[3]) + 1]
    whole = cell if _GROUPED.fullmatch(cell) else re.sub(r"[.,]0+$", "", cell)
    return re.sub(r"\D", "", whole) if whole.isdecimal() or _GROUPED.fullmatch(whole) else cell


def is_rounded(cell: str) -> bool:
    """Whether a spreadsheet has cut a long number down to 1.7E+08."""
    found = _EXPONENT.fullmatch(cell)
    return found is not None and len(found[2]) < int(found[3])


def degrees_in(cell: str) -> float | None:
    try:
        value = float(cell)
    except ValueError:
        return _written_degrees(cell) if cell else None
    # Several CAD systems keep coordinates as whole millionths of a degree.
    return value / 1e6 if 1e7 <= abs(value) <= 18e7 and "." not in cell else value


def _written_degrees(cell: str) -> float | None:
    cell = cell.upper().removeprefix("'").replace(",", ".").replace("−", "-")
    found = _DEGREES.fullmatch(re.sub(r"^\((.*)\)$", r"-\1", cell))
    if not found:
        return None
    value = float(found[2]) + float(found[3] or 0) / 60 + float(found[4] or 0) / 3600
    return -value if {found[1], found[5]} & {"-", "S", "W"} else value


def point_from(lat: str, lon: str) -> Point | None:
    north, east = degrees_in(lat), degrees_in(lon)
    return point_or_none(north, east) if north and east and (north, east) != (-1, -1) else None


def is_point(cell: str) -> bool:
    """Coordinates and little else."""
    return sum(map(str.isalpha, cell)) < 8 and point_in(cell) is not None


def is_flag(cell: str) -> bool:
    return cell.lower() in ("true", "false", "yes", "no", "y", "n")


def yes_or_no(cell: str) -> bool | None:
    word = as_identifier(cell).casefold()
    return True if word in _YES else False if word in _NO else None


def point_in(cell: str) -> Point | None:
    """Coordinates written in one cell. GIS text has the longitude first."""
    if found := _WELL_KNOWN.search(cell):
        return point_from(found[2], found[1])
    return find_point(cell)
