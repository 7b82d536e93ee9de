"""Streets and towns sketched from addresses."""

from stormdesk.rules.places.book import Book
from stormdesk.rules.places.packing import Packer
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.scenery import TOWN
from stormdesk.rules.travel.stretch import Road, Stretch
from stormdesk.views.map.ground import Ground, features_of
from stormdesk.views.map.road_kinds import HOUSE, MAIN_ROAD, STREET


def sketched(records, roads=None):
    packer = Packer()
    assert all(map(packer.add, records))
    return [feature for feature in features_of(Ground(roads, (Book(packer.pack()),))) if feature]


def ranged(name, lat, length, town="Oakton"):
    return StreetRange(name, ((lat, -91.0), (lat, -91.0 + length)), Side("1", "99", town), None)


def test_ranges_are_streets_with_the_longest_as_a_main_road_and_a_town_in_their_midst():
    streets = [ranged(f"{name} St", 41 + n / 100, 0.01) for n, name in enumerate(("Ash", "Elm", "Oak"))]
    kinds = {feature.name: feature for feature in sketched([*streets, ranged("Long Rd", 41.03, 0.1)])}
    assert kinds["Long Rd"].kind == MAIN_ROAD and kinds["Elm St"].kind == STREET
    assert kinds["Oakton"].kind == TOWN and 41.01 <= kinds["Oakton"].parts[0][0][0] <= 41.02


def test_houses_are_joined_in_order_but_not_across_a_gap_or_into_another_town():
    near = [AddressPoint(str(n), "Oak St", (41 + n / 1000, -91.0), "Oakton") for n in (3, 1, 2)]
    far = AddressPoint("900", "Oak St", (41.05, -91.0), "Oakton")
    next_town = AddressPoint("4", "Oak St", (41.004, -91.0), "Elmhurst")
    street, *lone = sketched([*near, far, next_town])
    assert street.parts == (((41.001, -91.0), (41.002, -91.0), (41.003, -91.0)),)
    assert [feature.kind for feature in lone] == [HOUSE, HOUSE]


def test_a_street_with_houses_on_both_sides_does_not_zigzag():
    houses = [AddressPoint(str(n), "Oak St", (41 + n / 3000, -91.0 + n % 2 / 1000)) for n in range(1, 80)]
    [street] = sketched(houses)
    assert len({lon for _, lon in street.parts[0]}) == 1


def test_only_what_lies_beyond_the_loaded_roads_is_sketched():
    roads = RoadMap([Stretch.of(0, 1, ((40.9, -91.1), (41.1, -90.9)), Road("residential", "Mapped Rd"))])
    names = [feature.name for feature in sketched([ranged("Ash St", 41, 0.01), ranged("Far Rd", 42, 0.01)], roads)]
    assert names == ["Mapped Rd", "Far Rd"]
