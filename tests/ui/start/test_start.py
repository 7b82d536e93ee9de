import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from stormdesk.app.lifecycle import save_setup
from stormdesk.ui.setup.window import SetupWindow
from stormdesk.ui.shell.app import Shell
from stormdesk.ui.shell.prefs import load_prefs
from stormdesk.ui.start import form as start_form
from stormdesk.ui.start import screen as start
from stormdesk.ui.widgets.theme import USUAL_SIZE, apply_theme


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
    shell.start_screen.form.name.setText("../North/South: 1?")
    press(shell.start_screen, "Start the operation")
    path = shell.window.session.desk.path
    assert (shell.window.session.op.setup.name, path.parent) == ("../North/South: 1?", tmp_path / "home" / "operations")
    assert launch().window.session.desk.path == path


def test_a_new_operation_starts_with_the_last_ones_roster(launch, desk, run):
    run("unit E1 engine", "call wires down @ 1 Oak St")
    shell = launch(desk.path)
    press(shell.offer_start(), "Start the operation")
    op = shell.window.session.op
    assert (list(op.units), op.calls, op.zone) == (["e1"], {}, desk.op.zone)


def test_a_bad_zone_is_explained_on_the_start_screen(launch):
    shell = launch()
    shell.start_screen.form.zone.setCurrentText("Mars")
    press(shell.start_screen, "Start the operation")
    assert "not a time zone" in shell.start_screen.fault.text() and shell.window is None
    shell.start_screen.close()


def test_a_folder_that_begins_with_a_tilde_need_not_be_anyones_home(launch):
    screen = launch().start_screen
    screen.form.folder.setText("~storm nights")
    assert screen.form.where().name == "~storm nights"
    screen.close()


def test_the_drill_is_marked_gives_hints_and_is_never_what_opens_next(launch, desk, clock):
    launch(desk.path)
    window = launch(drill=True).window
    assert window.strip.drill.isVisible() and window.services.hints.words.text().startswith("Step 1")
    window.views.storm.stack.calls.enter()
    press(window.side, "Medium")
    assert window.services.hints.words.text().startswith("Step 2")
    before = len(window.session.op.calls)
    clock.advance(minutes=3)
    window.session.tick()
    assert len(window.session.op.calls) > before
    assert launch().window.session.desk.path == desk.path


def test_the_first_run_sets_up_the_agency_and_then_says_what_is_left(launch, tmp_path, qtbot):
    shell = launch()
    form = shell.start_screen.form
    (tmp_path / "roster.csv").write_text("Unit,Type,Station\nTanker 9,tanker,North\n")
    form.agency.setText("Cinder Valley")
    form.zone.setCurrentText("denver")
    form.operator.setText("Captain 2")
    form.policy.setCurrentText("box-alarm")
    form.units.setText("E1 e-2, Medic 4, North Brush")
    form.import_roster(tmp_path / "roster.csv")
    press(shell.start_screen, "Start the operation")
    op, hints = shell.window.session.op, shell.window.services.hints
    assert (op.setup.agency, op.zone.key, op.policy.name) == ("Cinder Valley", "America/Denver", "box-alarm")
    assert set(op.units) == {"e1", "e-2", "medic 4", "north brush", "tanker 9"} and op.units["e1"].type == "engine"
    assert load_prefs().operator == "Captain 2"
    qtbot.waitUntil(hints.isVisible)
    assert hints.words.text().endswith("contacts, hospitals.")
    press(hints, "Open Set-up")
    assert shell.window.findChild(SetupWindow).page("contacts").isVisible()
    shell.window.session.do("call tree down @ 1 Oak St")
    assert not hints.isVisible()


def test_enter_after_the_agency_goes_on_to_the_time_zone(launch, qtbot):
    shell = launch()
    form = shell.start_screen.form
    qtbot.keyClick(form.agency, Qt.Key.Key_Return)
    assert shell.window is None and form.focusWidget() is form.zone
    shell.start_screen.close()


def test_a_bad_call_sign_is_explained_and_no_file_is_made(launch, tmp_path):
    shell = launch()
    shell.start_screen.form.units.setText("E1, undo")
    press(shell.start_screen, "Start the operation")
    assert "cannot be a call sign" in shell.start_screen.fault.text() and not list(tmp_path.rglob("*.stormdesk"))
    shell.start_screen.close()


@pytest.mark.parametrize(("module", "words"), [(start_form, "I have a set-up file…"), (start, "Open a file…")])
def test_a_setup_file_starts_a_new_operation_however_it_is_picked(
    module, words, launch, desk, run, tmp_path, monkeypatch
):
    run("unit E1", "agency Cinder Valley")
    save_setup(desk, tmp_path / "ours.stormdesk-setup")
    monkeypatch.setattr(module, "pick_file", lambda *_: tmp_path / "ours.stormdesk-setup")
    shell = launch()
    press(shell.start_screen, words)
    assert shell.start_screen.form.holds.text().startswith("Cinder Valley, 1 unit")
    press(shell.start_screen, "Start the operation")
    op = shell.window.session.op
    assert (list(op.units), op.zone) == (["e1"], desk.op.zone) and op.setup.id != desk.op.setup.id


def test_an_earlier_operation_is_resumed(launch, desk):
    launch(desk.path)
    shell = launch(drill=True)
    press(shell.offer_start(), "Resume storm")
    assert shell.window.session.desk.path == desk.path


@pytest.mark.parametrize(("typed", "zone"), [("los angeles", "America/Los_Angeles"), ("Pacific", "US/Pacific")])
def test_a_time_zone_is_found_as_people_write_it(qtbot, clock, typed, zone):
    qtbot.addWidget(form := start_form.StartForm(None, clock))
    form.zone.completer().setCompletionPrefix(typed)
    assert form.zone.completer().currentCompletion() == zone


def test_an_alert_in_the_drill_is_answered_as_the_clock_runs(launch, clock):
    session = launch(drill=True).window.session
    session.desk.do("mci 30 bus crash @ Highway 9 & Quarry Rd")
    session.desk.do("alert")
    clock.advance(seconds=100)
    session.tick()
    assert session.op.hospital_news["DH01"].polls
