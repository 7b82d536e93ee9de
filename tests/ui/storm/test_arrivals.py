"""What comes in from outside never disturbs the person at the keyboard."""

import pytest
from PySide6.QtWidgets import QApplication, QDialog

GRAVER = ("call chest pain @ 1 Ash St", "call zzqx @ 2 Ash St", "unit A0 ambulance", "note 1 child trapped")


@pytest.fixture(autouse=True)
def board(user):
    user.enter("unit E1", "unit E2", "call wires down @ 12 Oak St", "call lock out @ 3 Elm St")


@pytest.mark.parametrize("keys", [["F2"], ["F3"], ["F5"], ["F7"], ["F7", "Tab"], ["Ctrl+N"], ["Ctrl+F"], ["Ctrl+L"]])
def test_arriving_calls_move_neither_focus_nor_selection(user, window, elsewhere, keys):
    user.press("F5", "Right", *keys)
    stack, units = window.views.storm.stack.calls, window.views.storm.units.grid

    def state():
        rows = [index.data().split(" · ")[1] for index in stack.selectionModel().selectedIndexes()]
        return QApplication.focusWidget(), rows, units.currentIndex().data(), window.side.tabs.currentWidget()

    before = state()
    elsewhere(*GRAVER)
    assert state() == before
    assert (before[1], len(stack)) == (["2"], 4)
    assert not window.findChildren(QDialog)


def test_a_half_typed_line_carries_on(user, elsewhere, shown):
    user.type("call tree do")
    elsewhere(*GRAVER)
    user.enter("wn @ 5 Fir St")
    assert shown(5).summary == "tree down at 5 Fir St"


def test_the_selection_follows_its_call_out_of_the_stack_and_no_neighbor_takes_its_place(user, window, elsewhere):
    stack, working = window.views.storm.stack.calls, window.views.storm.working.working
    user.pick(stack, "12 Oak St")
    elsewhere("assign E1 1")
    assert not stack.selectionModel().hasSelection()
    assert "12 Oak St" in working.selectionModel().selectedIndexes()[0].data()
    assert window.session.call.number == "1"


def test_a_button_keeps_the_focus_when_its_call_is_closed_elsewhere(user, window, elsewhere):
    window.side.panel.controls.buttons["hold"].setFocus()
    elsewhere("close 2")
    assert QApplication.focusWidget() is window.side.panel.controls.buttons["hold"]


def test_a_scrolled_stack_stays_on_the_rows_being_read(window, elsewhere):
    stack = window.views.storm.stack.calls
    elsewhere(*(f"call lock out @ {n} Yew St" for n in range(40)))
    stack.verticalScrollBar().setValue(15)
    top = stack.item_at(1)
    elsewhere(*GRAVER)
    assert stack.item_at(1) == top


def test_an_arrival_is_marked_new_for_a_while(user, window, elsewhere, clock):
    elsewhere(GRAVER[0])
    assert ["NEW" in row for row in user.reads(window.views.storm.stack.calls)] == [True, False, False]
    clock.advance(minutes=2)
    assert "NEW" not in user.reads(window.views.storm.stack.calls)[0]
