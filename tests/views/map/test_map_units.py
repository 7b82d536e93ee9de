"""Units, stations, runs and Maydays on the map."""

import pytest

from stormdesk.views.map.captions import resting_status, selection_words
from stormdesk.views.map.key import key_entries
from stormdesk.views.map.marks import chart_of
from stormdesk.views.map.placing import unplaced_caption, unplaced_stations
from stormdesk.views.map.tools import Target

STATION, OAK, ELM = (41.01, -90.99), (41.001, -90.98), (41.002, -90.97)


@pytest.fixture
def district(run):
    run("unit E1 engine @ Station 1", "unit T1 truck @ Station 1", "map station 1 @ 41.01, -90.99")
    run(
        "call water in basement @ 41.001, -90.98",
        "call wires down @ 41.002, -90.97",
        "call water in basement @ 9 Nowhere Ln",
    )


@pytest.fixture
def mark_of(inputs):
    return lambda name: next(mark for mark in chart_of(inputs()).of("unit") if mark.name == name)


def test_a_unit_follows_the_record_and_says_what_its_place_rests_on(district, run, mark_of, clock):
    def seen():
        mark = mark_of("E1")
        return mark.point, mark.state

    assert seen() == (STATION, "free") and "assumed, not reported" in mark_of("E1").about
    run("assign E1 1", "E1 enroute")
    assert seen() == (OAK, "sent here") and "drawn where it is going" in mark_of("E1").about
    run("E1 onscene")
    assert seen() == (OAK, "on scene") and mark_of("E1").about.startswith("E1: at call 1")
    clock.advance(minutes=5)
    run("E1 clear")
    assert seen() == (OAK, "free") and mark_of("E1").detail == "free, last here"
    run("E1 oos")
    assert mark_of("E1").state == "out of service"


def test_a_unit_at_a_call_with_no_place_is_counted_and_not_left_at_its_station(district, run, mark_of, inputs):
    run("assign E1 3", "E1 onscene")
    assert mark_of("E1").point is None and "not on the map" in mark_of("E1").about
    assert unplaced_caption(chart_of(inputs())).text == "Not on map: 1 call, 1 unit"


def test_a_covering_unit_is_at_the_station_that_it_covers(district, run, mark_of):
    run("unit E2 engine", "E2 covers 1")
    assert mark_of("E2").point == STATION


def test_a_run_is_drawn_in_the_order_of_the_queue_and_a_stop_with_no_place_keeps_its_turn(
    district, run, desk, inputs, call
):
    run("call water in basement @ 41.005, -90.95", "assign E1 1", "assign E1 4", "assign E1 3", "assign E1 2")
    assert not chart_of(inputs()).runs
    with_unit = inputs(unit=desk.op.units["e1"])
    [line] = chart_of(with_unit).runs
    assert line.path == (OAK, (41.005, -90.95), ELM) and [stop.name for stop in line.stops] == ["1st", "3rd"]
    assert selection_words(with_unit, chart_of(with_unit), unit_is_latest=True).text.endswith(
        "then 4, 3, 2 · 3 not on the map"
    )
    assert chart_of(inputs(call=call(2))).runs == [line]


def test_a_mayday_takes_its_units_place_and_comes_first(district, run, inputs):
    run("assign E1 1", "E1 onscene", "mayday E1")
    chart = chart_of(inputs())
    assert (chart.marks[0].name, chart.marks[0].point, chart.marks[0].major) == ("MAYDAY E1", OAK, True)
    assert [mark.name for mark in chart.of("unit")] == ["T1"]


def test_a_mayday_that_cannot_be_drawn_takes_over_the_status_line(district, run, inputs):
    run("assign E1 3", "E1 onscene", "mayday E1")
    status = resting_status(inputs(), chart_of(inputs()), diagram=False)
    assert status.text.startswith("MAYDAY E1 is not on the map: at call 3") and status.tone == "danger"


def test_a_station_has_one_mark_and_the_key_explains_the_states_that_are_drawn(district, run, inputs):
    run("assign E1 1", "assign E1 2")
    chart = chart_of(inputs())
    assert [(mark.name, mark.point) for mark in chart.of("station")] == [("Station 1", STATION)]
    assert not chart.of("place")
    words = [entry.words for entry in key_entries(chart, mapped=True)]
    assert words == ["Medium", "Low", "Queued", "Working", "free", "sent here", "Station"]


def test_a_unit_with_no_station_joins_the_one_that_is_clicked(district, run, desk, inputs):
    run("unit E2 engine @ Hill", "unit T2 truck @ Hill", "unit C1 chief")
    hill, chief = unplaced_stations(desk.op)
    assert (hill.words, chief.words) == ("Hill (E2, T2)", "C1's station")
    [station] = chart_of(inputs()).of("station")
    offered = chief.tool.action_at(inputs(), Target(ELM, station)).action
    assert offered.values == {"station": "Station 1", "where": "41.010000, -90.990000", "units": "C1"}
