"""How calls are told apart, gathered in a crowd, and taken from an area."""

import math
import random

import pytest

from stormdesk.views.map.area import area_words, box_between, calls_in
from stormdesk.views.map.chart import MapMark
from stormdesk.views.map.crowding import Pile, gathered_calls, pile_tooltip
from stormdesk.views.map.marks import chart_of
from stormdesk.views.map.placing import unplaced_calls, unplaced_caption

TOWN = box_between((41.0, -91.0), (41.01, -90.9))


@pytest.fixture
def storm(run):
    """Call 1 is worked, 2 is queued, 3 is held, 4 and 5 wait, 6 is out of town and 7 is not on the map."""
    run("unit E1 engine", *(f"call water in basement @ 41.00{n}, -90.9{n}" for n in range(1, 5)))
    run(
        "call wires down @ 41.005, -90.95",
        "call water in basement @ 41.1, -90.95",
        "call water in basement @ 9 Nowhere Ln",
    )
    run("assign E1 1", "assign E1 2", "hold 3 for daylight")


def states(chart):
    return {mark.name: mark.state for mark in chart.of("call")}


def test_each_call_says_whether_it_still_needs_a_unit(storm, inputs):
    assert [states(chart_of(inputs()))[number] for number in "1234"] == ["working", "queued", "held", "waiting"]


def test_a_life_threat_that_is_only_queued_is_still_drawn_as_waiting(storm, run, inputs):
    run("call chest pain @ 41.006, -90.96", "assign E1 8")
    first = chart_of(inputs()).of("call")[0]
    assert (first.name, first.state) == ("8", "waiting") and "queued for E1" in first.about


def test_an_area_takes_the_waiting_calls_and_owns_up_to_the_rest(storm, inputs):
    chart = chart_of(inputs())
    area = calls_in(TOWN, chart)
    assert [mark.name for mark in area.taken] == ["5", "4"]
    assert area_words(area, chart).text == (
        "2 waiting calls: 1 Medium, 1 Low · left out: 1 being worked, 1 queued, 1 held · 1 waiting and not on the map"
    )


def test_a_life_threat_in_an_area_is_said_first(storm, run, inputs):
    run("call chest pain @ 41.006, -90.96")
    chart = chart_of(inputs())
    words = area_words(calls_in(TOWN, chart), chart)
    assert words.text.startswith("Send now to call 8 · 3 waiting calls: 1 High") and words.tone == "danger"


def test_an_area_with_nothing_waiting_takes_what_is_held_or_queued(storm, run, inputs, call):
    run("close 4", "close 5")
    area = calls_in(TOWN, chart_of(inputs(call=call(5))))
    assert [mark.name for mark in area.taken] == ["2", "3"] and [mark.name for mark in area.left_out] == ["1"]


def test_a_loop_takes_only_what_it_goes_around_even_if_it_goes_around_twice(storm, inputs):
    around_4 = (41.0035, -90.945), (41.0045, -90.945), (41.0055, -90.99), (41.0055, -90.935), (41.0035, -90.935)
    chart = chart_of(inputs())
    narrow = (*around_4[:2], (41.0045, -90.935), around_4[-1])
    assert [mark.name for mark in calls_in(narrow * 2, chart).taken] == ["4"]
    assert [mark.name for mark in calls_in(around_4, chart).taken] == ["5", "4"]


def test_what_is_not_on_the_map_is_listed_gravest_first(storm, run, desk, inputs):
    run("call chest pain @ 4 Lost Way")
    assert [thing.words.partition(":")[0] for thing in unplaced_calls(desk.op)] == ["Call 8, High", "Call 7, Low"]
    caption = unplaced_caption(chart_of(inputs()))
    assert (caption.text, caption.tone) == ("Not on map: 2 calls (1 High)", "warn")


@pytest.mark.parametrize("count", [165, 2000])
def test_a_crowd_loses_no_call_and_only_a_life_threat_stands_for_one(count):
    chance = random.Random(count)
    tones = sorted(chance.choices(("danger", "warn"), k=count))
    marks = [MapMark("call", str(n), None, str(n), tone, state="waiting") for n, tone in enumerate(tones)]
    singles = [Pile(mark, chance.uniform(0, 850), chance.uniform(0, 450)) for mark in marks]
    piles = gathered_calls(singles, kept_apart=(), em=15, square_pixels=850 * 450)
    assert sum(1 + len(pile.under) for pile in piles) == count and len(piles) < 200
    assert all(math.dist((a.x, a.y), (b.x, b.y)) >= 25 for a in piles for b in piles if a is not b)
    assert all(pile.mark.is_high_call for pile in piles if any(mark.is_high_call for mark in pile.under))


def test_in_a_crowd_a_worked_call_does_not_stand_for_a_waiting_one_beside_it():
    fire = MapMark("call", "1", None, "1", "danger", state="working")
    trees = [MapMark("call", str(n), None, str(n), "warn", state="waiting") for n in range(2, 900)]
    singles = [Pile(fire, 100, 100), *(Pile(tree, 120, 100) for tree in trees)]
    piles = gathered_calls(singles, kept_apart=(), em=15, square_pixels=850 * 450)
    assert [(pile.mark.name, len(pile.under)) for pile in piles] == [("1", 0), ("2", 897)]


def test_a_pile_says_what_is_under_it(storm, inputs):
    top, *under = chart_of(inputs()).of("call")[:3]
    assert "2 more calls here: 2 Low · 2 waiting" in pile_tooltip(top, under)
