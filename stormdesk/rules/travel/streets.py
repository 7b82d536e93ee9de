"""Streets by name, and where two of them cross."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from stormdesk.model.calls.street_names import Street, same_street, street_of, unmarked
from stormdesk.model.errors import Refusal
from stormdesk.model.letters import starting_with, words_near
from stormdesk.model.region.facts import point_words
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.junctions import Junctions
from stormdesk.rules.travel.stretch import Road, Stretch

_ONE_CROSSING_METERS = 250  # spans a divided highway, its turning lanes, or a staggered crossroads
_LONGEST_NAME = 200  # characters


def roads_called(name: str, roads: Iterable[Road]) -> set[Road]:
    """The roads with this name. A typo is allowed for only when no road has the name as it was typed."""
    wanted = _street(name)
    return _roads_of(wanted, roads) if wanted else set()


def _roads_of(wanted: Street, roads: Iterable[Road]) -> set[Road]:
    exact = set()
    alike = set()
    for road in roads:
        for street in map(_street, road.names):
            if street and same_street(wanted, street):
                alike.add(road)
                if street.name == wanted.name:
                    exact.add(road)
    return exact or alike


class RoadNames:
    """A map's streets, indexed by `Street.name`."""

    def __init__(self, junctions: Junctions) -> None:
        self._junctions = junctions
        self._stretches_of: dict[Road, list[Stretch]] = defaultdict(list)
        for stretch in junctions.stretches:
            self._stretches_of[stretch.road].append(stretch)
        self._roads_called: dict[str, dict[Road, str]] = defaultdict(dict)  # each with its name as the map has it
        for road in self._stretches_of:
            for label in road.names:
                street = _street(label)
                if street:
                    self._roads_called[street.name][road] = label
        self._names = sorted(self._roads_called)

    def labels_called(self, name: str) -> list[str]:
        return sorted(set(self._roads_called.get(name, {}).values()))

    def names_starting(self, start: str) -> list[str]:
        return starting_with(self._names, start)

    def crossings(self, a: Street, b: Street) -> list[tuple[Point, str]]:
        """Each place where two streets meet, with their names there."""
        meetings = self._meetings(self._roads(a), self._roads(b))
        points = (_most_central(cluster) for cluster in _clusters(meetings))
        return [(point, meetings[point]) for point in points]

    def _roads(self, wanted: Street) -> set[Road]:
        names = {wanted.name, wanted.name + wanted.suffix, *words_near(wanted.name, self._names, edits=1)}
        names.update(wanted.name[:-letters] for letters in (2, 3, 4))  # Dale Crescent St may be Dale Crescent.
        return _roads_of(wanted, {road for name in names for road in self._roads_called.get(name, ())})

    def _meetings(self, first: set[Road], second: set[Road]) -> dict[Point, str]:
        """Each point where one of the first roads meets one of the second, with the two names."""
        meetings = {}
        for stretch in (stretch for road in sorted(first) for stretch in self._stretches_of[road]):
            for node in stretch.ends:
                for other in self._junctions.touching[node]:
                    # Where North High becomes South High, "High" does not cross "High".
                    is_same_street = other.name == stretch.name or (stretch.road in second and other.road in first)
                    if other.road in second and not is_same_street:
                        meetings[self._junctions.place(node)] = f"{stretch.name} and {other.name}"
        return meetings


@lru_cache(maxsize=2)
def names_in(junctions: Junctions) -> RoadNames:
    return RoadNames(junctions)


def crossing(junctions: Junctions, a: str, b: str) -> Point | None:
    """Where two streets meet. Refuses, naming the places, if they meet in several that are far apart."""
    first = _street(a)
    second = _street(b)
    names = names_in(junctions)
    places = names.crossings(first, second) if first and second else []
    if len(places) > 1:
        listed = "; ".join(f"{label} at {point_words(point)}" for point, label in places)
        raise Refusal(f"{a} and {b} cross in {len(places)} places: {listed}. Give the coordinates of one.")
    return places[0][0] if places else None


@lru_cache(maxsize=100_000)
def _street(name: str) -> Street | None:
    return street_of(unmarked(name[:_LONGEST_NAME]))


def _clusters(points: Iterable[Point]) -> list[list[Point]]:
    """The points in groups that are each close enough together to be one crossing."""
    clusters: list[list[Point]] = []
    for point in points:
        merged = [point]
        others = []
        for cluster in clusters:
            if any(meters_between(point, member) <= _ONE_CROSSING_METERS for member in cluster):
                merged += cluster
            else:
                others.append(cluster)
        clusters = [*others, merged]
    return clusters


def _most_central(points: list[Point]) -> Point:
    """One of the points, and not their mean, which could be off the road."""
    return min(sorted(points), key=lambda point: sum(meters_between(point, other) for other in points))
