"""What is on the map, what a search finds and what can be done at a spot, with no window."""

from stormdesk.views.map.captions import resting_status, search_status
from stormdesk.views.map.finding import find_place, marks_near, with_pins
from stormdesk.views.map.framing import home_points, shows_diagram
from stormdesk.views.map.key import key_entries
from stormdesk.views.map.marks import chart_of
from stormdesk.views.map.placing import unplaced_caption
from stormdesk.views.map.tools import TOOLS, Target, actions_at

CRASH = "mci 30 bus crash @ Highway 9 & Quarry Rd", "count 4 8 12"


def test_the_selected_call_comes_first_even_when_closed_and_then_the_gravest(run, call, inputs):
    run(
        "call water in basement @ 41.001, -90.98",
        "call structure fire @ 41.002, -90.98",
        "call wires down @ 41.003, -90.98",
    )
    run("close 3")
    assert [mark.name for mark in chart_of(inputs()).of("call")] == ["2", "1"]
    selected, high, low = chart_of(inputs(call=call(3))).of("call")
    assert (selected.name, selected.tone, selected.major) == ("3 wires down", "dim", True)
    assert high.is_high_call and low.is_low_call


def test_a_hospital_that_is_over_shows_the_category_that_is(region, run, inputs):
    run(*CRASH, "beds 1 5 10 @ Northgate", "transport 2 immediate @ Northgate")
    [mark] = [mark for mark in chart_of(inputs()).marks if mark.key == "DH02"]
    assert mark.alert == "OVER" and mark.detail.endswith("· Immediate 2/1")
    assert mark.short_detail == "Immediate 2/1" and mark.load.taken == mark.load.capacity


def test_a_route_leads_to_the_selected_hospital_though_nobody_is_going_there(region, run, inputs):
    run(CRASH[0])
    assert chart_of(inputs()).routes == []
    routes = chart_of(inputs(hospital_id="DH02")).routes
    assert [(route.estimated, route.selected) for route in routes] == [(False, True), (True, True)]


def test_the_status_line_counts_what_the_map_cannot_show(run, inputs):
    run("add hospital Ash General", "set ring 1 @ Ash", "mci 9 crash", "call tree down @ 12 Oak St")
    chart = chart_of(inputs())
    assert resting_status(inputs(), chart, diagram=False).text == (
        "MCI 1 crash: scene not placed · 1 open call · 1 hospital with no place · no roads loaded"
    )
    assert unplaced_caption(chart).text == "Not on map: 1 call"
    assert shows_diagram(chart, chosen=None, roads_loaded=False)
    assert not shows_diagram(chart, chosen=False, roads_loaded=False)


def test_the_key_explains_only_what_is_drawn(run, inputs):
    run("call structure fire @ 41.002, -90.98", "call tree down @ 12 Oak St")
    chart = chart_of(inputs())
    assert [entry.meaning for entry in key_entries(chart, mapped=True)] == ["High"]
    assert key_entries(chart, mapped=False) == []


def test_a_call_with_wrong_coordinates_is_left_out_of_the_first_view(run, inputs):
    run(*(f"call tree down @ 41.00{n}, -90.98" for n in (1, 4, 8)), "call tree down @ 4.100, -90.98")
    chart = chart_of(inputs())
    assert sorted(lat for lat, _ in home_points(chart, None)) == [41.001, 41.004, 41.008]
    assert [mark.name for mark in marks_near((41.001, -90.98), 100, chart.of("call"))] == ["1"]


def test_a_search_pins_a_point_and_highlights_a_street(region, run, desk, inputs):
    run("call tree down @ nowhere")
    chart = chart_of(inputs())

    def find(text):
        return find_place(text, desk.board, chart, inputs().roads)

    assert find("quarry").highlight and with_pins(chart, find("quarry")) is chart
    assert with_pins(chart, find("northgate")).marks[-1].point == desk.op.hospitals["DH02"].point
    assert search_status("1", find("1")).text.startswith("No place for call 1")
    assert find("zz") is None and find("") is None


def test_a_road_is_closed_and_reopened_by_the_actions_offered_at_it(region, run, desk, inputs):
    def offered(command):
        target = Target(inputs().roads.crossing("Low Bridge Rd", "Ferry St"))
        return [offer for offer in actions_at(inputs(), target) if offer.action.command == command]

    assert offered("road-open") == []
    [close] = offered("road-close")
    run(f"road close {close.action.values['where']}")
    assert chart_of(inputs()).closed == list(close.highlight)
    [reopen] = offered("road-open")
    assert reopen.action.values == {"closure": "1"} and reopen.highlight == close.highlight


def test_a_tool_is_usable_only_when_it_has_something_to_work_on(inputs):
    assert [tool.label for tool in TOOLS if tool.is_usable(inputs())] == ["Incident here", "Call here", "Save place"]
