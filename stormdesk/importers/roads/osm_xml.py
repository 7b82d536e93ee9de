"""OpenStreetMap XML.

osmium is not used here, because it loses the roads that an editor such as JOSM has added (their ids are negative)
and those of an Overpass answer, which puts ways before their nodes.
"""

from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from stormdesk.importers.roads.tags import road_of, runs_backward, ways_of
from stormdesk.importers.roads.xml_elements import elements
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point, point_or_none
from stormdesk.rules.travel.contraction import Way


def xml_ways(file: IO[bytes]) -> Iterator[Way]:
    places: dict[int, Point | None] = {}
    roads = []
    for name, element in elements(file, "node", "way", "relation", "remark"):
        if name == "remark" and "error" in (element.text or ""):
            raise Refusal(f"the server that made it stopped early ({(element.text or '').strip()})")
        if element.get("action") == "delete" or element.get("visible") == "false":
            continue
        if name == "node":
            places[int(element.attrib["id"])] = _place(element)
        elif name == "way" and (road := road_of(tags := _tags(element))):
            nodes = [(int(node.attrib["ref"]), _place(node)) for node in element.iterfind("nd")]
            roads.append((road, nodes[::-1] if runs_backward(tags) else nodes))
    for road, nodes in roads:
        yield from ways_of(road, [(node, point or places.get(node)) for node, point in nodes])


def _tags(element: Element) -> dict[str, str]:
    return {tag.attrib["k"]: tag.get("v", "").strip() for tag in element.iterfind("tag")}


def _place(element: Element) -> Point | None:
    lat = element.get("lat")
    return None if lat is None else point_or_none(float(lat), float(element.attrib["lon"]))
