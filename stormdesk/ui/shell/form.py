"""A form for any command, made from its declaration."""

from datetime import datetime

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QPlainTextEdit, QScrollArea, QWidget

from stormdesk.commands.corrections import FIELDS
from stormdesk.commands.declaration import Arg, Command, Parameter, Request
from stormdesk.commands.reading.arguments import choices
from stormdesk.commands.reminders import KEYS_APART
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Overridable
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import brief, some
from stormdesk.model.units.unit import Unit
from stormdesk.rules.duties.duty import Duty
from stormdesk.ui.shell.pasting import LONGEST, page_values, was_pasted
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import ENTER, DropDown, button, column, label, row, scrolling
from stormdesk.ui.widgets.theme import look


class Prose(QPlainTextEdit):
    """Enter belongs to the form; Shift+Enter starts a new line."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)


class _Offer(QLineEdit):
    """It opens with a suggestion, which typing replaces even after a click."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if not self.isModified():
            self.selectAll()


Field = QLineEdit | QComboBox | Prose


class Form(QWidget):
    finished = Signal()
    edited = Signal()

    def __init__(self, session: Session, request: Request) -> None:
        super().__init__()
        self._session, self.command, self._nature = session, request.command, ""
        self._offered, self._given = "", set(request.values)
        self._parameters = _with_questions(request, session)
        self.fields = {name: self._field(each, request) for name, each in self._parameters.items()}
        self.when = QLineEdit(request.when, placeholderText="now, or 1405, or -10 for ten minutes ago")
        self.when.setAccessibleName("When")
        self.when.textChanged.connect(self._on_edit)
        self.preview = label(wrap=True)
        self.preview.setAccessibleName("What this will do")
        deed = "Take call" if self._is_new_call else "Save" if self.command.group == "Review" else self.command.label
        self.accept = button(deed, self.submit, "accent", "Enter")
        self.discard = button("Discard", self._discard)
        paste = [button("Paste a page", self._paste, about="Fill this in from a copied dispatch page")]
        buttons = row(self.accept, *(paste if self._is_new_call else ()), None, self.discard)
        self.setLayout(column(self._scrolling(request), self.preview, buttons, margin=6))
        self.fill(request.values)
        self.opened_with = self.request()
        session.changed.connect(self._show_preview)

    @property
    def _is_new_call(self) -> bool:
        return self.command.name == "call"

    def request(self) -> Request:
        return Request(self.command, {name: _text_of(field) for name, field in self.fields.items()}, self.when.text())

    def fill(self, values: dict[str, str]) -> None:
        for name, field in self.fields.items():
            _set_text(field, values.get(name, ""))
        self._on_edit()

    def enter(self) -> None:
        """The keyboard goes to the first field still to be filled."""
        settled = {name for name, each in self._parameters.items() if name in self._given and not each.required}
        empty = [
            field for name, field in self.fields.items() if not (_text_of(field) or field.isHidden() or name in settled)
        ]
        filled = [
            self.fields[name]
            for name, each in self._parameters.items()
            if each.type not in (Call, Incident) and not self.fields[name].isHidden()
        ]
        prose = [each for each in filled if isinstance(each, Prose) and self.command.group == "Review"]
        next(iter((*empty, *prose, *filled[-1:])), self.when).setFocus(Qt.FocusReason.TabFocusReason)

    def submit(self) -> None:
        # Once done it is disabled, so that a second click or a held key cannot do it again.
        if self.isEnabled() and self._session.do(self.request()):
            self.finished.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER:
            event.ignore()
        elif self._is_new_call and self.fields["nature"].hasFocus() and not _text_of(self.fields["address"]):
            self.fields["address"].setFocus()
        elif not event.isAutoRepeat():
            self.submit()

    def _discard(self) -> None:
        if self.request() != self.opened_with:
            self._session.discarded = self.request()
            self._session.said.emit("Discarded. Undo brings it back.", "dim")
        self.finished.emit()

    def _field(self, parameter: Parameter, request: Request) -> Field:
        field: Field
        if offered := self._choices(parameter, request):
            field = DropDown(parameter.label, editable=True)
            field.addItems(offered)
            if typing := field.lineEdit():
                typing.setPlaceholderText(parameter.default)
            if parameter.type is Unit:
                field.setCompleter(None)  # type: ignore[arg-type]  # it would turn E1 into E12
            field.editTextChanged.connect(self._on_edit)
        elif parameter.arg.long:
            field = Prose(tabChangesFocus=True)
            field.setFixedHeight(look.px(3.3 if self._is_new_call else 6))
            field.textChanged.connect(self._on_edit)
        else:
            field = (_Offer if self.command.name == "spoc" else QLineEdit)(maxLength=LONGEST)
            field.textChanged.connect(self._on_edit)
        field.setAccessibleName(parameter.label)
        return field

    def _choices(self, parameter: Parameter, request: Request) -> list[str]:
        board = self._session.board
        if parameter.type is Unit and (calls := board.op.numbered(request.values.get("call", ""))):
            there = [each.unit for each in (*calls[0].working, *calls[0].queued)]
            best = [unit.name for unit in board.suggestions.choices(calls[0])]
            return there if self.command.name == "unassign" else best
        return choices(parameter, board)

    def _scrolling(self, request: Request) -> QScrollArea:
        self._rows = fields = QFormLayout()
        if any("." in name for name in self.fields):
            fields.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        fields.setContentsMargins(0, 0, 2, 0)
        fields.setVerticalSpacing(3)
        fields.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._about = label(wrap=True)
        if not self._is_new_call:
            fields.addRow(self._about)
        for name, field in self.fields.items():
            fields.addRow(label(self._parameters[name].label), field)
        fields.addRow(label("When"), self.when)
        # Rows are only ever hidden here: one shown before it has a parent opens as a window, and takes the keys.
        if self.command.name in ("retime", "clock") or not _has_a_time(self.command):
            fields.setRowVisible(self.when, False)
        for name, parameter in self._parameters.items():
            known = parameter.type is Incident and len(self._session.op.incidents) < 2
            named = name in ("entry", "mayday", "finding") and request.values.get(name)
            if known or named or (name in ("rule", "subject") and self._duties_named(request)):
                fields.setRowVisible(self.fields[name], False)
        return scrolling(fields)

    def _duties_named(self, request: Request) -> list[Duty]:
        """The Due list names duties by their keys, which are not for reading."""
        keys = request.values.get("subject", "").split(KEYS_APART)
        return list(filter(None, map(self._session.board.due.find, keys))) if keys[0] else []

    def _heading(self, request: Request) -> str:
        about = self.command.about(Call)
        if about and (calls := self._session.op.numbered(request.values[about.name])):
            return brief(f"Call {calls[0].number}: {calls[0].summary}", 120)
        duties = self._duties_named(request)
        return some([duty.words for duty in duties[:3]] + [""] * (len(duties) - 3), 3) or self.command.help

    def _on_edit(self) -> None:
        if self._is_new_call:
            before, self._nature = self._nature, _text_of(self.fields["nature"])
            if was_pasted(before, self._nature) and self._take_page(self._nature):
                return
        if self.command.name == "correct":
            self._offer_old_value()
        self._show_preview()
        self.edited.emit()

    def _offer_old_value(self) -> None:
        """So that one wrong digit is not a whole address typed again."""
        values = self.request().values
        calls, detail = self._session.op.numbered(values["call"]), FIELDS.get(values["field"].casefold(), "")
        old = getattr(calls[0], detail, "") if calls else ""
        old = self._session.time(old) if isinstance(old, datetime) else old if isinstance(old, str) else ""
        if old != self._offered and values["value"] in ("", self._offered):
            _set_text(self.fields["value"], old)
        self._offered = old

    def _show_preview(self) -> None:
        request = self.request()
        self._about.setText(self._heading(request))
        preview = self._session.preview(request)
        words, tone = preview.words, preview.tone
        if (override := self.fields.get("override")) is not None:
            wanted = isinstance(preview.refusal, Overridable)
            self._rows.setRowVisible(override, wanted or bool(_text_of(override)) or override.hasFocus())
            if isinstance(preview.refusal, Overridable):
                words = f"{preview.refusal.objection}. To do it anyway, give a reason to override."
        missing = [
            each.label
            for name, each in self._parameters.items()
            if each.required and each.type is not Incident and not request.values[name].strip()
        ]
        if missing or (self._is_new_call and not any(request.values.values())):
            words, tone = f"Fill in: {', '.join(missing or ['What', 'Where'])}", "dim"
        self.preview.setText(brief(words, 260))
        self.preview.setStyleSheet(f"color: {look.color(tone)}")

    def _paste(self) -> None:
        if not self._take_page(QGuiApplication.clipboard().text()):
            self._session.said.emit("Copy a dispatch page first, such as: Location: … Inc Type: … Inc #: …", "warn")

    def _take_page(self, text: str) -> bool:
        """The page's values go in beside what has been typed already."""
        if (values := page_values(text)) is None:
            return False
        typed = {name: "" if value == text else value for name, value in self.request().values.items()}
        replaced = [typed[name] for name, value in values.items() if value and typed[name] not in ("", value)]
        kept = {name: value or typed[name] for name, value in values.items()}
        self._nature = kept["nature"]
        self.fill(kept | {"note": " / ".join(dict.fromkeys(filter(None, (kept["note"], *replaced))))})
        return True


def _with_questions(request: Request, session: Session) -> dict[str, Parameter]:
    """A checklist has a field for each question. One answered in a draft stays, even if it is no longer open."""
    found: dict[str, Parameter] = {}
    calls = session.op.numbered(request.values.get("call", ""))
    for name, each in request.command.parameters.items():
        asked = each.arg.questions(session.board, calls[0]) if each.arg.questions and calls else {}
        asked |= {
            key: words for key, words in session.op.policy.questions.items() if request.values.get(f"{name}.{key}")
        }
        fields = {f"{name}.{key}": Parameter(f"{name}.{key}", str, False, Arg(words)) for key, words in asked.items()}
        found |= fields or {name: each}
    return found


def _has_a_time(command: Command) -> bool:
    return command.group != "Review" or command.name in ("finding", "strength")


def _text_of(field: Field) -> str:
    if isinstance(field, QComboBox):
        return field.currentText()
    return field.toPlainText() if isinstance(field, Prose) else field.text()


def _set_text(field: Field, text: str) -> None:
    field.blockSignals(True)
    if isinstance(field, QComboBox):
        field.setCurrentIndex(field.findText(text))
        field.setEditText(text)
        if typing := field.lineEdit():
            typing.setCursorPosition(0)  # so that a long name shows its start
    elif isinstance(field, Prose):
        field.setPlainText(text)
        field.moveCursor(field.textCursor().MoveOperation.End)
    else:
        field.setText(text)
    field.blockSignals(False)
