import pytest

from stormdesk.importers.addresses.files import Choices, read_addresses
from stormdesk.importers.roads.counties import counties
from stormdesk.importers.roads.joining import joined
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.travel import Travel
from tests.gis_files import corner, edge, square_county, write_county


def roads_in(path):
    return RoadMap.decode(read_addresses(path, Choices(), lambda _: None).roads)


@pytest.fixture
def county(tmp_path):
    return lambda edges, code="19001": roads_in(write_county(tmp_path, code, edges))


def kinds(roads):
    return sorted((line.name, line.road.kind) for line in roads.lines)


def test_only_what_can_be_driven_is_a_road_and_a_long_local_road_is_a_country_road(county):
    roads = county(
        [
            edge((0, 0), (1, 0), "US Hwy 6", "S1200"),
            edge((1, 0), (1, 1), "Oak St"),
            edge((1, 1), (1, 5), "Farm Rd"),
            edge((1, 1), (2, 1), "Jeep Trl", "S1500"),
            edge((1, 1), (0, 1), "Greenway", "S1820"),
            edge((1, 0), (2, 0), "", "S1740"),
            edge((0, 0), (0, 5), "Prairie RR", "R1011"),
        ]
    )
    assert kinds(roads) == [("Farm Rd", "unclassified"), ("Oak St", "residential"), ("US Hwy 6", "primary")]
    assert [(each.kind, each.name) for each in roads.scenery] == [("railway", "Prairie RR")]


def test_a_private_road_leads_to_its_houses_but_never_through(county):
    public = [edge((0, 0), (0, 9), "Long Rd"), edge((0, 9), (2, 0), "Long Rd")]
    private = [edge((0, 0), (1, 0), "Gate Ln", "S1740"), edge((1, 0), (2, 0), "Gate Ln", "S1740")]
    [lane] = [line for line in county(public + private).lines if line.name == "Gate Ln"]
    assert set(lane.points) == {corner(0, 0), corner(1, 0)}


def test_a_road_over_a_freeway_does_not_meet_it(county):
    freeway = [edge((x, 1), (x + 1, 1), "I- 80", "S1100") for x in (0, 1)]
    bridge = [edge((1, y), (1, y + 1), "Oak St") for y in (0, 1)]
    first, second = county(freeway + bridge).lines
    assert set(first.ends).isdisjoint(second.ends)


def test_the_face_beyond_a_shoreline_from_the_houses_is_water(county):
    shore = edge((0, 0), (2, 0), kind="P0002", faces=("south", "lake"))
    far_side = [edge(a, b, kind="P0001", faces=("lake", "below")) for a, b in [((0, 0), (1, -2)), ((1, -2), (2, 0))]]
    land = square_county(0)
    land[2] = shore
    [water] = [each for each in county(land + far_side).scenery if each.kind == "water"]
    [ring] = water.parts
    assert ring[0] == ring[-1] and set(ring) == {corner(0, 0), corner(2, 0), corner(1, -2)}


def test_neighboring_counties_join_with_the_road_between_them_kept_once(county):
    west, east = county(square_county(0)), county(square_county(2), "19003")
    both = joined(west, east)
    assert len(both.lines) == len(west.lines) + len(east.lines) - 2
    assert both.encode() == joined(east, west).encode() == joined(both, east).encode() == joined(both, west).encode()
    [drive] = Travel(both, (), TravelPolicy()).drives(corner(0, 1), [corner(4, 1)])
    assert drive.minutes == pytest.approx(1.68 / 40 * 60, rel=0.02)  # kilometers, at a country road's speed


def test_a_new_edition_of_a_county_replaces_only_that_county(county):
    both = joined(county(square_county(0)), county(square_county(2, "East St"), "19003"))
    assert joined(both, county(square_county(0, "New St"))).street_names == ("East St", "Line Rd", "New St")


def test_counties_with_no_road_between_them_do_not_join(county):
    assert joined(county(square_county(0)), county(square_county(5), "19003")) is None


def test_a_real_county_is_one_network_with_its_water_closed(samples):
    roads = roads_in(samples / "addresses" / "tl_2020_37143_edges.zip")
    [water] = [each for each in roads.scenery if each.kind == "water"]
    assert all(ring[0] == ring[-1] for ring in water.parts)
    assert {"railway", "river", "boundary"} <= {each.kind for each in roads.scenery}
    assert sum(roads.covers(line.points[0]) for line in roads.lines) > 0.99 * len(roads.lines)


def test_the_list_of_counties_has_the_latest_changes():
    listed = counties()
    assert (listed["09110"].name, listed["09110"].last_year) == ("Capitol Planning Region", None)
    assert (listed["09003"].last_year, listed["46102"].name) == (2021, "Oglala Lakota County")
    assert "02063" in listed and "02261" not in listed and listed["06081"].state == "California"
