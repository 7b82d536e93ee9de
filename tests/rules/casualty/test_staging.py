"""Buses and helicopters as unit types, and units that an incident holds."""

import pytest
from msgspec.structs import replace

from stormdesk.model.policy.later_types import with_later_types
from stormdesk.model.policy.policy import Policy, UnitPolicy, UnitType
from stormdesk.model.units.unit_types import unit_type
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.views.clocks import BoardAt
from stormdesk.views.storm.units.crews import people_out
from stormdesk.views.storm.units.tiles import tile_of, tiled_units


@pytest.mark.parametrize(
    ("name", "stated", "expected"),
    [
        ("Bus 4", "", "bus"),
        ("School Bus 12", "", "bus"),
        ("T9", "Transit bus", "bus"),
        ("Mercy Life Flight 2", "", "helicopter"),
        ("Eagle 3", "Air Ambulance", "helicopter"),
        ("Medic 4", "bus", "ambulance"),
        ("Bus 7", "ambulance", "ambulance"),
        ("ALS Bus 2", "", "ambulance"),
        ("Air 1", "", ""),
        ("Columbus 4", "", ""),
    ],
)
def test_a_bus_and_a_helicopter_are_known_by_type_or_call_sign(desk, name, stated, expected):
    assert unit_type(name, stated, desk.op.policy.units) == expected


def test_an_old_policy_gains_the_types_unless_its_ambulances_are_buses(desk):
    gained = with_later_types(Policy()).units.types
    assert gained == {key: desk.op.policy.units.types[key] for key in ("bus", "helicopter")}
    city = replace(Policy(), units=UnitPolicy(types={"ambulance": UnitType(names=("bus",))}))
    assert unit_type("Bus 4", "", with_later_types(city).units) == "ambulance"


@pytest.mark.parametrize("nature", ["tree down", "chest pain", "house fire, people trapped", "strange noise"])
def test_neither_is_offered_to_a_call(desk, run, call, nature):
    run("unit Bus 4", "unit Helo 1", f"call {nature} @ 12 Oak St")
    assert desk.board.suggestions.for_call(call(1)) is None


def test_a_staged_unit_is_not_free_and_says_where_it_is(desk, county, run, call, clock):
    run("call chest pain @ 12 Oak St", "stage M7 at the church lot")
    unit = desk.op.units["m7"]
    assert not unit.free and desk.board.suggestions.for_call(call(1)) is None
    assert whereabouts(unit, desk.op).in_full == "staged at MCI 1, the church lot"
    assert tile_of(unit, BoardAt(desk.board, clock())).wordings[0] == "staged MCI 1"


@pytest.mark.parametrize("line", ["unstage M7", "demob all", "M7 clear", "M7 available", "M7 quarters", "undo"])
def test_it_is_free_again_once_it_is_released(desk, county, run, line):
    run("assign M7 to mci 1", line)
    assert desk.op.units["m7"].free


def test_it_reports_to_its_incident_and_stays_held_after_a_trip(desk, county, run):
    run("commit M7", "M7 enroute")
    assert run("M7 onscene") == "M7 on scene at MCI 1"
    run("count 1 0 0", "transport 1 immediate ; M7", "arrived M7")
    assert whereabouts(desk.op.units["m7"], desk.op).words == "assigned to MCI 1"
    assert run("stage M7") == "M7 staged at MCI 1"


def test_a_unit_sent_to_a_call_leaves_the_incident(desk, county, run, refused):
    run("stage M7", "call chest pain @ 12 Oak St")
    assert "M7 was staged at MCI 1" in run("assign M7 1")
    assert "on call 1" in refused("stage M7")
    run("M7 clear")
    assert desk.op.units["m7"].free


def test_a_unit_on_the_incidents_own_call_may_be_staged(desk, run):
    run("unit M7 ambulance", "call bus crash @ 12 Oak St", "assign M7 1", "escalate 1 12", "stage M7")
    assert desk.op.units["m7"].posting
    run("M7 clear")
    assert desk.op.units["m7"].free


def test_mutual_aid_is_on_the_board_only_while_it_is_held(desk, county, run, refused):
    run("stage M7 Medic 11, Bus 2 and Eagle 3 helicopter")
    types = {unit.name: unit.type for unit in tiled_units(desk.op)}
    assert types == {"M7": "ambulance", "Medic 11": "ambulance", "Bus 2": "bus", "Eagle 3": "helicopter"}
    run("unstage all")
    assert list(desk.op.units) == ["m7"]
    assert "not a call sign" in refused("stage 3 ambulances")


def test_the_stand_down_leaves_a_duty_to_release_them(desk, county, run, warns, said, past, clock):
    run("stage M7, Bus 2")
    assert "release-units" in warns("standdown")
    assert said("release-units") == ["MCI 1 is stood down. Release M7, Bus 2"]
    clock.advance(minutes=3)
    run("unstage all")
    assert said("release-units") == [] and past("release-units")[0][1]


def test_two_stations_agree_on_where_a_unit_is(desk, county, apart):
    apart(["stage M7"], ["commit M7", "unstage M7", "stage Bus 2"])
    assert desk.op.units["bus 2"].posting
    assert desk.op.units["m7"].postings


def test_its_crew_is_counted_as_out(desk, county, run):
    run("M7 crew 2", "stage M7")
    assert people_out(desk.op).text == "2 people out on 1 unit"
