"""Names on a map, each set where it hides no mark and no other name."""

import math
from collections.abc import Iterable, Iterator
from typing import Literal

from stormdesk.model.phrases import brief
from stormdesk.reports.aar.map_view import MapExtent
from stormdesk.reports.drawing import XY, Label, Path, Shape

_CELL = 4  # points; the page is divided into squares of this size, each free or taken
_MARK_RADIUS = 3
_REACHES = (7, 14, 24, 36, 50, 68)  # points from the place to its name, the nearest tried first
_BEARINGS = [math.radians(degrees) for degrees in (0, 180, 325, 145, 35, 215, 295, 115, 65, 245)]
_WIDTH_OF_A_LETTER = 0.56  # of the text size
_MARGIN = 20  # keeps names off the scale and the north arrow

_Cell = tuple[int, int]


class Lettering:
    """The names set so far, and the room that is left."""

    def __init__(self, extent: MapExtent, marks: Iterable[XY]) -> None:
        self._extent = extent
        self._taken: set[_Cell] = set()
        self.leaders: list[Shape] = []  # the lines from names to their places
        self.labels: list[Label] = []
        for x, y in {(round(x), round(y)) for x, y in marks}:
            self._taken.update(_cells(x - _MARK_RADIUS, y - _MARK_RADIUS, x + _MARK_RADIUS, y + _MARK_RADIUS))

    @property
    def occupied(self) -> list[XY]:
        return [((column + 0.5) * _CELL, (row + 0.5) * _CELL) for column, row in self._taken]

    def add(self, name: str, at: XY, size: float, bold: bool = False) -> bool:
        """Whether there was room for it."""
        if not self._extent.shows(at):
            return False
        words = brief(name, 28)
        width = len(words) * size * _WIDTH_OF_A_LETTER
        for reach in _REACHES:
            for bearing in _BEARINGS:
                x = at[0] + reach * math.cos(bearing)
                y = at[1] + reach * math.sin(bearing)
                is_right = x > at[0]
                left = x if is_right else x - width
                if self._take(left - 1, y - size * 0.6, left + width + 1, y + size * 0.6):
                    anchor: Literal["start", "end"] = "start" if is_right else "end"
                    self.labels.append(Label(x, y + size * 0.35, words, anchor, size, bold, backed=True))
                    if reach > _REACHES[0]:
                        self.leaders.append(Path([at, (x, y)], weight=0.35, gray=0.2))
                    return True
        return False

    def _take(self, left: float, top: float, right: float, bottom: float) -> bool:
        if not (self._extent.shows((left, top), _MARGIN) and self._extent.shows((right, bottom), _MARGIN)):
            return False
        if not self._taken.isdisjoint(_cells(left, top, right, bottom)):
            return False
        self._taken.update(_cells(left, top, right, bottom))
        return True


def _cells(left: float, top: float, right: float, bottom: float) -> Iterator[_Cell]:
    for column in range(int(left // _CELL), int(right // _CELL) + 1):
        for row in range(int(top // _CELL), int(bottom // _CELL) + 1):
            yield column, row
