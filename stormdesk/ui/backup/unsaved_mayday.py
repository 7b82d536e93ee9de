"""A Mayday that could not be saved: its clock, details and checklist, until it can go on the record."""

from dataclasses import replace
from datetime import datetime

from msgspec import Struct
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QFrame, QLineEdit

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.district.mayday import DETAILS
from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.ui.shell.pasting import LONGEST
from stormdesk.ui.shell.prefs import FormDraft, MaydayDraft
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.mayday_fields import enter_details
from stormdesk.ui.widgets.basic import Line, Pane, button, column, label, row
from stormdesk.views.clocks import stopwatch

_DECLARING = ("mayday", "mayday-another")
_RETRY_TICKS = 3


class _Pending(Struct, frozen=True):
    """A Mayday that has been declared and not yet saved."""

    request: Request
    declared: datetime

    @property
    def when(self) -> str:
        """The time that it goes on the record with."""
        return self.request.when or self.declared.isoformat()


class UnsavedMayday(Pane):
    """The band that stands in for the Mayday panel while a Mayday cannot be saved."""

    edited = Signal()
    ended = Signal(object)  # the Request, if it went on the record

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._ticks = 0
        self._pending: _Pending | None = None
        self.clock = label(style="large")
        self.steps = label(wrap=True)
        self._heard = Line("Heard")
        self.clock.setAccessibleName("Unsaved Mayday clock")
        self.steps.setAccessibleName("Unsaved Mayday checklist")
        self.fields = {name: QLineEdit(maxLength=LONGEST) for name in DETAILS}
        self._lay_out()
        self.hide()
        session.not_saved.connect(self._on_not_saved)
        session.ticked.connect(self._on_tick)
        session.saving.connect(self._on_saving)

    @property
    def pending(self) -> bool:
        return self._pending is not None

    def enter(self) -> None:
        enter_details(self.fields)

    def hand_over(self, fields: dict[str, QLineEdit]) -> bool:
        """Move a half-typed detail and the keyboard to the real panel's field. Says whether there was one."""
        for name, field in self.fields.items():
            if self.window().focusWidget() is field:
                fields[name].setFocus()
                fields[name].setText(field.text())
                return True
        return False

    def draft(self) -> MaydayDraft | None:
        """The Mayday as a draft, in case the window is closed before it is saved."""
        if not self._pending:
            return None
        request = self._pending.request
        details = {name: field.text() for name, field in self.fields.items()}
        return MaydayDraft(FormDraft(request.command.name, dict(request.values)), self._pending.declared, details)

    def resume(self, draft: MaydayDraft) -> None:
        """Take up a draft. It goes on the record within seconds, if saving now works."""
        if draft.declaration.command in _DECLARING:
            self._begin(Request(COMMANDS[draft.declaration.command], draft.declaration.values), draft.declared)
            for name, field in self.fields.items():
                field.setText(draft.details.get(name, ""))
                field.setModified(True)

    def _as_form(self) -> Request | None:
        if not self._pending:
            return None
        request = self._pending.request
        heard = "; ".join(filter(None, [request.values.get("heard"), *self._details()]))
        return Request(request.command, {"heard": heard}, self._pending.when)

    def _lay_out(self) -> None:
        heading = QFrame()
        heading.setProperty("fill", "danger")
        note = label("Not on the record yet. It will be, once saving works.", wrap=True)
        top = row(self.clock, note, button("Not a Mayday", self._drop), margin=2, gap=12)
        heading.setLayout(top)
        top.setContentsMargins(10, 2, 3, 2)
        top.setStretch(1, 1)

        details = QFormLayout()
        details.setVerticalSpacing(3)
        details.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for place, (name, field) in enumerate(self.fields.items()):
            field.setAccessibleName(name.capitalize())
            field.textEdited.connect(self.edited)
            next_name = DETAILS[(place + 1) % len(DETAILS)]
            field.returnPressed.connect(self.fields[next_name].setFocus)
            details.addRow(label(name.capitalize()), field)
        details.addRow(self._heard)

        body = row(details, self.steps, margin=6, gap=14)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.setLayout(column(heading, body, margin=1, gap=0))

    def _on_not_saved(self, request: Request) -> None:
        name = request.command.name
        op = self._session.op
        if name not in _DECLARING or self._pending:
            return
        if name == "mayday" and op.maydays_in_force():  # it adds to a Mayday that is on the record
            return
        self._begin(request, self._session.now())

    def _begin(self, request: Request, declared: datetime) -> None:
        self._pending = _Pending(request, declared)
        self._session.owed = request, self._pending.when
        steps = (step.words for step in self._session.op.policy.mayday.values() if step.on)
        steps_in_turn = ("Stay off the air while command acknowledges", *steps, "Account for every unit")
        self.steps.setText("\n".join(f"{place}. {words}" for place, words in enumerate(steps_in_turn, 1)))
        self._heard.say(request.values.get("heard", ""), "text")
        self._show_clock()
        self.show()
        self.edited.emit()

    def _on_tick(self) -> None:
        self._ticks += 1
        self._show_clock()
        if self._ticks % _RETRY_TICKS == 0:
            self._record()

    def _on_saving(self, failure: str) -> None:
        if not failure:
            self._record()

    def _show_clock(self) -> None:
        if self._pending:
            self.clock.setText(f"MAYDAY   {stopwatch(self._session.now() - self._pending.declared)}")

    def _record(self) -> None:
        """Try to save the Mayday, at the time it was declared. A detail that fails stays here, and is tried again."""
        if not self._pending:
            return
        request = self._pending.request
        declared = self._pending.declared
        desk = self._session.desk
        try:
            if self._session.owed:  # unless the person has pressed Enter on the same line first
                _, when = self._session.owed
                desk.do(replace(request, when=when))
                self._session.owed = None
            for name, field in self.fields.items():
                if field.isModified() and field.text().strip():
                    desk.do(Request(COMMANDS["mayday"], {"heard": f"{name} {field.text()}"}))
                    field.setModified(False)
        except StorageFailure:
            return
        except Refusal:
            # Only a time that has come to be wrong could be refused. The Mayday matters more, so it loses its time.
            if self._session.owed:
                self._session.owed = request, ""
            return
        self._end(request)
        self._session.said.emit(f"✓ The Mayday of {self._session.time(declared)} is now on the record.", "good")
        self._session.report_saved()

    def _details(self) -> list[str]:
        return [f"{name}: {field.text()}" for name, field in self.fields.items() if field.text().strip()]

    def _drop(self) -> None:
        """Discard the Mayday, but keep it for Undo, so that a stray click cannot lose it."""
        self._session.discarded = self._as_form()
        self._session.said.emit("The unsaved Mayday was discarded. Undo brings it back, as a form.", "warn")
        self._end(None)

    def _end(self, recorded: Request | None) -> None:
        self._pending = None
        self._session.owed = None
        self.ended.emit(recorded)
        for field in self.fields.values():
            field.clear()
        self.hide()
        self.edited.emit()
