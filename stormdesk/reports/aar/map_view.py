"""The ground that a map shows: its extent, its roads and its scale."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from stormdesk.model.phrases import brief
from stormdesk.model.region.places import METERS_PER_DEGREE, Point
from stormdesk.reports.drawing import XY, Label, Path, Rectangle, Shape
from stormdesk.rules.travel.stretch import Stretch

_LEAST_METERS = 1500
_MOST_ROADS = 6000
_MOST_NAMES = 14
_METERS_A_MILE = 1609.344
_PENS = ((1.6, 0.5), (1.3, 0.55), (0.9, 0.62), (0.5, 0.72), (0.3, 0.8))  # weight and gray, by a road's rank


class MapExtent:
    def __init__(self, box: Rectangle, points: Sequence[Point], needed: Sequence[Point]) -> None:
        """It takes in all of `needed`, and all of `points` but those far from the rest."""
        (south, north), (west, east) = (_extent([p[i] for p in points], [p[i] for p in needed]) for i in (0, 1))
        self.box, self.middle = box, ((south + north) / 2, (west + east) / 2)
        self.squeeze = max(0.05, math.cos(math.radians(self.middle[0])))
        least = _LEAST_METERS / METERS_PER_DEGREE
        tall, wide = max(north - south, least), max((east - west) * self.squeeze, least)
        self.scale = min((box.height - 36) / tall, (box.width - 70) / wide)  # points to a degree of latitude

    def place(self, point: Point) -> XY:
        east, north = (point[1] - self.middle[1]) * self.squeeze, point[0] - self.middle[0]
        box = self.box
        return box.x + box.width / 2 + east * self.scale, box.y + box.height / 2 - north * self.scale

    def shows(self, at: XY, margin: float = 0) -> bool:
        box = self.box
        return margin <= at[0] - box.x <= box.width - margin and margin <= at[1] - box.y <= box.height - margin

    def roads(self, stretches: Sequence[Stretch]) -> list[tuple[Stretch, list[XY]]]:
        """Those in view, the largest first. Lesser kinds are left out whole when there are too many to read."""
        placed = ((each, [self.place(point) for point in each.points]) for each in stretches)
        seen = sorted((pair for pair in placed if self._crosses(pair[1])), key=lambda pair: pair[0].rank)
        cut = max(seen[_MOST_ROADS][0].rank, seen[0][0].rank + 1) if len(seen) > _MOST_ROADS else len(_PENS)
        return [pair for pair in seen if pair[0].rank < cut]

    def _crosses(self, line: list[XY]) -> bool:
        box, (xs, ys) = self.box, zip(*line, strict=True)
        beside = max(xs) < box.x or min(xs) > box.x + box.width
        return not (beside or max(ys) < box.y or min(ys) > box.y + box.height)

    def road_names(self, roads: list[tuple[Stretch, list[XY]]], marks: Sequence[XY]) -> Iterator[Label]:
        """A few, each beside its road and clear of the marks and of the others."""
        taken, named = _cells_around(marks), set[str]()
        for stretch, line in roads:
            if not stretch.name or stretch.name in named or len(named) >= _MOST_NAMES:
                continue
            (x1, y1), (x2, y2) = sorted(max(pairwise(line), key=lambda ends: math.dist(*ends)))
            name, turn = brief(stretch.name, 30), math.atan2(y2 - y1, x2 - x1)
            x, y = (x1 + x2) / 2 + 3 * math.sin(turn), (y1 + y2) / 2 - 3 * math.cos(turn)
            along = [(x + d * math.cos(turn), y + d * math.sin(turn)) for d in range(-2 * len(name), 2 * len(name), 3)]
            if all(self.shows(each, 24) and _cell(each) not in taken for each in along):
                named.add(stretch.name)
                taken |= _cells_around(along)
                yield Label(x, y, name, "middle", 7, angle=-math.degrees(turn))

    def scale_bar(self) -> Iterator[Shape]:
        x, y = self.box.x + 8, self.box.y + self.box.height - 8
        yield Rectangle(x - 6, y - 19, 136, 25, 1, 0)
        for unit, meters, level in (("km", 1000, y - 12), ("mi", _METERS_A_MILE, y)):
            points = meters / METERS_PER_DEGREE * self.scale
            power = 10.0 ** math.floor(math.log10(90 / points))
            length = max(each * power for each in (1, 2, 5) if each * power * points <= 90.001)
            end = x + length * points
            yield Path([(x, level - 4), (x, level), (end, level), (end, level - 4)], 1)
            yield Label(end + 4, level + 1, f"{length:g} {unit}", size=8)
        x, y = self.box.x + self.box.width - 14, self.box.y + 8
        yield Path([(x, y), (x + 4, y + 13), (x, y + 10), (x - 4, y + 13)], fill=0)
        yield Label(x, y + 23, "N", "middle", bold=True)


def road_lines(roads: list[tuple[Stretch, list[XY]]]) -> Iterator[Path]:
    return (Path(line, *_PENS[stretch.rank]) for stretch, line in reversed(roads))


def _cell(at: XY) -> tuple[float, float]:
    return at[0] // 10, at[1] // 10


def _cells_around(places: Sequence[XY]) -> set[tuple[float, float]]:
    return {_cell((x + dx, y + dy)) for x, y in places for dx in (-8, 0, 8) for dy in (-8, 0, 8)}


def _extent(values: list[float], needed: list[float]) -> tuple[float, float]:
    """One call geocoded to another state would shrink all the rest to a dot."""
    ordered = sorted(values or needed)
    trim = max(len(ordered) // 20, len(ordered) > 4)
    low, high = ordered[trim], ordered[-1 - trim]
    reach = max(high - low, 0.1)
    kept = [each for each in ordered if low - reach <= each <= high + reach] + needed
    return min(kept), max(kept)
