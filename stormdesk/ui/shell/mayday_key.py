"""The Mayday key, which must work from anywhere."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWindow
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from stormdesk.commands import COMMANDS


class MaydayKey(QObject):
    """An open menu or a modal dialog swallows shortcuts, so the key is also watched for in the focused window."""

    def __init__(self, window: QWidget, pressed: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._pressed = window, pressed
        self._put_away: list[QDialog] = []
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusWindowChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or not self._window.isVisible():
            return False
        if QKeySequence(event.keyCombination()).toString() != COMMANDS["mayday"].key:
            return False
        self._pressed()
        return True

    def clear_the_way(self) -> None:
        """Dialogs are put away with all that is typed in them, until the Mayday is over."""
        while popup := QApplication.activePopupWidget():
            popup.close()
        # Any window's, such as the start screen's file picker: a modal dialog keeps the keys from every other window.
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

    def bring_back(self) -> None:
        open_now = self._window.findChildren(QDialog) if self._put_away else []
        for dialog in (each for each in self._put_away if each in open_now):
            dialog.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
            dialog.show()
        self._put_away = []

    def _watch(self, window: QWindow | None) -> None:
        if window is not None:
            window.installEventFilter(self)
