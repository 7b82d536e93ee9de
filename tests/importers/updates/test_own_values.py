"""A source changes a detail only when its own value has changed."""

from stormdesk.model.calls.priority import Priority
from tests.importers.feeds import HEAD, Cad, Watcher
from tests.importers.pager import page, take

SMOKE = ("SMOKE INVESTIGATION", "31 ASH ST")
FIRE = ("STRUCTURE FIRE", "310 ASH ST")


def export(nature, address, comments=""):
    return f"{HEAD}F26001,2026-06-01 13:00,{nature},{address},Oakton,,{comments}\n"


def paged(minute, nature, address, **more):
    return page(minute, nature, address, "F26001", time="06/01/2026 13:00", **more)


def details(call):
    return call.nature, call.address


def test_a_lagging_feed_does_not_reverse_a_page_even_after_a_restart(desk, watch, call):
    watch().sees(text=export(*SMOKE))
    take(desk, paged(62, *FIRE, subject="Update"))
    watch().sees(text=export(*SMOKE, "second caller"))
    assert details(call(1)) == FIRE and call(1).notes[-1].text == "second caller"


def test_a_feed_that_has_caught_up_may_change_its_mind(desk, watch, call):
    watcher = watch()
    watcher.sees(text=export(*SMOKE))
    take(desk, paged(62, *FIRE, subject="Update"))
    watcher.sees(text=export(*FIRE))
    watcher.sees(text=export("STRUCTURE FIRE", "31 ASH ST"))
    assert details(call(1)) == ("STRUCTURE FIRE", "31 ASH ST")


def test_a_feed_that_is_one_step_behind_does_not_go_back_a_step(desk, watch, call):
    watcher = watch()
    watcher.sees(text=export(*SMOKE))
    take(desk, paged(62, *FIRE, subject="Update"), paged(63, "STRUCTURE FIRE", "318 ASH ST"))
    watcher.sees(text=export(*FIRE))
    assert call(1).address == "318 ASH ST"


def test_a_page_that_repeats_its_own_old_value_does_not_reverse_a_feed(desk, watch, call):
    take(desk, paged(0, *SMOKE))
    watcher = watch()
    watcher.sees(text=export(*SMOKE))
    watcher.sees(text=export(*FIRE))
    take(desk, paged(70, *SMOKE, subject="Update", info="second caller"))
    assert details(call(1)) == FIRE


def test_a_feed_that_first_comes_with_other_values_is_noted_and_asked_about_once(desk, watch, call):
    take(desk, paged(0, *SMOKE))
    watch().sees(text=export(*FIRE))
    assert (details(call(1)), call(1).priority) == (SMOKE, Priority.HIGH)
    assert any("310 ASH ST" in duty.words for duty in desk.board.due.of_rule("check-address", desk.clock()))
    written = len(desk.op.ledger.entries)
    watch().look()
    assert len(desk.op.ledger.entries) == written


def test_a_lagging_feed_does_not_reverse_another_feed(desk, watch, call, tmp_path, clock):
    slow = Watcher(Cad(tmp_path / "slow.csv", clock), desk)
    quick = watch()
    slow.sees(text=export(*SMOKE))
    quick.sees(text=export(*SMOKE))
    quick.sees(text=export(*FIRE))
    slow.sees(text=export(*SMOKE, "second caller"))
    assert details(call(1)) == FIRE
