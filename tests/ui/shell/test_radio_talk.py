"""Radio talk in the command bar."""

import pytest

from stormdesk.commands.help import RADIO_EXAMPLES, RADIO_TALK
from stormdesk.model.errors import StorageFailure
from stormdesk.rules.narration import narrate
from stormdesk.views.redaction.board import public_board
from tests.ui.conftest import settle

TWO_ON_OAK = "e2 to oak st"


@pytest.fixture(autouse=True)
def storm(window):
    for line in (
        *("unit E1 engine", "unit E2 engine", "unit T9 truck"),
        *("call wires down @ 12 Oak St", "call tree down @ 400 Oak St", "call flooded basement @ 7 Oakdale Ave"),
        "assign E1 1",
    ):
        window.session.do(line)


@pytest.fixture
def log(window):
    op = window.session.op
    return lambda: [narrate(entry, op) for entry in op.ledger.entries]


def status_of(window, unit):
    return window.session.op.unit_named(unit).status


def test_the_preview_names_the_address_and_the_note_that_were_understood(user, window):
    user.type("tree on house 44 Maple Ave nobody hurt")
    assert window.bar.message.words.startswith("Enter: New call 4: tree on house at 44 Maple Ave")
    assert 'note: "nobody hurt"' in window.bar.message.words
    user.press("Esc")
    user.type("engine one on location")
    assert "E1 on scene, call 1 (wires down at 12 Oak St)" in window.bar.message.words


def test_a_long_line_lists_its_steps_above_the_bar_and_is_one_undo(user, window, log):
    window.resize(1280, 720)
    line = "e1 on location, e2 and t9 responding to 3"
    user.type(line)
    sheet = window.bar.sheet
    assert sheet.isVisible() and sheet.steps.text().startswith("1.  E1 on scene") and "5.  " in sheet.steps.text()
    assert window.centralWidget().rect().contains(sheet.geometry())
    user.press("Return")
    assert not sheet.isVisible() and status_of(window, "T9") == "enroute" and log()[-1] == f"As typed: {line}"
    user.click("Undo")
    assert [status_of(window, unit) for unit in ("E1", "E2", "T9")] == ["dispatched", "available", "available"]
    assert line in window.bar.message.words


@pytest.mark.parametrize("way", ["key", "mouse", "tab"])
def test_two_readings_are_offered_and_a_blind_enter_takes_neither(user, window, shown, way):
    user.enter(TWO_ON_OAK)
    first, second = [choice for choice in window.bar.sheet.choices if choice.isVisible()]
    assert "12 Oak St" in first.text() and "400 Oak St" in second.text()
    assert status_of(window, "E2") == "available" and window.bar.line.text() == TWO_ON_OAK
    if way == "key":
        user.press("Alt+2")
    elif way == "tab":
        user.press("Tab", "Tab", "Return")
    else:
        user.click(second.text())
    assert [assignment.unit for assignment in shown(2).working] == ["E2"]
    assert not window.bar.line.text() and window.bar.line.hasFocus() and not window.bar.sheet.isVisible()


def test_the_choices_are_named_at_once_and_listed_when_typing_pauses(user, window, qtbot):
    user.type(TWO_ON_OAK)
    assert "Alt+1: " in window.bar.message.words and "Alt+2: " in window.bar.message.words
    qtbot.waitUntil(window.bar.sheet.isVisible)


def test_the_choices_follow_the_board_and_a_stale_one_is_refused(user, window, open_desk):
    user.type(TWO_ON_OAK)
    open_desk(station="EOC").do("cancel 2 by police")
    user.press("Alt+2")
    assert status_of(window, "E2") == "available" and "has just changed" in window.bar.message.words
    assert not window.bar.sheet.isVisible()


def test_a_denial_is_kept_as_a_note_by_one_key_and_a_remark_by_one_click(user, window, shown, log):
    user.type("e1 not on scene yet")
    user.press("Ctrl+Return")
    assert [note.text for note in shown(1).notes] == ["e1 not on scene yet"] and status_of(window, "E1") == "dispatched"
    user.type("coffee is on the way")
    user.click("Keep in the log: Ctrl+Enter")
    assert log()[-1] == "coffee is on the way" and not window.bar.keep_button.isVisible()


def test_a_line_that_is_typed_over_is_in_the_log_once_and_undo_passes_over_it(user, window, log):
    user.enter("ask Mrs Quillfeather about the generator")
    user.press("Return")
    user.enter("undo")
    assert sum("Quillfeather" in words for words in log()) == 1 and status_of(window, "E1") == "available"
    user.enter("what about the generator", "redo")
    assert status_of(window, "E1") == "dispatched"
    public = public_board(window.session.board).op
    assert not any("Quillfeather" in narrate(entry, public) for entry in public.ledger.entries)


def test_a_threat_in_a_refused_line_is_due_until_it_is_taken_as_a_call(user, window, clock):
    def unread():
        return [line for line in window.session.board.due.lines(clock()) if line.first.rule == "unread"]

    user.enter("t9 on location man trapped")
    [line] = unread()
    assert line.life_safety and "man trapped" in line.text and "THREAT TO LIFE" in window.bar.message.words
    user.enter("E1 ok")
    user.click("Take as a call")
    user.type("9 Elm St")
    user.press("Return")
    assert window.session.op.numbered("4")[0].priority == "high" and not unread()


def test_tab_completes_a_street_and_then_gives_the_next(user, window):
    user.type("pole down 88 oa")
    assert "Tab: Oak St, Oakdale Ave" in window.bar.message.words
    texts = []
    for _ in range(3):
        user.press("Tab")
        texts.append(window.bar.line.text())
    assert texts == ["pole down 88 Oak", "pole down 88 Oak St ", "pole down 88 Oakdale Ave "]


def test_no_street_is_offered_for_the_words_of_a_note(user, window):
    user.type("note 1 near the oak")
    assert "Tab" not in window.bar.message.words


def test_the_new_call_form_lists_streets_and_enter_takes_the_words_as_typed(user, window, shown):
    user.press("Ctrl+N")
    user.enter("pole down")
    user.type("88 oakd")
    user.press("Down", "Return")
    assert shown(4).address == "88 Oakdale Ave"
    user.press("Ctrl+N")
    user.enter("pole down", "90 oa")
    assert shown(5).address == "90 oa"
    user.press("Ctrl+N")
    user.enter("pole down")
    user.type("92 oa")
    user.press("F12")
    assert window.session.op.maydays_in_force()


def test_a_mayday_in_a_longer_line_that_cannot_be_saved_is_not_lost(user, window, monkeypatch):
    def fail(*_):
        raise StorageFailure("The disk is full.")

    line = "e1 mayday trapped, send t9 to 1"
    with monkeypatch.context() as failing:
        failing.setattr(window.session.desk.journal, "append", fail)
        user.enter(line)
    assert window.services.unsaved_mayday.pending
    for _ in range(3):
        window.session.tick()
    settle()
    assert [mayday.unit for mayday in window.session.op.maydays_in_force()] == ["E1"]


def test_help_begins_with_radio_talk_and_its_examples_work_in_turn(user, open_desk):
    user.press("F1")
    assert user.dialog().text.toPlainText().strip().startswith(RADIO_TALK)
    desk = open_desk("examples")
    *understood, denial = RADIO_EXAMPLES.values()
    for line in ("unit E1 engine", "unit E2 engine", "unit T9 truck", *understood):
        desk.do(line)
    assert [desk.op.unit_named(name).status for name in ("E1", "E2", "T9")] == ["onscene", "enroute", "available"]
    assert not desk.read(denial).requests and desk.read(denial).keeping.words == "Note on call 1"
