"""Made-up maps, drawn in kilometers east and north of 41, -91."""

import math

from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import METERS_PER_DEGREE
from stormdesk.rules.travel.contraction import Way, contract
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.stretch import Road
from stormdesk.rules.travel.travel import Travel


def at(east, north):
    return 41 + north * 1000 / METERS_PER_DEGREE, -91 + east * 1000 / METERS_PER_DEGREE / math.cos(math.radians(41))


def road(name, *places, kind="tertiary", limit=60, **more):
    """At the default limit a kilometer takes a minute. Roads meet where they share a place."""
    nodes = [round(east * 1000) * 1_000_000 + round(north * 1000) for east, north in places]
    return Way(nodes, [at(*place) for place in places], Road(kind, name, limit, **more))


def sketch(*ways):
    return RoadMap(contract(ways))


def drive(roads, origin, target, closed=(), inbound=False, **policy):
    closures = [(at(*place[:2]), "".join(place[2:])) for place in closed]
    return Travel(roads, closures, TravelPolicy(**policy)).drives(at(*origin), [at(*target)], inbound)[0]


def ladder():
    """Two east-west streets a kilometer apart, three rungs between them, and a dead end going south."""
    return sketch(
        road("Oak Street", (-1, 0), (0, 0), (2, 0), (3, 0), (4, 0), (5, 0)),
        road("Pine Street", (-1, 1), (0, 1), (2, 1), (4, 1), (5, 1)),
        road("Elm Avenue", (0, 0), (0, 1)),
        road("Ash Road", (2, 0), (2, 1)),
        road("Fir Road", (4, 0), (4, 1)),
        road("Clinic Lane", (3, 0), (3, -1), kind="residential"),
    )
