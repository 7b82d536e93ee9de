"""Putting the maps of neighboring counties together as one."""

from collections.abc import Iterator
from itertools import islice

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.road_blob import MapPart
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.stretch import Stretch


def joined(loaded: RoadMap, new: RoadMap) -> RoadMap | None:
    """One map of both, in which a county that is there already is renewed.

    None unless both are made of counties, and a road runs from the one to the other.
    """
    if not loaded.parts or not new.parts:
        return None
    renewed = {part.county for part in new.parts}
    counties = list(_counties(loaded))
    others = [county for county in counties if county.parts[0].county not in renewed]
    if len(others) == len(counties) and _ends(loaded).keys().isdisjoint(_ends(new)):
        return None
    whole = RoadMap((), new.credit)
    for county in sorted([*others, *_counties(new)], key=lambda county: county.parts[0].county):
        whole = _added(whole, county)
    return whole


def _counties(roads: RoadMap) -> Iterator[RoadMap]:
    lines = iter(roads.lines)
    features = iter(roads.scenery)
    for part in roads.parts:
        yield RoadMap(islice(lines, part.stretches), roads.credit, islice(features, part.features), [part])


def _ends(roads: RoadMap) -> dict[Point, int]:
    """The node at each place where a stretch ends."""
    return {line.place(node): node for line in roads.lines for node in line.ends}


def _added(whole: RoadMap, county: RoadMap) -> RoadMap:
    """A road along the county line is in both files. It is kept once, or closing it would leave its twin open."""
    shared = _ends(whole)
    first_unused = 1 + max((node for line in whole.lines for node in line.ends), default=-1)
    known = {(frozenset(line.ends), round(line.meters, -1)) for line in whole.lines}
    own_numbers: dict[int, int] = {}

    def number(line: Stretch, node: int) -> int:
        own_number = own_numbers.setdefault(node, first_unused + len(own_numbers))
        return shared.get(line.place(node), own_number)

    added = []
    for line in county.lines:
        start, end = number(line, line.start), number(line, line.end)
        if (frozenset((start, end)), round(line.meters, -1)) not in known:
            added.append(Stretch(start, end, line.points, line.road, line.meters))
    part = MapPart(county.parts[0].county, len(added), len(county.scenery))
    return RoadMap([*whole.lines, *added], whole.credit, [*whole.scenery, *county.scenery], [*whole.parts, part])
