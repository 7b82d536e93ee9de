"""Word from dispatch that would otherwise pass unseen is put to a person."""

import json

import pytest

from stormdesk.model.calls.call import Status
from tests.importers.feeds import Cad, Watcher
from tests.importers.pager import ONE_O_CLOCK, page, take, take_each
from tests.importers.updates.test_cad_word import owed
from tests.importers.updates.test_endings import TEXT, N, feed
from tests.servers.imap import DISPATCH, message


@pytest.mark.parametrize("status", ["Closed", "Canceled"])
@pytest.mark.parametrize("is_paged", [True, False])
def test_a_feed_does_not_end_a_threat_that_it_never_had(desk, run, watch, call, due, status, is_paged):
    watch().sees(text=feed("Open"))
    if is_paged:
        take(desk, page(61, number=N, subject="Update", info="owner pinned under it"))
    else:
        run("note 1 owner pinned under it")
    watch().sees(text=feed(status))
    assert call(1).status is Status.STACKED and {("high-waiting", "1"), ("retriage", "1")} <= set(due())
    run("priority 1 high")
    watch().look()
    assert call(1).status is Status.STACKED and not call(1).prompt


def test_a_feed_ends_a_threat_that_it_had(desk, watch, call):
    watch().sees(text=feed("Open"))
    take(desk, page(61, number=N, subject="Update", info="driver trapped"))
    watch().sees(text=feed("Open", "driver trapped"))
    watch().sees(text=feed("Closed", "driver trapped"))
    assert not call(1).open


def test_a_feeds_cancellation_of_a_call_with_our_unit_asks_once(run, watch, call):
    watch().sees(text=feed("Open"))
    run("unit E1", "assign E1 1")
    watch().sees(text=feed("Canceled"))
    watch().look()
    assert call(1).working and ["canceled" in prompt.why for prompt in call(1).prompts] == [True]


@pytest.mark.parametrize(("units", "is_due"), [("E8", True), ("E8, E9", False)])
def test_a_high_call_whose_units_are_all_sent_elsewhere_has_no_unit(desk, run, due, units, is_due):
    take(desk, page(0, "STRUCTURE FIRE", number=N, units=units))
    assert ("high-waiting", "1") not in due()
    take(desk, page(2, address="9 ELM ST", number="F26002", units="E8"))
    assert (("high-waiting", "1") in due()) is is_due
    run("unit E1", "assign E1 1")
    assert ("high-waiting", "1") not in due()


def test_a_repeats_new_address_is_asked_about_on_the_call_that_has_the_units(desk, run, call):
    run("unit E1", "call tree down @ 12 Oak St", "assign E1 1")
    take(desk, page(60, number=N))
    run("same 2 1", "priority 1 low")
    take(desk, page(61, address="900 CANAL ST", number=N, subject="Update"))
    assert ["900 CANAL ST" in words for words in owed(desk, "check-address")] == [True]
    run("correct 1 address 900 Canal St")
    assert not owed(desk, "check-address")


@pytest.mark.parametrize(
    ("words", "asks"),
    [
        ("Correct address is 21 OAK ST, not 12.", True),
        ("ADDRESS IS ACTUALLY 41 OAK ST", True),
        ("caller gave the wrong address", True),
        ("it is 21 Oak St not 12", True),
        ("should be 21 Oak St", True),
        ("address is correct", False),
        ("actually 2 trees", False),
        ("copy", False),
    ],
)
@pytest.mark.parametrize("is_a_reply", [True, False])
def test_a_comment_that_doubts_the_address_asks(desk, call, words, asks, is_a_reply):
    later = page(2, number=N, subject="Update", info=words)
    if is_a_reply:
        quoted = f"From: {DISPATCH}\nDate: Mon, 01 Jun 2026 18:00:00 +0000\nSubject: Dispatch\n\n{TEXT}"
        later = message(f"{words}\n\n{quoted}", "RE: Dispatch", sent=ONE_O_CLOCK.replace(minute=2))
    take_each(desk, page(0, number=N), later, later)
    assert [words in each for each in owed(desk, "check-address")] == [True] * asks
    assert call(1).address == "12 OAK ST"


def test_a_page_that_corrects_its_own_address_asks_nothing(desk, call):
    take_each(desk, page(0, number=N), page(2, address="21 OAK ST", number=N, subject="Update", info="new address"))
    assert call(1).address == "21 OAK ST" and not call(1).prompt and not owed(desk, "check-address")


@pytest.mark.parametrize(("units", "asked"), [("E4", 1), ("E4, T2", 1), ("T2", 0), ("E4, T1", 0)])
def test_an_update_that_leaves_a_unit_out_asks_once(desk, call, units, asked):
    updates = [page(minute, number=N, subject="Update", units=units, info=f"caller {minute}") for minute in (2, 3)]
    take_each(desk, page(0, number=N, units="E4, T1"), *updates)
    assert "T1" in [each.unit for each in call(1).working]
    assert sum("no longer lists" in prompt.why and "T1" in prompt.why for prompt in call(1).prompts) == asked


def nested(*units):
    listed = [{"unit": unit, "status": "Dispatched", "dispatched": "2026-06-01 13:02:00"} for unit in units]
    call = {"id": N, "received": "2026-06-01 13:00:00", "nature": "TREE DOWN", "address": "12 OAK ST"}
    return json.dumps([call | {"units": listed}])


@pytest.mark.parametrize("left", [["E1"], []])
def test_a_unit_that_a_feed_drops_from_a_nested_list_is_released(desk, clock, tmp_path, call, left):
    cad = Cad(tmp_path / "open.json", clock)
    Watcher(cad, desk).sees(text=nested("E1", "E2"))
    Watcher(cad, desk).sees(text=nested(*left))
    assert [each.unit for each in call(1).working] == left and call(1).open and not call(1).prompt
    Watcher(cad, desk).sees(text=nested("E1", "E2"))
    assert "E2" in call(1).prompt.why


def test_a_feed_does_not_drop_a_unit_that_only_a_page_listed(desk, clock, tmp_path, call):
    take(desk, page(0, number=N, units="E1, E2"))
    Watcher(Cad(tmp_path / "open.json", clock), desk).sees(text=nested("E1"))
    assert len(call(1).working) == 2 and not call(1).prompt
