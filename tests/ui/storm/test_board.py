import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QAbstractItemModelTester as Checker
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel

from stormdesk.ui.shell.prefs import load_prefs
from stormdesk.ui.widgets.theme import THEMES, look


def test_the_models_pass_qts_tester_through_every_kind_of_change(user, window):
    views = window.views
    lists = (
        views.storm.stack.calls,
        views.storm.working.working,
        views.storm.working.finished,
        views.log.entries,
        window.due.duties,
    )
    testers = [Checker(view.model(), Checker.FailureReportingMode.Warning) for view in (*lists, views.storm.units.grid)]
    user.enter("unit E1", "call lock out @ 1 Oak St", "call chest pain @ 2 Elm St", "assign E1 2", "priority 1 high")
    user.press("Ctrl+L")
    user.enter("close 2", "undo", "remove E1", "[1300] log early")
    assert [len(each) for each in lists[:3]] == [1, 1, 0]
    assert len(testers) == 6


def test_a_row_shows_priority_in_words_age_and_the_next_unit(user, window, clock):
    user.enter("unit E2 engine", "call wires down @ 12 Oak St")
    clock.advance(minutes=41)
    window.session.tick()
    assert user.reads(window.views.storm.stack.calls) == ["MED · 1 · ! 0:41 · wires down · 12 Oak St · send E2"]
    assert "waited too long" in user.reads(window.due.duties)[-1]


def test_the_bar_previews_enter_and_keeps_a_refused_line(user, window):
    user.enter("call tree down @ 12 Oak St")
    user.type("call wires down @ 12 Oak")
    assert window.bar.message.words == "Enter: Call 2 · Medium: wires down · possible repeat of 1   ·   Tab: Oak St"
    user.press("Esc")
    user.enter("close 7")
    assert (window.bar.line.text(), window.bar.message.words) == ("close 7", "Not done: There is no call 7.")


def test_tab_completes_and_up_recalls(user, window):
    user.enter("unit E1")
    user.type("ass")
    user.press("Tab", "Tab")
    assert window.bar.line.text() == "assign E1 "
    user.press("Esc", "Up", "Up")
    assert window.bar.line.text() == "unit E1"


def test_ctrl_z_undoes_typing_before_it_undoes_an_action(user, window):
    user.enter("call tree down @ 12 Oak St")
    user.type("no")
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    assert (window.bar.line.text(), len(window.session.op.calls)) == ("", 1)
    user.press("Esc", "Ctrl+Z")
    assert not window.session.op.calls


def test_a_double_click_is_one_click(user, window):
    user.enter("call tree down @ 12 Oak St", "call chest pain @ 3 Elm St")
    [undo] = [each for each in window.bar.findChildren(QAbstractButton) if each.text() == "Undo"]
    QTest.mouseDClick(window.windowHandle(), Qt.MouseButton.LeftButton, pos=undo.mapTo(window, undo.rect().center()))
    assert len(window.session.op.calls) == 1


def test_home_and_end_go_to_the_ends_of_the_stack(user, window):
    user.enter("call chest pain @ 3 Elm St", "call tree down @ 12 Oak St", "call lock out @ 1 Ash St")
    for key, number in (("Home", "1"), ("End", "3")):
        user.press("F3", key)
        assert window.session.call.number == number


def test_a_join_turns_to_the_first_call_whose_row_tells_what_the_repeat_said(user, window):
    user.enter("call wires down @ 12 Oak St", "call tree on car @ 12 Oak St ; driver still inside")
    user.click("Join")
    assert window.session.call.number == "1"
    assert "tree on car · driver still inside" in user.reads(window.views.storm.stack.calls)[0]


def test_correcting_a_detail_starts_from_its_old_value(user, shown):
    user.enter("call wires down @ 12 Oak St")
    user.menu("Correct", "Correct…")
    user.type("address")
    user.press("Tab", "Home")
    user.enter("4")
    assert shown(1).address == "412 Oak St"


def test_search_and_filter_say_how_many_calls_they_hide(user, window):
    stack = window.views.storm.stack
    user.enter("call tree down @ 12 Oak St ; blue house", "call chest pain @ 3 Elm St")
    user.press("Ctrl+F")
    user.type("OAK street")
    assert (len(stack.calls), stack.show_all.text()) == (1, "1 waiting hidden. Show all")
    assert "High call 2" in user.reads(window.due.duties)[0]
    user.click(stack.show_all.text())
    window.views.kind.setFocus()
    user.press("Down")
    assert ["chest pain" in row for row in user.reads(stack.calls)] == [True]


def test_the_log_keeps_undone_entries_and_can_be_searched_and_retimed(user, window, shown, hhmm):
    log = window.views.log.entries
    user.enter("call tree down @ 12 Oak St", "note 1 wrong call", "undo")
    user.click("Log")
    assert "UNDONE · Call 1 note: wrong call · Chief 1 · Car 1" in user.reads(log)[1]
    user.fill("Search", "taken")
    user.pick(log, "12 Oak St")
    assert len(log) == 1
    user.click("Correct its time")
    user.enter("1345")
    assert hhmm(shown(1).received) == "13:45"
    assert user.reads(log)[-1].startswith("13:45:00")


def test_the_due_list_deals_with_a_duty_or_snoozes_it(user, window):
    user.enter("unit E1", "[1300] call tree down @ 1 Oak St", "[1300] call tree down @ 2 Elm St", "[1301] assign E1 1")
    user.pick(window.due.duties, "Check on E1")
    user.click("Heard from: E1")
    user.pick(window.due.duties, "waited too long")
    user.click("Snooze 10 min")
    assert user.reads(window.due.duties) == []


def test_sixty_units_and_long_names_fit_1280_by_720(window, elsewhere):
    elsewhere(
        *(f"unit E{n}" for n in range(1, 61)),
        "storm on",
        *(f"{post} {'W' * 80}" for post in ("spoc", "aide", "channel")),
    )
    elsewhere(f"call {'very long ' * 50} @ {'W' * 300}")
    window.views.storm.stack.calls.enter()
    QApplication.processEvents()
    grid = window.views.storm.units.grid
    assert (window.width(), window.height()) == (1280, 720)
    assert all(grid.viewport().rect().contains(grid.visualRect(grid.model().index(n))) for n in range(60))
    assert window.views.storm.stack.calls.viewport().height() >= 6 * window.views.storm.stack.calls.rowHeight(0)
    assert window.centralWidget().minimumSizeHint().height() <= window.centralWidget().height()
    assert window.strip.time.width() >= window.strip.time.sizeHint().width()


def test_typed_markup_stays_text(user, window):
    nasty = '<b>R&D</b> <img src="x"> <rear side'
    user.enter(f"spoc {nasty}", f"call {nasty} @ {nasty} ; {nasty}")
    assert window.side.panel.text.toPlainText().count(nasty) >= 3
    (tooltip := QTextDocument()).setHtml(
        window.views.storm.stack.calls.model().index(0).data(Qt.ItemDataRole.ToolTipRole)
    )
    assert nasty in tooltip.toPlainText()
    assert "R&&D" in window.strip.posts["spoc"].text()
    user.press("Ctrl+T")
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in window.findChildren(QLabel))


def test_the_day_theme_and_text_size_are_remembered(user):
    user.press("F9", "Ctrl+=")
    assert (look.name, look.em) == (load_prefs().theme, load_prefs().text_size) == ("day", 16)


def _luminance(color):
    parts = [int(color[n : n + 2], 16) / 255 for n in (1, 3, 5)]
    linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_every_ink_has_wcag_aa_contrast_on_every_ground(theme):
    for ink in ("text", "dim", "accent", "danger", "warn", "unknown", "good"):
        for ground in ("window", "panel", "raised", "selected"):
            low, high = sorted(map(_luminance, (theme[ink], theme[ground])))
            assert high / low >= 4.5, (ink, ground)
