import pypdfium2
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QCursor, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QWidget

from stormdesk.ui.files import print_dialog
from stormdesk.ui.files.printers import Printer
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import USUAL_SIZE, apply_theme

LEFT = Qt.MouseButton.LeftButton


def settle():
    """A change of layout passes through the event loop once for each level of widgets."""
    for _ in range(10):
        QApplication.processEvents()


def delete_closed_widgets():
    """Qt otherwise leaves this to an event loop, and a test has none running."""
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


class User:
    """Works the window as a person does: keys go to whatever has the focus, and clicks to what can be seen."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window

    def _keyboard(self):
        QApplication.processEvents()
        if not (QApplication.activePopupWidget() or QApplication.focusWidget()):
            self.window.activateWindow()  # as a window manager does once a menu or dialog has closed
            self.qtbot.waitUntil(lambda: QApplication.focusWidget() is not None)
        return QApplication.activePopupWidget() or QApplication.focusWidget()

    def type(self, text):
        for letter in text:
            QTest.keyClicks(self._keyboard(), letter)

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self._keyboard(), combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    def enter(self, *lines):
        for line in lines:
            self.type(line)
            self.press("Return")

    def click(self, name, within=None):
        """The one button in sight with this name."""
        QApplication.processEvents()
        buttons = (within or self.window).findChildren(QAbstractButton)
        [found] = [each for each in buttons if each.isVisible() and name in (each.accessibleName(), each.text())]
        assert found.isEnabled(), f"{name} is disabled"
        QTest.mouseClick(found, LEFT, pos=QPoint(8, found.height() // 2))
        QApplication.processEvents()

    def fill(self, name, text):
        parts = (each for each in self.window.findChildren(QWidget) if not isinstance(each, QAbstractButton))
        [field] = [each for each in parts if each.isVisible() and each.accessibleName() == name]
        QTest.mouseClick(field.viewport() if hasattr(field, "viewport") else field, LEFT)
        self.type(text)

    def choose(self, *path):
        """Click through the open menu. Each step is how an item's words begin."""
        for words in path:
            menu = QApplication.activePopupWidget()
            action = next(each for each in menu.actions() if each.isEnabled() and each.text().startswith(words))
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            if action.menu():
                self.qtbot.waitUntil(action.menu().isVisible)
        QApplication.processEvents()

    def menu(self, title, *path):
        bar = self.window.menuBar()
        [action] = [each for each in bar.actions() if each.text().replace("&", "") == title]
        QTest.mouseClick(bar, LEFT, pos=bar.actionGeometry(action).center())
        self.choose(*path)

    def spot(self, view, words):
        """Where the first row that has these words is."""
        QApplication.processEvents()
        model = view.model()
        index = next(model.index(n) for n in range(model.rowCount()) if words in model.index(n).data())
        return view.visualRect(index).center()

    def pick(self, view, words):
        QTest.mouseClick(view.viewport(), LEFT, pos=self.spot(view, words))
        QApplication.processEvents()

    def dialog(self):
        """The open dialog, once its work is done."""
        [dialog] = [each for each in self.window.findChildren(QDialog) if each.isVisible()]
        dialog.activateWindow()
        self.qtbot.waitUntil(lambda: not (hasattr(dialog, "jobs") and dialog.jobs.busy), timeout=60_000)
        return dialog

    def ask_to_print(self, preview):
        """The print dialog, once it has found the printers."""
        self.click("Print…", preview)
        [dialog] = [each for each in self.window.findChildren(print_dialog.PrintDialog) if each.isVisible()]
        self.qtbot.waitUntil(lambda: not dialog.jobs.busy, timeout=60_000)
        return dialog

    def print(self, preview):
        self.click("Print", self.ask_to_print(preview))
        self.qtbot.waitUntil(lambda: "sent to the printer" in preview.state.words, timeout=60_000)

    def reads(self, view):
        return [view.model().index(n).data() for n in range(view.model().rowCount())]


@pytest.fixture(autouse=True)
def no_windows_left_behind():
    """Each change of theme styles every widget that exists, so closed windows would slow all later tests."""
    yield
    for widget in QApplication.topLevelWidgets():
        is_ours = type(widget).__module__.startswith("stormdesk.")
        if is_ours and widget.parent() is None and not widget.isVisible():
            widget.deleteLater()
    delete_closed_widgets()


@pytest.fixture(autouse=True)
def pointer_out_of_the_way(qapp):
    """Panes do not move from under the pointer, which stays wherever an earlier test left it."""
    QCursor.setPos(-100, -100)


@pytest.fixture(autouse=True)
def no_print_server(tmp_path, monkeypatch):
    """Nor the system bus, through which CUPS looks for printers on the network."""
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "no-cups"))
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path / 'no-bus'}")


@pytest.fixture
def printer(tmp_path, monkeypatch):
    """The computer's one printer, whose pages go to this file."""
    path = tmp_path / "printed.pdf"
    monkeypatch.setattr(print_dialog, "find_printers", lambda _: [Printer("Station printer", str(path))])
    return path


@pytest.fixture
def open_window(qtbot, open_desk):
    def opened(**options):
        apply_theme("night", USUAL_SIZE)
        window = MainWindow(open_desk(**options))
        window.startup.finish()
        qtbot.addWidget(window)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    return opened


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def user(qtbot, window):
    return User(qtbot, window)


@pytest.fixture
def elsewhere(open_desk, window):
    """Another process writes to the file, and the window's next second passes."""
    other = open_desk(station="EOC")

    def write(*lines):
        for line in lines:
            other.do(line)
        window.session.tick()
        QApplication.processEvents()

    return write


@pytest.fixture
def shown(window):
    """A call as the window has it, by its number."""
    return lambda number: window.session.op.numbered(str(number))[0]


@pytest.fixture
def words_of():
    def text(pdf):
        with pypdfium2.PdfDocument(pdf) as document:
            return " ".join(" ".join(page.get_textpage().get_text_bounded() for page in document).split())

    return text
