"""What every part of the window shares: the desk, what is selected, and the one way to act."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Choice, Outcome, Tone
from stormdesk.commands.declaration import Request
from stormdesk.commands.incidents.lookups import hospital_words
from stormdesk.commands.reading.grammar import parse
from stormdesk.desk import Desk
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Taken
from stormdesk.model.entry import FEED
from stormdesk.model.errors import Overridable, Refusal, StorageFailure
from stormdesk.model.incidents.facts import IncidentOpened, PatientFound
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.operation import Change, Operation
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.times import clock_text
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.situation import Situation
from stormdesk.storage.journal.failures import Damaged, Locked
from stormdesk.system import machine
from stormdesk.ui.shell.prefs import change_prefs

_NEW_FOR = timedelta(minutes=2)
_MANY_CALLS = 200  # past this, building a list again is quicker than moving its rows
# Seconds that the window waits for a locked file; and once it is known to be locked.
_PATIENCE, _LITTLE_PATIENCE = 1.0, 0.1
_RECEIPTS = {Tone.DONE: ("✓", "good"), Tone.WARNING: ("!", "warn"), Tone.TAKEN_BACK: ("←", "warn")}


class Preview(NamedTuple):
    """What a command would do, or why it would be refused."""

    outcome: Outcome | None = None
    refusal: Refusal | None = None

    @property
    def words(self) -> str:
        return f"Enter: {self.outcome.message}" if self.outcome else str(self.refusal)

    @property
    def tone(self) -> str:
        return "accent" if self.outcome and self.outcome.tone is not Tone.WARNING else "warn"


class Session(QObject):
    changed = Signal(object)  # a Change, or None when anything may have changed
    ticked = Signal()
    selected = Signal(bool)  # true when a person picked the call, who will want to see it
    unit_selected = Signal()
    casualty_selected = Signal()  # another incident, hospital or patient
    detail_wanted = Signal()
    said = Signal(str, str)  # words, and their tone
    saving = Signal(str)  # why a save failed; empty when one succeeds
    mended = Signal()  # saving works again
    not_saved = Signal(object)  # the Request that a person made
    wanted = Signal(str)  # the name of a view that a person's own action calls for
    setup_wanted = Signal(str)  # a tab of the Set-up window
    mayday_wanted = Signal()  # by a window that covers the board's button
    asked = Signal(object)  # a Request that needs its form
    choices_changed = Signal()

    def __init__(self, desk: Desk, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.desk = desk
        self.call_id = self.unit_key = self.incident_id = self.hospital_id = self.patient_id = ""
        self.detail = ""  # which of the hospital and the patient was selected last
        self.road_news = ""  # what the last closure or reopening did
        self._arrived: dict[str, datetime] = {}
        self.acting = False  # while a person's own command is being carried out
        self.typing = False  # and that command was a line, not a button or a form
        self.choices: tuple[Choice, ...] = ()  # the answers to what the last command asked, with the likeliest first
        self.discarded: Request | None = None  # a form just thrown away, which is then what Undo brings back
        self.importing = False  # the import's own desk will be adopted, so its entries need not be folded twice
        self.failure: StorageFailure | None = None  # why saving fails, until it works again
        self.owed: tuple[Request, str] | None = None  # one that failed and must keep its time, until it is saved
        # By a command's name: what a pane has in view, for the arguments that a typed line leaves out.
        self.in_view: dict[str, Callable[[], dict[str, str]]] = {}
        self.duty_in_hand: Callable[[], str] = str  # the key of the duty that a pane's card shows
        self._unreadable = False  # the failure was met in reading, so reading will show that it is over
        desk.journal.patience = _PATIENCE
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

    @property
    def situation(self) -> Situation | None:
        """The incident in view. It stays in view when another arrives."""
        situations = self.board.casualties.situations
        if self.incident_id not in situations:
            running = [key for key, each in situations.items() if not each.incident.stood_down]
            self.incident_id = "".join((running or list(situations))[-1:])
        return situations.get(self.incident_id)

    @property
    def patient(self) -> Patient | None:
        return situation.incident.patients.get(self.patient_id) if (situation := self.situation) else None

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

    def select_incident(self, incident_id: str) -> None:
        self.incident_id = incident_id
        self.casualty_selected.emit()

    def show_incident(self, incident_id: str) -> None:
        self.select_incident(incident_id)
        self.wanted.emit("Casualties")

    def select_hospital(self, hospital_id: str) -> None:
        self.hospital_id, self.detail = hospital_id, "Hospital"
        self.detail_wanted.emit()
        self.casualty_selected.emit()

    def select_patient(self, patient_id: str) -> None:
        self.patient_id, self.detail = patient_id, "Patient"
        self.detail_wanted.emit()
        self.casualty_selected.emit()

    def request(self, name: str, /, **values: str) -> Request:
        """The command, with whatever is selected filled in where it is needed and not given."""
        command = COMMANDS[name]
        if name in self.in_view:
            values = self.in_view[name]() | values
        if name == "spoc" and not self.op.storm.spoc and self.desk.author.operator != machine.login():
            values.setdefault("name", self.desk.author.operator)
        if (about_call := command.about(Call)) and self.call:
            values.setdefault(about_call.name, self.call.number)
        if (about_unit := command.about(Unit)) and about_unit.required and self.unit:
            values.setdefault(about_unit.name, self.unit.name)
        if "calls" in command.parameters and self.call:
            values.setdefault("calls", self.call.number)
        if (about_incident := command.about(Incident)) and self.situation:
            values.setdefault(about_incident.name, self.situation.incident.label)
        if (about_patient := command.about(Patient)) and self.patient:
            values.setdefault(about_patient.name, f"#{self.patient.number}")
        if (
            (about := command.about(Hospital))
            and about.required
            and (hospital := self.op.hospitals.get(self.hospital_id))
        ):
            values.setdefault(about.name, hospital_words(hospital, self.board))
        return Request(command, values)

    def act(self, name: str, /, **values: str) -> None:
        """Do it now if nothing more is needed; otherwise open its form."""
        request = self.request(name, **values)
        if name == "undo" and self.discarded:
            self.asked.emit(self.discarded)
            self.discarded = None
        elif all(key in request.values for key, each in request.command.parameters.items() if each.required):
            if not self.do(request) and self.needs_override(request):
                self.asked.emit(request)
        else:
            self.asked.emit(request)

    def ask(self, name: str, /, **values: str) -> None:
        self.asked.emit(self.request(name, **values))

    def do(self, request: Request | str) -> Outcome | None:
        """None when it was refused or could not be saved. Either way the person is told."""
        self.acting, self.typing = True, isinstance(request, str)
        try:
            outcome = self.attempt(lambda: self._carry_out(request))
        finally:
            self.acting = self.typing = False
        if outcome and outcome.operator:
            change_prefs(operator=outcome.operator)
        if outcome and outcome.call:
            self.select_call(outcome.call, picked=False)
        for fact, _ in outcome.drafts[:1] if outcome else ():
            if isinstance(fact, IncidentOpened):
                self.show_incident(fact.incident)
            elif isinstance(fact, PatientFound):
                self.select_patient(fact.patient)
        return outcome

    def _carry_out(self, request: Request | str) -> Outcome:
        owed = self.owed if self.owed and self.owed[0] == self.request_in(request) else None
        try:
            outcome = self.desk.do(replace(owed[0], when=owed[1]) if owed else self._as_meant(request))
        except StorageFailure:
            if wanted := self.request_in(request):
                self.not_saved.emit(wanted)
            raise
        if owed:
            self.owed = None
        return outcome

    def _as_meant(self, line: Request | str) -> Request:
        """A typed line means what is in view, unless it says otherwise."""
        if not isinstance(line, str):
            return line
        request = parse(line, self.op)
        if request.command.name not in self.in_view:
            return request
        return replace(request, values=self.in_view[request.command.name]() | request.values)

    def request_in(self, line: Request | str) -> Request | None:
        with suppress(Refusal):
            return parse(line, self.op) if isinstance(line, str) else line
        return None

    def attempt(self, write: Callable[[], Outcome]) -> Outcome | None:
        try:
            outcome = write()
        except StorageFailure as failure:
            self.report_failure(failure)
            busy = self.importing and isinstance(failure, Locked)
            cause = "The import is still being saved. Press Enter again when it is done." if busy else failure
            self.said.emit(f"NOT SAVED. {cause}", "danger")
        except Refusal as refusal:
            self.said.emit(f"Not done: {refusal}", "warn")
        else:
            self.report_saved()
            self.discarded = None
            sign, tone = _RECEIPTS[outcome.tone]
            self.said.emit(f"{sign} {outcome.message}", tone)
            self._offer(outcome.choices)
            return outcome
        return None

    def choose(self, choice: Choice | None) -> None:
        """Answer what the last command asked, or with None leave it as it is."""
        self._offer(())
        if choice and not choice.lines:
            self.said.emit(f"✓ {choice.label}", "good")
        for line in choice.lines if choice else ():
            if not self.do(line):
                request = self.request_in(line)
                if request and self.needs_override(request):
                    self.asked.emit(request)
                return

    def _offer(self, choices: tuple[Choice, ...]) -> None:
        if choices != self.choices:
            self.choices = choices
            self.choices_changed.emit()

    def report_failure(self, failure: StorageFailure) -> None:
        if isinstance(failure, Locked) and self.importing:  # by this window's own import
            return
        self.failure, self._unreadable = failure, False
        self.desk.journal.patience = _LITTLE_PATIENCE
        self.saving.emit(str(failure))

    def report_saved(self) -> None:
        failed, self.failure, self._unreadable = self.failure, None, False
        self.desk.journal.patience = _PATIENCE
        self.saving.emit("")
        if failed:
            self.mended.emit()

    def check_file(self) -> None:
        """Now, so that it is not the first Enter that waits for the whole file to be examined."""
        try:
            self.desk.journal.require_sound()
        except StorageFailure as failure:
            self.report_failure(failure)

    def found_damaged(self, damage: Damaged) -> None:
        """By something other than the desk, which must now refuse to write too."""
        self.desk.journal.faults.append(damage.fault)
        self.report_failure(damage)

    def preview(self, request: Request | str) -> Preview:
        try:
            return Preview(outcome=self.desk.preview(self._as_meant(request)))
        except Refusal as refusal:
            return Preview(refusal=refusal)

    def needs_override(self, request: Request) -> bool:
        return "override" in request.command.parameters and isinstance(self.preview(request).refusal, Overridable)

    def tick(self) -> None:
        """Once a second: take in other processes' entries, and let the clocks move."""
        try:
            if not self.importing:
                self.desk.catch_up()
                if self.desk.journal.faults:
                    self.desk.journal.require_sound()
                if self._unreadable:
                    self.report_saved()
        except StorageFailure as failure:
            if str(failure) != str(self.failure):
                was_well = self.failure is None or self._unreadable
                self.report_failure(failure)
                self._unreadable = was_well
        self.ticked.emit()

    def adopt(self, desk: Desk) -> None:
        """Carry on with a background job's desk, which has already folded all that the job wrote."""
        self.desk.close()
        desk.board.router.defer = self.board.router.defer
        self.desk = desk
        desk.journal.patience = _PATIENCE
        desk.catch_up()
        desk.listeners.append(self._on_change)
        self._offer(())
        self.changed.emit(None)

    def _on_change(self, change: Change) -> None:
        if self.choices and any(e.station == self.desk.author.station and e.via != FEED for e in change.entries):
            self._offer(())  # an answer may undo the last action, which is now another
        many = len(change.calls) > _MANY_CALLS
        if not many:
            taken = (e for e in change.entries if isinstance(e.fact, Taken))
            others = (e.fact for e in taken if not (self.acting and e.writer == self.desk.journal.writer))
            self._arrived |= {fact.call: self.now() for fact in others if isinstance(fact, Taken)}
        self.changed.emit(None if many or change.policy else change)
