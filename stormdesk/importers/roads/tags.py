"""What OpenStreetMap's tags mean for an emergency vehicle."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from stormdesk.model.distances import METERS_PER_MILE
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.contraction import Way
from stormdesk.rules.travel.stretch import RANKS, Road

Node = tuple[int, Point | None]  # an id, and its place if the file has it

_ROAD_KINDS = {kind: kind for kind in RANKS} | {
    "motorway_link": "ramp",
    "trunk_link": "ramp",
    "primary_link": "tertiary",
    "secondary_link": "tertiary",
    "tertiary_link": "tertiary",
    "road": "unclassified",
    "living_street": "service",
    "busway": "service",
}
_PATHS = ("track", "path", "footway", "cycleway", "pedestrian")  # driven only where marked for emergency vehicles
_ACCESS_TAGS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first, since it decides
_BARRED = ("no", "private", "agricultural", "forestry")
_OPEN_TO_EMERGENCIES = ("yes", "designated", "destination", "permissive", "private", "official")
_ONE_WAY_BACKWARD = ("-1", "reverse")
_ONE_WAY = ("yes", "true", "1", *_ONE_WAY_BACKWARD)
_SPEED_LIMIT = re.compile(r"(?P<speed>\d+(?:\.\d+)?)\s*(?:mph)?\s*(?:km/?h|kph)?")
_KM_PER_MILE = METERS_PER_MILE / 1000
_SLOWEST_KMH = 3
_FASTEST_KMH = 160


def road_of(tags: Mapping[str, str]) -> Road | None:
    """None for a way that cannot be driven."""
    kind = _drivable_kind(tags)
    if not kind:
        return None
    name = " ".join(tags.get("name", "").split())
    return Road(kind, name, _speed_limit(tags.get("maxspeed", "")), _is_one_way(tags), _other_names(tags))


def runs_backward(tags: Mapping[str, str]) -> bool:
    """Whether traffic goes against the order of the way's nodes."""
    return _one_way_tag(tags) in _ONE_WAY_BACKWARD


def ways_of(road: Road, nodes: Sequence[Node]) -> Iterator[Way]:
    """An extract may leave out a way's nodes beyond its edge. The way is broken there, not bridged."""
    for _, group in groupby(nodes, key=lambda node: node[1] is None):
        run = [(node_id, point) for node_id, point in group if point]
        if len(run) > 1:
            yield Way([node_id for node_id, _ in run], [point for _, point in run], road)


def _drivable_kind(tags: Mapping[str, str]) -> str:
    if tags.get("area") == "yes" or _one_way_tag(tags) == "reversible":
        return ""
    highway = tags.get("highway", "")
    access = next((tags[key] for key in _ACCESS_TAGS if key in tags), "")
    if tags.get("emergency") == "no":  # the most specific access tag of all, for our vehicles
        return ""
    is_for_emergencies = (
        tags.get("emergency") in _OPEN_TO_EMERGENCIES
        or tags.get("service") == "emergency_access"
        or access == "emergency"
    )
    if is_for_emergencies and highway in _PATHS:
        return "service"
    if access in _BARRED and not is_for_emergencies:
        return ""
    return _ROAD_KINDS.get(highway, "")


def _one_way_tag(tags: Mapping[str, str]) -> str:
    return tags.get("oneway:emergency", tags.get("oneway", "")).lower()


def _is_one_way(tags: Mapping[str, str]) -> bool:
    if _one_way_tag(tags):
        return _one_way_tag(tags) in _ONE_WAY
    return tags.get("highway") == "motorway" or tags.get("junction") in ("roundabout", "circular")


def _other_names(tags: Mapping[str, str]) -> tuple[str, ...]:
    listed = tags.get("ref", "").split(";") + tags.get("alt_name", "").split(";")
    return tuple(" ".join(name.split()) for name in listed if name.strip())


def _speed_limit(text: str) -> float:
    """The lowest of those stated, in km/h; 0 if there is none. Words such as "signals" and wild figures are none."""
    text = text.lower()
    to_kmh = _KM_PER_MILE if "mph" in text else 1
    found = filter(None, (_SPEED_LIMIT.fullmatch(part.strip()) for part in re.split(r"[;|]", text)))
    speeds = (float(limit["speed"]) * to_kmh for limit in found)
    return round(min((speed for speed in speeds if _SLOWEST_KMH <= speed <= _FASTEST_KMH), default=0.0), 3)
