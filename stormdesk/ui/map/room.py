"""Finding room on the screen, so that no label lies over another."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QPointF, QRectF, QSizeF

_CELL_PIXELS = 48
_MOST_STEPS_ASIDE = 8
# As steps in x and y, with the best first.
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1))
_SIDES_AND_CORNERS = (*_SIDES, (1, -1), (1, 1), (-1, -1), (-1, 1))


class Room:
    """An area of the screen and the boxes taken in it. They are filed in a grid, so a box is checked against few."""

    def __init__(self, area: QRectF) -> None:
        self.area = area
        self._taken: defaultdict[tuple[int, int], list[QRectF]] = defaultdict(list)

    def take(self, box: QRectF) -> None:
        for cell in _cells_under(box):
            self._taken[cell].append(box)

    def claim(self, choices: Iterable[QRectF]) -> QRectF | None:
        """Take the first box that is free and wholly in sight."""
        for box in choices:
            if self.area.contains(box) and not self._is_taken(box):
                self.take(box)
                return box
        return None

    def _is_taken(self, box: QRectF) -> bool:
        return any(any(map(box.intersects, self._taken[cell])) for cell in _cells_under(box))


def square(center: QPointF, half: float) -> QRectF:
    return QRectF(center.x() - half, center.y() - half, 2 * half, 2 * half)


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
