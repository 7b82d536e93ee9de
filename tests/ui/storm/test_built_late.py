"""What is hidden when the window opens is built on first use, and then behaves as if it had always been there."""

from PySide6.QtWidgets import QApplication, QLineEdit


def test_the_window_opens_without_what_it_does_not_show(window):
    working = window.views.storm.working
    assert working.lists == [working.working]
    assert not window.mayday.findChildren(QLineEdit)


def test_finished_calls_are_counted_before_their_list_is_built(user, window):
    user.enter("call tree down @ 1 Elm St", "call wires down @ 9 Oak St", "cancel 1 false alarm")
    user.click("Finished 1")
    user.enter("cancel 2 false alarm")
    assert len(user.reads(window.views.storm.working.finished)) == 2
    user.click("Finished 2")


def test_the_tab_key_goes_through_late_parts_in_their_places(user, window):
    user.enter("unit E1", "call house fire @ 9 Oak St", "mayday")
    window.side.panel.text.setFocus()
    user.press("Tab")
    assert QApplication.focusWidget() is window.side.panel.controls.send
    window.strip.mayday.setFocus()
    user.press("Tab")
    assert window.mayday.isAncestorOf(QApplication.focusWidget())


def test_a_button_has_its_commands_help_once_it_is_reached(window):
    spoc = window.strip.posts["spoc"]
    spoc.setFocus()
    assert "Single Point of Contact" in spoc.toolTip()
