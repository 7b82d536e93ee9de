"""The fields of one row, which keep what is being typed whatever else changes."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from stormdesk.app.setup.sheet import Field, Values
from stormdesk.rules.board import Board
from stormdesk.ui.shell.pasting import LONGEST
from stormdesk.ui.widgets.basic import ENTER, DropDown, caption, tip


class Fields(QWidget):
    entered = Signal()
    edited = Signal()

    def __init__(self, fields: Sequence[Field], board: Callable[[], Board]) -> None:
        super().__init__()
        self._fields, self._board = fields, board
        self._shown: dict[str, str] = {field.key: "" for field in fields}
        self.inputs: dict[str, QLineEdit | DropDown] = {}
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(4)
        for field in fields:
            self.inputs[field.key] = self._input(field)
            self.rows.addRow(caption(field.heading), self.inputs[field.key])

    def _input(self, field: Field) -> QLineEdit | DropDown:
        made: QLineEdit | DropDown
        if field.choices:
            made = DropDown(field.heading, editable=not field.closed)
            made.currentTextChanged.connect(self.edited)
        else:
            made = QLineEdit(maxLength=LONGEST)
            made.setAccessibleName(field.heading)
            made.textChanged.connect(self.edited)
        if line := made.lineEdit() if isinstance(made, DropDown) else made:
            line.setPlaceholderText(field.hint)
        made.setToolTip(tip(field.hint))
        return made

    def changes(self) -> dict[str, str]:
        """Only what a person has retyped, so that another laptop's change to the rest of the row stands."""
        typed = {key: _text(each) for key, each in self.inputs.items()}
        return {key: " ".join(text.split()) for key, text in typed.items() if text != self._shown[key]}

    def fill(self, values: Values, offered: Collection[str], keep_changes: bool = False) -> None:
        kept = self.changes() if keep_changes else {}
        self.blockSignals(True)
        for field in self._fields:
            each, text = self.inputs[field.key], values.get(field.key, "")
            if field.key not in kept:
                self._put(field, text)
                self._shown[field.key] = _text(each)
            self.rows.setRowVisible(each, field.key in offered)
        self.blockSignals(False)
        self.edited.emit()

    def _put(self, field: Field, text: str) -> None:
        each = self.inputs[field.key]
        if isinstance(each, DropDown):
            choices = list(field.choices(self._board())) if field.choices else []
            choices += [text] * bool(text and text not in choices)
            if choices != [each.itemText(place) for place in range(each.count())]:
                each.clear()
                each.addItems(choices)
            each.setCurrentIndex(max(0, each.findText(text)))
        elif each.text() != text:
            each.setText(text)
            each.setCursorPosition(0)

    def take_keyboard(self) -> None:
        if first := next((each for each in self.inputs.values() if not each.isHidden()), None):
            first.setFocus(Qt.FocusReason.TabFocusReason)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.entered.emit()
        else:
            event.ignore()


def _text(each: QLineEdit | DropDown) -> str:
    return each.currentText() if isinstance(each, DropDown) else each.text()
