"""Telling what one cell of an address file is."""

import re
from functools import lru_cache

from stormdesk.importers.gis.shapes import Shape, wkt_shape
from stormdesk.importers.tables.cells import as_identifier, degrees_in, is_point, point_in
from stormdesk.model.calls.address_words import DIRECTIONS, SPELLINGS, SUFFIXES

_HOUSE_NUMBER = r"(?:[NSEW]\d{1,4}[ -]?)?[NSEW]?\d{1,6}(?: ?-? ?[A-Z]|-\d{1,5}[A-Z]?| \d/\d| ?½|\.\d+)?"
_EXPONENT = r"\d(?:\.\d+)?E\+?0?[0-5]"
_POINT_FOR_THOUSANDS = re.compile(r"\d{1,3}\.(?!000)\d{3}")
_NUMBER = re.compile(rf"'?{_HOUSE_NUMBER}|\d{{1,3}}[., ']\d{{3}}(?:[.,]0+)?|\d+,0+|{_EXPONENT}", re.IGNORECASE)
_NUMBER_AND_MORE = re.compile(rf"{_HOUSE_NUMBER},? +(?P<rest>.*[^\W\d].*)", re.IGNORECASE | re.S)
_POSTCODE = re.compile(r"\d{3,5}(?:[- ]?\d{4}|\.0+)?|[A-Z]\d[A-Z] ?\d[A-Z]\d")
_THOUSANDS = re.compile(r"-?\d{1,3}(?:[, ']\d{3})+(?:\.\d+)?")
_THOUSANDS_WITH_A_DECIMAL_COMMA = re.compile(r"-?\d{1,3}(?:[. ']\d{3})+,\d+|-?\d{1,3}(?:\.\d{3}){2,}|-?\d+,\d+")
_ROAD_OWNERS = ("county", "state", "us", "private", "township", "forest")
_MOST_DEGREES = 180


def words_of(cell: str) -> list[str]:
    return re.findall(r"[^\W_]+", cell.casefold())


def is_house_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def has_a_point_for_thousands(cell: str) -> bool:
    """Whether it is 1.204, which shows that 1.000 in the same file is a thousand."""
    return bool(_POINT_FOR_THOUSANDS.fullmatch(cell))


def house_number_in(cell: str, point_is_for_thousands: bool) -> str:
    """The number as it was before a spreadsheet made it 1204.0, 1,204, 1 204 or 1.204E+03."""
    if cell.isalnum():
        return cell
    if re.fullmatch(_EXPONENT, cell, re.IGNORECASE):
        return str(round(float(cell)))
    grouped = re.fullmatch(r"(\d{1,3})([. '])(\d{3})(?:,0+)?", cell)
    if grouped and (grouped[2] != "." or point_is_for_thousands):
        return grouped[1] + grouped[3]
    return as_identifier(cell)


def is_address(cell: str) -> bool:
    """Whether it is a house number and a street. "152 St" and "400 North" are only streets."""
    found = _NUMBER_AND_MORE.fullmatch(cell)
    return found is not None and any(
        word not in SUFFIXES and word not in DIRECTIONS for word in words_of(found["rest"])
    )


def is_direction(cell: str) -> bool:
    return "".join(words_of(cell)) in DIRECTIONS


def is_street_type(cell: str) -> bool:
    words = words_of(cell)
    return bool(words) and words[-1] in SPELLINGS and len(words) <= 2 and (len(words) == 1 or words[0] in _ROAD_OWNERS)


def is_common_street_type(cell: str) -> bool:
    return cell.casefold().removesuffix(".") in SUFFIXES


def has_street_type(cell: str) -> bool:
    """Whether it is a name with a type, such as Oak St."""
    words = words_of(cell)
    return len(words) > 1 and any(word in SUFFIXES for word in words)


def has_letters(cell: str) -> bool:
    return any(map(str.isalpha, cell))


def is_postcode(cell: str) -> bool:
    return bool(_POSTCODE.fullmatch(cell.removeprefix("'").replace(",", "")))


@lru_cache(maxsize=4096)
def standard_words(cell: str) -> tuple[str, ...]:
    return tuple(DIRECTIONS.get(word) or SPELLINGS.get(word, word) for word in words_of(cell))


def coordinate_in(cell: str, is_projected: bool = False) -> float | None:
    """Degrees, feet or meters. 41,125 is a latitude with a decimal comma, unless the file is known to be projected."""
    try:
        return float(cell)
    except ValueError:
        degrees = degrees_in(cell)
    if degrees is not None and abs(degrees) <= _MOST_DEGREES and not is_projected:
        return degrees
    cell = cell.removeprefix("'").replace("−", "-")
    if _THOUSANDS.fullmatch(cell):
        return float(re.sub(r"[, ']", "", cell))
    if _THOUSANDS_WITH_A_DECIMAL_COMMA.fullmatch(cell):
        return float(re.sub(r"[. ']", "", cell).replace(",", "."))
    return degrees


def shape_in(cell: str) -> Shape:
    """Well-known text, or a latitude and a longitude in one cell."""
    shape = wkt_shape(cell)
    if shape or not is_point(cell):
        return shape
    point = point_in(cell)
    assert point
    return [[(point[1], point[0])]]
