"""GraphML as OSMnx writes it: every value a string, and a two-way road as two edges."""

import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import IO

from stormdesk.importers.roads.projection import unprojection
from stormdesk.importers.roads.tags import road_of
from stormdesk.importers.roads.xml_elements import elements
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point, meters_between, point_or_none
from stormdesk.rules.travel.contraction import Way
from stormdesk.rules.travel.stretch import Road

_Values = dict[str, str]
_Unproject = Callable[[float, float], Point] | None
_ITEM = re.compile(r"'((?:[^'\\]|\\.)*)'|\"([^\"]*)\"|([^\s,\[\]]+)")
_LISTS = ("highway", "access", "name", "ref", "maxspeed", "oneway", "junction", "service")


def graphml_ways(file: IO[bytes]) -> Iterator[Way]:
    graph, nodes, edges = _read(file)
    unproject = unprojection(crs := graph.get("crs", ""))
    places = {node: _place(values, unproject, crs) for node, values in nodes.items()}
    numbers = dict(zip(nodes, fresh := count(), strict=False))
    found: dict[tuple[str, str, tuple[Point, ...]], Road] = {}
    for edge in edges:
        if road := _road(edge):
            a, b = edge.get("from", edge["source"]), edge.get("to", edge["target"])  # "from" is in undirected graphs
            points = _shape(edge.get("geometry", ""), places[a], places[b], unproject)
            if (b, a, points[::-1]) in found:
                found[b, a, points[::-1]] = road._replace(oneway=False)
            else:
                found[a, b, points] = road._replace(oneway=road.oneway or graph["edgedefault"] == "directed")
    for (a, b, points), road in found.items():
        yield Way([numbers[a], *(next(fresh) for _ in points[2:]), numbers[b]], points, road)


def _read(file: IO[bytes]) -> tuple[_Values, dict[str, _Values], list[_Values]]:
    keys: _Values = {}
    graph: _Values = {"edgedefault": "directed"}
    nodes, edges = {}, []
    for name, element in elements(file, "key", "node", "edge", "graph"):
        values = {keys[key]: (data.text or "").strip() for data in element if (key := data.get("key", "")) in keys}
        if name == "key":
            keys[element.attrib["id"]] = element.get("attr.name", "")
        elif name == "node":
            nodes[element.attrib["id"]] = values
        elif name == "edge":
            edges.append(values | element.attrib)
        else:
            graph |= values | element.attrib
    return graph, nodes, edges


def _place(node: _Values, unproject: _Unproject, crs: str) -> Point:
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
    """An edge made from several ways lists the values of them all."""
    lists = {key: _items(edge[key]) for key in _LISTS if edge.get(key, "") not in ("", "nan")}
    tags = edge | {key: items[0] for key, items in lists.items()}
    tags = {key: value for key, value in tags.items() if value not in ("", "nan")}
    tags["maxspeed"] = ";".join(lists.get("maxspeed", ()))
    tags["ref"] = ";".join(lists.get("ref", []) + lists.get("name", [])[1:])
    roads = [
        road_of(tags | {"highway": highway, "access": access})
        for highway in lists.get("highway", ())
        for access in lists.get("access", [""])
    ]
    return roads[0] if roads and all(roads) else None


def _items(value: str) -> list[str]:
    """Sorted, because OSMnx lists them in no fixed order."""
    listed = value.startswith("[") and value.endswith("]")
    return (sorted("".join(item) for item in _ITEM.findall(value)) if listed else []) or [value]


def _shape(geometry: str, a: Point, b: Point, unproject: _Unproject) -> tuple[Point, ...]:
    pairs = [pair.split() for pair in geometry.partition("(")[2].rstrip(")").split(",")]
    if unproject is None or len(pairs) < 3:
        return a, b
    points = [unproject(float(pair[0]), float(pair[1])) for pair in pairs]
    if meters_between(points[0], a) > meters_between(points[-1], a):
        points.reverse()
    return a, *(point for point in points[1:-1] if point_or_none(*point)), b
