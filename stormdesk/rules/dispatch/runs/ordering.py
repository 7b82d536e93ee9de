"""The order in which to drive a set of calls: the graver first, and within a priority by a short way."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.dispatch.runs.legs import Basis, Legs
from stormdesk.rules.dispatch.runs.positions import Position

_START = -1  # in a path, where the others are places in a list of calls
_BLOCKED_MINUTES = 10_000  # for a leg that cannot be driven, so that sums of minutes can still be compared
_LEAST_SAVING = 0.01  # minutes

_Minutes = dict[int, list[float]]  # from each place to each other


def driving_order(start: Position, calls: Sequence[Call], legs: Legs) -> list[Call]:
    """Calls that closed roads cut off come last, since they would hold up the rest."""
    oldest_first = sorted(calls, key=lambda call: (call.since, call.serial))
    cut_off = [leg.call for leg in legs.to_each(start, oldest_first) if leg.is_cut_off]
    ordered: list[Call] = []
    for priority in Priority:
        alike = [call for call in oldest_first if call.priority is priority and call not in cut_off]
        stops = _shortest_way(start, [call for call in alike if call.point], legs)
        for call in alike:
            if not call.point:
                stops.insert(_place_for_unplaced(call, start, stops, legs), call)
        for call in stops:
            start = start.after(call)
        ordered += stops
    return ordered + cut_off


def _place_for_unplaced(call: Call, start: Position, stops: list[Call], legs: Legs) -> int:
    """After the last stop on its street, or else the last in its town, or else at the end."""
    addresses = [start.address, *(stop.address for stop in stops)]
    bases = [legs.to_each(Position(address=address), [call])[0].basis for address in addresses]
    for wanted in (Basis.STREET, Basis.TOWN):
        if wanted in bases:
            return max(place for place, basis in enumerate(bases) if basis is wanted)
    return len(stops)


def _shortest_way(start: Position, calls: list[Call], legs: Legs) -> list[Call]:
    """Each time to the nearest, and then improved for as long as one change shortens it."""
    if len(calls) < 2:
        return calls
    starts = {_START: start} | {place: start.after(call) for place, call in enumerate(calls)}
    minutes = {
        place: [min(leg.minutes, _BLOCKED_MINUTES) for leg in legs.to_each(origin, calls)]
        for place, origin in starts.items()
    }
    path = [_START]
    left = list(range(len(calls)))
    while left:
        path.append(min(left, key=minutes[path[-1]].__getitem__))
        left.remove(path[-1])
    shorter: list[int] | None = path
    while shorter:
        path = shorter
        shorter = _shorter_path(path, minutes)
    return [calls[place] for place in path[1:]]


def _shorter_path(path: list[int], minutes: _Minutes) -> list[int] | None:
    best = min(_variations(path), key=lambda varied: _length(varied, minutes))
    if _length(best, minutes) < _length(path, minutes) - _LEAST_SAVING:
        return best
    return None


def _variations(path: list[int]) -> Iterator[list[int]]:
    """The path with a part of it driven backward, or with one stop moved to the other end of that part."""
    for first in range(1, len(path) - 1):
        for last in range(first + 1, len(path)):
            before = path[:first]
            part = path[first : last + 1]
            after = path[last + 1 :]
            yield before + part[::-1] + after
            yield before + part[1:] + part[:1] + after
            yield before + part[-1:] + part[:-1] + after


def _length(path: list[int], minutes: _Minutes) -> float:
    return sum(minutes[here][there] for here, there in pairwise(path))
