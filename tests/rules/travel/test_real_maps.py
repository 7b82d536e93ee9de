import csv
import random
import statistics

import networkx
import pytest

from benchmarks.bare_roads import kilometers, nearest, uncontracted
from stormdesk.importers.roads.files import read_roads
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.travel import Travel

POLICY = TravelPolicy()
SCENE = (40.00606, -83.00924)


@pytest.fixture(scope="module")
def columbus(samples):
    return RoadMap.decode(read_roads(samples / "roads/columbus.osm.pbf").encode())


@pytest.fixture(scope="module")
def bare(samples):
    graph = uncontracted(samples / "roads/columbus.osm.pbf")
    return graph.subgraph(max(networkx.strongly_connected_components(graph), key=len)).copy()


@pytest.fixture(scope="module")
def hospitals(samples):
    with (samples / "hospitals/hifld-2022.csv").open(encoding="utf-8-sig") as file:
        places = {row["NAME"]: (float(row["LATITUDE"]), float(row["LONGITUDE"])) for row in csv.DictReader(file)}
    return {name: place for name, place in places.items() if kilometers(place, SCENE) < 60}


def drives(roads, hospitals, closures=()):
    return dict(zip(hospitals, Travel(roads, closures, POLICY).drives(SCENE, list(hospitals.values())), strict=True))


def bare_minutes(bare, times, drive):
    """To where the drive leaves the road, part of the way along an edge, and then to the door."""
    curb, door = drive.route()[-2:]
    options = []
    for a, b, minutes in bare.edges(data="weight"):
        start, end = bare.nodes[a]["point"], bare.nodes[b]["point"]
        if a in times and abs(start[0] - curb[0]) + abs(start[1] - curb[1]) < 0.01:
            part, whole = kilometers(start, curb), kilometers(start, end)
            if part + kilometers(curb, end) < whole + 0.0003:
                options.append(times[a] + minutes * part / whole)
    return min(options) + kilometers(curb, door) * POLICY.detour / POLICY.near_kmh * 60


def test_high_street_crosses_lane_avenue(columbus):
    assert kilometers(columbus.crossing("High Street", "Lane Avenue"), SCENE) < 0.01
    assert columbus.credit == "© OpenStreetMap contributors"


def test_times_to_the_hospitals_on_the_map_match_a_search_of_the_uncontracted_graph(columbus, bare, hospitals):
    times = networkx.single_source_dijkstra_path_length(bare, nearest(bare, SCENE))
    found = drives(columbus, hospitals)
    by_road = {name: drive for name, drive in found.items() if drive.by == "road"}
    assert {"GRANT MEDICAL CENTER", "RIVERSIDE METHODIST HOSPITAL", "THE OHIO STATE UNIVERSITY HOSPITALS"} < set(
        by_road
    )
    assert len(by_road) >= 12 and all(drive.minutes for drive in found.values())
    for name, drive in by_road.items():  # to 3 seconds, as a door may be a few meters the wrong way up a one-way drive
        assert drive.minutes == pytest.approx(bare_minutes(bare, times, drive), abs=0.05), name


@pytest.mark.parametrize("inbound", [False, True])
def test_times_to_and_from_junctions_match_the_uncontracted_graph(columbus, bare, inbound):
    times = networkx.single_source_dijkstra_path_length(bare.reverse() if inbound else bare, nearest(bare, SCENE))
    nodes = random.Random(1).sample([node for node in sorted(bare) if bare.out_degree(node) > 2], 300)
    found = Travel(columbus, [], POLICY).drives(SCENE, [bare.nodes[node]["point"] for node in nodes], inbound)
    assert [drive.minutes for drive in found] == pytest.approx([times[node] for node in nodes], abs=0.05)


def test_closing_a_road_on_the_best_route_gives_the_times_of_a_graph_without_it(columbus, bare, hospitals):
    before = drives(columbus, hospitals)["GRANT MEDICAL CENTER"]
    middle = len(before.route()) // 2
    a, b = (nearest(bare, point) for point in before.route()[middle : middle + 2])
    place = tuple((x + y) / 2 for x, y in zip(bare.nodes[a]["point"], bare.nodes[b]["point"], strict=True))
    after = drives(columbus, hospitals, [(place, "")])["GRANT MEDICAL CENTER"]
    without = networkx.restricted_view(bare, [], [(a, b), (b, a)])
    times = networkx.single_source_dijkstra_path_length(without, nearest(bare, SCENE))
    assert before.minutes + 0.1 < after.minutes == pytest.approx(bare_minutes(bare, times, after), abs=0.02)


def test_a_hospital_whose_approaches_are_closed_is_cut_off_alone(columbus, hospitals):
    name, closures = "RIVERSIDE METHODIST HOSPITAL", []
    while (found := drives(columbus, hospitals, closures))[name].minutes and len(closures) < 8:
        closures.append((found[name].route()[-3], ""))
    assert [each for each, drive in found.items() if drive.minutes is None] == [name]


@pytest.mark.parametrize("name", ["columbus.osm.pbf", "bangor.osm", "denver.graphml"])
def test_each_format_routes_and_the_estimate_is_near_its_times(samples, name):
    roads = read_roads(samples / "roads" / name)
    chance, errors = random.Random(2), []
    places = [line.points[0] for line in roads.lines if 1 <= line.rank <= 3]
    for origin in chance.sample(places, 30):
        targets = [place for place in chance.sample(places, 50) if kilometers(origin, place) > 1]
        real, guessed = (Travel(each, [], POLICY).drives(origin, targets) for each in (roads, None))
        assert all(drive.minutes and len(drive.route()) > 1 for drive in real)
        errors += [b.minutes / a.minutes - 1 for a, b in zip(real, guessed, strict=True) if a.by == "road"]
    assert_near(name, errors)


def test_times_beyond_the_edge_of_a_cut_map_are_near_those_of_the_whole_map(columbus):
    def inside(point):
        return abs(point[0] - SCENE[0]) < 0.03 and abs(point[1] - SCENE[1]) < 0.03

    cut = RoadMap(line for line in columbus.lines if any(map(inside, line.points)))
    chance, errors = random.Random(3), []
    places = [line.points[0] for line in columbus.lines if 1 <= line.rank <= 3]
    for origin in chance.sample([place for place in places if inside(place)], 15):
        targets = [place for place in chance.sample(places, 60) if not cut.covers(place)]
        real, guessed = (Travel(each, [], POLICY).drives(origin, targets) for each in (columbus, cut))
        errors += [b.minutes / a.minutes - 1 for a, b in zip(real, guessed, strict=True)]
    assert_near("beyond the edge", errors)


def assert_near(name, errors):
    bias, sizes = statistics.median(errors), statistics.quantiles(map(abs, errors), n=10)
    print(f"\n{name}: {len(errors)} journeys, bias {bias:+.0%}, median {sizes[4]:.0%}, 90th percentile {sizes[8]:.0%}")
    assert len(errors) > 500 and abs(bias) < 0.12 and sizes[4] < 0.2
