"""wakepy's own pretend method stands in for the power service."""

import subprocess
import sys
import threading

import pytest
import wakepy
from wakepy.methods._testing import WakepyFakeSuccess

from stormdesk.ui.wall.alone import LoneWall


@pytest.fixture(autouse=True)
def holds(monkeypatch):
    """Gives the threads that have held the computer awake, or tried, in this test and are still at it."""
    monkeypatch.setenv("WAKEPY_FAKE_SUCCESS", "1")
    earlier = set(threading.enumerate())
    return lambda: [each for each in threading.enumerate() if each.name == "awake" and each not in earlier]


@pytest.fixture
def after(window, qtbot, holds):
    """Carries out lines, lets a second pass, and says whether the computer is then held awake."""

    def held(*lines):
        for line in lines:
            window.session.desk.do(line)
        window.session.tick()
        qtbot.waitUntil(lambda: wakepy.modecount() == len(holds()) == bool(window.services.awake._hold), timeout=60_000)
        return bool(wakepy.modecount())

    return held


@pytest.mark.parametrize(
    ("begin", "end"),
    [(["storm on"], ["storm off", "normal"]), (["mci 8 bus crash"], ["standdown"]), (["mayday"], ["mayday over"])],
)
def test_it_is_held_awake_from_the_beginning_to_the_end_and_again_after_an_undo(after, begin, end):
    assert not after("log a quiet evening")
    assert after(*begin)
    assert not after(*end)
    assert after("undo")


def test_it_stays_held_while_any_reason_lasts(after):
    assert after("storm on", "mayday")
    assert after("storm off", "normal")
    assert not after("mayday over")


def test_another_stations_storm_holds_it_too(after, elsewhere):
    elsewhere("storm on")
    assert after()


def test_the_wall_holds_it_until_it_is_closed(after, window):
    window.services.help_menu.show_wall()
    assert after()
    window.services.help_menu.wall.close()
    assert not after()


def test_a_wall_with_no_desk_holds_it(desk, clock, qtbot, holds):
    lone = LoneWall(desk.path, clock)
    lone.tick()
    qtbot.waitUntil(lambda: wakepy.modecount() == 1, timeout=60_000)
    lone.wall.close()
    qtbot.waitUntil(lambda: not holds() and wakepy.modecount() == 0, timeout=60_000)


def test_closing_the_window_lets_it_sleep(after, window, qtbot, holds):
    assert after("storm on")
    window.close()
    qtbot.waitUntil(lambda: not holds() and wakepy.modecount() == 0, timeout=60_000)


def test_a_failure_is_said_once(window, user, qtbot, monkeypatch, holds):
    def night(*lines):
        for line in lines:
            window.session.desk.do(line)
            window.session.tick()
        qtbot.waitUntil(lambda: not holds(), timeout=60_000)
        window.session.tick()

    monkeypatch.setenv("WAKEPY_FORCE_FAILURE", "1")
    night("storm on")
    assert window.services.may_sleep.isVisible() and "power settings" in window.services.may_sleep.words.text()
    user.click("Dismiss", window.services.may_sleep)
    night("storm off", "normal", "storm on")
    assert not window.services.may_sleep.isVisible()


def test_a_power_service_that_does_not_answer_holds_nothing_up(window, user, monkeypatch, qtbot, holds):
    asked, answer = threading.Event(), threading.Event()
    monkeypatch.setattr(WakepyFakeSuccess, "enter_mode", lambda _: asked.set() or (answer.wait() and None))
    user.enter("storm on")
    window.session.tick()
    assert asked.wait(60)
    user.enter("call tree down @ 1 Elm St")
    assert window.session.op.calls
    window.close()
    answer.set()
    qtbot.waitUntil(lambda: not holds() and wakepy.modecount() == 0, timeout=60_000)


def test_nothing_of_it_is_done_at_launch(open_desk, open_window, holds):
    open_desk().do("storm on")
    open_window()
    assert not holds()
    code = "import sys, stormdesk.ui.shell.app; print('wakepy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "False"
