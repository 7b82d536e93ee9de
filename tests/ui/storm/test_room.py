"""How the stack, the Working list and the units share the room."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QCursor
from PySide6.QtTest import QTest

from stormdesk.ui.shell.prefs import WindowLayout, save_layout
from tests.ui.conftest import LEFT, settle

UNITS = [f"unit E{number}" for number in range(1, 13)]
FIRE = ("call house fire @ 1 Oak St", "assign E1 1", "E1 onscene", "working 1")
WORK = [line for n in range(2, 10) for line in (f"call chest pain @ {n} Elm St", f"assign E{n} {n}")]
WAITING = [f"call tree down @ {number}00 Yew St" for number in range(30)]


@pytest.fixture
def storm(window, elsewhere):
    window.resize(1366, 768)
    elsewhere(*UNITS, *FIRE, *WORK, *WAITING)
    settle()
    return window.views.storm


def top_row(user, calls):
    assert calls.isVisible() and calls.viewport().visibleRegion().boundingRect().height() >= calls.row_height
    return user.reads(calls)[calls.place_at(3)]


def point_at(widget):
    QCursor.setPos(widget.mapToGlobal(widget.rect().center()))
    settle()
    assert widget.underMouse()


def places(window):
    storm = window.views.storm
    return [(part.mapTo(window, QPoint()), part.size()) for part in (storm.stack.calls, storm.working, storm.units)]


def test_a_crowded_stack_shows_twenty_rows_and_the_empty_call_pane_lists_the_working_calls(window, storm):
    assert storm.stack.calls.rows_in_sight() >= 20 and storm.units.isVisible()
    assert window.side.panel.working.isVisible() and len(window.side.panel.working) == 9


@pytest.mark.parametrize("size", [(1366, 768), (1280, 720)])
def test_a_mayday_leaves_eight_rows_its_call_and_the_fire(user, window, storm, size):
    window.resize(*size)
    user.enter("mayday E2 trapped")
    settle()
    working = storm.working.working
    assert storm.stack.calls.rows_in_sight() >= 8
    assert window.mayday.visibleRegion().boundingRect() == window.mayday.rect()
    assert "MAYDAY" in top_row(user, working) and working.is_in_sight(window.session.op.numbered("1")[0].id)
    user.press("F5")
    settle()
    assert storm.units.isVisible() and "MAYDAY" in top_row(user, working)


def test_nothing_moves_when_a_call_is_selected_or_more_arrive(user, window, storm, elsewhere):
    before = places(window)
    user.pick(storm.stack.calls, "1700 Yew")
    elsewhere("call chest pain @ 5 Fir St", "assign E10 40", "close 11 12")
    settle()
    assert places(window) == before and window.side.panel.text.isVisible()
    user.click("Put away")
    assert places(window) == before and window.side.panel.working.isVisible()


def test_the_top_of_the_stack_stays_put_as_it_becomes_crowded_and_the_room_is_given_back(window, elsewhere):
    storm = window.views.storm
    elsewhere(*UNITS)
    settle()
    before = places(window)
    elsewhere(*WAITING)
    settle()
    assert places(window)[0][0] == before[0][0] and places(window)[0][1].height() > before[0][1].height()
    elsewhere(f"close {' '.join(map(str, range(1, 29)))}")
    settle()
    assert not storm.hides_working_calls and abs(places(window)[0][1].height() - before[0][1].height()) <= 2


def test_a_double_click_in_the_call_panes_list_presses_nothing(window, storm):
    calls = window.side.panel.working
    window.resize(1280, 600)
    settle()
    entries = len(window.session.op.ledger.entries)
    spot = calls.mapTo(window, QPoint(calls.width() // 2, 9 * calls.row_height - 5))
    QTest.mouseDClick(window.windowHandle(), LEFT, pos=spot)
    settle()
    assert window.session.call and len(window.session.op.ledger.entries) == entries and not window.side.forms


def test_a_working_fire_stays_in_sight_whatever_is_scrolled_searched_or_shown(user, window, storm):
    working = storm.working.working
    user.press("F4", "End")
    settle()
    assert working.verticalScrollBar().value() and "house fire" in top_row(user, working)
    assert working.is_in_sight(working.selected)
    for _ in range(8):
        user.press("Up")
        assert working.is_in_sight(working.selected)
    user.press("End")
    QTest.mouseClick(working.viewport(), LEFT, pos=QPoint(200, 5))
    assert window.session.call.number == "1"
    user.press("F4")
    assert "house fire" in top_row(user, storm.working.finished)
    user.press("F3", "Ctrl+F")
    user.type("no such call")
    settle()
    assert "house fire" in top_row(user, working)
    user.click("Working 0 found")


def test_room_is_made_for_every_working_fire(window, storm, elsewhere, shown):
    elsewhere("working 2", "working 3", "working 4")
    settle()
    working = storm.working.working
    working.scrollToBottom()
    assert all(working.is_in_sight(shown(number).id) for number in range(1, 5))


def test_the_working_list_unfolds_and_folds_by_mouse(user, storm):
    user.click("Show more ▴")
    settle()
    assert storm.working.working.rows_in_sight() >= 6
    user.click("Show fewer ▾")
    settle()
    assert storm.working.working.rows_in_sight() == 2


def test_a_divider_that_a_person_moved_holds_until_the_layout_is_reset(user, window, storm, open_window):
    storm.divider.moveSplitter(250, 1)
    window.session.do(WAITING[0])
    settle()
    assert storm.divider.sizes()[0] == pytest.approx(250, abs=5)
    user.menu("View", "Reset the layout")
    settle()
    assert storm.working.working.rows_in_sight() == 2
    save_layout(WindowLayout(None, False, {"stack": 40}))
    stack, working = open_window().views.storm.divider.sizes()
    assert round(100 * stack / (stack + working)) == 40


def test_the_lowest_rows_catch_up_with_a_change_to_the_units(qtbot, user, window, storm, elsewhere):
    calls = storm.stack.calls
    elsewhere(*(f"unit E{number}" for number in range(20, 30)))
    lower_rows = calls.viewport().rect().adjusted(0, 11 * calls.row_height, 0, 0)
    settle()
    before = calls.viewport().grab(lower_rows).toImage()
    assert "send" in user.reads(calls)[12]
    window.session.do("E29 oos")
    qtbot.waitUntil(lambda: calls.viewport().grab(lower_rows).toImage() != before)


def test_panes_do_not_move_from_under_the_pointer(window, elsewhere):
    storm = window.views.storm
    elsewhere(*UNITS, *FIRE)
    settle()
    point_at(storm.working)
    before = places(window)
    elsewhere(*WAITING)
    settle()
    assert places(window) == before
    point_at(window.bar)
    elsewhere()
    assert storm.hides_working_calls


def test_a_life_threats_row_is_repainted_at_once_and_the_others_just_after(qtbot, user, window, elsewhere):
    elsewhere("unit E1", "call chest pain @ 1 Elm St", "call tree down @ 2 Yew St")
    settle()
    stack = window.views.storm.stack.calls
    threat, routine = (window.session.op.numbered(number)[0].id for number in "12")
    before = dict(stack._painted)
    user.enter("unit E2")
    user.enter("E1 oos")
    assert stack._painted[threat] == stack.rows.row_for(threat) != before[threat]
    user.enter("unit E3")
    qtbot.waitUntil(lambda: stack._painted[routine] == stack.rows.row_for(routine) != before[routine])
