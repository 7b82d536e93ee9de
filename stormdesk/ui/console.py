"""What every part of the window shares: the desk, what is selected, and the one way to act."""

from collections.abc import Callable
from datetime import datetime, timedelta

from PySide6.QtCore import QObject, Signal

from stormdesk.board import Board
from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Outcome
from stormdesk.commands.declaration import Request
from stormdesk.desk import Desk
from stormdesk.model.call import Call
from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.model.facts import Taken
from stormdesk.model.operation import Change, Operation
from stormdesk.model.times import clock_text
from stormdesk.model.unit import Unit

_NEW_FOR = timedelta(minutes=2)
_MANY_CALLS = 200  # past this, building a list again is quicker than moving its rows


class Console(QObject):
    changed = Signal(object)  # a Change, or None when anything may have changed
    ticked = Signal()
    selected = Signal(bool)  # true when a person picked the call, who will want to see it
    unit_selected = Signal()
    said = Signal(str, str)  # words, and their tone
    saving = Signal(str)  # why a save failed; empty when one succeeds
    asked = Signal(object)  # a Request that needs its form

    def __init__(self, desk: Desk, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.desk = desk
        self.call_id = self.unit_key = ""
        self._arrived: dict[str, datetime] = {}
        self._own_call = False
        self.importing = False  # the import's own desk will be adopted, so its entries need not be folded twice
        desk.listeners.append(self._on_change)

    @property
    def op(self) -> Operation:
        return self.desk.op

    @property
    def board(self) -> Board:
        return self.desk.board

    @property
    def call(self) -> Call | None:
        return self.op.call(self.call_id)

    @property
    def unit(self) -> Unit | None:
        return self.op.units.get(self.unit_key)

    def now(self) -> datetime:
        return self.desk.clock()

    def time(self, moment: datetime) -> str:
        return clock_text(moment, self.op.zone, self.now())

    def is_new(self, call: Call) -> bool:
        return call.id in self._arrived and self.now() - self._arrived[call.id] < _NEW_FOR

    def select_call(self, call_id: str, picked: bool = True) -> None:
        self.call_id = call_id
        if picked:
            self._arrived.pop(call_id, None)
        self.selected.emit(picked)

    def select_unit(self, key: str) -> None:
        self.unit_key = key
        self.unit_selected.emit()

    def request(self, name: str, /, **values: str) -> Request:
        """The command, with the selected call and unit filled in where it takes them and they are not given."""
        command = COMMANDS[name]
        if (about_call := command.about(Call)) and self.call:
            values.setdefault(about_call.name, self.call.number)
        if (about_unit := command.about(Unit)) and self.unit:
            values.setdefault(about_unit.name, self.unit.name)
        return Request(command, values)

    def act(self, name: str, /, **values: str) -> None:
        """Do it now if nothing more is needed; otherwise open its form."""
        request = self.request(name, **values)
        if all(key in request.values for key, each in request.command.parameters.items() if each.required):
            self.do(request)
        else:
            self.asked.emit(request)

    def ask(self, name: str, /, **values: str) -> None:
        self.asked.emit(self.request(name, **values))

    def do(self, request: Request | str) -> Outcome | None:
        """None when it was refused or could not be saved. Either way the person is told."""
        self._own_call = True
        try:
            outcome = self.attempt(lambda: self.desk.do(request))
        finally:
            self._own_call = False
        if outcome and outcome.call:
            self.select_call(outcome.call, picked=False)
        return outcome

    def attempt(self, write: Callable[[], Outcome]) -> Outcome | None:
        try:
            outcome = write()
        except StorageFailure as failure:
            self.saving.emit(str(failure))
            self.said.emit(f"NOT SAVED. {failure}", "danger")
        except Refusal as refusal:
            self.said.emit(f"Not done: {refusal}", "warn")
        else:
            self.saving.emit("")
            self.said.emit(f"✓ {outcome.message}", "good")
            return outcome
        return None

    def preview(self, request: Request | str) -> tuple[str, bool]:
        """What it would do, and whether it can be done."""
        try:
            return self.desk.preview(request).message, True
        except Refusal as refusal:
            return str(refusal), False

    def tick(self) -> None:
        """Once a second: take in other processes' entries, and let the clocks move."""
        try:
            if not self.importing:
                self.desk.catch_up()
        except StorageFailure as failure:
            self.saving.emit(str(failure))
        self.ticked.emit()

    def adopt(self, desk: Desk) -> None:
        """Carry on with a background job's desk, which has already folded all that the job wrote."""
        self.desk.close()
        self.desk = desk
        desk.catch_up()
        desk.listeners.append(self._on_change)
        self.changed.emit(None)

    def _on_change(self, change: Change) -> None:
        many = len(change.calls) > _MANY_CALLS
        if not many:
            taken = (e for e in change.entries if isinstance(e.fact, Taken))
            others = (e.fact for e in taken if not (self._own_call and e.writer == self.desk.journal.writer))
            self._arrived |= {fact.call: self.now() for fact in others if isinstance(fact, Taken)}
        self.changed.emit(None if many or change.policy else change)
