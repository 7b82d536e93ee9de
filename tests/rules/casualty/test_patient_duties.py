"""What a patient on the road or at the scene needs is a duty, and outlives the stand-down."""

import pytest


@pytest.fixture(autouse=True)
def _region(county):
    pass


@pytest.mark.parametrize("answer", ["redirect M7", "done diversion", "hospital open Birch", "arrived M7"])
def test_a_diversion_with_patients_on_the_way_is_one_duty_for_the_vehicle(answer, run, warns, said, clock, past):
    run("transport 2 immediate @ Birch ; M7")
    clock.advance(minutes=2)
    assert warns("hospital diversion Birch") == {"diversion"}
    run("standdown")
    assert said("diversion") == ["Redirect #1, #2? Birch is on diversion"]
    clock.advance(minutes=3)
    run(answer)
    met = "14:05" if answer in ("redirect M7", "done diversion") else None
    assert said("diversion") == [] and past("diversion") == [("14:02", met)]
    run("undo")
    assert said("diversion")


def test_a_hospital_taking_one_load_has_not_agreed_to_the_next(run, warns, owed):
    run("transport 1 immediate @ Birch ; M7", "hospital diversion Birch", "done diversion")
    assert "diversion" in warns("transport 1 delayed @ Birch ; M7")
    assert owed("diversion") == ["#2"]


def test_sending_to_a_hospital_on_diversion_for_a_stated_reason_is_settled(run, warns, owed):
    run("hospital diversion Birch")
    assert "diversion" not in warns("transport 1 immediate @ Birch ; M7 ; medical control accepts")
    assert owed("diversion") == []


def test_a_diversion_known_only_at_another_station_is_due_after_the_merge(apart, owed):
    apart(["transport 1 immediate ; M7"], ["hospital diversion Birch"])
    assert owed("diversion") == ["#1"]


@pytest.mark.parametrize("cause", ["set children-only yes @ Cedar", "exclude Cedar"])
def test_a_site_that_is_no_place_for_them_is_raised(cause, run, warns, owed):
    run(cause)
    assert "diversion" in warns("transport 1 delayed @ Cedar ; M7")
    run("redirect #1")
    assert owed("diversion") == []


def test_a_closure_keeps_its_past(run, warns, clock, past):
    run("transport 1 immediate @ Birch ; M7")
    clock.advance(minutes=1)
    assert warns("hospital closed Birch") == {"redirect"}
    clock.advance(minutes=2)
    assert "Birch" not in run("redirect M7")
    assert past("redirect") == [("14:01", "14:03")]


@pytest.mark.parametrize("answer", ["done retriaged", "redirect #3 ; M7", "arrived Bus 1"])
def test_a_bus_passenger_who_gets_worse_is_a_duty(answer, run, warns, said, clock, past):
    run("transport 8 minor @ Cedar ; Bus 1")
    clock.advance(minutes=4)
    assert "retriaged" in warns("retriage #3 immediate")
    assert said("retriaged") == ["Patient #3 is now Immediate, on the way to Cedar: tell it, or redirect"]
    clock.advance(minutes=1)
    run(answer)
    met = None if answer == "arrived Bus 1" else "14:05"
    assert said("retriaged") == [] and past("retriaged") == [("14:04", met)]


def test_the_one_who_is_worse_is_advised_the_trauma_center(run):
    assert "#3 to Birch · in M7" in run("transport 8 minor @ Cedar ; Bus 1", "retriage #3 red", "redirect #3 ; M7")


def test_a_retriage_counts_if_the_sender_did_not_know_of_it(run, clock, owed, apart):
    run("patient minor T1", "patient minor T2", "patient minor T3", "retriage T1 red", "send T1 @ Cedar")
    clock.advance(minutes=5)
    run("send T2 @ Cedar", "[-2] retriage T2 delayed")
    apart(["log one", "log two", "send T3 @ Cedar"], ["retriage T3 immediate"])
    assert sorted(owed("retriaged")) == ["#2", "#3"]


def test_one_who_gets_better_needs_no_call(run, warns, owed):
    run("beds 5 5 5 @ Birch", "transport 1 immediate @ Birch")
    assert warns("retriage #1 delayed") == set() and owed("retriaged") == []


def test_a_living_expectant_patient_is_raised_once_the_graver_have_left(run, warns, said, clock, past):
    run("count 6 6 30 0 1", "transport 6 immediate")
    assert said("expectant") == []
    clock.advance(minutes=10)
    run("transport 6 delayed", "transport 15 minor", "transport 15 minor")
    assert "expectant" in warns("standdown")
    assert said("expectant") == ["MCI 1: 1 Expectant patient at the scene. Reassess, and send if alive"]
    clock.advance(minutes=5)
    assert "to Birch" in run("transport 1 expectant ; M7")
    assert past("expectant") == [("14:10", "14:15")]


def test_an_expectant_patient_who_has_died_is_no_longer_owed(run, owed):
    run("patient expectant T9")
    assert owed("expectant")
    run("retriage T9 deceased")
    assert owed("expectant") == []


def test_those_left_at_the_scene_keep_their_plan_and_a_duty(run, warns, said, situation):
    run("count 1 0 2")
    assert {"at-scene", "uncounted"} <= warns("standdown")
    assert said("at-scene") == ["Still at the scene of MCI 1: 1 Immediate, 2 Minor"]
    assert situation().plan.moves and "to Birch" in run("transport 1 immediate ; M7")
    run("count 1 0 0", "victims 1")
    assert said("at-scene") == said("uncounted") == []
    run("patient delayed")
    assert said("at-scene")
