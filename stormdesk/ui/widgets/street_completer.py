"""A list of streets that drops down under an address field as it is typed in."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QCompleter, QLineEdit

from stormdesk.ui.widgets.basic import ENTER

_FORMS_KEYS = (*ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class StreetCompleter(QCompleter):
    """It changes nothing until a row is clicked or chosen with the arrow keys, so Enter takes the words as typed."""

    def __init__(self, field: QLineEdit, addresses_for: Callable[[str], list[str]]) -> None:
        super().__init__(field)
        self._field = field
        self._addresses_for = addresses_for
        self._addresses = QStringListModel(self)
        self.setModel(self._addresses)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        field.setCompleter(self)
        field.textEdited.connect(self._offer)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt would spend an Enter on closing the list, and a chief who is not looking would think the call taken."""
        is_forms_key = isinstance(event, QKeyEvent) and event.key() in _FORMS_KEYS
        popup = self.popup()
        if is_forms_key and event.type() == QEvent.Type.KeyPress and popup and watched is popup:
            popup.hide()
            QApplication.sendEvent(self._field, event)
            return True
        return super().eventFilter(watched, event)

    def _offer(self, text: str) -> None:
        self._addresses.setStringList(self._addresses_for(text))
