"""Reading a single cell: blanks, identifiers, coordinates, and yes or no."""

import re
import string
import unicodedata

from stormdesk.model.region.places import Point, find_point, point_or_none

_NO_VALUE = frozenset(
    {"na", "n/a", "n.a.", "<na>", "nan", "nat", "null", "(null)", "<null>", "[null]", "\\n", "none", "nil"}
    | {"-", "--", "---", "–", "—", ".", "(blank)", "(none)", "undefined"}
)
_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|ERROR)!|#{3,255}|ERROR)|Err:\d{3}", re.I)
_LONGEST_NO_VALUE = max(map(len, _NO_VALUE))
_YES = {"yes", "y", "true", "t", "1", "x", "✓", "✔"}
_NO = {"no", "n", "false", "f", "0"}

_FULL_WIDTH_OFFSET = 0xFEE0  # from an ASCII character to its full-width form
_TO_PLAIN: dict[int, str | None] = {
    **dict.fromkeys((0xA0, 0x202F, 0x3000), " "),  # no-break and wide spaces
    **dict.fromkeys((0xFEFF, 0x200B, 0x200E, 0x200F), None),  # invisible marks
    **{ord(plain) + _FULL_WIDTH_OFFSET: plain for plain in string.ascii_letters + string.digits + ".-:/"},
}
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f]")  # terminal colors and control characters

_GROUPED = re.compile(r"\d{1,3}(?:(?:,\d{3})+|(?:[. ']\d{3}){2,})")  # 1,204 or 1.204.300
_EXPONENT = re.compile(r"(?P<first>\d)[.,](?P<rest>\d+)E\+(?P<power>\d\d?)", re.IGNORECASE)  # 1.7E+08

_WRITTEN_DEGREES = re.compile(  # N 41° 25' 21"
    r"(?P<before>[NSEW+-]?)\s*(?P<degrees>\d{1,3}(?:\.\d+)?)\s*"
    r"(?:[°º]\s*(?:(?P<minutes>\d\d?(?:\.\d+)?)['′]\s*(?:(?P<seconds>\d\d?(?:\.\d+)?)[\"″])?)?)?"
    r"\s*(?P<after>[NSEW-]?)"
)
_GIS_POINT = re.compile(r"POINT\s*Z?\s*\(\s*(?P<lon>\S+)\s+(?P<lat>[^\s)]+)", re.IGNORECASE)
_MILLIONTHS = 1e6
_MOST_LETTERS_BY_A_POINT = 7  # room for "POINT Z" or "lat, lon", but not for an address


def tidy(cell: str) -> str:
    """The cell without padding, invisible characters, or the ="007" that keeps a spreadsheet from dropping zeros."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_TO_PLAIN))
    if not cell.isprintable():
        cell = _CONTROL.sub("", cell).replace("\r\n", "\n").replace("\r", "\n")
    cell = cell.strip()
    if cell[:2] == '="' and cell[-1] == '"':
        return cell[2:-1]
    return cell


def one_line(cell: str) -> str:
    if cell.isprintable():
        return cell
    return " ".join(cell.split())


def value_or_blank(cell: str) -> str:
    """The cell, or "" if it is one of the ways that programs write "no value"."""
    if len(cell) <= _LONGEST_NO_VALUE and cell.lower() in _NO_VALUE:
        return ""
    if cell.startswith(("#", "Err:")) and is_error(cell):
        return ""
    return cell


def is_error(cell: str) -> bool:
    """Whether it is what a spreadsheet shows for a formula that failed, or for a number too wide for its column."""
    return bool(_ERROR.fullmatch(cell))


def as_identifier(cell: str) -> str:
    """A number that is really a name, as it was before a spreadsheet made it 1,204 or 1204.0 or 1.204E+03."""
    cell = cell.removeprefix("'")
    if cell.isalnum() or not cell[:1].isdigit():
        return cell
    exponent = _EXPONENT.fullmatch(cell)
    if exponent and not is_rounded(cell):
        digits = exponent["first"] + exponent["rest"]
        return digits[: int(exponent["power"]) + 1]
    whole = cell
    if not _GROUPED.fullmatch(cell):
        whole = re.sub(r"[.,]0+$", "", cell)
    if whole.isdecimal() or _GROUPED.fullmatch(whole):
        return re.sub(r"\D", "", whole)
    return cell


def is_rounded(cell: str) -> bool:
    """Whether a spreadsheet has cut a long number down to 1.7E+08."""
    exponent = _EXPONENT.fullmatch(cell)
    return exponent is not None and len(exponent["rest"]) < int(exponent["power"])


def degrees_in(cell: str) -> float | None:
    """A latitude or a longitude."""
    try:
        value = float(cell)
    except ValueError:
        if cell:
            return _written_degrees(cell)
        return None
    # Several CAD systems keep coordinates as whole millionths of a degree.
    if 10 * _MILLIONTHS <= abs(value) <= 180 * _MILLIONTHS and "." not in cell:
        return value / _MILLIONTHS
    return value


def _written_degrees(cell: str) -> float | None:
    cell = cell.upper().removeprefix("'").replace(",", ".").replace("−", "-")
    cell = re.sub(r"^\((.*)\)$", r"-\1", cell)  # a spreadsheet may put a negative number in parentheses
    found = _WRITTEN_DEGREES.fullmatch(cell)
    if not found:
        return None
    value = float(found["degrees"]) + float(found["minutes"] or 0) / 60 + float(found["seconds"] or 0) / 3600
    is_negative = {found["before"], found["after"]} & {"-", "S", "W"}
    return -value if is_negative else value


def point_from(lat: str, lon: str) -> Point | None:
    """The point in two cells. Exports write 0, or -1 in both, for a place that is not known."""
    north = degrees_in(lat)
    east = degrees_in(lon)
    if not north or not east or (north, east) == (-1, -1):
        return None
    return point_or_none(north, east)


def point_in(cell: str) -> Point | None:
    """Coordinates written in one cell."""
    gis_point = _GIS_POINT.search(cell)
    if gis_point:
        return point_from(gis_point["lat"], gis_point["lon"])
    return find_point(cell)


def is_point(cell: str) -> bool:
    """Whether the cell has coordinates and little else."""
    return sum(map(str.isalpha, cell)) <= _MOST_LETTERS_BY_A_POINT and point_in(cell) is not None


def is_flag(cell: str) -> bool:
    """Whether the cell is a word that can only mean yes or no."""
    return cell.lower() in ("true", "false", "yes", "no", "y", "n")


def yes_or_no(cell: str) -> bool | None:
    word = as_identifier(cell).casefold()
    if word in _YES:
        return True
    if word in _NO:
        return False
    return None
