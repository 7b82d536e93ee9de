"""Ways, as a map file has them, cut and joined into stretches."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.stretch import Road, Stretch

_REPORT_EVERY = 5000


class Way(NamedTuple):
    nodes: Sequence[int]  # one for each point; ways meet where they share one
    points: Sequence[Point]
    road: Road

    def turned(self) -> "Way":
        return Way(self.nodes[::-1], self.points[::-1], self.road)


def contract(ways: Sequence[Way], progress: Callable[[float], None] = lambda _: None) -> list[Stretch]:
    uses = Counter(node for way in ways for node in way.nodes)
    pieces = [piece for way in ways for piece in _cut(way, uses)]
    numbers: dict[int, int] = {}
    stretches: list[Stretch] = []
    for done, way in _joined(pieces):
        if len(stretches) % _REPORT_EVERY == 0:
            progress(done / len(pieces))
        start, end = (numbers.setdefault(node, len(numbers)) for node in way.nodes)
        points = tuple((round(lat * 1e6) / 1e6, round(lon * 1e6) / 1e6) for lat, lon in way.points)
        stretches.append(Stretch.of(start, end, points, way.road))
    return stretches


def _cut(way: Way, uses: Counter[int]) -> Iterator[Way]:
    """From here on a way keeps only its two end nodes."""
    last = len(way.nodes) - 1
    cuts = [place for place, node in enumerate(way.nodes) if place in (0, last) or uses[node] > 1]
    for a, b in pairwise(cuts):
        if b > a + 1 or way.nodes[a] != way.nodes[b]:
            yield Way((way.nodes[a], way.nodes[b]), way.points[a : b + 1], way.road)


def _joined(pieces: list[Way]) -> Iterator[tuple[int, Way]]:
    """Mappers split a road at every bridge and change of surface, which are nothing to a driver."""
    touching: defaultdict[int, list[int]] = defaultdict(list)
    for number, piece in enumerate(pieces):
        for node in piece.nodes:
            touching[node].append(number)
    taken: set[int] = set()

    def extended(way: Way, leaving: int) -> Way:
        end, points = way.nodes[1], list(way.points)
        while len(touching[end]) == 2 and (free := [number for number in touching[end] if number not in taken]):
            piece = pieces[free[0]]
            if piece.road != way.road or (way.road.oneway and piece.nodes[leaving] != end):
                break
            taken.add(free[0])
            piece = piece if piece.nodes[0] == end else piece.turned()
            points += piece.points[1:]
            end = piece.nodes[1]
        return Way((way.nodes[0], end), points, way.road)

    for number, piece in enumerate(pieces):
        if number not in taken:
            taken.add(number)
            yield len(taken), extended(extended(piece, 0).turned(), 1).turned()
