import zlib

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import meters_between
from stormdesk.rules.travel.roads import RoadMap
from tests.rules.travel.sketches import at, drive, ladder, road, sketch

LADDER = ladder()
FIRST_FORMAT = (
    b'{"credit":"Ours","roads":[["primary","Oak Street",60.0,false,["IA 9"]]],'
    b'"stretches":[[0,1,0,[41000000,8993],[-91000000,0]]]}'
)


def stored(text):
    return b"SDROADS\1" + zlib.compress(text)


def test_a_map_describes_itself():
    assert LADDER.summary == "9.9 mi of road, 7 junctions"
    assert LADDER.street_names == ("Ash Road", "Clinic Lane", "Elm Avenue", "Fir Road", "Oak Street", "Pine Street")
    assert LADDER.bounds == (pytest.approx(at(-1, -1)), pytest.approx(at(5, 1)))
    assert {line.rank for line in LADDER.lines} == {2, 3}


def test_ways_that_only_continue_each_other_become_one_line():
    [line] = sketch(road("A St", (1, 0), (2, 0)), road("A St", (1, 0), (0, 0)), road("A St", (3, 0), (2, 0))).lines
    assert (len(line.points), round(line.meters)) == (4, 3000)


def test_one_way_streets_that_meet_head_on_stay_apart():
    assert len(sketch(road("A St", (0, 0), (1, 0), oneway=True), road("A St", (2, 0), (1, 0), oneway=True)).lines) == 2


def test_a_stored_map_is_the_same_map():
    again = RoadMap.decode(LADDER.encode())
    assert again.encode() == LADDER.encode() == ladder().encode()
    assert drive(again, (0, 0), (3, -1)) == drive(LADDER, (0, 0), (3, -1))


def test_the_first_format_is_read_for_ever():
    roads = RoadMap.decode(stored(FIRST_FORMAT))
    assert (roads.credit, roads.street_names) == ("Ours", ("Oak Street",))
    assert drive(roads, (0, 0), (0, 1)).minutes == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    "blob",
    [
        b"",
        b"SDROADS",
        LADDER.encode()[:-9],
        stored(b"[]"),
        stored(FIRST_FORMAT.replace(b"primary", b"canal")),
        stored(FIRST_FORMAT.replace(b"[0,1,0,", b"[0,1,5,")),
        stored(FIRST_FORMAT.replace(b"8993", b"8993,1")),
    ],
    ids=range(7),
)
def test_a_damaged_blob_is_refused(blob):
    with pytest.raises(Refusal, match="damaged"):
        RoadMap.decode(blob)


def test_a_newer_blob_is_refused_as_newer():
    with pytest.raises(Refusal, match="newer"):
        RoadMap.decode(b"SDROADS\2anything")


@pytest.mark.parametrize("names", [("Oak Street", "Ash Road"), ("ASH RD.", "oak"), ("N Ash", "Oak St")])
def test_streets_cross_however_they_are_spelled(names):
    assert LADDER.crossing(*names) == pytest.approx(at(2, 0))


@pytest.mark.parametrize("other", ["Pine Street", "Nowhere Road", "Ash Court", "Oak St", "", "&"])
def test_streets_that_do_not_meet_have_no_crossing(other):
    assert LADDER.crossing("Oak Street", other) is None


def test_a_slip_is_forgiven_unless_it_is_another_streets_name():
    roads = sketch(
        road("Oak St", (0, 0), (1, 0), (2, 0)), road("Martin Rd", (0, 0), (0, 1)), road("Marvin Rd", (2, 0), (2, 1))
    )
    assert roads.crossing("Oak", "Martin") == roads.crossing("Oak", "Martn") == pytest.approx(at(0, 0))


@pytest.mark.parametrize("name", ["IA 9", "Route 9", "Hwy 9", "State Route 9", "SR-9", "Peña Road", "pena rd"])
def test_a_road_answers_to_its_number_and_to_its_name_without_accents(name):
    roads = sketch(road("Peña Road", (0, 0), (1, 0), aliases=("IA 9",)), road("Oak St", (1, 0), (1, 1)))
    assert roads.crossing(name, "Oak") == pytest.approx(at(1, 0))


def dual():
    return sketch(
        road("Grand Boulevard", (-1, 0), (0, 0), (1, 0), oneway=True),
        road("Grand Boulevard", (1, 0), (1, 0.02), (0, 0.02), (-1, 0.02), (-1, 0), oneway=True),
        road("Oak Street", (0, -1), (0, 0), (0, 0.02), (0, 1)),
    )


def test_dual_carriageways_cross_a_street_at_one_point():
    assert meters_between(dual().crossing("Grand", "Oak"), at(0, 0.01)) < 15


def test_a_junction_of_dual_carriageways_is_shut_whole():
    assert drive(dual(), (0.5, 0.02), (-0.5, 0.02), [(0, 0)]).minutes is None


def test_streets_that_cross_twice_are_refused_with_both_places():
    roads = sketch(road("Oak St", (0, 0), (2, 0)), road("Loop Rd", (0, 0), (1, 1), (2, 0)))
    with pytest.raises(Refusal, match=r"2 places: Oak St and Loop Rd at 41.00000, -91.00000; .* 41.00000, -90.97617"):
        roads.crossing("Oak", "Loop")


@pytest.mark.parametrize(
    ("place", "street", "name"),
    [
        ((1, 0.1), "", "Oak Street between Ash Road and Elm Avenue"),
        ((3, -0.5), "", "Clinic Lane off Oak Street"),
        ((2.01, 0), "", "the junction of Ash Road and Oak Street"),
        ((1.99, 0), "Oak St", "Oak Street between Ash Road and Elm Avenue"),
        ((2, 0), "Oak St", "Oak Street between Clinic Lane and Elm Avenue"),
        ((1.95, 0.01), "ash", "Ash Road between Oak Street and Pine Street"),
        ((1, 0), "Nowhere Rd", "Oak Street between Ash Road and Elm Avenue"),
    ],
)
def test_a_closure_says_what_it_shuts(place, street, name):
    blockage = LADDER.blockage(at(*place), street)
    assert blockage.name == name and all(len(line) > 1 for line in blockage.lines)


def test_a_closure_runs_from_junction_to_junction_past_a_change_of_limit():
    roads = sketch(
        road("Elm Ave", (0, -1), (0, 0), (0, 1)),
        road("Oak St", (0, 0), (1, 0)),
        road("Oak St", (1, 0), (2, 0), limit=30),
        road("Ash Rd", (2, -1), (2, 0), (2, 1)),
    )
    for east in (0.5, 1):
        blockage = roads.blockage(at(east, 0), "Oak")
        assert (blockage.name, len(blockage.lines)) == ("Oak St between Ash Rd and Elm Ave", 2)


def test_nothing_is_shut_far_from_a_road():
    assert LADDER.blockage(at(1, 0.16)) is None
