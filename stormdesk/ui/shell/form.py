"""The form for any command. `commands.form_fields` decides what it holds."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QBoxLayout, QComboBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from stormdesk.commands.declaration import Parameter, Request
from stormdesk.commands.form_fields import FormSpec, Values, value_to_correct, with_page
from stormdesk.commands.reading.completion import street_completions
from stormdesk.model.errors import Overridable
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import Unit
from stormdesk.ui.shell.pasting import LONGEST, page_in, show_page, was_pasted
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import ENTER, DropDown, button, column, label, row, scrolling
from stormdesk.ui.widgets.street_completer import StreetCompleter
from stormdesk.ui.widgets.theme import look

_LONGEST_PREVIEW = 260
_FEWEST_WORDS_OF_A_PAGE = 4


class Prose(QPlainTextEdit):
    """A field of several lines. Enter belongs to the form, and Shift+Enter starts a new line."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)


class _SuggestedLine(QLineEdit):
    """A field that opens with a suggestion, which typing replaces even after a click."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if not self.isModified():
            self.selectAll()


Field = QLineEdit | QComboBox | Prose


class Form(QWidget):
    """A command's fields, with a preview of what Enter will do."""

    finished = Signal()
    edited = Signal()

    def __init__(self, session: Session, request: Request) -> None:
        super().__init__()
        self._session = session
        self._spec = FormSpec(request, session.board)
        self.command = request.command
        self._last_nature = ""  # to tell a paste from typing
        self._offered_value = ""  # the old value that a `correct` form last filled in

        self.fields = {name: self._make_field(parameter) for name, parameter in self._spec.parameters.items()}
        self.when = QLineEdit(request.when, placeholderText="now, or 1405, or -10 for ten minutes ago")
        self.when.setAccessibleName("When")
        self.when.textChanged.connect(self._on_edit)
        self.preview = label(wrap=True)
        self.preview.setAccessibleName("What this will do")
        self.accept = button(self._spec.button_label, self.submit, "accent", "Enter")
        self.discard = button("Discard", self._discard)
        self._heading = label(wrap=True)
        self._rows = self._lay_out_fields()
        self.setLayout(column(scrolling(self._rows), self.preview, self._lay_out_buttons(), margin=6))

        self.fill(request.values)
        self.opened_with = self.request()
        session.changed.connect(self._show_preview)

    def request(self) -> Request:
        return Request(self.command, self._values(), self.when.text())

    def fill(self, values: Values) -> None:
        for name, field in self.fields.items():
            _set_text(field, values.get(name, ""))
        self._on_edit()

    def enter(self) -> None:
        """Give the keyboard to the first field still to be filled."""
        hidden = [name for name, field in self.fields.items() if field.isHidden()]
        name = self._spec.first_to_fill(self._values(), hidden)
        field = self.fields[name] if name else self.when
        field.setFocus(Qt.FocusReason.TabFocusReason)

    def submit(self) -> None:
        # A form that is done is disabled, so that a second click or a held key cannot do it again.
        if self.isEnabled() and self._session.do(self.request()):
            self.finished.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER:
            event.ignore()
        elif self._spec.is_new_call and self.fields["nature"].hasFocus() and not _text_of(self.fields["address"]):
            self.fields["address"].setFocus()
        elif not event.isAutoRepeat():
            self.submit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Space opens a duty's form. Pressed once too often, it must not erase the value that the form opened with."""
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or event.key() != Qt.Key.Key_Space:
            return False
        line = watched.lineEdit() if isinstance(watched, QComboBox) else watched
        return isinstance(line, QLineEdit) and line.hasSelectedText() and line.selectedText() == line.text()

    # Building

    def _make_field(self, parameter: Parameter) -> Field:
        field: Field
        choices = self._spec.choices(parameter, self._session.board)
        if choices:
            field = _drop_down(parameter, choices)
            field.editTextChanged.connect(self._on_edit)
        elif parameter.arg.long:
            field = Prose(tabChangesFocus=True)
            field.setFixedHeight(look.px(3.3 if self._spec.is_new_call else 6))
            field.textChanged.connect(self._on_edit)
        else:
            line_type = _SuggestedLine if self.command.name == "spoc" else QLineEdit
            field = line_type(maxLength=LONGEST)
            field.textChanged.connect(self._on_edit)
            if self._spec.is_new_call and parameter.name == "address":
                StreetCompleter(field, self._addresses_for)
        field.setAccessibleName(parameter.label)
        field.installEventFilter(self)
        return field

    def _addresses_for(self, text: str) -> list[str]:
        streets = street_completions(text, self._session.board, is_address=True)
        return [streets.before + name for name in streets.names]

    def _lay_out_fields(self) -> QFormLayout:
        rows = QFormLayout()
        if self._spec.is_checklist:
            rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        rows.setContentsMargins(0, 0, 2, 0)
        rows.setVerticalSpacing(3)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        if not self._spec.is_new_call:
            rows.addRow(self._heading)
        for name, parameter in self._spec.parameters.items():
            rows.addRow(label(parameter.label), self.fields[name])
        rows.addRow(label("When"), self.when)

        # Rows are only ever hidden here: one shown before it has a parent opens as a window, and takes the keys.
        if not self._spec.asks_when:
            rows.setRowVisible(self.when, False)
        for name, parameter in self._spec.parameters.items():
            if self._spec.is_hidden(parameter, self._session.board):
                rows.setRowVisible(self.fields[name], False)
        return rows

    def _lay_out_buttons(self) -> QBoxLayout:
        if not self._spec.is_new_call:
            return row(self.accept, None, self.discard)
        self._paste_button = button("Paste a page", self._paste, about="Fill this in from a copied dispatch page")
        self._point = button("Point at fields…", self._point_at_fields, about="Show where a misread page's fields are")
        return row(self.accept, self._paste_button, self._point, None, self.discard)

    # Editing

    def _values(self) -> Values:
        return {name: _text_of(field) for name, field in self.fields.items()}

    def _on_edit(self) -> None:
        if self._spec.is_new_call:
            nature = _text_of(self.fields["nature"])
            pasted = was_pasted(self._last_nature, nature)
            self._last_nature = nature
            if pasted and self._take_page(nature):
                return
            has_a_page = bool(_text_of(self.fields["page"]))
            self._point.setVisible(has_a_page)
            self._paste_button.setVisible(not has_a_page)
        if self.command.name == "correct":
            self._offer_old_value()
        self._show_preview()
        self.edited.emit()

    def _offer_old_value(self) -> None:
        """Fill in the value that is to be corrected, so that one wrong digit is not a whole address typed again."""
        values = self._values()
        old_value = value_to_correct(values, self._session.op, self._session.time)
        untouched = values["value"] in ("", self._offered_value)
        if untouched and old_value != self._offered_value:
            _set_text(self.fields["value"], old_value)
        self._offered_value = old_value

    def _show_preview(self) -> None:
        request = self.request()
        self._heading.setText(self._spec.heading(request.values, self._session.board))
        preview = self._session.preview(request)
        words = preview.words
        tone = preview.tone

        override = self.fields.get("override")
        if override is not None:
            in_use = bool(_text_of(override)) or override.hasFocus()
            self._rows.setRowVisible(override, in_use or isinstance(preview.refusal, Overridable))
            if isinstance(preview.refusal, Overridable):
                words = f"{preview.refusal.objection}. To do it anyway, give a reason to override."

        missing = self._spec.still_to_fill(request.values)
        if missing:
            words = f"Fill in: {', '.join(missing)}"
            tone = "dim"
        self.preview.setText(brief(words, _LONGEST_PREVIEW))
        self.preview.setStyleSheet(f"color: {look.color(tone)}")

    def _paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if self._take_page(text):
            return
        if len(text.split()) >= _FEWEST_WORDS_OF_A_PAGE:
            show_page(self._session, self, text)
        else:
            self._session.said.emit("Copy a dispatch page first, such as: Location: … Inc Type: … Inc #: …", "warn")

    def _take_page(self, text: str) -> bool:
        """Fill the form from a dispatch page, and say whether the text was one."""
        page = page_in(text, self._session)
        if page is None:
            return False
        typed = self._values()
        if page.is_a_new_call:
            values = with_page(typed, page.request.values, text)
            _set_text(self.when, page.request.when or self.when.text())
        else:
            values = {name: "" if value == text else value for name, value in typed.items()}
            show_page(self._session, self, text)
        self._last_nature = values["nature"]
        self.fill(values)
        return True

    def _point_at_fields(self) -> None:
        show_page(self._session, self, _text_of(self.fields["page"]), self._on_page_taken)

    def _on_page_taken(self) -> None:
        """What a person added to the page's words can still be had back."""
        self._session.discarded = self.request()
        self.finished.emit()

    def _discard(self) -> None:
        if self.request() != self.opened_with:
            self._session.discarded = self.request()
            self._session.said.emit("Discarded. Undo brings it back.", "dim")
        self.finished.emit()


def _drop_down(parameter: Parameter, choices: list[str]) -> DropDown:
    field = DropDown(parameter.label, editable=True)
    field.addItems(choices)
    line = field.lineEdit()
    if line:
        line.setPlaceholderText(parameter.default)
    if parameter.type is Unit:
        field.setCompleter(None)  # type: ignore[arg-type]  # it would turn E1 into E12
    return field


def _text_of(field: Field) -> str:
    if isinstance(field, QComboBox):
        return field.currentText()
    if isinstance(field, Prose):
        return field.toPlainText()
    return field.text()


def _set_text(field: Field, text: str) -> None:
    """Set a field's text without its signaling an edit."""
    field.blockSignals(True)
    if isinstance(field, QComboBox):
        field.setCurrentIndex(field.findText(text))
        field.setEditText(text)
        line = field.lineEdit()
        if line:
            line.setCursorPosition(0)  # so that a long name shows its start
    elif isinstance(field, Prose):
        field.setPlainText(text)
        field.moveCursor(field.textCursor().MoveOperation.End)
    else:
        field.setText(text)
    field.blockSignals(False)
