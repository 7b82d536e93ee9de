"""Which rows a list of calls has: those pinned, those found, and the headings of groups."""

import random

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.rules.dispatch.sorted_ids import SortedIds
from stormdesk.views.storm.calls.contents import ORDERS, Contents
from stormdesk.views.storm.calls.filter import CallFilter
from stormdesk.views.storm.calls.grouping import waiting_in_groups
from stormdesk.views.storm.calls.lists import FINISHED, STACK, WORKING


def contents_of(listing, order="priority", search=""):
    contents = Contents(listing)
    contents.order = order
    contents.filter = CallFilter(search)
    return contents


def shown(desk, *how, **named):
    contents = contents_of(*how, **named)
    order = SortedIds(contents.all_keys(desk.board))
    calls = desk.op.calls
    return [calls[item].number if item in calls else contents.groups.heading_row(item, order).words for item in order]


def test_streets_are_grouped_however_they_are_written_and_life_threats_stay_on_top(desk, run):
    run("call lock out @ 1 Oak St", "call tree down @ 5 Elm Ave", "call wires down @ 90 OAK STREET", "call tree down")
    run("call chest pain @ 7 Oak St", "call zzqx @ 2 Yew Ln", "call lock out @ 3 Ash Ct")
    assert shown(desk, STACK, "street") == [
        *("HIGH · High and unranked, from every street · 2 calls", "6", "5"),
        *("MED · Oak St · 2 calls · and 1 High or unranked, at the top", "3", "1"),
        *("MED · Streets with one call each · 2 calls", "2", "7"),
        *("MED · No street given · 1 call", "4"),
    ]


def test_towns_are_grouped(desk, run):
    run("call lock out @ 1 Oak St, Weston", "call tree down @ 5 Elm Ave, Alder", "call lock out @ 9 Fir St, WESTON")
    assert shown(desk, STACK, "town") == ["MED · Alder · 1 call", "2", "LOW · Weston · 2 calls", "1", "3"]
    on_paper = [(town, call.number) for town, call in waiting_in_groups(desk.board, "town")]
    assert on_paper == [("Alder", "2"), ("Weston", "1"), ("Weston", "3")]


def test_a_working_fire_is_first_whatever_is_searched_for_until_it_is_under_control(desk, run):
    run("unit E1", "unit E2", "unit M1", "call house fire @ 1 Oak St", "call chest pain @ 2 Elm St")
    run("call tree down @ 3 Fir St", "assign E1 1", "assign M1 2", "assign E2 3", "working 1")
    assert shown(desk, WORKING) == ["1", "2", "3"]
    assert shown(desk, WORKING, search="fir st tree") == ["1", "3", "2"]
    assert shown(desk, FINISHED) == ["1"]
    run("control 1")
    assert (shown(desk, WORKING), shown(desk, FINISHED)) == (["2", "1", "3"], [])


def test_a_working_fire_with_no_unit_is_pinned_in_the_stack_and_does_not_pass_for_being_worked(desk, run):
    run("call zzqx @ 2 Elm St", "call house fire @ 1 Oak St", "working 2")
    assert (shown(desk, STACK), shown(desk, STACK, "town", "nothing"), shown(desk, WORKING)) == (["2", "1"], ["2"], [])


@pytest.mark.parametrize("order", ORDERS)
def test_a_list_that_is_kept_current_equals_a_fresh_one(desk, run, order):
    pick = random.Random(order)
    run("unit E1", "unit E2")
    kept = contents_of(STACK, order)
    rows = SortedIds(kept.all_keys(desk.board))

    def follow(change):
        for item, key in kept.moves(change.calls, desk.board).items():
            rows.put(item, key)

    desk.listeners.append(follow)
    for _ in range(80):
        number = pick.randint(1, len(desk.op.calls) + 1)
        where = f"{number} {pick.choice(['Oak St', 'Elm St', 'Fir Ct', 'Yew Ln'])}{pick.choice(['', ', Alder'])}"
        new = f"call {pick.choice(['tree down', 'lock out', 'chest pain'])} @ {where}"
        verbs = [f"{verb} {number}" for verb in ("close", "hold", "reopen", "working", "assign E1")]
        try:
            desk.do(pick.choice([new, new, new, "undo", f"correct {number} address {where}", *verbs]))
        except Refusal:
            continue
        assert rows.keys == sorted(contents_of(STACK, order).all_keys(desk.board))
    assert len(rows) > 5
