"""The things in an OpenStreetMap file, and the roads and scenery among them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec import Struct

from stormdesk.importers.roads.lines import Line, chained, feature_of
from stormdesk.importers.roads.tags import Node
from stormdesk.rules.travel import scenery
from stormdesk.rules.travel.scenery import Feature

# A thing that has none of these keys is of no use, and is passed over quickly.
KEYS = ("highway", "name", "natural", "waterway", "landuse", "railway", "addr:housenumber", "addr:interpolation")

_PLACES = {
    **dict.fromkeys(("city", "town"), scenery.TOWN),
    **dict.fromkeys(("village", "hamlet", "suburb", "neighbourhood"), scenery.VILLAGE),
}
_WATERWAYS = {"river": scenery.RIVER, "stream": scenery.STREAM, "canal": scenery.STREAM}
_HOSPITAL_KEYS = (
    *("emergency", "healthcare:speciality", "phone", "contact:phone"),
    *("addr:housenumber", "addr:street", "addr:city", "addr:state"),
)


class Thing(Struct, frozen=True):
    """A node, a way or a multipolygon."""

    tags: Mapping[str, str]
    nodes: Sequence[Node]  # a multipolygon has none
    members: Sequence[Sequence[Node]] = ()  # a multipolygon's ways

    def lines(self) -> list[Line]:
        """Each unbroken run of points. An extract may lack the nodes beyond its edge."""
        lines: list[Line] = []
        for nodes in (self.nodes, *self.members):
            run = []
            for _, point in (*nodes, (0, None)):
                if point:
                    run.append(point)
                elif run:
                    lines.append(run)
                    run = []
        return lines


def is_useful_area(tags: Mapping[str, str]) -> bool:
    """Whether a relation is worth putting together from its ways."""
    return tags.get("type") == "multipolygon" and (_is_water(tags) or "addr:housenumber" in tags or "amenity" in tags)


def _is_water(tags: Mapping[str, str]) -> bool:
    return tags.get("natural") == "water" or tags.get("waterway") == "riverbank" or tags.get("landuse") == "reservoir"


def hospital_of(thing: Thing) -> Feature | None:
    """The thing as one point, if it is a hospital that has a name and is in use."""
    tags = thing.tags
    if "hospital" not in (tags.get("amenity"), tags.get("healthcare")):
        return None
    name = " ".join(tags.get("name", "").split())
    points = [point for line in thing.lines() for point in line]
    if not (name and points) or "yes" in (tags.get("disused"), tags.get("abandoned")):
        return None
    lats, lons = zip(*points, strict=True)
    middle = (min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2
    kept = tuple((key, tags[key]) for key in _HOSPITAL_KEYS if key in tags)
    return Feature(scenery.HOSPITAL, name, ((middle,),), kept)


class OsmScenery:
    """A collector of the water, railways, towns and hospitals in a file."""

    def __init__(self) -> None:
        self._features: list[Feature] = []
        self._lines: defaultdict[tuple[str, str], list[Line]] = defaultdict(list)  # by kind and name

    def take(self, thing: Thing) -> None:
        tags = thing.tags
        name = " ".join(tags.get("name", "").split())
        hospital = hospital_of(thing)
        if hospital:
            self._features.append(hospital)
        elif len(thing.nodes) == 1:
            if name and tags.get("place") in _PLACES and thing.lines():
                self._features.append(feature_of(_PLACES[tags["place"]], name, thing.lines()))
        elif _is_water(tags):
            self._take_water(name, chained(line for line in thing.lines() if len(line) > 1))
        elif kind := _kind_of_line(tags):
            self._lines[kind, name] += [line for line in thing.lines() if len(line) > 1]

    def features(self) -> list[Feature]:
        joined = [feature_of(kind, name, lines) for (kind, name), lines in self._lines.items() if lines]
        return self._features + joined

    def _take_water(self, name: str, edges: Sequence[Line]) -> None:
        """Water that the extract cuts through is not filled, since its islands would be filled in its place."""
        if edges:
            is_whole = all(edge[0] == edge[-1] for edge in edges)
            self._features.append(feature_of(scenery.WATER if is_whole else scenery.SHORE, name, edges))


def _kind_of_line(tags: Mapping[str, str]) -> str:
    if tags.get("tunnel", "no") not in ("no", "culvert"):
        return ""
    if tags.get("natural") == "coastline":
        return scenery.SHORE
    if tags.get("railway") in ("rail", "light_rail") and "service" not in tags:
        return scenery.RAILWAY
    return _WATERWAYS.get(tags.get("waterway", ""), "")
