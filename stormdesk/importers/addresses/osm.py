"""The addresses in an OpenStreetMap file: house numbers, lines along which numbers run, and named places."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from stormdesk.importers.addresses.rows import Record
from stormdesk.importers.gis.shapes import middle_of_area
from stormdesk.importers.roads.lines import chained
from stormdesk.importers.roads.osm import Thing
from stormdesk.model.region.places import Point
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange

# A thing with a name and one of these keys is a place that a caller might name.
_LANDMARK_KEYS = ("amenity", "building", "shop", "tourism", "leisure", "healthcare", "office", "aeroway")
_NO_LANDMARKS = ("bench", "bicycle_rental", "bicycle_parking", "vending_machine", "atm", "information", "artwork")


class OsmAddresses:
    """A reader of the things in one file. A line of numbers must come after the nodes that it joins."""

    def __init__(self) -> None:
        self._houses: dict[int, AddressPoint] = {}  # by node

    def records(self, thing: Thing) -> Iterator[Record]:
        tags = thing.tags
        if "addr:interpolation" in tags and len(thing.nodes) > 1:
            yield from self._ranges(thing)
            return
        numbers = tags.get("addr:housenumber", "")
        name = _landmark_name(tags)
        point = _middle(thing) if numbers or name else None
        if point is None:
            return
        street = (tags.get("addr:street") or tags.get("addr:place", "")) if numbers else ""
        for number in numbers.replace(",", ";").split(";"):
            house = AddressPoint(
                number.strip(), street, point, tags.get("addr:city", ""), tags.get("addr:postcode", ""), name
            )
            if number and len(thing.nodes) == 1:
                self._houses[thing.nodes[0][0]] = house
            yield house

    def _ranges(self, thing: Thing) -> Iterator[StreetRange]:
        numbered = [(place, self._houses[node]) for place, (node, _) in enumerate(thing.nodes) if node in self._houses]
        for (start, first), (end, last) in pairwise(numbered):
            line = tuple(point for _, point in thing.nodes[start : end + 1] if point)
            street = thing.tags.get("addr:street") or first.street or last.street
            side = Side(first.number, last.number, first.town or last.town, first.postcode or last.postcode)
            if thing.tags["addr:interpolation"] in ("odd", "even", "all"):
                yield StreetRange(street, line, side, _between(side, thing.tags["addr:interpolation"]))


def _between(side: Side, step: str) -> Side | None:
    """A side whose ends are both odd or both even has no others, so a line of all numbers needs a second side."""
    if step != "all" or not (side.first.isdecimal() and side.last.isdecimal()):
        return None
    first, last = int(side.first), int(side.last)
    if first == last or (last - first) % 2:
        return None
    inward = 1 if last > first else -1
    return Side(str(first + inward), str(last - inward), side.town, side.postcode)


def _landmark_name(tags: Mapping[str, str]) -> str:
    kinds = [tags[key] for key in _LANDMARK_KEYS if key in tags]
    if not kinds or "highway" in tags or any(kind in _NO_LANDMARKS for kind in kinds):
        return ""
    return tags.get("name", "")


def _middle(thing: Thing) -> Point | None:
    lines = chained(thing.lines())
    if not lines:
        return None
    line = max(lines, key=len)
    if len(line) > 3 and line[0] == line[-1]:
        return middle_of_area(line)
    return line[len(line) // 2]
