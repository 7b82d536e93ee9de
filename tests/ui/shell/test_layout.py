import pytest
from PySide6.QtCore import QRect
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QApplication, QPushButton, QSplitter, QWidget

from stormdesk.system import machine
from stormdesk.ui.shell.layout import onto_a_screen
from stormdesk.ui.shell.prefs import WindowLayout, load_layout, load_prefs, save_layout
from stormdesk.ui.widgets.basic import Line
from stormdesk.ui.widgets.rows import spans
from stormdesk.ui.widgets.theme import USUAL_SIZE, look
from stormdesk.views.storm.calls.rows import STACK_COLUMNS
from tests.ui.conftest import settle

LAPTOP, MONITOR = QRect(0, 0, 1366, 728), QRect(1366, 0, 1920, 1080)


def shares(window):
    QApplication.processEvents()
    return [round(100 * each.sizes()[0] / sum(each.sizes())) for each in window.findChildren(QSplitter)]


def drag_all(window, share):
    for each in window.findChildren(QSplitter):
        each.moveSplitter(round(sum(each.sizes()) * share), 1)
        QApplication.processEvents()


def in_sight(part):
    return (part.viewport() if hasattr(part, "viewport") else part).visibleRegion().boundingRect()


def test_a_place_on_a_monitor_that_is_still_there_is_kept():
    assert onto_a_screen(place := QRect(1500, 100, 1600, 900), [LAPTOP, MONITOR]) == place


@pytest.mark.parametrize("place", [(1500, 100, 1600, 900), (-3000, -900, 1000, 600), (900, 500, 1000, 600)])
def test_a_place_on_a_monitor_that_has_gone_comes_wholly_onto_the_one_that_is_left(place):
    assert LAPTOP.adjusted(0, 20, 0, 0).contains(onto_a_screen(QRect(*place), [LAPTOP]))


def test_size_panes_and_maximizing_come_back_and_can_be_reset(window, user, open_window):
    usual = shares(window)
    drag_all(window, 0.6)
    dragged = shares(window)
    window.close()
    again = open_window()
    assert shares(again) == dragged != usual and load_layout().place[2:] == (1280, 720)
    again.showMaximized()
    again.close()
    (third := open_window()).keeper.show()
    assert third.isMaximized()
    type(user)(user.qtbot, third).menu("View", "Reset the layout")
    assert load_layout().shares == {} and shares(open_window()) == usual


def test_the_layout_is_kept_without_closing(window, qtbot):
    window.resize(1100, 650)
    qtbot.waitUntil(lambda: (load_layout().place or ())[2:] == (1100, 650), timeout=30_000)


def test_the_stack_gets_its_room_back_if_finished_calls_were_in_front(window, user, open_window):
    lists = window.views.storm.divider
    user.press("F4", "F4")
    lists.moveSplitter(round(sum(lists.sizes()) * 0.4), 1)
    window.close()
    stack, working = open_window().views.storm.divider.sizes()
    assert stack > working


@pytest.mark.parametrize("share", [0, 1])
def test_no_drag_hides_the_board_the_due_list_or_a_mayday(share, window, user):
    user.enter("call wires down @ 12 Oak St")
    drag_all(window, share)
    assert in_sight(window.views.storm.stack.calls).height() >= 50 and in_sight(window.due.duties).height() >= 50
    user.press("F12")
    assert in_sight(window.mayday) == window.mayday.rect() and window.mayday.width() > 600
    assert in_sight(window.due.duties).width() > 240


@pytest.mark.parametrize("place", [(5000, 4000, 1280, 720), (0, 0, -5, 0), (10**12, 0, 1, 1)])
def test_no_remembered_layout_hides_anything(place, open_window):
    save_layout(WindowLayout(place, False, {"board": 0, "due": -7, "stack": 10**9, "unknown": 3}))
    window = open_window()
    window.session.do("call wires down @ 12 Oak St")
    window.keeper.show()
    QApplication.processEvents()
    assert window.screen().geometry().contains(window.geometry().topLeft())
    assert all(in_sight(each).height() >= 50 for each in (window.views.storm.stack.calls, window.due.duties))


@pytest.mark.parametrize("layout", [b"", b'{"place": "left"}', b"\xff\xfe"])
def test_old_settings_load_whatever_the_layout_file_holds(layout, open_window):
    machine.home().mkdir(parents=True, exist_ok=True)
    (machine.home() / "settings.json").write_text('{"theme": "day", "text_size": 20, "recent": ["a.stormdesk"]}')
    (machine.home() / "layout.json").write_bytes(layout)
    open_window().close()
    assert (load_prefs().theme, load_prefs().text_size, load_prefs().recent) == ("day", 20, ["a.stormdesk"])


@pytest.mark.parametrize("size", [USUAL_SIZE, 21, 28])
def test_nothing_in_the_strip_is_clipped_in_the_smallest_window(size, open_window):
    window = open_window(drill=True)
    window.keeper.stop()  # or the text would soon be made smaller
    window.resize(1920, 1080)
    window.styling.choose_size(size)
    window.resize(960, 560)
    window.strip.show_hub("! No hub 12 s · 2 unsent")
    for line in ("storm on", f"spoc {'W' * 80}", "fallback 2", "standby", "mci 9 crash", "mci 8 fire", "storm off"):
        assert window.session.do(line)
        QApplication.processEvents()
        parts = [each for each in window.strip.findChildren(QWidget) if each.isVisible() and not isinstance(each, Line)]
        assert {window.strip.mayday, window.strip.time, window.strip.saved} <= set(parts)
        assert all(in_sight(each).width() >= each.sizeHint().width() for each in parts), line


def test_posts_that_have_no_room_are_in_a_menu_and_come_back_with_room(window, user):
    window.keeper.stop()
    window.styling.choose_size(20)
    window.resize(960, 560)
    user.click("Storm ▾", window.strip)
    user.choose("Declare storm status")
    assert window.session.op.storm.in_force and not window.strip.step.isVisible()
    window.resize(2200, 900)
    QApplication.processEvents()
    assert window.strip.step.isVisible() and not window.strip.folded.isVisible()


def test_large_text_gives_way_to_a_small_window_and_comes_back(window, user, qtbot):
    window.resize(1920, 1080)
    window.styling.choose_size(26)
    window.resize(960, 560)
    qtbot.waitUntil(lambda: look.em == USUAL_SIZE, timeout=30_000)
    user.press("Ctrl+=", "F9", "F12")
    assert (look.em, load_prefs().text_size, load_prefs().theme) == (USUAL_SIZE, 26, "day")
    assert window.mayday.panel.clock.width() >= window.mayday.panel.clock.sizeHint().width()
    window.resize(1920, 1080)
    qtbot.waitUntil(lambda: look.em == 26, timeout=30_000)


@pytest.mark.parametrize(("width", "height", "text"), [(960, 560, 15), (1024, 600, 15), (1366, 740, 20)])
def test_a_mayday_on_a_small_screen_leaves_every_name_its_step_and_each_list_readable(
    width, height, text, window, user
):
    user.enter("unit E1", "call house fire @ 2 Ash Way", "assign E1 1", "E1 onscene", "working 1", "call qq @ 1 Elm St")
    user.enter("mayday", "mayday ack", "mayday done", "mayday done", "mayday done")
    window.session.select_call(window.session.op.numbered("1")[0].id)
    window.resize(width, height)
    window.styling.choose_size(text)
    settle()
    storm, steps = window.views.storm, window.mayday.panel.steps
    for part in (window.views, window.side.panel.controls.scene):
        for each in (each for each in part.findChildren(QPushButton) if each.isVisible()):
            assert each.width() >= each.sizeHint().width(), each.text()
    assert steps.viewport().rect().contains(steps.cursorRect(steps.document().find("fire channel")))
    for key, pane in (("F3", storm.stack.calls), ("F4", storm.working.working), ("F5", storm.units.grid)):
        user.press(key)
        settle()
        assert pane.hasFocus() and in_sight(pane).height() >= min(pane.viewport().height(), 50) > 20
    user.click("Stack 1")
    assert storm.stack.isVisible() and not storm.units.isVisible()
    window.session.do("mayday over")
    settle()
    assert all(each.isVisible() for each in (storm.stack, storm.working, storm.units))


def test_the_next_unit_is_named_in_full(window):
    _, width = spans(window.views.storm.stack.calls.canvas())[-1]
    assert width >= QFontMetrics(look.font(True)).horizontalAdvance("send Engine 4 +2") and STACK_COLUMNS[-1].keep_end
