"""Finding room on the screen, so that no label lies over another."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF

from stormdesk.ui.map.camera import clamped

_CELL_PIXELS = 48
_MOST_STEPS_ASIDE = 8
# As steps in x and y, with the best first.
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1))
_SIDES_AND_CORNERS = (*_SIDES, (1, -1), (1, 1), (-1, -1), (-1, 1))

# How firmly a box holds its room. A claim may cover what is less firm than it asks for.
SOFT = 0
FIRM = 1
FIXED = 2


class Room:
    """An area of the screen and the boxes taken in it. They are filed in a grid, so a box is checked against few."""

    def __init__(self, area: QRectF) -> None:
        self.area = area
        self._taken: list[defaultdict[tuple[int, int], list[QRectF]]] = [defaultdict(list) for _ in range(FIXED + 1)]

    def take(self, box: QRectF, firmness: int = FIXED) -> None:
        for cell in _cells_under(box):
            self._taken[firmness][cell].append(box)

    def claim(self, choices: Iterable[QRectF], clear_of: int = SOFT) -> QRectF | None:
        """Take the first box that is wholly in sight, and clear of all that is at least so firm."""
        grids = self._taken[clear_of:]
        for box in choices:
            if self.area.contains(box) and not _is_taken(box, grids):
                self.take(box)
                return box
        return None


def _is_taken(box: QRectF, grids: Sequence[Mapping[tuple[int, int], list[QRectF]]]) -> bool:
    for cell in _cells_under(box):
        for grid in grids:
            if any(map(box.intersects, grid.get(cell, ()))):
                return True
    return False


def square(center: QPointF, half: float) -> QRectF:
    return QRectF(center.x() - half, center.y() - half, 2 * half, 2 * half)


def nearest_in(box: QRectF, spot: QPointF) -> QPointF:
    return QPointF(clamped(spot.x(), box.left(), box.right()), clamped(spot.y(), box.top(), box.bottom()))


def around(center: QPointF, half: float) -> Iterator[QRectF]:
    """Boxes for a symbol: its own place, and then places ever further from that."""
    yield square(center, half)
    for step in range(1, _MOST_STEPS_ASIDE + 1):
        for x, y in _SIDES_AND_CORNERS:
            yield square(center + QPointF(x, y) * (half * step + 1), half)


def beside(symbol: QRectF, size: QSizeF, gaps: Iterable[float], *, corners: bool = True) -> Iterator[QRectF]:
    """Boxes for a symbol's label, at each of these gaps from it in turn."""
    width = size.width()
    height = size.height()
    center = symbol.center()
    directions = _SIDES_AND_CORNERS if corners else _SIDES
    for gap in gaps:
        for x, y in directions:
            reach = symbol.width() / 2 + gap
            if x and y and gap > symbol.width():
                reach /= math.sqrt(2)  # so that a far corner is no further than a far side
            left = center.x() + x * reach + (x - 1) * width / 2
            top = center.y() + y * reach + (y - 1) * height / 2
            yield QRectF(round(left), round(top), width, height)


def _cells_under(box: QRectF) -> list[tuple[int, int]]:
    columns = range(int(box.left() // _CELL_PIXELS), int(box.right() // _CELL_PIXELS) + 1)
    rows = range(int(box.top() // _CELL_PIXELS), int(box.bottom() // _CELL_PIXELS) + 1)
    return [(x, y) for y in rows for x in columns]
