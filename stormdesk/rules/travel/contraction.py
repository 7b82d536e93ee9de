"""Turns a map file's ways into stretches, which run from one junction to the next.

A map has a node at every bend, but a route can only turn where roads meet. So each way is first cut at every node that
it shares, and each piece keeps only its two end nodes. Mappers also split a road at every bridge and change of surface,
so pieces of the same road that meet end to end, with no third piece there, are then joined again. The result is a far
smaller graph with the same drive times.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.stretch import STEPS_PER_DEGREE, Road, Stretch

_REPORT_EVERY = 5000  # stretches


class Way(NamedTuple):
    """A line of road, as a map file has it."""

    nodes: Sequence[int]  # one for each point; ways meet where they share one
    points: Sequence[Point]
    road: Road

    def turned(self) -> "Way":
        return Way(self.nodes[::-1], self.points[::-1], self.road)


def contract(
    ways: Sequence[Way], progress: Callable[[float], None] = lambda _: None, border: Container[int] = ()
) -> list[Stretch]:
    """The stretches, with their nodes numbered from 0. `progress` is told the share that is done.

    No stretch runs through a node of the `border`, where another map's roads may join these.
    """
    uses = Counter(node for way in ways for node in way.nodes)
    pieces = [piece for way in ways for piece in _cut(way, uses)]
    joiner = _Joiner(pieces, border)
    numbers: dict[int, int] = {}
    stretches: list[Stretch] = []
    for way in joiner.joined_ways():
        if len(stretches) % _REPORT_EVERY == 0:
            progress(len(joiner.used) / len(pieces))
        start = numbers.setdefault(way.nodes[0], len(numbers))
        end = numbers.setdefault(way.nodes[1], len(numbers))
        points = tuple((_as_stored(lat), _as_stored(lon)) for lat, lon in way.points)
        stretches.append(Stretch.of(start, end, points, way.road))
    return stretches


def _as_stored(degrees: float) -> float:
    return round(degrees * STEPS_PER_DEGREE) / STEPS_PER_DEGREE


def _cut(way: Way, uses: Counter[int]) -> Iterator[Way]:
    """The pieces of a way between the nodes that it shares. Each keeps all its points, but only its two end nodes."""
    last = len(way.nodes) - 1
    cuts = [index for index, node in enumerate(way.nodes) if index in (0, last) or uses[node] > 1]
    for a, b in pairwise(cuts):
        is_repeated_node = b == a + 1 and way.nodes[a] == way.nodes[b]
        if not is_repeated_node:
            yield Way((way.nodes[a], way.nodes[b]), way.points[a : b + 1], way.road)


class _Joiner:
    """The pieces of a map, and which of them have been joined into longer ways so far."""

    def __init__(self, pieces: list[Way], border: Container[int]) -> None:
        self._border = border
        self._pieces = pieces
        self._touching: defaultdict[int, list[int]] = defaultdict(list)  # the indexes of the pieces at each node
        for index, piece in enumerate(pieces):
            for node in piece.nodes:
                self._touching[node].append(index)
        self.used: set[int] = set()

    def joined_ways(self) -> Iterator[Way]:
        for index, piece in enumerate(self._pieces):
            if index not in self.used:
                self.used.add(index)
                forward = self._extended(piece, with_traffic=True)
                yield self._extended(forward.turned(), with_traffic=False).turned()

    def _extended(self, way: Way, with_traffic: bool) -> Way:
        """The way, carried on past its last node for as long as the same road goes on without a branch."""
        start, end = way.nodes
        points = list(way.points)
        while len(self._touching[end]) == 2 and end not in self._border:
            unused = [index for index in self._touching[end] if index not in self.used]
            if not unused:
                break
            piece = self._pieces[unused[0]]
            meeting_node = piece.nodes[0] if with_traffic else piece.nodes[1]
            runs_the_other_way = way.road.oneway and meeting_node != end
            if piece.road != way.road or runs_the_other_way:
                break
            self.used.add(unused[0])
            if piece.nodes[0] != end:
                piece = piece.turned()
            points += piece.points[1:]
            end = piece.nodes[1]
        return Way((start, end), points, way.road)
