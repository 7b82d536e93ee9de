"""Finding room on the screen, so that no label lies over another."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QPointF, QRectF, QSizeF

_CELL = 48
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))


class Room:
    def __init__(self, area: QRectF) -> None:
        self.area = area
        self._cells: defaultdict[tuple[int, int], list[QRectF]] = defaultdict(list)

    def take(self, box: QRectF) -> None:
        for cell in _cells(box):
            self._cells[cell].append(box)

    def claim(self, choices: Iterable[QRectF]) -> QRectF | None:
        """Take the first that is free and wholly in sight."""
        for box in choices:
            if self.area.contains(box) and not any(any(map(box.intersects, self._cells[c])) for c in _cells(box)):
                self.take(box)
                return box
        return None


def square(center: QPointF, half: float) -> QRectF:
    return QRectF(center.x() - half, center.y() - half, 2 * half, 2 * half)


def around(center: QPointF, half: float) -> Iterator[QRectF]:
    """A symbol's own place, and then places ever further from it."""
    yield square(center, half)
    for step in range(1, 9):
        for x, y in _SIDES:
            yield square(center + QPointF(x, y) * (half * step + 1), half)


def beside(symbol: QRectF, size: QSizeF, gaps: Iterable[float], sides: int = len(_SIDES)) -> Iterator[QRectF]:
    """Places for a symbol's label, nearest first."""
    width, height, center = size.width(), size.height(), symbol.center()
    for gap in gaps:
        for x, y in _SIDES[:sides]:
            reach = (symbol.width() / 2 + gap) / (math.sqrt(2) if x and y and gap > symbol.width() else 1)
            left, top = center.x() + x * reach + (x - 1) * width / 2, center.y() + y * reach + (y - 1) * height / 2
            yield QRectF(round(left), round(top), width, height)


def _cells(box: QRectF) -> list[tuple[int, int]]:
    columns = range(int(box.left() // _CELL), int(box.right() // _CELL) + 1)
    return [(x, y) for y in range(int(box.top() // _CELL), int(box.bottom() // _CELL) + 1) for x in columns]
