"""What OpenStreetMap's tags mean to an ambulance."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.contraction import Way
from stormdesk.rules.travel.stretch import RANKS, Road

_KINDS = {kind: kind for kind in RANKS} | {
    "motorway_link": "ramp",
    "trunk_link": "ramp",
    "primary_link": "tertiary",
    "secondary_link": "tertiary",
    "tertiary_link": "tertiary",
    "road": "unclassified",
    "living_street": "service",
    "busway": "service",
}
_LANES = ("track", "path", "footway", "cycleway", "pedestrian")  # driven only where marked for emergency vehicles
_ACCESS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific decides
_BARRED = ("no", "private", "agricultural", "forestry")
_LIMIT = re.compile(r"(\d+(?:\.\d+)?)\s*(mph)?\s*(?:km/?h|kph)?")
_KM_PER_MILE = 1.609344


def road_of(tags: Mapping[str, str]) -> Road | None:
    """None for what cannot be driven."""
    highway = tags.get("highway", "")
    access = next((tags[key] for key in _ACCESS if key in tags), "")
    ours = tags.get("emergency") in ("yes", "designated") or tags.get("service") == "emergency_access"
    ours = ours or access == "emergency"
    kind = _KINDS.get(highway, "service" if ours and highway in _LANES else "")
    if not kind or (access in _BARRED and not ours) or tags.get("area") == "yes" or tags.get("oneway") == "reversible":
        return None
    implied = highway == "motorway" or tags.get("junction") in ("roundabout", "circular")
    oneway = tags.get("oneway", "yes" if implied else "no").lower() in ("yes", "true", "1", "-1", "reverse")
    aliases = (" ".join(name.split()) for key in ("ref", "alt_name") for name in tags.get(key, "").split(";"))
    name = " ".join(tags.get("name", "").split())
    return Road(kind, name, _limit(tags.get("maxspeed", "")), oneway, tuple(filter(None, aliases)))


def _limit(text: str) -> float:
    """The lowest of those stated, in km/h. Words such as "signals" and impossible figures state none."""
    found = filter(None, (_LIMIT.fullmatch(part.strip()) for part in re.split(r"[;|]", text.lower())))
    speeds = (float(each[1]) * (_KM_PER_MILE if "mph" in text.lower() else 1) for each in found)
    return round(min((speed for speed in speeds if 3 <= speed <= 160), default=0.0), 3)


def runs_backward(tags: Mapping[str, str]) -> bool:
    return tags.get("oneway") in ("-1", "reverse")


def ways_of(road: Road, nodes: Sequence[tuple[int, Point | None]]) -> Iterator[Way]:
    """An extract may leave out a way's nodes beyond its edge. The way is broken there, not bridged."""
    for _, group in groupby(nodes, key=lambda node: node[1] is None):
        run = [(node, point) for node, point in group if point]
        if len(run) > 1:
            yield Way([node for node, _ in run], [point for _, point in run], road)
