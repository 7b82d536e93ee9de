"""Reading OpenStreetMap XML.

osmium is not used here, because it loses the roads that an editor such as JOSM has added (their ids are negative)
and those of an Overpass answer, which puts ways before their nodes.
"""

from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from stormdesk.importers.roads.tags import Node, road_of, runs_backward, ways_of
from stormdesk.importers.roads.xml_elements import elements
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point, point_or_none
from stormdesk.rules.travel.contraction import Way


def xml_ways(file: IO[bytes]) -> Iterator[Way]:
    places: dict[int, Point | None] = {}
    roads = []
    # Relations are asked for only so that they are dropped from memory.
    for name, element in elements(file, "node", "way", "relation", "remark"):
        if name == "remark" and element.text and "error" in element.text:
            raise Refusal(f"the server that made it stopped early ({element.text.strip()})")
        if element.get("action") == "delete" or element.get("visible") == "false":
            continue
        if name == "node":
            places[int(element.attrib["id"])] = _place(element)
        elif name == "way":
            tags = {tag.attrib["k"]: tag.get("v", "").strip() for tag in element.iterfind("tag")}
            road = road_of(tags)
            if road:
                roads.append((road, _nodes(element, backward=runs_backward(tags))))
    for road, nodes in roads:
        yield from ways_of(road, [(node_id, point or places.get(node_id)) for node_id, point in nodes])


def _nodes(way: Element, *, backward: bool) -> list[Node]:
    """The way's nodes in the direction of travel. They have their places here only in an Overpass answer."""
    nodes = [(int(node.attrib["ref"]), _place(node)) for node in way.iterfind("nd")]
    if backward:
        nodes.reverse()
    return nodes


def _place(element: Element) -> Point | None:
    lat = element.get("lat")
    if lat is None:
        return None
    return point_or_none(float(lat), float(element.attrib["lon"]))
