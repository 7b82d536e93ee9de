"""Reading what a box covers: addresses, ranges, streets, towns and outlines, as people write them."""

import re

from stormdesk.importers.tables.cells import as_identifier, value_or_blank
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.region.boxes import EVERYWHERE, Fit, read_listed_address
from stormdesk.model.region.places import Point, point_or_none

_EVERYWHERE = re.compile(r"\*|all|any|everywhere(?: else)?|default|all others?|(?:entire|whole) district", re.I)
_SIDE = re.compile(r"[, ]*\(?\b(?P<side>odd|even|both)s?\b(?: (?:sides?|numbers|only))*\)?", re.IGNORECASE)
_SIDES = {"o": "odd", "e": "even", "b": "", "all": "", "both": "", "": "", "odd": "odd", "even": "even"}
_NUMBERS = r"(?P<low>\d{1,9})\s*(?:[-–—]|to|thru|through)\s*(?P<high>\d{1,9})"
_NUMBERS_THEN_STREET = re.compile(rf"{_NUMBERS},?\s+(?:blocks? (?:of )?)?(?P<street>.+)", re.IGNORECASE)
_STREET_THEN_NUMBERS = re.compile(rf"(?P<street>\w*[^\W\d].*?)[\s,:(-]+(?:from )?{_NUMBERS}\)?", re.IGNORECASE)
_BLOCK = re.compile(r"(?P<hundreds>\d{1,7})00 (?:block|blk)\.? (?:of )?(?P<street>.+)", re.IGNORECASE)
_ALL_OF = re.compile(r"^(?:all(?: of)?|entire|(?:town|village|city|township|borough) of) ", re.IGNORECASE)
_DESCRIBED = re.compile(r"\b(?:between|from|to|except|excluding|bounded|(?:north|south|east|west) of)\b", re.IGNORECASE)
_NUMBER_OR_RANGE = r"\d+(?:\s*-\s*\d+)?"
_DEGREES = r"[-+]?\d{1,3}\.\d+"
_OUTLINE_START = re.compile(rf"\s*(?:(?:MULTI)?POLYGON\b|SRID=|[(\[]*{_DEGREES}\s*[, ]\s*{_DEGREES})", re.IGNORECASE)

# A side of a whole street is kept as a range of these numbers.
_FIRST_HOUSE = "1"
_LAST_HOUSE = "99999"
_ZIP_CODE_DIGITS = 5
_LONGEST_PLACE = 300


def is_outline(cell: str) -> bool:
    return bool(_OUTLINE_START.match(cell))


def outline_in(cell: str) -> tuple[Point, ...]:
    """The corners in a list of "lat, lon", or in a GIS POLYGON, which has the longitude first."""
    is_gis = "POLYGON" in cell.upper()
    if is_gis and re.search(r"\)\s*,\s*\(", cell):
        raise Refusal("its outline has holes or several parts, and a box has one plain outline")
    text = cell[cell.find("(") + 1 :].replace("−", "-")
    numbers = [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", text)]
    if is_gis:
        longitudes = numbers[0::2]
        latitudes = numbers[1::2]
    else:
        latitudes = numbers[0::2]
        longitudes = numbers[1::2]
    corners = [point for point in map(point_or_none, latitudes, longitudes) if point]
    is_cut_short = is_gis and not cell.endswith(")")
    if len(corners) * 2 != len(numbers) or len(set(corners)) < 3 or is_cut_short:
        raise Refusal(f'its outline is not three or more corners in degrees ("{brief(cell, 40)}")')
    if corners[0] == corners[-1]:
        corners.pop()
    return tuple(corners)


def places_in(cell: str) -> list[str]:
    """Each place in the cell, written as `Box.addresses` keeps it."""
    places: list[str] = []
    for part in re.split(r"[;|\n]", cell):
        pieces = _split_at_commas(" ".join(part.split()))
        places += filter(None, map(_place_text, pieces))
    return places


def is_description(place: str) -> bool:
    """Whether it is words such as "Main St from the river to Elm", which no address can be tested against."""
    if place == EVERYWHERE:
        return False
    has_letters = re.search(r"[^\W\d]", place)
    return bool(_DESCRIBED.search(place) or re.search(r"[<>*?]", place) or not has_letters)


def stretch_of(street: str, low: str, high: str, side: str) -> str:
    """The cells of the street, from, to and side columns as one place."""
    low = _house_number(low)
    high = _house_number(high)
    odd_or_even = _SIDES.get(side.casefold().rstrip("."))
    if not street:
        raise Refusal("it has house numbers but no street")
    if odd_or_even is None:
        raise Refusal(f'its side is "{brief(side)}", not odd, even or both')
    if not all(re.fullmatch(r"\d{0,9}", number) for number in (low, high)) or (high and not low):
        raise Refusal(f'"{brief(low)}" to "{brief(high)}" is not a range of house numbers')
    if low and high and low != high:
        return _range_text(low, high, odd_or_even, street)
    if low:
        return f"{low} {street}"
    if odd_or_even:
        return _range_text(_FIRST_HOUSE, _LAST_HOUSE, odd_or_even, street)
    return street


def _house_number(cell: str) -> str:
    """A house number has no fraction, so 1.498 is 1498."""
    if re.fullmatch(r"\d{1,2}[. ']\d{3}", cell):
        return re.sub(r"\D", "", cell)
    return as_identifier(cell)


def _range_text(low: str, high: str, side: str, street: str) -> str:
    return " ".join(filter(None, (f"{low}-{high}", side, street)))


def _split_at_commas(text: str) -> list[str]:
    """A comma parts two places, but not a place from its town, nor "12, 14 and 16 Oak St" from their street."""
    text = re.sub(r"(?<![\d,])(\d\d?),(\d{3})(?![\d,])", r"\1\2", text)  # 1,498
    text = re.sub(r",\s*(?=(?:odd|even|both)\b)", " ", text, flags=re.IGNORECASE)
    if re.match(r"\d+\s*(?:,|and|&)", text):
        text = re.sub(r"(?<=\d),?\s+(?:and|&)\s+(?=\d+ )", ", ", text)

    places: list[str] = []
    numbers: list[str] = []  # those that are still waiting for their street
    for piece in filter(None, map(str.strip, text.split(","))):
        if re.fullmatch(_NUMBER_OR_RANGE, piece):
            numbers.append(piece)
        elif numbers:
            street = re.sub(f"^{_NUMBER_OR_RANGE} ", "", piece)
            places += [f"{number} {street}" for number in numbers]
            if street != piece:
                places.append(piece)
            numbers = []
        elif places and _is_town(piece) and not _is_town(places[-1]):
            places[-1] += f", {piece}"
        else:
            places.append(piece)

    if not places:
        return numbers
    if len(numbers) == 1 and "-" in numbers[0]:  # Main St, 100-498
        places[-1] += f" {numbers.pop()}"
    return places + [number for number in numbers if len(number) != _ZIP_CODE_DIGITS]


def _is_town(piece: str) -> bool:
    return read_listed_address(_place_text(piece)).kind is Fit.WORDS


def _place_text(piece: str) -> str:
    """One place as `Box.addresses` keeps it, such as "100-498 even Main St"."""
    if _EVERYWHERE.fullmatch(piece):
        return EVERYWHERE
    side_words = _SIDE.search(piece)
    side = ""
    if side_words:
        side = _SIDES[side_words["side"].casefold()]
    piece = _SIDE.sub("", piece[:_LONGEST_PLACE]).strip()
    piece = _ALL_OF.sub("", piece)

    block = _BLOCK.fullmatch(piece)
    if block:
        hundreds = block["hundreds"]
        return _range_text(f"{hundreds}00", f"{hundreds}99", side, _without_remarks(block["street"]))
    stretch = _NUMBERS_THEN_STREET.fullmatch(piece) or _STREET_THEN_NUMBERS.fullmatch(piece)
    if stretch:
        return _range_text(stretch["low"], stretch["high"], side, _without_remarks(stretch["street"]))
    piece = value_or_blank(_without_remarks(piece))
    if side and piece and not piece[0].isdigit():
        return _range_text(_FIRST_HOUSE, _LAST_HOUSE, side, piece)
    return piece


def _without_remarks(piece: str) -> str:
    """Drops a "(Hospital)" after an address, which would be taken for its town. An "(except ...)" must stay."""
    if _DESCRIBED.search(piece):
        return piece
    return re.sub(r"\s*\([^()]*\)", "", piece).strip()
