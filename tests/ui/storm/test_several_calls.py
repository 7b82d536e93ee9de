"""Selecting several calls, and working them together."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.ui.conftest import LEFT, settle

CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
PLACES = ("100 Oak St", "200 Elm St", "900 Oak St", "400 Fir St", "1500 Elm St")


@pytest.fixture(autouse=True)
def stack(window, elsewhere):
    elsewhere("unit E1", "unit E2", *(f"call tree down @ {place}" for place in PLACES))
    return window.views.storm.stack.calls


@pytest.fixture
def click(user, stack):
    def clicked(words, keys):
        QTest.mouseClick(stack.viewport(), LEFT, keys, user.spot(stack, words))

    return clicked


@pytest.fixture
def selected(window):
    return lambda: sorted(int(call.number) for call in window.session.selection.calls)


def numbers(window, test):
    return sorted(int(call.number) for call in window.session.op.calls.values() if test(call))


def test_ctrl_and_shift_clicks_select_several_and_a_plain_click_selects_one(user, window, stack, click, selected):
    user.pick(stack, "200 Elm")
    click("400 Fir", SHIFT)
    assert selected() == [2, 3, 4] and window.session.call is None
    click("900 Oak", CTRL)
    click("1500 Elm", CTRL)
    assert selected() == [2, 4, 5]
    assert ["☑" in row for row in user.reads(stack)] == [False, True, False, True, True]
    assert "3 calls selected" in window.side.several.text.toPlainText() and window.side.several.isVisible()
    user.pick(stack, "400 Fir")
    assert (selected(), window.session.call.number, window.side.tabs.count()) == ([], "4", 1)


def test_the_keyboard_alone_selects_and_closes_several_with_one_undo(user, window, selected):
    user.press("F3", "Shift+Down", "Shift+Down", "Shift+Up")
    assert selected() == [1, 2]
    user.press("Ctrl+Down", "Ctrl+Down", "Space", "Ctrl+K")
    assert "Calls 1, 2, 4 closed" in window.side.forms[0].preview.text()
    user.enter("cut up")
    assert numbers(window, lambda call: call.outcome == "cut up") == [1, 2, 4] and selected() == []
    user.press("Ctrl+Z")
    assert all(call.open for call in window.session.op.calls.values())


def test_taps_alone_select_and_hold_several(user, window, stack):
    user.pick(stack, "100 Oak")
    user.click("Select several")
    for place in ("200 Elm", "400 Fir", "1500 Elm", "400 Fir"):
        user.pick(stack, place)
    user.click("Hold 2…")
    user.click("Hold several")
    assert numbers(window, lambda call: call.hold) == [2, 5] and not window.session.selection.ticking


def test_several_calls_go_to_one_unit_as_one_action(user, window):
    user.click("Select several")
    user.click("Select all")
    user.click("To E2")
    assert len(window.session.op.units["e2"].queue) == 5
    user.click("Undo")
    assert not window.session.op.units["e2"].queue


def test_the_selection_keeps_its_calls_as_others_arrive_and_its_own_change(user, window, elsewhere, selected):
    user.press("F3", "Ctrl+A")
    elsewhere("call tree down @ 7 Yew St", "priority 2 high", "assign E1 3", "cancel 4 false alarm")
    words = window.side.several.text.toPlainText()
    assert selected() == [1, 2, 3, 4, 5]
    assert all(each in words for each in ("2 High", "3 E1 on it", "left out: 4 (canceled)"))
    user.press("Ctrl+K", "Return")
    assert numbers(window, lambda call: call.open) == [2, 3, 6]


def test_a_call_that_turns_high_under_an_open_form_is_named_in_it(user, window, elsewhere):
    user.press("F3", "Ctrl+A", "Ctrl+H")
    elsewhere("priority 2 high")
    assert "INCLUDING 2 tree down (High)" in window.side.forms[0].preview.text()


def test_a_call_typed_meanwhile_takes_the_keys_and_leaves_the_selection_on_its_tab(user, window, selected):
    user.press("F3", "Shift+Down")
    user.enter("call wires down @ 7 Yew St")
    user.press("Ctrl+H", "Return")
    assert numbers(window, lambda call: call.hold) == [6] and selected() == [1, 2]
    user.press("F7", "F7", "Ctrl+K", "Return")
    assert numbers(window, lambda call: not call.open) == [1, 2]


def test_escape_in_the_empty_bar_lets_go_of_the_selection(user, selected):
    user.press("F3", "Ctrl+A", "Esc")
    assert len(selected()) == 5
    user.press("Esc")
    assert selected() == []


def test_select_all_takes_only_what_the_search_found(user, elsewhere, selected):
    elsewhere("call house fire @ 1 Ash St", "working 6")
    user.press("Ctrl+F")
    user.enter("elm")
    user.press("Ctrl+A")
    assert selected() == [2, 5]


def test_a_heading_selects_its_group_and_the_order_is_plain_to_see(user, window, stack, selected, elsewhere):
    user.click("By priority ▾")
    user.choose("Grouped by street")
    user.pick(stack, "Oak St · 2 calls")
    elsewhere("call tree down @ 3000 Oak St")
    assert selected() == [1, 3] and any("Oak St · 3 calls" in row for row in user.reads(stack))
    user.press("Home")
    assert selected() == [2, 5]
    user.press("Down")
    assert window.session.call.number == "2"
    assert window.views.storm.stack.tools.order.property("tone") == "warn"
    user.press("Ctrl+Shift+G", "Ctrl+Shift+G")
    settle()
    assert len(stack) == 6 and window.views.storm.stack.tools.order.text() == "By priority ▾"


def test_the_arrow_keys_pass_through_headings_both_ways(user, stack):
    user.press("Ctrl+Shift+G", "F3", "End")
    for place in reversed(range(len(stack) - 1)):
        user.press("Up")
        assert stack.selected == stack.rows.order[place]
    for place in range(1, len(stack)):
        user.press("Down")
        assert stack.selected == stack.rows.order[place]


def test_a_double_click_opens_one_call_but_ticks_only_once(user, window, stack, selected):
    def double_click(words):
        QTest.mouseDClick(window.windowHandle(), LEFT, pos=stack.viewport().mapTo(window, user.spot(stack, words)))

    double_click("200 Elm")
    assert window.side.forms[0].request().values["call"] == "2"
    user.click("Select several")
    double_click("400 Fir")
    assert selected() == [4] and not window.side.forms
