"""What a box covers, from the ways that people write it."""

import re

from stormdesk.importers.tables.cells import as_identifier, value_or_blank
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.region.boxes import EVERYWHERE, Fit, claim_of
from stormdesk.model.region.places import Point, point_or_none

_ALL = re.compile(r"\*|all|any|everywhere(?: else)?|default|all others?|(?:entire|whole) district", re.IGNORECASE)
_SIDE = re.compile(r"[, ]*\(?\b(odd|even|both)s?\b(?: (?:sides?|numbers|only))*\)?", re.IGNORECASE)
_NUMBERS = r"(?P<low>\d{1,9})\s*(?:[-–—]|to|thru|through)\s*(?P<high>\d{1,9})"
_RANGES = (
    re.compile(rf"{_NUMBERS},?\s+(?:blocks? (?:of )?)?(?P<street>.+)", re.IGNORECASE),
    re.compile(rf"(?P<street>\w*[^\W\d].*?)[\s,:(-]+(?:from )?{_NUMBERS}\)?", re.IGNORECASE),
)
_BLOCK = re.compile(r"(\d{1,7})00 (?:block|blk)\.? (?:of )?(.+)", re.IGNORECASE)
_WHOLE = re.compile(r"^(?:all(?: of)?|entire|(?:town|village|city|township|borough) of) ", re.IGNORECASE)
_DESCRIBED = re.compile(r"\b(?:between|from|to|except|excluding|bounded|(?:north|south|east|west) of)\b", re.IGNORECASE)
_SIDES = {"o": "odd", "e": "even", "b": "", "all": "", "both": "", "": "", "odd": "odd", "even": "even"}
_DEGREES = r"[-+]?\d{1,3}\.\d+"
_CORNERS = re.compile(rf"\s*(?:(?:MULTI)?POLYGON\b|SRID=|[(\[]*{_DEGREES}\s*[, ]\s*{_DEGREES})", re.IGNORECASE)


def is_outline(cell: str) -> bool:
    return bool(_CORNERS.match(cell))


def outline_in(cell: str) -> tuple[Point, ...]:
    """GIS text has the longitude first."""
    gis = "POLYGON" in cell.upper()
    if gis and re.search(r"\)\s*,\s*\(", cell):
        raise Refusal("its outline has holes or several parts, and a box has one plain outline")
    numbers = [float(each) for each in re.findall(r"-?\d+(?:\.\d+)?", cell[cell.find("(") + 1 :].replace("−", "-"))]
    pairs = zip(numbers[gis::2], numbers[not gis :: 2], strict=False)
    corners = [corner for pair in pairs if (corner := point_or_none(*pair))]
    if len(corners) * 2 != len(numbers) or len(set(corners)) < 3 or (gis and not cell.endswith(")")):
        raise Refusal(f'its outline is not three or more corners in degrees ("{brief(cell, 40)}")')
    return tuple(corners[:-1] if corners[0] == corners[-1] else corners)


def places_in(cell: str) -> list[str]:
    """Each as `Box.addresses` keeps it."""
    parts = (" ".join(part.split()) for part in re.split(r"[;|\n]", cell))
    return [place for part in parts for piece in _pieces(part) if (place := _place(piece))]


def is_description(place: str) -> bool:
    """Words such as "Main St from the river to Elm", which no address can be tested against."""
    if place == EVERYWHERE:
        return False
    return bool(_DESCRIBED.search(place) or re.search(r"[<>*?]", place)) or not re.search(r"[^\W\d]", place)


def stretch_of(street: str, low: str, high: str, side: str) -> str:
    """From, to, side and street columns as one place."""
    low, high, parity = _house(low), _house(high), _SIDES.get(side.casefold().rstrip("."))
    if not street:
        raise Refusal("it has house numbers but no street")
    if parity is None:
        raise Refusal(f'its side is "{brief(side)}", not odd, even or both')
    if not all(re.fullmatch(r"\d{0,9}", each) for each in (low, high)) or (high and not low):
        raise Refusal(f'"{brief(low)}" to "{brief(high)}" is not a range of house numbers')
    if low and (not high or low == high):
        return f"{low} {street}"
    return _range(low or "1", high or "99999", parity, street) if low or parity else street


def _house(cell: str) -> str:
    """A house number has no fraction, so 1.498 is 1498."""
    return re.sub(r"\D", "", cell) if re.fullmatch(r"\d{1,2}[. ']\d{3}", cell) else as_identifier(cell)


def _range(low: str, high: str, side: str, street: str) -> str:
    return " ".join(filter(None, (f"{low}-{high}", side, street)))


def _pieces(part: str) -> list[str]:
    """A comma parts two places, but not a place from its town, nor 12, 14 and 16 Oak St from their street."""
    part = re.sub(r"(?<![\d,])(\d\d?),(\d{3})(?![\d,])", r"\1\2", part)  # 1,498
    part = re.sub(r",\s*(?=(?:odd|even|both)\b)", " ", part, flags=re.IGNORECASE)
    part = re.sub(r"(?<=\d),?\s+(?:and|&)\s+(?=\d+ )", ", ", part) if re.match(r"\d+\s*(?:,|and|&)", part) else part
    pieces: list[str] = []
    numbers: list[str] = []
    for piece in filter(None, map(str.strip, part.split(","))):
        if re.fullmatch(r"\d+(?:\s*-\s*\d+)?", piece):
            numbers.append(piece)
        elif numbers:
            street = re.sub(r"^\d+(?:\s*-\s*\d+)? ", "", piece)
            pieces += [*(f"{number} {street}" for number in numbers), *[piece] * (street != piece)]
            numbers = []
        elif pieces and _is_town(piece) and not _is_town(pieces[-1]):
            pieces[-1] += f", {piece}"
        else:
            pieces.append(piece)
    if pieces and len(numbers) == 1 and "-" in numbers[0]:  # Main St, 100-498
        pieces[-1] += f" {numbers.pop()}"
    return pieces + [number for number in numbers if not (pieces and len(number) == 5)]  # but not a ZIP code


def _is_town(piece: str) -> bool:
    return claim_of(_place(piece)).kind is Fit.WORDS


def _place(piece: str) -> str:
    if _ALL.fullmatch(piece):
        return EVERYWHERE
    side = _SIDES[found[1].casefold()] if (found := _SIDE.search(piece)) else ""
    piece = _WHOLE.sub("", _SIDE.sub("", piece[:300]).strip())
    if block := _BLOCK.fullmatch(piece):
        return _range(f"{block[1]}00", f"{block[1]}99", side, _unremarked(block[2]))
    if stretch := next(filter(None, (pattern.fullmatch(piece) for pattern in _RANGES)), None):
        return _range(stretch["low"], stretch["high"], side, _unremarked(stretch["street"]))
    piece = value_or_blank(_unremarked(piece))
    return _range("1", "99999", side, piece) if side and piece and not piece[0].isdigit() else piece


def _unremarked(piece: str) -> str:
    """The "(Hospital)" after an address would be taken for its town."""
    return piece if _DESCRIBED.search(piece) else re.sub(r"\s*\([^()]*\)", "", piece).strip()
