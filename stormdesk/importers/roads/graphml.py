"""Reading GraphML as OSMnx writes it: every value is a string, and a two-way road is two edges."""

import re
from collections.abc import Iterator
from itertools import count
from typing import IO

from stormdesk.importers.gis.projection import Unprojection, in_degrees, stated_system
from stormdesk.importers.roads.tags import road_of
from stormdesk.importers.roads.xml_elements import elements
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point, meters_between, point_or_none
from stormdesk.rules.travel.contraction import Way
from stormdesk.rules.travel.stretch import Road

_Values = dict[str, str]
_Course = tuple[str, str, tuple[Point, ...]]  # an edge's first node, its last, and its points

_LIST_ITEM = re.compile(r"'((?:[^'\\]|\\.)*)'|\"([^\"]*)\"|([^\s,\[\]]+)")  # in a list as Python prints it
_TAGS_THAT_MAY_BE_LISTS = ("highway", "access", "name", "ref", "maxspeed", "oneway", "junction", "service")
_NO_VALUE = ("", "nan")


def graphml_ways(file: IO[bytes]) -> Iterator[Way]:
    graph, nodes, edges = _read(file)
    crs = graph.get("crs", "")
    unproject = _unprojection(crs)
    places = {node: _place(values, unproject, crs) for node, values in nodes.items()}
    is_directed = graph["edgedefault"] == "directed"

    roads: dict[_Course, Road] = {}
    for edge in edges:
        road = _road(edge)
        if not road:
            continue
        # An undirected graph keeps each edge's true direction in "from" and "to".
        start = edge.get("from", edge["source"])
        end = edge.get("to", edge["target"])
        points = _points(edge.get("geometry", ""), places[start], places[end], unproject)
        opposite = (end, start, points[::-1])
        if opposite in roads:
            roads[opposite] = road._replace(oneway=False)
        else:
            roads[start, end, points] = road._replace(oneway=road.oneway or is_directed)

    node_numbers = {node: number for number, node in enumerate(nodes)}
    unused_numbers = count(len(nodes))
    for (start, end, points), road in roads.items():
        bends = [next(unused_numbers) for _ in points[1:-1]]
        yield Way([node_numbers[start], *bends, node_numbers[end]], points, road)


def _unprojection(crs: str) -> Unprojection | None:
    """None if the coordinate system is not known."""
    if crs.lower() in ("", "wgs84") or "epsg:4326" in crs.lower():
        return in_degrees
    # Early releases of OSMnx wrote a dictionary, such as {'init': 'epsg:32617'} or {'proj': 'utm', 'zone': 17}.
    code = re.search(r"epsg:+(\d+)", crs, re.IGNORECASE)
    utm = re.search(r"utm.*?zone\W*(?P<zone>\d+)(?P<south>s\b)?", crs, re.IGNORECASE)
    if utm:
        hemisphere = " +south" if utm["south"] or "+south" in crs else ""
        crs = f"+proj=utm +zone={utm['zone']} +datum=WGS84{hemisphere}"
    elif code:
        crs = code[1]
    system = stated_system(crs)
    return system.point if system else None


def _read(file: IO[bytes]) -> tuple[_Values, dict[str, _Values], list[_Values]]:
    """The values of the graph, of each node by its id, and of each edge."""
    value_names: dict[str, str] = {}  # by the key that a <data> element gives
    graph: _Values = {"edgedefault": "directed"}
    nodes = {}
    edges = []
    for name, element in elements(file, "key", "node", "edge", "graph"):
        values = {}
        for data in element:
            key = data.get("key", "")
            if key in value_names:
                values[value_names[key]] = (data.text or "").strip()
        if name == "key":
            value_names[element.attrib["id"]] = element.get("attr.name", "")
        elif name == "node":
            nodes[element.attrib["id"]] = values
        elif name == "edge":
            edges.append(values | element.attrib)
        else:
            graph |= values | element.attrib
    return graph, nodes, edges


def _place(node: _Values, unproject: Unprojection | None, crs: str) -> Point:
    if "lat" in node and "lon" in node:
        point = float(node["lat"]), float(node["lon"])
    elif "x" not in node or "y" not in node:
        raise Refusal("its nodes have no coordinates, so it is not a road graph saved by OSMnx")
    elif unproject:
        point = unproject(float(node["x"]), float(node["y"]))
    else:
        raise Refusal(f"its coordinate system ({crs[:60]}) is not known. Save the graph without projecting it")
    if point_or_none(*point) is None:
        raise Refusal("its coordinates are not latitude and longitude. Save the graph without projecting it")
    return point


def _road(edge: _Values) -> Road | None:
    """An edge made from several ways lists the values of them all. It can be driven only if every one can."""
    given = {key: value for key, value in edge.items() if value not in _NO_VALUE}
    lists = {key: _items(given[key]) for key in _TAGS_THAT_MAY_BE_LISTS if key in given}
    tags = given | {key: items[0] for key, items in lists.items()}
    tags = {key: value for key, value in tags.items() if value not in _NO_VALUE}
    tags["maxspeed"] = ";".join(lists.get("maxspeed", []))
    other_names = lists.get("name", [])[1:]
    tags["ref"] = ";".join(lists.get("ref", []) + other_names)
    roads = [
        road_of(tags | {"highway": highway, "access": access})
        for highway in lists.get("highway", [])
        for access in lists.get("access", [""])
    ]
    if roads and all(roads):
        return roads[0]
    return None


def _items(value: str) -> list[str]:
    """The items of a list, or the one value. They are sorted, because OSMnx lists them in no fixed order."""
    if not (value.startswith("[") and value.endswith("]")):
        return [value]
    return sorted("".join(groups) for groups in _LIST_ITEM.findall(value)) or [value]


def _points(linestring: str, start: Point, end: Point, unproject: Unprojection | None) -> tuple[Point, ...]:
    """The edge's points from start to end. Its geometry may be written in either direction."""
    pairs = [pair.split() for pair in linestring.partition("(")[2].rstrip(")").split(",")]
    if unproject is None or len(pairs) < 3:
        return start, end
    points = [unproject(float(pair[0]), float(pair[1])) for pair in pairs]
    if meters_between(points[0], start) > meters_between(points[-1], start):
        points.reverse()
    bends = [point for point in points[1:-1] if point_or_none(*point)]
    return start, *bends, end
