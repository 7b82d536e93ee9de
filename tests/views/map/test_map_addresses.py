"""Finding addresses on the map, and placing calls by them."""

import pytest

from stormdesk.views.map.captions import search_status, selection_words
from stormdesk.views.map.finding import find_address, find_place, with_pins
from stormdesk.views.map.marks import chart_of
from stormdesk.views.map.placing import placing_note, unplaced_calls
from stormdesk.views.map.tools import Target


@pytest.fixture
def find(desk, inputs):
    return lambda text: find_place(text, desk.board, chart_of(inputs()), inputs().roads)


def test_a_search_finds_a_house_and_pins_each_place_of_one_that_is_not_sure(addresses, find, inputs):
    assert find("12 oak st, elmhurst").points == [pytest.approx((41.1012, -91.0))]
    unsure = find("12 oak st")
    assert search_status("12 oak st", unsure).text == "Not sure: 12 oak st may be at 2 places"
    assert [pin.tone for pin in with_pins(chart_of(inputs()), unsure).of("place")] == ["warn", "warn"]


def test_a_search_finds_a_unit(run, find):
    run("unit E1 engine", "call tree down @ 41.001, -90.98", "assign E1 1")
    assert find("e1").points == [(41.001, -90.98)]


def test_a_street_with_no_number_is_marked_only_in_its_own_town(addresses, desk):
    found = find_address("OAK ST ,ELMHURST", desk.board, None)
    assert len(found.highlight) == 11 and all(lat > 41.1 for lat, _ in found.points)


def test_a_house_that_is_not_known_brings_up_its_street_on_the_roads_and_says_so(region, find):
    found = find("9999 Quarry Road")
    assert found.highlight and search_status("", found).text == "Found only the street, Quarry Rd"


def test_a_click_on_a_pin_puts_the_call_exactly_there(addresses, run, desk, inputs):
    run("call tree down @ 12 Oak St", "call tree down @ 5 Lost Way")
    left = unplaced_calls(desk.op)
    found = find_address(left[0].address, desk.board, None)
    assert placing_note(left, found).text.endswith("it may be at a pin · 2 left to place")
    assert "its street is not known" in placing_note(left[1:], None).text
    pin = next(pin for pin in with_pins(chart_of(inputs()), found).of("place") if "Oakton" in pin.about)
    assert left[0].tool.action_at(inputs(), Target((41.05, -91.05), pin)).action.values["value"] == (
        "41.001200, -91.000000"
    )


def test_a_selected_call_says_how_it_was_placed(addresses, run, call, inputs):
    run("call tree down @ 12 Oak St, Oakton")
    selected = inputs(call=call(1))
    words = selection_words(selected, chart_of(selected), unit_is_latest=False).text
    assert words.startswith("Call 1 · 12 Oak St, Oakton · placed ")
