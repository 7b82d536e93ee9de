"""Pointing at the fields of a page that was misread, or not read."""

import pytest
from PySide6.QtGui import QGuiApplication, QTextCursor
from PySide6.QtTest import QTest

from stormdesk.model.calls.priority import Priority
from tests.importers.pager import ONE_O_CLOCK, take
from tests.servers.imap import DISPATCH, message
from tests.ui.conftest import LEFT

# Neither the code nor the place is known, so nothing shows which is which.
ODD = "K7;ZORBLAT;26-0412;QX-TRDN;across both lanes"
NEXT = "K2;THE QUILLS;26-0413;WIRES DOWN;on a fence"
MISREAD = "Type: FIRE ALARM\nAddr: 1 MONITOR PLZ\nSite2: 40 ELM ST\nInc: 26-0500\nNotes: zone 2"


def paged(window, body):
    take(window.session.desk, message(body, "Page", DISPATCH, ONE_O_CLOCK))
    return list(window.session.op.calls.values())[-1]


def spot(dialog, position):
    cursor = QTextCursor(dialog.text.document())
    cursor.setPosition(position)
    return dialog.text.cursorRect(cursor).center()


def point(user, dialog, field, words):
    user.click(field, dialog)
    QTest.mouseClick(dialog.text.viewport(), LEFT, pos=spot(dialog, dialog.text.toPlainText().index(words) + 1))


@pytest.fixture
def open_page(user, window):
    def opened(call):
        window.session.select_call(call.id)
        user.click("More for the call")
        user.choose("Its page")
        return user.dialog()

    return opened


def test_an_unread_page_is_put_right_by_mouse_and_the_next_is_read(user, window, shown):
    window.session.select_call(paged(window, ODD).id)
    user.click("Point at fields…")
    dialog = user.dialog()
    assert not dialog.take.isEnabled()
    point(user, dialog, "Address", "ZORBLAT")
    point(user, dialog, "Nature", "QX-TRDN")
    user.click("Put the call right", dialog)
    assert (shown(1).summary, shown(1).cad_id) == ("QX-TRDN at ZORBLAT", "26-0412")
    assert paged(window, NEXT).summary == "WIRES DOWN at THE QUILLS"


def test_a_misread_call_is_put_right_by_keyboard_alone(user, window, shown, open_page):
    dialog = open_page(paged(window, MISREAD))
    dialog.fields["address"].setFocus()
    user.press("Down", "Return")
    assert shown(1).address == "40 ELM ST"
    assert any("1 MONITOR PLZ" in note.text for note in shown(1).notes)


def test_some_of_a_fields_words_are_chosen_with_the_keys(user, window, shown, open_page):
    dialog = open_page(paged(window, "Type: ZONE9 SHED FIRE\nAddr: 4 OAK ST\nInc: 26-0501"))
    dialog.text.setFocus()
    user.press("End", "Ctrl+Shift+Left", "Ctrl+Shift+Left", "Space", "Return")
    assert shown(1).nature == "SHED FIRE"
    assert paged(window, "Type: ZONE4 TREE ON HOUSE\nAddr: 9 ELM ST\nInc: 26-0502").nature == "TREE ON HOUSE"


def test_a_pasted_page_is_pointed_at_from_its_form_and_the_layout_can_be_forgotten(user, window, shown, open_page):
    QGuiApplication.clipboard().setText(MISREAD)
    user.press("Ctrl+V")
    user.click("Point at fields…")
    dialog = user.dialog()
    point(user, dialog, "Address", "40 ELM")
    user.click("Take page", dialog)
    assert [call.address for call in window.session.op.calls.values()] == ["40 ELM ST"]
    assert not window.side.forms
    assert paged(window, MISREAD.replace("0500", "0600").replace("40 ELM", "7 ASH")).address == "7 ASH ST"

    dialog = open_page(shown(1))
    user.click("Forget its layout", dialog)
    assert paged(window, MISREAD.replace("0500", "0700")).address == "1 MONITOR PLZ"


def test_a_pasted_page_has_its_own_time_and_is_kept_with_its_call(user, window, shown, open_page):
    QGuiApplication.clipboard().setText("26-0412;WIRES DOWN;12 OAK ST;13:42;child is trapped under them")
    user.press("Ctrl+V", "Return")
    assert window.session.time(shown(1).received) == "13:42"
    assert shown(1).priority is Priority.HIGH
    assert "12 OAK ST" in open_page(shown(1)).text.toPlainText()


def test_a_pasted_cancellation_reaches_its_call(user, window, shown):
    QGuiApplication.clipboard().setText("26-0412;TREE DOWN;12 OAK ST;13:42")
    user.press("Ctrl+V", "Return")
    QGuiApplication.clipboard().setText("26-0412;CANCEL;12 OAK ST;13:42")
    user.press("Ctrl+V")
    user.click("Take page", user.dialog())
    assert len(window.session.op.calls) == 1
    assert not shown(1).open
