"""The road graph as networkx alone would have it: a node for every point. It shares no code with StormDesk."""

import math
from itertools import pairwise

import networkx
import osmium

KMH = {
    "motorway": 95,
    "trunk": 75,
    "primary": 55,
    "secondary": 50,
    "tertiary": 45,
    "motorway_link": 50,
    "trunk_link": 50,
    "primary_link": 45,
    "secondary_link": 45,
    "tertiary_link": 45,
    "unclassified": 40,
    "residential": 30,
    "living_street": 15,
    "service": 15,
}


def uncontracted(path):
    """Nodes are OpenStreetMap ids with a `point`; an edge's `weight` is minutes at the default policy's speeds."""
    graph = networkx.DiGraph()
    for way in osmium.FileProcessor(str(path)).with_locations():
        if not way.is_way() or not _drivable(way.tags):
            continue
        implied = way.tags["highway"] == "motorway" or way.tags.get("junction") == "roundabout"
        oneway = way.tags.get("oneway", "yes" if implied else "no")
        kmh = _kmh(way.tags)
        for a, b in pairwise(way.nodes):
            if a.location.valid() and b.location.valid():
                graph.add_nodes_from((node.ref, {"point": (node.lat, node.lon)}) for node in (a, b))
                minutes = kilometers((a.lat, a.lon), (b.lat, b.lon)) / kmh * 60
                if oneway != "-1":
                    graph.add_edge(a.ref, b.ref, weight=minutes)
                if oneway not in ("yes", "true", "1"):
                    graph.add_edge(b.ref, a.ref, weight=minutes)
    return graph


def nearest(graph, point):
    return min(graph, key=lambda node: kilometers(graph.nodes[node]["point"], point))


def kilometers(a, b):
    """By the haversine formula."""
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a, *b))
    half = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return 2 * 6371 * math.asin(math.sqrt(half))


def _drivable(tags):
    access = tags.get("motorcar") or tags.get("motor_vehicle") or tags.get("vehicle") or tags.get("access")
    allowed = access not in ("no", "private") or tags.get("emergency") == "yes"
    return tags.get("highway") in KMH and allowed and tags.get("area") != "yes"


def _kmh(tags):
    figure, _, unit = tags.get("maxspeed", "").partition(" ")
    if not figure.isdigit():
        return KMH[tags["highway"]]
    if unit == "mph":
        return int(figure) * 1.609344
    return int(figure)
