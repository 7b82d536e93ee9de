import pytest

from stormdesk.rules.dispatch.utilities import utility_list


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
