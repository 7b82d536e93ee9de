"""Joining and thinning the lines of a map's scenery."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.scenery import Feature

Line = Sequence[Point]

_LEAST_STEP_METERS = 15


def feature_of(kind: str, name: str, lines: Iterable[Line]) -> Feature:
    """The lines as one feature, joined where they meet, and without the points that a map could not show."""
    return Feature(kind, name, tuple(map(_thinned, chained(lines))))


def chained(lines: Iterable[Line]) -> list[list[Point]]:
    """The lines joined end to end. A chain stops when it closes, or when no line is left at its end."""
    unused = dict(enumerate(lines))
    ending_at: defaultdict[Point, list[int]] = defaultdict(list)
    for index, line in unused.items():
        ending_at[line[0]].append(index)
        ending_at[line[-1]].append(index)
    chains = []
    while unused:
        chain = list(unused.popitem()[1])
        for _ in ("one end", "the other"):
            while chain[0] != chain[-1] and ending_at[chain[-1]]:
                line = unused.pop(ending_at[chain[-1]].pop(), ())
                if line and line[0] != chain[-1]:
                    line = line[::-1]
                chain += line[1:]
            chain.reverse()
        chains.append(chain)
    return chains


def _thinned(line: Line) -> tuple[Point, ...]:
    kept = [line[0]]
    for point in line[1:-1]:
        if meters_between(kept[-1], point) >= _LEAST_STEP_METERS:
            kept.append(point)
    if len(line) > 1:
        kept.append(line[-1])
    return tuple((round(lat, 6), round(lon, 6)) for lat, lon in kept)
