import bz2
import gzip

import osmium
import pytest

from stormdesk.importers.roads import files
from stormdesk.importers.roads.files import read_roads
from stormdesk.importers.roads.tags import road_of
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import meters_between
from stormdesk.rules.travel.travel import Travel
from stormdesk.system.bundled import bundled

NODES = "".join(f'<node id="{n}" lat="41.00{n}" lon="-91.0"/>' for n in range(1, 6))
DEMO = bundled("resources", "demo-roads.osm")


def way(*nodes, **tags):
    tags = {"highway": "residential", "name": "Peña Road"} | tags
    inside = [f'<nd ref="{node}"/>' for node in nodes] + [f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()]
    return f'<way id="1">{"".join(inside)}</way>'


def osm(*parts):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">{"".join(parts)}</osm>'


def graphml(nodes, edges, crs="epsg:4326", kind="directed"):
    def data(values):
        return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())

    names = {"crs", *(key for values in (*nodes, *(edge[2] for edge in edges)) for key in values)}
    return "".join(
        [
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
            *(f'<key id="{name}" attr.name="{name}"/>' for name in names),
            f'<graph edgedefault="{kind}">',
            *(f'<node id="{number}">{data(values)}</node>' for number, values in enumerate(nodes)),
            *(f'<edge source="{a}" target="{b}">{data(values)}</edge>' for a, b, values in edges),
            data({"crs": crs}),
            "</graph></graphml>",
        ]
    )


PLAIN = osm(NODES, way(1, 2, 3))
PAIR = [{"x": -91, "y": 41}, {"x": -91, "y": 41.01}]
STREET = {"highway": "residential", "oneway": "False"}


@pytest.fixture
def read(tmp_path):
    def reading(content, progress=None):
        path = tmp_path / "Straßen 道路.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roads(path, progress)

    return reading


@pytest.fixture
def demo_pbf(tmp_path):
    with osmium.SimpleWriter(tmp_path / "demo.osm.pbf") as writer:
        for each in osmium.FileProcessor(osmium.io.FileBuffer(DEMO.read_bytes(), "osm")):
            writer.add(each)
    return (tmp_path / "demo.osm.pbf").read_bytes()


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(PLAIN.encode()),
        bz2.compress(PLAIN.encode()),
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace("UTF-8", "UTF-16").encode("utf-16"),
        PLAIN.encode("utf-16"),
        PLAIN.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        PLAIN.replace("UTF-8", "GB18030").encode("gb18030"),
        "\n " + PLAIN + "\x1a",
        osm(way(1, 2, 3), NODES),
        osm(NODES.replace('id="', 'id="-'), way(-1, -2, -3)),
        osm(NODES, way(1, 2, 3), way(4, 5).replace("<way", '<way action="delete"')),
    ],
    ids=[
        "gzip",
        "bzip2",
        "bom",
        "utf-16",
        "resaved",
        "latin-1",
        "gb",
        "padded",
        "ways first",
        "new ids",
        "deleted way",
    ],
)
def test_xml_gives_the_same_roads_however_it_was_saved(read, content):
    assert read(content).encode() == read(PLAIN).encode()


def test_pbf_and_xml_give_the_same_roads(read, demo_pbf):
    def lines(roads):
        return [(line.points, line.road) for line in roads.lines]

    assert lines(read(demo_pbf)) == lines(read_roads(DEMO))


def test_a_way_is_broken_where_the_extract_lacks_a_node(read):
    assert [len(line.points) for line in read(osm(NODES, way(1, 2, 99, 4, 5))).lines] == [2, 2]


def test_a_way_that_is_one_way_backward_is_turned_round(read):
    [line] = read(osm(NODES, way(1, 2, oneway="-1"))).lines
    assert line.road.oneway and line.points == ((41.002, -91), (41.001, -91))


@pytest.mark.parametrize(
    ("tags", "driven"),
    [
        ({"highway": "footway"}, False),
        ({"highway": "track"}, False),
        ({"highway": "construction", "emergency": "yes"}, False),
        ({"highway": "pedestrian", "emergency": "yes"}, True),
        ({"access": "private"}, False),
        ({"access": "no", "emergency": "designated"}, True),
        ({"access": "no", "service": "emergency_access"}, True),
        ({"access": "no", "motor_vehicle": "yes"}, True),
        ({"motor_vehicle": "no"}, False),
        ({"access": "destination"}, True),
        ({"area": "yes"}, False),
        ({"emergency": "no"}, False),
        ({"access": "no", "emergency": "destination"}, True),
        ({"oneway": "reversible", "oneway:emergency": "no"}, True),
    ],
)
def test_only_what_an_ambulance_may_drive_is_a_road(tags, driven):
    assert bool(road_of({"highway": "service"} | tags)) == driven


@pytest.mark.parametrize(
    ("tags", "oneway"),
    [
        ({}, False),
        ({"oneway": "yes"}, True),
        ({"junction": "roundabout"}, True),
        ({"highway": "motorway"}, True),
        ({"highway": "motorway", "oneway": "no"}, False),
        ({"oneway": "yes", "oneway:emergency": "no"}, False),
        ({"oneway:emergency": "yes"}, True),
    ],
)
def test_roundabouts_and_motorways_are_one_way_unless_marked(tags, oneway):
    assert road_of({"highway": "primary"} | tags).oneway == oneway


@pytest.mark.parametrize(
    ("text", "kmh"),
    [("50", 50), ("50 km/h", 50), ("25 mph", 40.234), ("25MPH", 40.234), ("60;40", 40), ("none", 0), ("0", 0)],
)
def test_limits_are_read_in_either_unit(text, kmh):
    assert road_of({"highway": "primary", "maxspeed": text}).limit == kmh


def test_graphml_pairs_of_edges_are_one_two_way_road_and_a_lone_edge_is_one_way(read):
    there, back = (
        f"LINESTRING ({a}, -91.001 41.005, {b})" for a, b in (("-91 41", "-91 41.01"), ("-91 41.01", "-91 41"))
    )
    edges = [(0, 1, STREET | {"geometry": there}), (1, 0, STREET | {"geometry": back}), (1, 0, STREET)]
    assert [(len(line.points), line.road.oneway) for line in read(graphml(PAIR, edges)).lines] == [
        (3, False),
        (2, True),
    ]


def test_graphml_lists_written_as_strings_are_read(read):
    values = {"highway": "['tertiary', 'residential']", "maxspeed": "['35 mph', '25 mph']"}
    [line] = read(graphml(PAIR, [(0, 1, values | {"name": "['Oak St', \"O'Hara Rd\"]"})])).lines
    assert (line.road.kind, line.road.limit, line.road.names) == ("residential", 40.234, ("O'Hara Rd", "Oak St"))


def test_an_undirected_graph_keeps_its_one_way_streets(read):
    edges = [(0, 1, STREET | {"oneway": "True", "from": 1, "to": 0})]
    [line] = read(graphml(PAIR, edges, kind="undirected")).lines
    assert line.road.oneway and line.points[0] == (41.01, -91)


@pytest.mark.parametrize(
    ("crs", "node", "place"),
    [
        ("EPSG:32617", {"x": 630084, "y": 4833438}, (43.642567, -79.387139)),
        ("+proj=utm +zone=17 +ellps=WGS84", {"x": 630084, "y": 4833438}, (43.642567, -79.387139)),
        ("EPSG:32717", {"x": 630084, "y": 5166562}, (-43.642567, -79.387139)),
        ("EPSG:3857", {"x": -10018754.17, "y": 5621521.49}, (45, -90)),
        ("EPSG:2232", {"x": 3140000, "y": 1690000, "lat": 39.7, "lon": -105}, (39.7, -105)),
    ],
)
def test_projected_graphs_are_put_back_on_the_globe(read, crs, node, place):
    roads = read(graphml([node, node | {"x": node["x"] + 100}], [(0, 1, STREET)], crs))
    assert meters_between(roads.lines[0].points[0], place) < 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        ("name,lat,lon\n", "not OpenStreetMap"),
        (b"PK\3\4", "zip archive"),
        (PLAIN[:-20], "cut short"),
        (PLAIN.encode("latin-1"), "Save it as UTF-8"),
        (gzip.compress(PLAIN.encode())[:-20], "damaged"),
        (PLAIN.replace("41.001", "north"), "damaged"),
        (osm(NODES, way(1, 2, highway="footway")), "no roads"),
        (osm(way(1, 2)), "lacks the nodes"),
        (osm(NODES, way(1, 2), "<remark>runtime error: Query timed out</remark>"), "stopped early"),
        (graphml([{}, {}], [(0, 1, STREET)]), "no coordinates"),
        (graphml(PAIR, [(0, 7, STREET)]), "missing"),
        (graphml(PAIR, [(0, 1, STREET)], "EPSG:99999"), "EPSG:99999"),
        (graphml([{"x": 630084, "y": 4833438}], [], ""), "not latitude and longitude"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_file_that_gives_no_roads_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(Refusal, match=f"Straßen 道路.dat: .*({cause})"):
        read(content)


def test_a_damaged_pbf_is_refused(read, demo_pbf):
    for content in (demo_pbf[:20], demo_pbf[:-50], demo_pbf[:-90] + bytes(90)):
        with pytest.raises(Refusal, match="damaged"):
            read(content)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "gone.osm", tmp_path):
        with pytest.raises(Refusal, match="Cannot read roads"):
            read_roads(path)


def test_an_oversize_file_is_refused_with_the_limit(read, monkeypatch):
    monkeypatch.setattr(files, "MAX_XML_MB", 1)
    with pytest.raises(Refusal, match="limit of 1 MB"):
        read(gzip.compress(osm(" " * 1_100_000).encode()))
    monkeypatch.setattr(files, "MAX_POINTS", 2)
    with pytest.raises(Refusal, match="limit of 2 points"):
        read(PLAIN)


def test_progress_rises_to_one_and_can_stop_the_reading(read, demo_pbf):
    def stop(_):
        raise Stopped("Stopped.")

    for content in (PLAIN, demo_pbf):
        told = []
        read(content, told.append)
        assert told == sorted(told) and told[0] >= 0 and told[-1] == 1
        with pytest.raises(Stopped):
            read(content, stop)


def test_closing_the_demos_low_bridge_lengthens_the_drive_to_its_hospital():
    roads = read_roads(DEMO)
    crash, bridge = roads.crossing("Highway 9", "Quarry Rd"), roads.crossing("Low Bridge Rd", "Ferry St")
    hospital = next(line.points[-1] for line in roads.lines if line.name == "Hospital Dr")
    before, *after = (
        Travel(roads, closures, TravelPolicy()).drives(crash, [hospital])[0].minutes
        for closures in ([], [(bridge, "")], [(bridge, "Low Bridge Rd")])
    )
    assert min(after) > before + 4 and roads.crossing("Millrace Rd", "Tamarack Ave") and not roads.credit
