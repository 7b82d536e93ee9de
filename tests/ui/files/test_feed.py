"""The CAD feed, as the window shows it."""

import pytest

from stormdesk.ui.storm.due import DueBox
from tests.importers.feeds import Cad, Watcher, row


@pytest.fixture
def cad(tmp_path, clock):
    return Cad(tmp_path / "open.csv", clock)


def test_only_our_units_are_counted_and_others_show_while_they_work_our_calls(user, window, cad):
    user.enter("unit E9", "unit T9")
    feed, pane = Watcher(cad, window.session.desk, "Oakton"), window.views.storm.units
    away = row(2, "Pole fire", "Elm Grove", "E9")
    feed.sees(row(1, units="E4"), away)
    ours_away, ours_free, theirs = user.reads(pane.grid)
    assert ours_away.startswith("E9 busy elsewhere · CAD has it on Pole fire at 2 Oak St")
    assert ours_free.startswith("T9 available") and theirs.startswith("E4 not ours")
    assert "1 of 2 free" in pane.summary.accessibleDescription()
    feed.sees(row(1), away)
    assert len(user.reads(pane.grid)) == 2
    user.enter("unit E4")
    assert user.reads(pane.grid)[0].startswith("E4 available") and "2 of 3 free" in pane.summary.accessibleDescription()


def test_the_clear_button_frees_a_unit_that_a_stopped_feed_left_elsewhere(user, window, cad):
    user.enter("unit E9")
    Watcher(cad, window.session.desk, "Oakton").sees(row(2, city="Elm Grove", units="E9"))
    user.pick(window.views.storm.units.grid, "E9")
    user.click("Clear")
    assert window.session.op.units["e9"].free


def test_the_window_closes_gone_calls_once_that_is_ticked(qtbot, user, window, cad, clock, shown):
    cad.export(row(1), row(2))
    user.menu("File", "Sources")
    user.click("File or folder…")
    user.fill("File or folder", str(cad.path))
    user.click("Close a call when it leaves the feed, which lists open calls only")
    user.click("Save and start")

    def ticks_until(done):
        def ticked():
            clock.advance(seconds=2)
            window.session.tick()
            return done()

        qtbot.waitUntil(ticked, timeout=30_000)

    ticks_until(lambda: len(window.session.op.calls) == 2)
    cad.export(row(2))
    ticks_until(lambda: not shown(1).open)
    assert shown(2).open


def test_one_button_on_the_due_list_closes_all_that_cad_has_finished(user, window, cad, shown):
    feed = Watcher(cad, window.session.desk)
    feed.sees(*map(row, range(1, 7)))
    user.enter("priority 5 low")
    feed.sees(row(6))
    user.pick(window.findChild(DueBox).duties, "4 calls are gone")
    user.click(window.findChild(DueBox).meet.text())
    user.press("Return")
    assert [shown(number).open for number in range(1, 7)] == [False] * 4 + [True] * 2
