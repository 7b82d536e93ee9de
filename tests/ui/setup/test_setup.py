import subprocess
import sys

import pytest
from PySide6.QtWidgets import QApplication

from stormdesk.app.importing.files import Source
from stormdesk.app.importing.preview import preview_of
from stormdesk.system.bundled import bundled
from stormdesk.ui.files import controller
from stormdesk.ui.files.import_dialog import ImportDialog
from stormdesk.ui.setup import agency_page, list_page
from stormdesk.ui.setup import window as setup_window
from tests.importers.exports import table


@pytest.fixture
def setup(user, qtbot):
    user.menu("Set-up", "Set-up")
    dialog = user.dialog()
    qtbot.waitUntil(dialog.isActiveWindow)
    return dialog


@pytest.fixture
def page(setup):
    def turned_to(kind):
        setup.go(kind)
        QApplication.processEvents()
        return setup.page(kind)

    return turned_to


def test_a_roster_is_typed_straight_through_and_each_unit_can_be_changed_removed_and_brought_back(user, setup, page):
    units, op = page("units"), user.window.session.op
    user.click("New unit", setup)
    user.enter("E10", "E2", "L1")
    assert user.reads(units.rows) == ["E2 · engine", "E10 · engine", "L1 · truck"]
    user.pick(units.rows, "L1")
    user.fill("Station", "North")
    user.pick(units.rows, "E2")
    user.click("Remove", setup)
    assert (op.units["l1"].station, set(op.units)) == ("North", {"e10", "l1"})
    user.click("Undo", setup)
    assert len(units.rows) == 3


def test_a_row_that_is_refused_stays_in_view_with_its_cause_until_it_is_canceled(user, setup, page):
    timers = page("timers")
    user.fill("Minutes", "x")
    user.pick(timers.rows, "Chase a held call")
    setup.go("units")
    user.click("Close", setup)
    assert timers.isVisible() and timers.rows.selected == "unit-contact" and "not a plain number" in setup.status.text()
    user.click("Cancel", setup)
    user.click("Close", setup)
    assert user.window.session.op.setup.timers == {}


def test_a_mayday_puts_the_window_away_with_what_was_typed(user, setup, page):
    contacts = page("contacts")
    user.fill("Agency", "Cinder Po")
    user.press("F12")
    assert not setup.isVisible() and user.window.session.op.maydays_in_force()
    user.window.session.do("mayday over")
    assert setup.isVisible() and contacts.form.changes() == {"name": "Cinder Po"}


def test_a_mayday_is_declared_by_mouse_from_the_setup_window(user, setup):
    user.click("MAYDAY", setup)
    assert user.window.session.op.maydays_in_force() and not setup.isVisible()


def test_it_steps_aside_for_a_new_call_and_comes_back_as_it_was(user, setup, page):
    units = page("units")
    user.fill("Station", "North")
    user.click("New call")
    assert not setup.isVisible()
    user.menu("Set-up", "Set-up")
    assert units.isVisible() and units.form.changes() == {"station": "North"}


def test_another_laptops_change_to_the_row_in_hand_is_kept_with_ones_own(user, page, elsewhere):
    elsewhere("contact County EMS @ 555-0100")
    contacts = page("contacts")
    user.pick(contacts.rows, "County EMS")
    user.fill("Note", "Nights")
    elsewhere("contact County EMS @ 555-0199")
    user.press("Return")
    contact = user.window.session.op.contacts["county ems"]
    assert (contact.phone, contact.note) == ("555-0199", "Nights")


def test_undo_in_the_setup_window_never_takes_back_a_call(user, setup):
    user.window.session.do("call tree down @ 1 Oak St")
    user.click("Undo", setup)
    assert len(user.window.session.op.calls) == 1 and "not a change to the set-up" in setup.status.text()


def test_the_agency_its_logo_and_its_procedures_are_set(user, setup, monkeypatch):
    monkeypatch.setattr(agency_page, "pick_file", lambda *_: bundled("resources", "demo-logo.png"))
    user.fill("Agency", "<b>Cinder</b> Valley")
    user.click("Choose the logo", setup)
    setup.page("agency").form.inputs["policy"].setCurrentText("regional")
    user.click("Save", setup)
    op = user.window.session.op
    assert (op.setup.agency, op.policy.name, bool(op.setup.logo)) == ("<b>Cinder</b> Valley", "regional", True)
    user.click("Remove the logo", setup)
    assert user.window.session.op.setup.logo == ""


@pytest.mark.parametrize(
    ("kind", "title"), [("timers", "timers"), ("call-types", "call types"), ("boxes", "run cards")]
)
def test_a_lists_spreadsheet_is_saved_and_previewed_for_import(
    kind, title, user, setup, page, monkeypatch, tmp_path, qtbot
):
    out = tmp_path / "list.xlsx"
    monkeypatch.setattr(list_page, "pick_destination", lambda *_: out)
    monkeypatch.setattr(controller, "pick_file", lambda *_: out)
    page("boxes")
    user.fill("Box", "18")
    user.fill("Addresses", "Oak St")
    page(kind)
    user.click("Spreadsheet", setup)
    user.choose("Save this list")
    qtbot.waitUntil(lambda: "Saved" in setup.status.text(), timeout=30_000)
    user.click("Import", setup)
    dialog = user.window.findChild(ImportDialog)
    qtbot.waitUntil(lambda: dialog.preview is not None, timeout=30_000)
    assert dialog.windowTitle() == f"Import {title}: list.xlsx"
    assert dialog.headline.words.endswith("0 new, 0 to update") and len(dialog.records) == len(setup.page(kind).rows)


def test_a_setup_file_is_saved_and_loaded(user, setup, monkeypatch, tmp_path, qtbot):
    monkeypatch.setattr(setup_window, "pick_destination", lambda *_: tmp_path / "ours")
    monkeypatch.setattr(setup_window, "pick_file", lambda *_: tmp_path / "ours.stormdesk-setup")
    session = user.window.session
    session.do("unit E1")
    user.click("Save a set-up file", setup)
    session.do("remove E1")
    user.click("Load a set-up file", setup)
    qtbot.waitUntil(lambda: "e1" in session.op.units)
    assert "Set-up loaded: 1 unit" in setup.status.text()


def test_the_editors_are_not_loaded_with_the_window():
    check = "import sys, stormdesk.ui.shell.app; print([m for m in sys.modules if m.startswith('stormdesk.ui.setup')])"
    assert subprocess.run([sys.executable, "-c", check], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_the_quit_key_works_from_the_set_up_window(setup, user, window):
    user.press("Ctrl+Q")
    assert not window.isVisible()


def test_the_preview_of_a_calls_import_names_the_units_that_it_adds(desk):
    desk.do("unit Engine 4")
    source = Source(
        "calls", table("id,received,nature,address,unit\nF1,2026-06-01 13:00,Tree down,1 Oak St,E4 E5 E6\n")
    )
    assert "2 units on the board beside your 1: E5, E6." in preview_of(source, desk, lambda _: None).remarks[0]
