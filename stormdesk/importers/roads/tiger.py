"""Roads and scenery from the Census Bureau's TIGER EDGES file, which has every line of one county."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from msgspec import Struct

from stormdesk.importers.roads.faces import Border, FaceMap
from stormdesk.importers.roads.files import within_the_limit
from stormdesk.importers.roads.lines import Line, feature_of
from stormdesk.model.region.places import Point
from stormdesk.rules.travel import scenery
from stormdesk.rules.travel.contraction import Way, contract
from stormdesk.rules.travel.road_blob import MapPart
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.scenery import Feature
from stormdesk.rules.travel.stretch import Road

CREDIT = "US Census Bureau TIGER/Line"

_NEEDED = {"MTFCC", "FULLNAME", "TNIDF", "TNIDT"}
# By the Census Bureau's feature class. Trails, walkways, stairs, bike paths and bridle paths are not here.
_ROAD_KINDS = {
    "S1100": "motorway",
    "S1200": "primary",
    "S1400": "residential",
    "S1630": "ramp",
    "S1640": "unclassified",
    "S1730": "service",
}
_PRIVATE = ("S1740", "S1750", "S1780")  # private roads, driveways and parking lots
_SHORELINES = ("P0002", "P0003")
_HOUSE_NUMBERS = {"left": ("LFROMADD", "LTOADD"), "right": ("RFROMADD", "RTOADD")}
_COUNTRY_BLOCK_METERS = 800  # A local road that runs this far between junctions is a country road, and is quicker.


class _RoadEdge(Struct, frozen=True):
    """A piece of road between two of the file's nodes."""

    start: int
    end: int
    points: Line
    road: Road


def is_edges(headers: Sequence[str]) -> bool:
    return {header.upper() for header in headers} >= _NEEDED


class TigerMap:
    """A collector of one file's edges."""

    def __init__(self, headers: Sequence[str]) -> None:
        self._headers = [header.upper() for header in headers]
        self._roads: list[_RoadEdge] = []
        self._private: list[_RoadEdge] = []
        self._lines: defaultdict[tuple[str, str], list[Line]] = defaultdict(list)  # by kind and name
        self._faces = FaceMap()
        self._node_numbers: dict[object, int] = {}
        self._places: dict[int, Point] = {}  # of each node
        self.county = ""

    def take(self, cells: Sequence[str], points: Line) -> bool:
        """Returns whether the edge is a named road, which the address book wants too."""
        edge = dict(zip(self._headers, cells, strict=True))
        self.county = self.county or edge.get("STATEFP", "").zfill(2) + edge.get("COUNTYFP", "").zfill(3)
        start = self._node_numbers.setdefault(edge["TNIDF"] or points[0], len(self._node_numbers))
        end = self._node_numbers.setdefault(edge["TNIDT"] or points[-1], len(self._node_numbers))
        # The edges that meet at a node may differ there in the last digits.
        points = [self._places.setdefault(start, points[0]), *points[1:-1], self._places.setdefault(end, points[-1])]
        name = edge["FULLNAME"]
        has_houses = {side: any(map(edge.get, keys)) for side, keys in _HOUSE_NUMBERS.items()}

        is_private = edge["MTFCC"] in _PRIVATE and (bool(name) or any(has_houses.values()))
        if is_private:
            self._private.append(_RoadEdge(start, end, points, Road("service", name)))
        elif edge["MTFCC"] in _ROAD_KINDS:
            self._roads.append(_RoadEdge(start, end, points, Road(_ROAD_KINDS[edge["MTFCC"]], name)))
        kind = _scenery_kind(edge)
        if kind:
            self._lines[kind, name].append(points)
        if edge.get("TFIDL") or edge.get("TFIDR"):
            border = Border(edge.get("TFIDL", ""), edge.get("TFIDR", ""), start, end, points)
            self._faces.add(border, is_shore=edge["MTFCC"] in _SHORELINES)
            for side, face in (("left", border.left), ("right", border.right)):
                if has_houses[side] and edge.get("PASSFLG") != "B":
                    self._faces.land.add(face)
        return bool(name) and edge["MTFCC"].startswith("S")

    def road_map(self) -> RoadMap | None:
        county_line = self._faces.outline()
        border_nodes = {node for border in county_line for node in (border.start, border.end)}
        stretches = contract(within_the_limit(self._ways()), border=border_nodes)
        if not stretches:
            return None
        for index, stretch in enumerate(stretches):
            if stretch.road.kind == "residential" and stretch.meters >= _COUNTRY_BLOCK_METERS:
                country_road = stretch.road._replace(kind="unclassified")
                stretches[index] = stretch.of(stretch.start, stretch.end, stretch.points, country_road)
        features = self._features([border.points for border in county_line])
        return RoadMap(stretches, CREDIT, features, [MapPart(self.county, len(stretches), len(features))])

    def _features(self, county_line: list[Line]) -> list[Feature]:
        filled, unfilled = self._faces.water_edges()
        kinds = {(scenery.WATER, ""): filled, (scenery.SHORE, ""): unfilled, (scenery.BOUNDARY, ""): county_line}
        return [feature_of(kind, name, lines) for (kind, name), lines in (kinds | self._lines).items() if lines]

    def _ways(self) -> Iterator[Way]:
        unused_numbers = count(len(self._node_numbers))
        overpasses = {node: next(unused_numbers) for node in self._overpasses()}
        for edge in (*self._roads, *self._private_dead_ends()):
            start, end = edge.start, edge.end
            if edge.road.kind == "motorway":
                start, end = overpasses.get(start, start), overpasses.get(end, end)
            bends = [next(unused_numbers) for _ in edge.points[1:-1]]
            yield Way([start, *bends, end], edge.points, edge.road)

    def _private_dead_ends(self) -> Iterator[_RoadEdge]:
        """A private road leads to its houses, but may have a gate. So a piece that would make a way through is cut."""
        from networkx.utils import UnionFind

        connected: UnionFind[int] = UnionFind()
        for edge in self._roads:
            connected.union(edge.start, edge.end)
        for edge in self._private:
            if connected[edge.start] != connected[edge.end]:
                connected.union(edge.start, edge.end)
                yield edge

    def _overpasses(self) -> list[int]:
        """The nodes where a freeway and another road both run through, with no ramp.

        The file has a node wherever two lines cross, even on a bridge, and no one can turn there.
        """
        kinds_at: defaultdict[int, list[str]] = defaultdict(list)
        for edge in self._roads:
            kinds_at[edge.start].append(edge.road.kind)
            kinds_at[edge.end].append(edge.road.kind)
        return [
            node
            for node, kinds in kinds_at.items()
            if "ramp" not in kinds and 2 <= kinds.count("motorway") <= len(kinds) - 2
        ]


def _scenery_kind(edge: dict[str, str]) -> str:
    """Nameless ditches and streams that are mostly dry would only clutter the map."""
    name = edge["FULLNAME"]
    if edge["MTFCC"].startswith("R1"):
        return scenery.RAILWAY
    if edge["MTFCC"] not in ("H3010", "H3013", "H3020"):
        return ""
    if {"Riv", "River"} & set(name.split()):
        return scenery.RIVER
    if name or edge.get("PERSIST") == "P":
        return scenery.STREAM
    return ""
