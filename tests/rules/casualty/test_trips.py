"""A vehicle's trips are distinct, and each patient is at one place or on one of them."""

import random
from contextlib import suppress

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.trips import trips_of
from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import PLANNED


@pytest.fixture
def where(desk, county, situation):
    def places():
        patients = situation().incident.patients.values()
        return [f"{each.status} {desk.op.hospital_name(each.hospital)}" for each in patients]

    return places


@pytest.fixture
def trips(desk, hhmm):
    return lambda: [
        (trip.vehicle, [each.number for each in trip.patients], hhmm(trip.left), hhmm(trip.arrived))
        for trip in trips_of(desk.op.incidents.values())
    ]


def test_an_arrival_is_of_one_trip_and_the_earlier_one_is_due(where, run, warns, owed, desk):
    run("transport 2 immediate @ Birch ; M7")
    assert "not-arrived" in warns("transport 2 immediate @ Ash ; M7")
    assert "#1, #2 in M7 STILL bound for Birch" in run("arrived M7 @ Ash")
    assert where() == ["en route Birch"] * 2 + ["arrived Ash"] * 2
    assert owed("not-arrived") == ["#1", "#2"] and not desk.op.units["m7"].free
    run("arrived M7")
    assert where()[:2] == ["arrived Birch"] * 2 and desk.op.units["m7"].free


@pytest.mark.parametrize("place", ["Birch", "Ash"])
def test_an_arrival_entered_twice_does_not_bring_in_the_other_load(place, where, run, refused):
    run("transport 1 immediate @ Birch ; M7", "transport 1 delayed @ Ash ; M7", f"arrived M7 @ {place}")
    before = where()
    assert "#" in refused(f"arrived M7 @ {place}")
    assert where() == before


def test_with_two_loads_out_a_bare_arrival_asks_which(where, run, refused):
    run("transport 1 immediate @ Birch ; M7", "transport 1 delayed @ Ash ; M7")
    assert "#1 at Birch or #2 at Ash" in refused("arrived M7")
    assert "NOT at Ash" in run("arrived M7 @ Cedar")
    assert where() == ["en route Birch", "arrived Cedar"]


def test_two_runs_to_one_hospital_are_two_trips_and_one_load_in_two_lines_is_one(county, run, clock, trips):
    run("transport 1 immediate @ Birch ; M7")
    clock.advance(minutes=1)
    run("transport 1 delayed @ Birch ; m 7")
    clock.advance(minutes=39)
    run("transport 1 delayed @ Birch ; M7")
    clock.advance(minutes=10)
    run("[1412] arrived M7", "arrived M7")
    assert trips() == [("M7", [1, 2], "14:00", "14:12"), ("M7", [3], "14:40", "14:50")]


def test_a_vehicle_being_loaded_is_not_given_a_second_hospital(where, run):
    run("count 1 1 1", "transport 1 immediate ; M7")
    assert "OVERRIDE" not in run("transport 1 minor ; M7")
    assert where() == ["en route Birch"] * 2


def test_but_an_immediate_patient_does_not_follow_a_minor_one_past_the_trauma_center(where, run):
    run("count 1 1 1", "transport 1 minor @ Cedar ; M7")
    assert "STILL bound for Cedar" in run("transport 1 immediate ; M7")
    assert where()[1] == "en route Birch"


def test_a_redirection_turns_the_whole_load_and_keeps_it_one_trip(where, run, clock, trips):
    run("transport 2 delayed @ Ash ; M7")
    clock.advance(minutes=3)
    assert "#2 in M7 STILL bound for Ash" in run("send #1 @ Cedar")
    run("undo", "redirect M7 @ Cedar")
    assert where() == ["en route Cedar"] * 2 and trips() == [("M7", [1, 2], "14:00", None)]


def test_a_patient_moved_to_another_vehicle_or_sent_on_frees_the_first(desk, county, run, clock, trips):
    run("transport 1 minor @ Ash ; Bus 1")
    clock.advance(minutes=2)
    run("send #1 @ Ash ; M7", "arrived M7")
    clock.advance(minutes=30)
    run("send #1 @ Birch")
    assert trips() == [("Bus 1", [1], "14:00", None), ("M7", [1], "14:02", "14:02"), ("", [1], "14:32", None)]
    assert desk.op.units["m7"].free


def test_a_departure_entered_after_its_arrival_leaves_the_patient_at_the_hospital(where, run, clock, trips):
    run("patient delayed T1")
    clock.advance(minutes=20)
    run("arrived T1 @ Ash", "[1405] send T1 @ Ash ; M7")
    assert where() == ["arrived Ash"] and trips() == [("M7", [1], "14:05", "14:20")]


def test_another_stations_word_of_the_departure_does_not_put_them_back_on_the_road(desk, where, run, apart):
    run("patient delayed T1")
    apart(["send T1 @ Ash ; M7", "arrived T1"], ["log one", "log two", "log three", "send T1 @ Ash ; M7"])
    assert where() == ["arrived Ash"] and desk.op.units["m7"].free


LINES = (
    *("transport {d} {k} @ {h} ; {v}", "transport 1 {k} ; {v}", "patient {k}", "send #{a} @ {h}", "undo"),
    *("send #{a} @ {h} ; {v}", "arrived {v}", "arrived {v} @ {h}", "arrived #{a} @ {h}", "redirect {v} @ {h}"),
    *("released #{a}", "retriage #{a} {k}", "amend #{a} vehicle {v}", "beds {d} {d} {a} @ {h}", "walkin {d} {k} @ {h}"),
)


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_entered_and_whenever_everyone_is_in_one_place(desk, county, run, clock, situation, seed):
    pick = random.Random(seed)
    run(*["log keeps the undos off the opening"] * 10)
    clock.advance(minutes=10)
    for _ in range(90):
        clock.advance(seconds=pick.choice((0, 40, 400)))
        names = {"h": ("Ash", "Birch", "Cedar"), "v": ("M7", "Bus"), "k": PLANNED, "a": range(1, 9), "d": (1, 2, 3)}
        words = {name: pick.choice(among) for name, among in names.items()}
        line = pick.choice(("", "", "[-7] ")) + pick.choice(LINES).format(**words)
        with suppress(Refusal):
            run(line)
        patients, casualties = situation().incident.patients.values(), desk.board.casualties
        aboard = [(each.id, trip.hospital) for trip in trips_of(desk.op.incidents.values()) for each in trip.aboard]
        assert sorted(aboard) == sorted((each.id, each.hospital) for each in patients if each.status == "en route")
        assert desk.op.units["m7"].free == all(each.vehicle != "M7" for each in patients if each.leg)
        for hospital in desk.op.hospitals.values():
            beds, spells = casualties.beds(hospital), casualties.overloads(hospital, with_turned_away=True)
            assert beds.sent.total() == sum(each.hospital == hospital.id and not each.released for each in patients)
            assert {each.category for each in spells if not each.until} == set(filter(beds.over, PLANNED))
    entries = list(desk.op.ledger.entries)
    pick.shuffle(entries)
    assert Operation(entries).incidents == desk.op.incidents


def test_one_load_entered_at_two_stations_is_questioned(county, run, apart, owed):
    run("count 4 2 0")
    apart(["transport 2 delayed ; Bus", "transport 2 immediate ; M7"], ["transport 2 immediate ; m7"])
    assert owed("sent-twice") == ["M7"]
    run("undo")
    assert owed("sent-twice") == []


def test_a_transport_that_may_be_of_the_stood_down_incident_says_so(county, run, warns):
    run("count 0 4 0", "standdown", "mci 6 collapse @ 41.05, -91.1")
    assert "at-scene" in warns("transport 2 delayed ; M7")


def test_a_back_dated_redirection_says_when_a_later_one_stands(where, run, clock):
    run("transport 1 delayed @ Ash ; M7")
    clock.advance(minutes=6)
    assert "a later entry stands: Birch" in run("redirect M7 @ Birch", "[-3] redirect M7 @ Cedar")
    assert where() == ["en route Birch"]
