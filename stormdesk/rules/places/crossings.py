"""Where two listed streets cross."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.street_names import Street
from stormdesk.model.region.places import Point
from stormdesk.rules.places.deciding import fits
from stormdesk.rules.places.found import Hit
from stormdesk.rules.places.listing import CROSSING, Area, Line, Listing, listed_as

_CELLS_PER_DEGREE = 20_000  # lines that have points in one cell or two adjacent, some 5 to 10 meters apart, meet

_Cell = tuple[int, int]


def hits_where_lines_meet(first: Listing, second: Listing) -> Iterator[Hit]:
    """A hit for each town that has a corner of the crossing."""
    fewer, more = sorted((_cells(first), _cells(second)), key=len)
    label = f"{first.label} & {second.label}"
    for (row, column), (point, lines) in fewer.items():
        around = product((row - 1, row, row + 1), (column - 1, column, column + 1))
        nearby = [line for cell in around if cell in more for line in more[cell][1]]
        others = [line for line in nearby if not _is_among(line, lines)]
        if others:
            areas = {side.area for line in (*lines, *others) for side in line.sides} or {Area()}
            yield from (Hit(point, placed_by.CROSSING, label, area) for area in areas)


def _is_among(line: Line, lines: list[Line]) -> bool:
    """One road that has both names does not cross itself."""
    return any(line.points == other.points for other in lines)


@lru_cache(maxsize=32)
def _cells(listing: Listing) -> dict[_Cell, tuple[Point, list[Line]]]:
    cells: dict[_Cell, tuple[Point, list[Line]]] = {}
    for line in listing.lines:
        for point in line.points:
            cell = round(point[0] * _CELLS_PER_DEGREE), round(point[1] * _CELLS_PER_DEGREE)
            cells.setdefault(cell, (point, []))[1].append(line)
    return cells


def hits_listed_as_crossing(listing: Listing, other: Street) -> Iterator[Hit]:
    """The points that a source gives for the crossing itself, as a file of past calls does."""
    if not listing.series.startswith(CROSSING):
        return
    other_label = listing.series.removeprefix(CROSSING)
    if fits(other, listed_as(other_label, "")):
        label = f"{listing.label} & {other_label}"
        yield from (Hit(house.point, placed_by.CROSSING, label, house.area) for house in listing.houses)
