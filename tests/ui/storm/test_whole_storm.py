"""One storm, from declaration to worksheet, worked twice."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication


@pytest.fixture
def check(window, shown, words_of):
    def the_night_is_on_record(report):
        op = window.session.op
        assert (op.storm.spoc, op.storm.channel, bool(op.storm.normal)) == ("Chief 1", "West Ops", True)
        assert [(shown(n).priority, shown(n).status) for n in range(1, 6)] == [
            *(("medium", "held"), ("low", "closed"), ("high", "closed"), ("medium", "repeat"), ("low", "cancelled"))
        ]
        assert [(each.unit, bool(each.enroute), bool(each.onscene)) for each in shown(3).assignments] == [
            *(("E1", True, True), ("T1", False, False))
        ]
        printed = words_of(report.pages.data)
        for words in ("Chief 1", "12 Oak St", "88 Elm St", "Knocked down", "for the utility", "False trip"):
            assert words in printed

    return the_night_is_on_record


def test_by_keys_alone(user, window, check):
    user.enter("storm on", "spoc Chief 1", "channel West Ops", "unit E1 engine", "unit T1 truck")
    user.enter("call wires down @ 12 Oak St")
    user.press("Ctrl+N")
    user.enter("33BA", "88 Elm St")
    user.press("F3", "Home", "Ctrl+3")  # the unranked call is at the top; rank it Low
    user.press("Up", "Return", "Return")  # the suggested unit goes to call 1
    user.enter("call structure fire @ 4 Mill Rd", "divert E1 3", "assign T1 3")
    user.press("F5", "Return", "Down", "Return")  # E1's menu: en route
    user.enter("E1 onscene")
    user.press("F4", "Ctrl+T")
    user.enter("Knocked down", "call sparking wires @ 12 Oak Street", "same 4 1", "priority 1 medium")
    user.press("F3", "Ctrl+H", "Return")
    user.enter("E1 clear", "T1 clear", "call fire alarm @ 9 Ash St", "cancel 5 False trip", "close 1")
    user.press("Ctrl+Z", "Ctrl+F")
    user.enter("elm")
    user.press("Ctrl+K", "Return", "Ctrl+F", "Esc")
    user.enter("storm off", "normal")
    user.press("Ctrl+P")
    check(user.dialog())


def drag(user, unit, words):
    """Qt's own drag loop needs a real pointer, so the chip is clicked and the drag's events are sent."""
    grid, stack = user.window.views.storm.units.grid, user.window.views.storm.stack.calls
    user.pick(grid, unit)
    data, spot = grid.dragged(), QPointF(user.spot(stack, words))
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for event in (QDragEnterEvent(spot, *rest), QDragMoveEvent(spot, *rest), QDropEvent(spot, *rest)):
        QApplication.sendEvent(stack.viewport(), event)


def test_by_mouse_alone(user, window, check):
    stack, working, units = (
        window.views.storm.stack.calls,
        window.views.storm.working.working,
        window.views.storm.units.grid,
    )

    def form(opener, closer, **typed):
        user.click(opener)
        for name, text in typed.items():
            user.fill(name.replace("_", " "), text)
        user.click(closer, within=window.side)

    user.click("Declare storm status")
    form("SPOC…", "Name the SPOC", SPOC="Chief 1")
    form("Channel…", "Set the channel", Channel="West Ops")
    for name in ("E1", "T1"):
        form("Add unit", "Add a unit", Call_sign=name)
    form("New call", "Take call", What="wires down", Where="12 Oak St")
    form("New call", "Take call", What="33BA", Where="88 Elm St")
    user.click("Low")
    user.pick(stack, "12 Oak St")
    user.click("Send E1")
    form("New call", "Take call", What="structure fire", Where="4 Mill Rd")
    user.click("Assign")
    user.choose("Divert", "E1")
    drag(user, "T1", "12 Oak St")
    user.click("Undo")
    user.pick(working, "4 Mill Rd")
    user.click("Assign")
    user.choose("T1")
    user.pick(units, "E1")
    user.click("En route")
    user.click("On scene")
    form("Note", "Note", Note="Knocked down")
    form("New call", "Take call", What="sparking wires", Where="12 Oak Street")
    user.click("Join")
    user.pick(window.due.duties, "Re-triage")
    user.click("Medium")
    form("Hold", "Hold")
    for name in ("E1", "T1"):
        user.pick(units, name)
        user.click("Clear")
    form("New call", "Take call", What="fire alarm", Where="9 Ash St")
    user.menu("Call", "Cancel call")
    user.fill("Reason", "False trip")
    user.click("Cancel call")
    user.pick(stack, "88 Elm St")
    form("Close", "Close")
    form("End: dispatch resumes…", "Dispatch has resumed")
    form("End: companies to normal…", "Return companies to normal")
    user.click("Reports")
    user.choose("Storm status worksheet")
    check(user.dialog())


def test_a_unit_dragged_onto_a_call_is_sent_to_it(user, shown):
    user.enter("unit E1", "call wires down @ 12 Oak St", "call tree down @ 3 Elm St")
    drag(user, "E1", "3 Elm St")
    assert [each.unit for each in shown(2).working] == ["E1"]
