import pytest
from PySide6.QtWidgets import QPushButton

from stormdesk.ui.app import Shell
from stormdesk.ui.theme import USUAL_SIZE, apply_theme


@pytest.fixture
def launch(qtbot, clock):
    shells = []

    def launched(path=None, drill=False):
        apply_theme("night", USUAL_SIZE)
        for shell in shells:
            shell.window.close()
        shells.append(Shell(clock))
        shells[-1].begin(path, drill)
        return shells[-1]

    yield launched
    if shells[-1].window:
        shells[-1].window.close()


def press(widget, name):
    next(each for each in widget.findChildren(QPushButton) if each.text() == name).click()


def test_the_first_start_makes_an_operation_whatever_it_is_called_and_the_next_reopens_it(launch, tmp_path):
    shell = launch()
    shell.start_screen.name.setText("../North/South: 1?")
    press(shell.start_screen, "Start the operation")
    path = shell.window.console.desk.path
    assert (shell.window.console.op.setup.name, path.parent) == ("../North/South: 1?", tmp_path / "home" / "operations")
    assert launch().window.console.desk.path == path


def test_a_new_operation_starts_with_the_last_ones_roster(launch, desk, run):
    run("unit E1 engine", "call wires down @ 1 Oak St")
    shell = launch(desk.path)
    press(shell.offer_start(), "Start the operation")
    op = shell.window.console.op
    assert (list(op.units), op.calls, op.zone) == (["e1"], {}, desk.op.zone)


def test_a_bad_zone_is_explained_on_the_start_screen(launch):
    shell = launch()
    shell.start_screen.zone.setCurrentText("Mars")
    press(shell.start_screen, "Start the operation")
    assert "not a time zone" in shell.start_screen.fault.text() and shell.window is None
    shell.start_screen.close()


def test_the_drill_is_marked_gives_hints_and_is_never_what_opens_next(launch, desk, clock):
    launch(desk.path)
    window = launch(drill=True).window
    assert window.strip.drill.isVisible() and window.hints.words.text().startswith("Step 1")
    window.views.storm.stack.calls.enter()
    press(window.side, "Medium")
    assert window.hints.words.text().startswith("Step 2")
    before = len(window.console.op.calls)
    clock.advance(minutes=3)
    window.console.tick()
    assert len(window.console.op.calls) > before
    assert launch().window.console.desk.path == desk.path
