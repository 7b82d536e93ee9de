from itertools import permutations

import pytest

from stormdesk.model.operation import Operation
from stormdesk.rules.narration import narrate
from stormdesk.views.redaction.board import public_board
from tests.weather_alerts import EAST, FAR, IN_THE_WEST, THEIRS, WEST, alert, in_force, receive


@pytest.fixture(autouse=True)
def district(run):
    run(f"place Station 1 @ {IN_THE_WEST}")


def test_an_alert_with_no_outline_goes_by_ugc_or_same(desk, clock):
    by_same = alert("same", clock(), geocode={"UGC": ["ILZ025"], "SAME": ["117071"]})
    by_zone = alert("zone", clock(), geocode={"UGC": ["ILZ024"]})
    receive(desk, by_same, by_zone, alert("theirs", clock(), geocode=THEIRS), area="ILC071 ILZ024")
    assert sorted(in_force(desk)) == ["same", "zone"]


def test_an_outline_decides_and_one_elsewhere_in_the_county_is_only_nearby(desk, clock):
    receive(desk, alert("far", clock(), FAR), alert("here", clock(), WEST), alert("not", clock(), FAR, geocode=THEIRS))
    assert [(each.said.alert, each.said.nearby) for each in desk.op.weather.in_force(clock())] == [
        ("here", False),
        ("far", True),
    ]


def test_an_outline_needs_no_county(desk, clock):
    receive(desk, alert("far", clock(), FAR), alert("here", clock(), WEST), area="")
    assert in_force(desk) == ["here"]


def test_an_alert_that_is_missing_stays_and_one_seen_again_writes_nothing(desk, clock):
    first = alert("a", clock(), WEST)
    receive(desk, first)
    assert not receive(desk).drafts
    assert not receive(desk, first).drafts
    assert in_force(desk) == ["a"]
    clock.advance(minutes=30)
    assert in_force(desk) == []


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_updates_make_one_alert_in_any_order(desk, clock, order):
    messages = []
    for name, after in (("a", []), ("b", ["a"]), ("c", ["b"])):
        messages.append(alert(name, clock(), WEST, after=after))
        clock.advance(minutes=2)
    for index in order:
        receive(desk, messages[index])
    assert in_force(desk) == ["c"]
    assert len(desk.op.weather.alerts[0].standing(clock())) == 1
    assert Operation(reversed(desk.op.ledger.entries)).weather == desk.op.weather


def test_an_update_whose_references_were_all_missed_is_known_by_its_vtec_number(desk, clock):
    vtec = {"VTEC": ["/O.CON.KDVN.TO.W.0007.0-0/"]}
    receive(desk, alert("a", clock(), WEST, minutes=60, parameters=vtec))
    clock.advance(minutes=5)
    receive(desk, alert("c", clock(), WEST, minutes=5, after=["b"], parameters=vtec))
    clock.advance(minutes=5)
    assert in_force(desk) == []


def test_a_cancellation_ends_a_warning_only_when_it_is_for_the_district(desk, clock):
    receive(desk, alert("a", clock(), WEST))
    receive(desk, alert("b", clock(), EAST, after=["a"], messageType="Cancel", geocode=THEIRS))
    assert in_force(desk) == ["a"]
    receive(desk, alert("c", clock(), after=["a"], messageType="Cancel"))
    assert in_force(desk) == []


def test_a_cancellation_for_one_of_two_counties_leaves_the_warning(desk, clock):
    both = "ILC071 ILC187"
    receive(desk, alert("a", clock(), geocode={"UGC": both.split()}), area=both)
    receive(desk, alert("b", clock(), after=["a"], messageType="Cancel"), area=both)
    assert in_force(desk) == ["a"]


def test_a_cancellation_that_comes_first_still_counts(desk, clock):
    first = alert("a", clock(), WEST)
    clock.advance(minutes=1)
    receive(desk, alert("b", clock(), after=["a"], messageType="Cancel"))
    receive(desk, first)
    assert in_force(desk) == []


def test_an_update_that_has_moved_off_the_district_ends_it_here(desk, clock):
    receive(desk, alert("a", clock(), WEST))
    receive(desk, alert("b", clock(), FAR, after=["a"], geocode=THEIRS))
    assert in_force(desk) == []
    assert narrate(desk.op.ledger.entries[-1], desk.op) == "Tornado Warning no longer covers the district"


def test_a_replay_shows_what_was_in_force_then(desk, clock):
    began = clock()
    clock.advance(minutes=5)
    receive(desk, alert("a", clock(), WEST))
    issued = clock()
    clock.advance(minutes=5)
    receive(desk, alert("b", clock(), after=["a"], messageType="Cancel"))
    assert not desk.op.as_of(began).weather.in_force(began)
    assert desk.op.as_of(issued).weather.in_force(issued)


def test_a_public_copy_has_the_alert_without_its_words(desk, clock):
    receive(desk, alert("a", clock(), event="Child Abduction Emergency", description="Jane Doe, aged 9"))
    (shown,) = public_board(desk.board).op.weather.in_force(clock())
    assert (shown.said.event, shown.said.text) == ("Child Abduction Emergency", "")
