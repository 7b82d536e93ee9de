"""The Mayday key, which must work from anywhere."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWindow
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.ui.shell.session import Session


class MaydayKey(QObject):
    """Watches for the Mayday key in whichever window has the keyboard, since a menu or a dialog swallows shortcuts."""

    pressed = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._window = window
        self._put_away: list[QDialog] = []
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        self._watch(app.focusWindow())
        app.focusWindowChanged.connect(self._watch)
        session.changed.connect(self._bring_back)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or not self._window.isVisible():
            return False
        if QKeySequence(event.keyCombination()).toString() != COMMANDS["mayday"].key:
            return False
        self.pressed.emit()
        return True

    def clear_the_way(self) -> None:
        """Bring the main window forward. Dialogs are hidden, with all that is typed in them, until the Mayday ends."""
        while popup := QApplication.activePopupWidget():
            popup.close()
        # A modal dialog keeps the keys from every other window, even if it belongs to the start screen.
        for widget in QApplication.topLevelWidgets():
            if isinstance(widget, QDialog) and widget.isVisible() and widget.isModal():
                widget.reject()
        for dialog in self._window.findChildren(QDialog):
            if dialog.isVisible():
                self._put_away.append(dialog)
                dialog.hide()
        self._window.setWindowState(self._window.windowState() & ~Qt.WindowState.WindowMinimized)
        self._window.raise_()
        self._window.activateWindow()

    def _bring_back(self) -> None:
        if not self._put_away or self._session.op.maydays_in_force():
            return
        still_open = self._window.findChildren(QDialog)
        for dialog in self._put_away:
            if dialog in still_open:
                dialog.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
                dialog.show()
        self._put_away = []

    def _watch(self, window: QWindow | None) -> None:
        if window is not None:
            window.installEventFilter(self)
