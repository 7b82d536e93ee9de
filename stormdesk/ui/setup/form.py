"""The form for one row of the set-up."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from stormdesk.app.setup.sheet import Field, Values
from stormdesk.rules.board import Board
from stormdesk.ui.shell.pasting import LONGEST
from stormdesk.ui.widgets.basic import ENTER, DropDown, caption, tip

Input = QLineEdit | DropDown


class RowForm(QWidget):
    """An input for each field of a row. It keeps what is being typed, whatever else changes."""

    entered = Signal()
    edited = Signal()

    def __init__(self, fields: Sequence[Field], board: Callable[[], Board]) -> None:
        super().__init__()
        self._fields = fields
        self._board = board
        self._filled_with = {field.key: "" for field in fields}  # each input's text before anyone typed in it
        self.inputs = {field.key: self._make_input(field) for field in fields}
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(4)
        for field in fields:
            self.rows.addRow(caption(field.heading), self.inputs[field.key])

    def changes(self) -> dict[str, str]:
        """Only what a person has retyped, so that another laptop's change to the rest of the row stands."""
        changes = {}
        for key, widget in self.inputs.items():
            text = _text_of(widget)
            if text != self._filled_with[key]:
                changes[key] = " ".join(text.split())
        return changes

    def fill(self, values: Values, editable: Collection[str], keep_changes: bool = False) -> None:
        """Show a row's values. Fields that are not `editable` are hidden."""
        kept = self.changes() if keep_changes else {}
        self.blockSignals(True)
        for field in self._fields:
            widget = self.inputs[field.key]
            if field.key not in kept:
                self._set_text(field, values.get(field.key, ""))
                self._filled_with[field.key] = _text_of(widget)
            self.rows.setRowVisible(widget, field.key in editable)
        self.blockSignals(False)
        self.edited.emit()

    def take_keyboard(self) -> None:
        for widget in self.inputs.values():
            if not widget.isHidden():
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                return

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.entered.emit()
        else:
            event.ignore()

    def _make_input(self, field: Field) -> Input:
        widget: Input
        if field.choices:
            widget = DropDown(field.heading, editable=not field.closed)
            widget.currentTextChanged.connect(self.edited)
            line = widget.lineEdit()  # only an editable one has this
            if line:
                line.setPlaceholderText(field.hint)
        else:
            widget = QLineEdit(maxLength=LONGEST, placeholderText=field.hint)
            widget.setAccessibleName(field.heading)
            widget.textChanged.connect(self.edited)
        widget.setToolTip(tip(field.hint))
        return widget

    def _set_text(self, field: Field, text: str) -> None:
        widget = self.inputs[field.key]
        if isinstance(widget, QLineEdit):
            if widget.text() != text:
                widget.setText(text)
                widget.setCursorPosition(0)
        elif field.choices:
            _choose(widget, text, list(field.choices(self._board())))


def _choose(drop_down: DropDown, text: str, choices: list[str]) -> None:
    """Select this text, which is added to the choices if it is not one. With no text, select the first choice."""
    if text and text not in choices:
        choices.append(text)
    listed = [drop_down.itemText(place) for place in range(drop_down.count())]
    if choices != listed:
        drop_down.clear()
        drop_down.addItems(choices)
    drop_down.setCurrentIndex(max(0, drop_down.findText(text)))


def _text_of(widget: Input) -> str:
    if isinstance(widget, DropDown):
        return widget.currentText()
    return widget.text()
