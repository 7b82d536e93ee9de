"""What a closure shuts: a junction, or a road from one junction to the next."""

from collections.abc import Iterable

from msgspec import Struct

from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.junctions import Junctions, Spot
from stormdesk.rules.travel.streets import roads_called
from stormdesk.rules.travel.stretch import JUNCTION_METERS, Stretch

_REACH_METERS = 150  # the farthest that a closure may be from its road, or from the scene that it belongs to
_WIDE_METERS = 30  # the width of a junction of divided highways
_SAME_POINT_METERS = 0.5
_MOST_NAMES = 3


class Blockage(Struct, frozen=True):
    """The roads that one closure shuts. It has either `nodes`, or `spots` and `stretches`."""

    name: str
    lines: tuple[tuple[Point, ...], ...]  # to draw on the map
    spots: tuple[Spot, ...] = ()  # where the obstacle is
    stretches: frozenset[Stretch] = frozenset()  # the road that it is on, from junction to junction
    nodes: frozenset[int] = frozenset()  # the junction that is shut

    def touches(self, spot: Spot, junctions: Junctions) -> bool:
        """Whether a spot is at the obstacle itself."""
        places = [obstacle.point for obstacle in self.spots] + [junctions.place(node) for node in self.nodes]
        return any(meters_between(spot.point, place) <= _WIDE_METERS for place in places)

    def is_scene(self, scene: Spot, junctions: Junctions) -> bool:
        """Whether the closure is the scene itself. One further along the road, or past a junction, still blocks it."""
        on_same_road = scene.stretch in self.stretches and _junction_at(junctions, [scene], scene.point) is None
        is_near = any(meters_between(scene.point, obstacle.point) <= _REACH_METERS for obstacle in self.spots)
        return (on_same_road and is_near) or self.touches(scene, junctions)


def blockage_at(junctions: Junctions, point: Point, street: str) -> Blockage | None:
    """What a closure shuts: the named street if it is near, else the junction at the point, else the nearest road."""
    spots = junctions.near(point, _REACH_METERS)
    if not spots:
        return None
    named_roads = roads_called(street, {spot.stretch.road for spot in spots})
    if not named_roads:
        node = _junction_at(junctions, spots, point)
        if node is not None:
            return _shut_junction(junctions, node)
        return _shut_stretches(junctions, [spots[0]])
    # A street closed at the very point where another crosses it could be meant on either side, so both are shut.
    on_street = [spot for spot in spots if spot.stretch.road in named_roads]
    nearest = [spot for spot in on_street if meters_between(spot.point, on_street[0].point) < _SAME_POINT_METERS]
    return _shut_stretches(junctions, nearest)


def _junction_at(junctions: Junctions, spots: list[Spot], point: Point) -> int | None:
    """The junction that a point is in, of those at the ends of the spots' stretches."""
    ends = {node for spot in spots for node in spot.stretch.ends}
    distances = [(meters_between(point, junctions.place(node)), node) for node in ends if junctions.is_junction(node)]
    if not distances:
        return None
    meters, node = min(distances)
    return node if meters <= JUNCTION_METERS else None


def _shut_junction(junctions: Junctions, center: int) -> Blockage:
    # Where divided highways cross, one junction is several nodes.
    nodes = [center]
    for node in nodes:  # The list grows as it is walked.
        for stretch in junctions.touching[node]:
            other = stretch.other(node)
            is_close = meters_between(junctions.place(center), junctions.place(other)) <= _WIDE_METERS
            if is_close and other not in nodes and junctions.is_junction(other):
                nodes.append(other)
    arms = [(node, stretch) for node in nodes for stretch in junctions.touching[node]]
    name = _junction_name(stretch for _, stretch in arms)
    stubs = tuple(_stub(stretch, node) for node, stretch in arms)
    return Blockage(name, stubs, nodes=frozenset(nodes))


def _junction_name(arms: Iterable[Stretch]) -> str:
    names = _names(arms)[:_MOST_NAMES]
    if not names:
        return "a junction of unnamed roads"
    if len(names) == 1:
        return f"a junction on {names[0]}"
    return f"the junction of {', '.join(names[:-1])} and {names[-1]}"


def _stub(stretch: Stretch, node: int) -> tuple[Point, Point]:
    """The first few meters of a stretch, from one of its ends."""
    a, b, *_ = stretch.points_from(node)
    share = _WIDE_METERS / max(_WIDE_METERS, meters_between(a, b))
    return a, (a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share)


def _shut_stretches(junctions: Junctions, spots: list[Spot]) -> Blockage:
    """The spots' stretches, carried on each way to the next junction or dead end."""
    stretches = [spot.stretch for spot in spots]
    reached = []
    for spot in spots:
        for node in spot.stretch.ends:
            reached.append(_follow_road(junctions, node, stretches))
    ends = [node for node in reached if reached.count(node) == 1] or reached
    return Blockage(
        name=_road_name(junctions, stretches, ends),
        lines=tuple(stretch.points for stretch in stretches),
        spots=tuple(spots),
        stretches=frozenset(stretches),
    )


def _follow_road(junctions: Junctions, node: int, stretches: list[Stretch]) -> int:
    """Adds to `stretches` the road onward from a node while it has no branch, and gives the node where that ends."""
    while len(junctions.touching[node]) == 2:
        onward = [stretch for stretch in junctions.touching[node] if stretch not in stretches]
        if not onward:
            break
        stretches.append(onward[0])
        node = onward[0].other(node)
    return node


def _road_name(junctions: Junctions, stretches: list[Stretch], ends: list[int]) -> str:
    """Such as "High St between Lane Ave and Norwich Ave"."""
    own_names = _names(stretches)
    if own_names:
        name = stretches[0].name or own_names[0]
    elif stretches[0].road.kind == "ramp":
        name = "a ramp"
    else:
        name = "an unnamed road"

    cross_streets = set()
    for end in ends:
        others = [other for other in _names(junctions.touching[end]) if other not in own_names]
        if others:
            cross_streets.add(others[0])
    match sorted(cross_streets):
        case [first, second, *_]:
            return f"{name} between {first} and {second}"
        case [only]:
            return f"{name} off {only}"
    return name


def _names(stretches: Iterable[Stretch]) -> list[str]:
    """The stretches' distinct names, with the bigger roads first."""
    ranked = sorted((stretch.rank, stretch.name) for stretch in stretches if stretch.name)
    return list(dict.fromkeys(name for _, name in ranked))
