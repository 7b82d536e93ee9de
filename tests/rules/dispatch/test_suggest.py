import pytest

from stormdesk.rules.dispatch.utilities import utility_list
from stormdesk.views.next_action import next_action


@pytest.fixture
def suggested(desk, call):
    def unit_for(number):
        suggestion = desk.board.suggestions.for_call(call(number))
        return suggestion and (suggestion.unit.name, suggestion.now)

    return unit_for


def test_the_type_suits_the_call(run, suggested):
    run("unit A1 ambulance", "unit E1 engine", "call wires down @ 1 Oak St", "call chest pain @ 2 Elm St")
    assert (suggested(1), suggested(2)) == (("E1", True), ("A1", True))


def test_the_nearer_of_two_is_chosen(run, suggested):
    run("unit E1 engine @ 41.500, -87.900", "unit E2 engine @ 41.410, -87.900", "call wires down @ 41.400, -87.900")
    assert suggested(1) == ("E2", True)


def test_one_free_unit_is_offered_to_the_gravest_call_only(run, suggested):
    run("unit E1 engine", "call lock out @ 1 Oak St", "call structure fire @ 2 Elm St")
    assert (suggested(2), suggested(1)) == (("E1", True), ("E1", False))


def test_a_unit_out_of_service_is_never_offered(run, suggested):
    run("unit E1 engine", "E1 oos", "call wires down @ 1 Oak St")
    assert suggested(1) is None


def test_for_a_life_threat_the_unit_on_the_least_grave_call_is_offered(run, suggested):
    run("unit E1", "unit E2", "call wires down @ 1 Oak St", "call lock out @ 2 Elm St", "assign E1 1", "assign E2 2")
    run("call structure fire @ 3 Ash St")
    run("call structure fire @ 4 Fir St")
    assert (suggested(4), suggested(3)) == (("E1", False), ("E2", False))


def test_only_the_utilitys_own_calls_are_on_its_list(desk, run):
    run("call wires down @ 1 Oak St", "call tree down @ 2 Elm St", "call lift assist @ 3 Ash St")
    run("hold 2 for the utility", "hold 3 until daylight")
    assert [call.number for calls in utility_list(desk.op).values() for call in calls] == ["1", "2"]


def test_a_straight_line_distance_is_given_in_miles(desk, run, call):
    run("unit E1 engine @ 41.450, -87.900", "call wires down @ 41.400, -87.900")
    assert desk.board.suggestions.for_call(call(1)).reason == "engine, free, 3.5 mi direct"


@pytest.fixture
def sends(desk, call):
    """The units that a call's row, button and Due line would send."""

    def units_for(number):
        action = next_action(call(number), desk.board)
        return action.units if action and action.verb == "Send" else ()

    return units_for


@pytest.fixture
def short_call(run):
    """Call 1 has its ambulance and lacks an engine, and E1 is free."""
    run("unit E1 engine", "unit M4 ambulance", "call power out, lady on oxygen @ 2 Main St", "assign M4 1")


def test_a_life_threat_with_no_unit_goes_before_a_call_that_is_short_of_one(run, sends, short_call):
    assert sends(1) == ("E1",)
    run("call car into tree, driver pinned @ 6 Church St")
    assert (sends(1), sends(2)) == ((), ("E1",))
    assert "E1" in run("dispatch 1")  # a person may still decide otherwise


def test_each_of_two_life_threats_is_offered_its_own_unit(run, sends, short_call):
    run("unit E2 engine", "call chest pain @ 6 Church St")
    assert (sends(1), sends(2)) == (("E2",), ("E1",))
    assert "E2" in run("dispatch 1")


def test_a_life_threat_that_is_short_of_a_unit_goes_before_a_routine_call(run, sends, short_call):
    run("call tree down @ 6 Church St")
    assert (sends(1), sends(2)) == (("E1",), ())


def test_a_working_fire_goes_before_a_high_call_with_no_life_at_stake(run, sends, clock):
    run("unit E1 engine", "unit E2 engine", "call house fire @ 2 Main St", "assign E1 1", "working 1")
    clock.advance(minutes=1)
    run("special 1 engine", "call tree down @ 6 Church St", "priority 2 high")
    assert (sends(1), sends(2)) == (("E2",), ())
