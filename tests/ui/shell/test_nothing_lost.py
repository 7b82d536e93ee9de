import pytest
from PySide6.QtGui import QGuiApplication

from stormdesk.ui.shell.prefs import load_drafts

PAGE = "Location: 12 OAK ST\nInc Type: WIRES DOWN\nInc #: F26-0412\nComments: across the road"


def test_typed_text_comes_back_after_the_window_is_closed(user, window, open_window):
    user.press("Ctrl+N")
    user.type("wires down")
    user.press("Esc")
    user.type("note 1 half a thou")
    window.close()
    again = open_window()
    assert again.bar.line.text() == "note 1 half a thou"
    assert [draft.values["nature"] for draft in again.side.drafts()] == ["wires down"]
    assert not again.session.op.calls


def test_typed_text_is_on_the_disk_without_closing_and_goes_once_entered(user, window, qtbot):
    def kept():
        return load_drafts(window.session.op.setup.id).line

    user.type("log roll call")
    qtbot.waitUntil(lambda: kept() == "log roll call")
    user.press("Return")
    qtbot.waitUntil(lambda: kept() == "")


def test_a_half_filled_form_waits_while_another_call_is_worked(user, window, shown):
    user.enter("call lock out @ 3 Elm St")
    user.press("Ctrl+N")
    user.enter("wires down")
    user.pick(window.views.storm.stack.calls, "3 Elm St")
    user.click("High")
    user.press("Ctrl+N")
    user.enter("12 Oak St")
    assert (shown(1).priority, shown(2).summary) == ("high", "wires down at 12 Oak St")


def test_undo_brings_back_a_discarded_form_or_a_cleared_line_and_takes_no_call(user, window):
    user.enter("call chest pain @ 3 Elm St")
    user.type("log half")
    user.press("Esc", "Ctrl+Z")
    assert window.bar.line.text() == "log half"
    user.press("Ctrl+N")
    user.type("wires down")
    user.click("Discard")
    user.click("Undo")
    assert ([each.values["nature"] for each in window.side.drafts()], len(window.session.op.calls)) == (
        ["wires down"],
        1,
    )


def test_a_form_makes_its_call_once(user, window):
    user.press("Ctrl+N")
    user.type("wires down")
    [form] = window.side.forms
    form.submit()
    form.submit()
    assert len(window.session.op.calls) == 1


def test_a_failed_save_is_impossible_to_miss_and_keeps_the_line(user, window):
    database = window.session.desk.journal._driver
    database.execute("PRAGMA query_only = ON")
    user.enter("call wires down @ 12 Oak St")
    assert window.services.backups.unsaved.isVisible() and "read-only" in window.services.backups.unsaved.words.text()
    assert (window.strip.saved.text(), len(window.views.storm.stack.calls)) == ("NOT SAVED", 0)
    database.execute("PRAGMA query_only = OFF")
    user.press("Return")
    assert not window.services.backups.unsaved.isVisible() and len(window.views.storm.stack.calls) == 1


@pytest.mark.parametrize("keys", [["Ctrl+V"], ["Ctrl+N", "Ctrl+V"]])
def test_a_pasted_page_fills_in_a_new_call_for_a_person_to_take(user, window, shown, keys):
    QGuiApplication.clipboard().setText(PAGE)
    user.press(*keys)
    assert not window.session.op.calls
    user.press("Return")
    assert (shown(1).summary, shown(1).cad_id) == ("WIRES DOWN at 12 OAK ST", "F26-0412")
    assert [note.text for note in shown(1).notes] == ["across the road"]


def test_a_page_pasted_over_typing_keeps_what_was_typed(user, shown):
    QGuiApplication.clipboard().setText(PAGE)
    user.press("Ctrl+N")
    user.type("child near it")
    user.click("Paste a page")
    user.click("Take call")
    assert "child near it" in shown(1).notes[0].text
