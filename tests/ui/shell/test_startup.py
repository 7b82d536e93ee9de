import subprocess
import sys

import pytest
from PySide6.QtWidgets import QApplication, QPushButton

from stormdesk.storage import snapshots
from stormdesk.ui.shell.app import Shell
from stormdesk.ui.shell.window import MainWindow
from tests.ui.conftest import User

FIRST_PAINT = """
import sys
from pathlib import Path
from stormdesk.ui.shell.app import Shell, styled_application

app = styled_application()
shell = Shell()
shell.open(Path(sys.argv[1]))
shell.window.grab()
assert len(shell.window.views.storm.stack.calls) and len(shell.window.due.duties)
print(*sys.modules)
"""


@pytest.fixture
def starting(qtbot, desk, open_desk, monkeypatch):
    """A user at a window whose later steps are not yet due."""
    for line in ("call tree down @ 12 Oak St", "call tree down @ 12 Oak Street"):
        desk.do(line)
    monkeypatch.setattr("stormdesk.ui.shell.startup._AFTER_PAINT_MS", 600_000)
    monkeypatch.setattr("stormdesk.ui.shell.startup._AFTER_SHOW_MS", 600_000)
    window = MainWindow(open_desk())
    qtbot.addWidget(window)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    assert not window.startup.finished
    return User(qtbot, window)


def stack_of(window):
    model = window.views.storm.stack.calls.model()
    return [model.index(row).data() for row in range(model.rowCount())]


def test_the_first_paint_waits_for_no_heavy_library_and_no_hidden_part(desk):
    for line in ("storm on", "unit E1", "call wires down @ 12 Oak St"):
        desk.do(line)
    run = subprocess.run([sys.executable, "-c", FIRST_PAINT, desk.path], capture_output=True, text=True, check=True)
    heavy = ("sqlalchemy", "networkx", "reportlab", "openpyxl", "psycopg", "rapidfuzz")
    hidden = ("stormdesk.importers", "stormdesk.storage.hub", "stormdesk.storage.backup", "stormdesk.ui.shell.services")
    assert [name for name in run.stdout.split() if name.startswith(heavy + hidden)] == []


def test_the_call_panels_buttons_are_built_after_the_first_paint(starting):
    window = starting.window
    assert not window.side.panel.findChildren(QPushButton)
    window.startup.finish()
    assert window.side.panel.findChildren(QPushButton)


def test_the_rest_follows_by_itself(qtbot, desk, open_desk):
    for line in ("call tree down @ 12 Oak St", "call tree down @ 12 Oak Street"):
        desk.do(line)
    window = MainWindow(open_desk())
    qtbot.addWidget(window)
    assert "may repeat" not in stack_of(window)[1]
    window.show()
    qtbot.waitUntil(lambda: window.startup.finished)
    assert "may repeat 1" in stack_of(window)[1]
    assert all(action.menu().actions() for action in window.menuBar().actions())


def test_a_line_entered_at_once_is_saved_and_warned_of_as_a_repeat(starting):
    starting.enter("call tree down @ 12 Oak St")
    window = starting.window
    assert len(window.session.op.calls) == 3 and "repeat" in window.bar.message.words
    assert not window.startup.finished, "the warm-ups can wait"


def test_a_line_typed_ahead_is_kept_and_then_previewed(starting):
    starting.type("close 1")
    window = starting.window
    assert not window.startup.finished
    window.startup.finish()
    assert window.bar.line.text() == "close 1" and window.bar.message.words.startswith("Enter: ")


def test_the_mayday_key_works_at_once(starting):
    starting.press("F12")
    assert len(starting.window.session.op.maydays_in_force()) == 1 and starting.window.mayday.isVisible()


def test_a_menus_key_works_at_once(starting):
    starting.press("Ctrl+L")
    assert starting.window.views.current == "Log"


def test_a_menu_that_is_clicked_at_once_opens(starting):
    starting.menu("View", "Map")
    assert starting.window.views.current == "Map"


def test_a_window_closed_at_once_keeps_what_was_typed(starting, open_window):
    starting.type("call wires")
    starting.window.close()
    assert open_window().bar.line.text() == "call wires"


def test_a_window_leaves_a_snapshot_for_the_next(qtbot, desk, clock, monkeypatch):
    monkeypatch.setattr(snapshots, "FEWEST_CALLS", 1)
    desk.do("call wires down @ 12 Oak St")
    shell = Shell(clock)
    used = []
    for _ in range(2):
        shell.open(desk.path)
        used.append(shell.window.session.desk.opened_from_snapshot)
    shell.window.close()
    QApplication.processEvents()
    assert used == [False, True]
