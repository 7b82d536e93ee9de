"""No dialog, and no printer, keeps the desk from its clock or from a Mayday."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QSettings, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

import stormdesk
from stormdesk.ui.files import print_dialog, printers
from stormdesk.ui.start.screen import StartScreen
from stormdesk.ui.widgets import dialogs
from stormdesk.ui.widgets.pdf_pages import Pages

PACKAGE = Path(stormdesk.__file__).parent


def users_of(name):
    """The modules that import this name from anywhere."""
    found = set()
    for path in PACKAGE.rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        imports = (node for node in ast.walk(ast.parse(text if name in text else "")) if isinstance(node, ast.alias))
        if any(each.name == name for each in imports):
            found.add(path.relative_to(PACKAGE).as_posix())
    return found


def test_the_application_is_made_in_one_place_and_asks_for_no_native_dialog():
    sources = {path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
    makers = {name for name, text in sources.items() if "QApplication([" in text}
    assert makers == {"ui/shell/styling.py", "cli/windowed.py"}  # which only says why there will be no window
    code = (
        "from stormdesk.ui.shell.styling import Qt, styled_application;"
        "print(styled_application().testAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "True"


@pytest.mark.parametrize("name", ["QPrintDialog", "QPageSetupDialog", "QPrintPreviewDialog"])
def test_no_dialog_is_used_that_is_native_whatever_the_application_asks(name):
    assert not users_of(name)


def test_only_the_helper_process_touches_a_printer():
    assert users_of("QPrinter") == users_of("QPrinterInfo") == {"ui/files/printers.py"}


@pytest.fixture(autouse=True)
def own_history(tmp_path):
    """Qt's file dialog keeps the folders that it has seen in the user's settings."""
    for kind in (QSettings.Format.NativeFormat, QSettings.Format.IniFormat):
        QSettings.setPath(kind, QSettings.Scope.UserScope, str(tmp_path / "qt"))


def press_f12_in(dialog):
    dialog.activateWindow()
    QApplication.processEvents()
    QTest.keyClick(dialog.windowHandle(), Qt.Key.Key_F12)


@pytest.fixture
def once_modal(window):
    """Acts once the desk's own timer has ticked while a modal dialog of that kind is up."""

    def when(kind, act):
        def look():
            if isinstance(dialog := QApplication.activeModalWidget(), kind):
                window.session.ticked.disconnect(look)
                QTimer.singleShot(0, lambda: act(dialog))

        window.session.ticked.connect(look)
        window.timer.start(20)

    return when


PICKERS = {
    "open": lambda parent: dialogs.pick_file(parent, "Open", dialogs.TABLES),
    "folder": lambda parent: dialogs.pick_folder(parent, "Folder"),
    "save": lambda parent: dialogs.pick_destination(parent, "Save", "report.pdf", "PDF (*.pdf)"),
}


@pytest.mark.parametrize("picker", PICKERS)
@pytest.mark.parametrize("over", ["the desk", "a dialog", "the start screen"])
def test_the_clock_ticks_and_f12_declares_inside_a_file_picker(window, once_modal, qtbot, picker, over):
    parents = {"the desk": lambda: window, "a dialog": lambda: dialogs.Dialog("Any", window)}
    parent = parents.get(over, StartScreen)()
    parent.show()
    once_modal(QFileDialog, press_f12_in)
    assert PICKERS[picker](parent) is None
    assert window.session.op.maydays_in_force() and QApplication.activeModalWidget() is None
    parent.close()


def test_f12_at_the_question_whether_to_replace_a_file_replaces_nothing(window, once_modal, tmp_path):
    (taken := tmp_path / "report.pdf").write_text("the last one")

    def save(picker):
        once_modal(QMessageBox, press_f12_in)
        picker.accept()

    once_modal(QFileDialog, save)
    assert dialogs.pick_destination(window, "Save", str(taken), "PDF (*.pdf)") is None
    assert window.session.op.maydays_in_force() and QApplication.activeModalWidget() is None


@pytest.fixture
def preview(user):
    user.menu("Help", "Quick card")
    return user.dialog()


@pytest.fixture
def said(window):
    heard = []
    window.session.said.connect(lambda words, _: heard.append(words))
    return heard


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="a pipe that nobody reads stands in for the printer")
def test_a_printer_that_hangs_holds_up_neither_a_call_nor_a_mayday(user, window, preview, printer, qtbot, monkeypatch):
    monkeypatch.setattr(printers, "_GRACE_SECONDS", 0.1)
    os.mkfifo(printer)
    dialog = user.ask_to_print(preview)
    user.click("Print", dialog)
    window.session.do("call tree down @ 1 Elm St")
    press_f12_in(dialog)
    assert window.session.op.calls and window.session.op.maydays_in_force() and dialog.jobs.busy
    dialog.jobs.stop()
    qtbot.waitUntil(lambda: "Stopped" in dialog.fault.text(), timeout=60_000)


def test_a_print_goes_on_after_its_dialogs_are_closed_and_the_desk_hears_of_it(user, preview, printer, said, qtbot):
    dialog = user.ask_to_print(preview)
    dialog.copies.setValue(3)
    user.click("Print", dialog)
    dialog.close()
    preview.close()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qtbot.waitUntil(lambda: said == ["✓ 3 pages sent to the printer"], timeout=60_000)
    assert len(Pages(printer.read_bytes()).sizes) == 3


def test_a_printer_that_has_gone_is_named_even_after_the_dialog_is_closed(user, preview, said, qtbot, monkeypatch):
    monkeypatch.setattr(print_dialog, "find_printers", lambda _: [printers.Printer("Unplugged")])
    dialog = user.ask_to_print(preview)
    user.click("Print", dialog)
    user.click("Close", dialog)
    qtbot.waitUntil(lambda: bool(said), timeout=60_000)
    assert said[0].startswith("Not printed. Unplugged is no longer there.")


@pytest.mark.skipif(sys.platform != "linux", reason="only there can the computer's own printers be hidden")
def test_with_no_printer_it_says_what_to_do(user, preview):
    dialog = user.ask_to_print(preview)
    assert "Save the report as a PDF" in dialog.fault.text() and not dialog.go.isEnabled()
