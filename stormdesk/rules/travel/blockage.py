"""What a closure shuts."""

from collections.abc import Iterable
from dataclasses import dataclass

from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.junctions import Junctions, Spot
from stormdesk.rules.travel.streets import roads_called
from stormdesk.rules.travel.stretch import JUNCTION_METERS, Stretch

_REACH_METERS = 150
_WIDE_METERS = 30  # across a junction of dual carriageways


@dataclass(frozen=True)
class Blockage:
    name: str
    lines: tuple[tuple[Point, ...], ...]
    spots: tuple[Spot, ...] = ()  # where the obstacle is, unless a junction is shut
    stretches: frozenset[Stretch] = frozenset()  # from junction to junction
    nodes: frozenset[int] = frozenset()  # the junction

    def touches(self, spot: Spot, layout: Junctions) -> bool:
        """Whether a spot is at the obstacle itself."""
        places = (*(each.point for each in self.spots), *map(layout.place, self.nodes))
        return any(meters_between(spot.point, place) <= _WIDE_METERS for place in places)

    def holds(self, scene: Spot, layout: Junctions) -> bool:
        """Whether the closure is the scene itself. One further along the road, or past a junction, still blocks it."""
        inside = scene.stretch in self.stretches and _junction_at(layout, [scene], scene.point) is None
        near = any(meters_between(scene.point, each.point) <= _REACH_METERS for each in self.spots)
        return (inside and near) or self.touches(scene, layout)


def blockage_at(layout: Junctions, point: Point, street: str) -> Blockage | None:
    spots = layout.near(point, _REACH_METERS)
    if not spots:
        return None
    named = roads_called(street, {spot.stretch.road for spot in spots})
    if not named and (node := _junction_at(layout, spots, point)) is not None:
        return _shut_junction(layout, node)
    spots = [spot for spot in spots if spot.stretch.road in named] or spots[:1]
    # A street closed at the very point where another crosses it could be meant on either side, so both are shut.
    return _shut_stretches(layout, [spot for spot in spots if meters_between(spot.point, spots[0].point) < 0.5])


def _junction_at(layout: Junctions, spots: list[Spot], point: Point) -> int | None:
    nodes = {node for spot in spots for node in (spot.stretch.start, spot.stretch.end) if layout.is_junction(node)}
    meters, node = min(((meters_between(point, layout.place(node)), node) for node in nodes), default=(0, None))
    return node if meters <= JUNCTION_METERS else None


def _shut_junction(layout: Junctions, center: int) -> Blockage:
    nodes = [center]
    for node in nodes:
        for stretch in layout.touching[node]:
            other = stretch.other(node)
            close = meters_between(layout.place(center), layout.place(other)) <= _WIDE_METERS
            if close and other not in nodes and layout.is_junction(other):
                nodes.append(other)
    arms = [(node, stretch) for node in nodes for stretch in layout.touching[node]]
    names = _names(stretch for _, stretch in arms)[:3]
    if len(names) > 1:
        name = f"the junction of {', '.join(names[:-1])} and {names[-1]}"
    else:
        name = f"a junction on {names[0]}" if names else "a junction of unnamed roads"
    return Blockage(name, tuple(_stub(stretch, node) for node, stretch in arms), nodes=frozenset(nodes))


def _stub(stretch: Stretch, node: int) -> tuple[Point, Point]:
    a, b = stretch.points[:2] if node == stretch.start else stretch.points[:-3:-1]
    share = _WIDE_METERS / max(_WIDE_METERS, meters_between(a, b))
    return a, (a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share)


def _shut_stretches(layout: Junctions, spots: list[Spot]) -> Blockage:
    run, reached = [spot.stretch for spot in spots], []
    for node in [node for stretch in run for node in (stretch.start, stretch.end)]:
        while len(layout.touching[node]) == 2 and (onward := [s for s in layout.touching[node] if s not in run]):
            run += onward[:1]
            node = onward[0].other(node)
        reached.append(node)
    ends = [node for node in reached if reached.count(node) == 1] or reached
    return Blockage(_words(layout, run, ends), tuple(stretch.points for stretch in run), tuple(spots), frozenset(run))


def _words(layout: Junctions, run: list[Stretch], ends: list[int]) -> str:
    own = _names(run)
    name = run[0].name or next(iter(own), "a ramp" if run[0].road.kind == "ramp" else "an unnamed road")
    sides = (next((other for other in _names(layout.touching[end]) if other not in own), "") for end in ends)
    match sorted(set(sides) - {""}):
        case [first, second, *_]:
            return f"{name} between {first} and {second}"
        case [only]:
            return f"{name} off {only}"
    return name


def _names(stretches: Iterable[Stretch]) -> list[str]:
    """The bigger roads first."""
    ranked = sorted((stretch.rank, stretch.name) for stretch in stretches if stretch.name)
    return list(dict.fromkeys(name for _, name in ranked))
