import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

import msgspec
import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stormdesk.model.policy.travel import RoadSpeeds, TravelPolicy
from stormdesk.model.region.places import meters_between
from stormdesk.rules.travel.travel import Travel
from tests.rules.travel.sketches import at, drive, ladder, road, sketch

LADDER = ladder()


def about(minutes):
    return pytest.approx(minutes, abs=0.02)


def km(points):
    return sum(meters_between(*pair) for pair in pairwise(points)) / 1000


def test_a_drive_starts_and_ends_between_junctions():
    found = drive(LADDER, (0.5, 0), (2, 0.75))
    assert (found.minutes, found.by, found.estimated) == (about(2.25), "road", 0)
    assert (found.route()[0], found.route()[-1], km(found.route())) == (at(0.5, 0), at(2, 0.75), about(2.25))


def test_two_places_on_one_stretch_need_no_junction():
    assert drive(LADDER, (0.8, 0), (1.2, 0)).minutes == about(0.4)


def test_a_one_way_street_is_driven_only_one_way():
    block = sketch(road("A St", (0, 0), (1, 0), oneway=True), road("B St", (1, 0), (1, 1), (0, 1), (0, 0)))
    assert drive(block, (0.2, 0), (0.8, 0)).minutes == about(0.6)
    assert drive(block, (0.8, 0), (0.2, 0)).minutes == about(3.4)
    back = drive(block, (0.2, 0), (0.8, 0), inbound=True)
    assert (back.minutes, back.route()[0], km(back.route())) == (about(3.4), at(0.8, 0), about(3.4))


def test_the_policy_sets_speeds_where_no_limit_is_stated_or_limits_are_not_wanted():
    roads = sketch(road("A St", (0, 0), (1, 0), limit=0), road("B St", (1, 0), (2, 0)))
    slow = RoadSpeeds(tertiary=20)
    assert drive(roads, (0, 0), (2, 0), speeds=slow).minutes == about(4)
    assert drive(roads, (0, 0), (2, 0), speeds=slow, use_limits=False).minutes == about(6)
    assert drive(roads, (0, 0), (2, 0), speeds=slow, time_factor=1.5).minutes == about(6)


def test_a_speed_of_nothing_is_not_a_policy():
    with pytest.raises(msgspec.ValidationError):
        msgspec.convert({"speeds": {"service": 0}}, TravelPolicy)


def test_a_place_is_never_put_on_a_scrap_of_road():
    roads = sketch(road("A St", (0, 0), (1, 0), (2, 0)), road("B St", (1, 0), (1, 1)), road("", (1.9, 0.1), (2, 0.1)))
    assert drive(roads, (0, 0), (2, 0.1)).minutes == pytest.approx(2.2, abs=0.05)


def test_a_building_beside_a_motorway_is_reached_by_its_street():
    roads = sketch(road("M1", (0, 0), (3, 0), kind="motorway"), road("A St", (0, 0), (0, 0.15), (3, 0.15)))
    assert drive(roads, (0, 0), (2, 0.06)).route()[-2] == pytest.approx(at(2, 0.15))
    assert drive(roads, (0, 0), (2, 0.01)).route()[-2] == pytest.approx(at(2, 0))


def test_a_closed_stretch_is_gone_round_in_both_directions():
    for inbound in (False, True):
        assert drive(LADDER, (-1, 0), (3, 0), [(1, 0)], inbound).minutes == about(6)


def test_closing_one_of_two_roads_between_the_same_junctions_leaves_the_other():
    roads = sketch(road("A St", (-1, 0), (0, 0), (1, 0), (2, 0)), road("B St", (0, 0), (0, 1), (1, 1), (1, 0)))
    found = drive(roads, (-1, 0), (2, 0), [(0.5, 0)])
    assert (found.minutes, km(found.route())) == (about(5), about(5))


def test_a_closed_junction_cannot_be_crossed_but_its_arms_can_be_reached():
    assert drive(LADDER, (1, 0), (2.5, 0), [(2, 0)]).minutes == about(8.5)


def test_a_place_behind_a_closure_is_cut_off():
    found = drive(LADDER, (0, 0), (3, -1), [(3, -0.5)])
    assert found.minutes is None and not found.route()
    assert drive(LADDER, (0, 0), (3, -0.3), [(3, -0.5)]).minutes == about(3.3)


@pytest.mark.parametrize("scene", [(1, 0), (2, 0)], ids=["stretch", "junction"])
@pytest.mark.parametrize("end", [-1, 5])
def test_a_scene_at_a_closure_can_be_left_and_reached_either_way(scene, end):
    for inbound in (False, True):
        assert drive(LADDER, scene, (end, 0), [scene], inbound).minutes == about(abs(end - scene[0]))


def test_a_scene_that_closes_a_one_way_street_can_be_left_against_the_traffic():
    block = sketch(road("A St", (0, 0), (1, 0), oneway=True), road("B St", (1, 0), (1, 1), (0, 1), (0, 0)))
    assert drive(block, (0.5, 0), (0, 1), [(0.5, 0)]).minutes == about(1.5)


def test_a_scene_at_a_junction_does_not_open_the_closed_stretch_that_ends_there():
    assert drive(LADDER, (0, 0), (2, 0), [(1, 0)]).minutes == about(4)
    assert drive(LADDER, (2, 0), (0, 0), [(1, 0)]).minutes == about(4)


@pytest.mark.parametrize("unit", [(1, 0), (2, 0)], ids=["stretch", "junction"])
def test_a_unit_working_at_a_closure_can_drive_away(unit):
    found = drive(LADDER, (5, 0), unit, [unit], inbound=True)
    assert (found.minutes, km(found.route())) == (about(5 - unit[0]), about(5 - unit[0]))


def test_a_closure_far_from_any_road_changes_nothing():
    assert drive(LADDER, (0, 0), (4, 0), [(1, 0.5)]).minutes == about(4)


def test_with_no_roads_the_time_is_an_estimate_whose_speed_rises_with_distance():
    drives = [drive(None, (0, 0), (far, 0)) for far in (1, 10, 100)]
    assert all(each.by == "estimate" and each.estimated == each.minutes for each in drives)
    assert 1 / drives[0].minutes < 10 / drives[1].minutes < 100 / drives[2].minutes
    assert drives[0].route() == (at(0, 0), at(1, 0))


def test_two_ends_off_the_map_get_the_plain_estimate():
    assert drive(LADDER, (30, 0), (50, 0)) == drive(None, (30, 0), (50, 0))


@pytest.mark.parametrize("ends", [((0, 0), (40, 0)), ((40, 0), (0, 0))], ids=["target", "scene"])
def test_an_end_off_the_map_goes_by_road_as_far_as_the_edge(ends):
    found = drive(LADDER, *ends)
    assert (found.by, found.minutes - found.estimated) == ("estimate", about(5))
    assert found.estimated == pytest.approx(drive(None, (5, 0), (40, 0)).minutes, rel=0.1)
    assert drive(LADDER, *ends, [(4.5, 0)]).minutes > found.minutes + 0.9


def test_a_scene_shut_in_reaches_nothing_off_the_map():
    assert drive(LADDER, (3, -1), (40, 0), [(3, 0)]).minutes is None


def test_a_place_far_from_its_road_says_that_part_is_an_estimate():
    found = drive(LADDER, (0, 0), (1, -0.9))
    assert (found.by, found.minutes - found.estimated) == ("estimate", about(1))


def test_a_map_that_cannot_be_driven_round_gives_estimates():
    assert drive(sketch(road("A St", (0, 0), (1, 0), oneway=True)), (1, 0), (0, 0)).by == "estimate"


CORNERS = [(east, north) for east in range(4) for north in range(3)]
BLOCKS = [(a, b) for a in CORNERS for b in CORNERS if (b[0] - a[0], b[1] - a[1]) in ((0, 1), (1, 0))]


@settings(max_examples=200)
@given(
    st.lists(st.tuples(st.sampled_from([30, 60]), st.booleans()), min_size=len(BLOCKS), max_size=len(BLOCKS)),
    st.sets(st.sampled_from(BLOCKS), max_size=5),
    st.sampled_from(CORNERS),
    st.booleans(),
)
def test_any_town_with_any_closures_gives_the_times_of_a_plain_search(streets, closed, origin, inbound):
    plain = networkx.DiGraph()
    plain.add_nodes_from(CORNERS)
    ways = [road("Drive", corner, (corner[0] + 0.1, corner[1] + 0.1)) for corner in CORNERS]
    ways += [road("Drive", corner, (corner[0] - 0.1, corner[1] - 0.1)) for corner in CORNERS]
    for (a, b), (limit, oneway) in zip(BLOCKS, streets, strict=True):
        oneway = oneway and a[1] == b[1] and a[1] > 0  # the rest keeps the town in one piece
        ways.append(road("Street", a, b, limit=limit, oneway=oneway))
        if (a, b) not in closed:
            plain.add_edges_from([(a, b)] if oneway else [(a, b), (b, a)], weight=60 / limit)
    expected = networkx.single_source_dijkstra_path_length(plain.reverse() if inbound else plain, origin)
    closures = [(at((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), "") for a, b in closed]
    drives = Travel(sketch(*ways), closures, TravelPolicy()).drives(at(*origin), [at(*c) for c in CORNERS], inbound)
    assert [each.minutes for each in drives] == [about(expected[c]) if c in expected else None for c in CORNERS]
    assert all(each.minutes / 2 - 0.02 <= km(each.route()) <= each.minutes + 0.02 for each in drives if each.minutes)


def test_threads_sharing_a_new_map_get_their_own_answers():
    roads = ladder()
    cases = [([], 4), ([(1, 0)], 6)] * 20
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda case: drive(roads, (-1, 0), (3, 0), case[0]).minutes, cases)
    assert list(found) == [about(minutes) for _, minutes in cases]


def test_the_heavy_libraries_wait_until_they_are_needed():
    code = "import sys, stormdesk.rules.travel.travel, stormdesk.importers.roads.files; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[3], text=True)
    assert not {"networkx", "osmium"} & set(loaded.split())
