"""Reading OpenStreetMap XML.

osmium is not used here, because it loses the roads that an editor such as JOSM has added (their ids are negative)
and those of an Overpass answer, which puts ways before their nodes.
"""

from array import array
from collections.abc import Iterator, Sequence
from typing import IO
from xml.etree.ElementTree import Element

from stormdesk.importers.roads.osm import KEYS, Thing, is_useful_area
from stormdesk.importers.roads.tags import Node
from stormdesk.importers.roads.xml_elements import elements
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point, point_or_none


def xml_things(file: IO[bytes]) -> Iterator[Thing]:
    """The nodes come as they are read. The ways and areas come after, when every node's place is known."""
    places: dict[int, Point | None] = {}
    way_nodes: dict[int, Sequence[int]] = {}
    waiting: list[tuple[Thing, list[int]]] = []  # each with the ids of the ways that it is made of
    for name, element in elements(file, "node", "way", "relation", "remark"):
        if name == "remark" and element.text and "error" in element.text:
            raise Refusal(f"the server that made it stopped early ({element.text.strip()})")
        if name == "remark" or element.get("action") == "delete" or element.get("visible") == "false":
            continue
        tags = {tag.attrib["k"]: tag.get("v", "").strip() for tag in element.iterfind("tag")}
        is_useful = any(key in tags for key in KEYS)
        center = element.find("center")  # An Overpass answer may give only this of a building.
        if name == "node":
            node = int(element.attrib["id"])
            places[node] = _place(element)
            if is_useful:
                yield Thing(tags, [(node, places[node])])
        elif center is not None and "highway" not in tags:
            yield Thing(tags, [(0, _place(center))])
        elif name == "way":
            nodes = _nodes(element)
            way_nodes[int(element.get("id", 0))] = array("q", (node for node, _ in nodes))
            if is_useful:
                waiting.append((Thing(tags, nodes), []))
        elif is_useful_area(tags):
            members = element.findall("member[@type='way']")
            drawn = [_nodes(member) for member in members if len(member)]
            waiting.append((Thing(tags, (), drawn), [int(each.attrib["ref"]) for each in members if not len(each)]))

    for thing, ways in waiting:
        nodes = [(node, point or places.get(node)) for node, point in thing.nodes]
        listed = [[(node, places.get(node)) for node in way_nodes.get(way, ())] for way in ways]
        yield Thing(thing.tags, nodes, [*thing.members, *listed])


def _nodes(way: Element) -> list[Node]:
    """The way's nodes. They have their places here only in an Overpass answer."""
    return [(int(node.get("ref", 0)), _place(node)) for node in way.iterfind("nd")]


def _place(element: Element) -> Point | None:
    lat = element.get("lat")
    if lat is None:
        return None
    return point_or_none(float(lat), float(element.attrib["lon"]))
