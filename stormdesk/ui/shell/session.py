"""What every part of the window shares: the desk, what is selected, and the one way to act."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from msgspec import Struct
from PySide6.QtCore import QObject, Signal

from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Choice, Outcome, Tone
from stormdesk.commands.declaration import Command, Request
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
from stormdesk.rules.casualty.lookups import hospital_words
from stormdesk.rules.casualty.situation import Situation
from stormdesk.storage.journal.failures import Damaged, Locked
from stormdesk.system import machine
from stormdesk.ui.shell.prefs import change_prefs
from stormdesk.ui.shell.selection import Selection

if TYPE_CHECKING:
    from stormdesk.commands.reading.readings import Reading
    from stormdesk.commands.reading.typed_line import TypedLine

_NEW_FOR = timedelta(minutes=2)
_MANY_CALLS = 200  # past this, building a list again is quicker than moving its rows
_PATIENCE = 1.0  # seconds that the window waits for a locked file
_LITTLE_PATIENCE = 0.1  # and once saving is known to be failing
_RECEIPTS = {Tone.DONE: ("✓", "good"), Tone.WARNING: ("!", "warn"), Tone.TAKEN_BACK: ("←", "warn")}


class Preview(Struct, frozen=True):
    """What a command would do, or why it would be refused."""

    outcome: Outcome | None = None
    refusal: Refusal | None = None
    line: "TypedLine | None" = None  # how it was read, if it was typed

    @property
    def words(self) -> str:
        if self.outcome:
            return f"Enter: {self.outcome.message}"
        return str(self.refusal)

    @property
    def tone(self) -> str:
        if self.outcome and self.outcome.tone is not Tone.WARNING:
            return "accent"
        return "warn"


class Session(QObject):
    """One window's hold on an operation. Panes act through it, and learn of each other only by its signals."""

    changed = Signal(object)  # a Change, or None when anything may have changed
    ticked = Signal()
    selected = Signal(bool)  # a call was selected; true when a person picked it, and so will want to see it
    unit_selected = Signal()
    casualty_selected = Signal()  # another incident, hospital or patient
    detail_wanted = Signal()
    about_to_act = Signal()
    said = Signal(str, str)  # words, and their tone
    saving = Signal(str)  # why a save failed; empty when one succeeds
    saving_restored = Signal()  # saving works again
    not_saved = Signal(object)  # the Request that a person made
    wanted = Signal(str)  # the name of a view that a person's own action calls for
    setup_wanted = Signal(str)  # a tab of the Set-up window
    report_wanted = Signal(str)  # the name of a report whose preview a person has asked for
    page_wanted = Signal(str)  # the id of a call whose dispatch page a person has asked to see
    mayday_wanted = Signal()  # from a window that covers the board's Mayday button
    asked = Signal(object)  # a Request that needs its form
    choices_changed = Signal()

    def __init__(self, desk: Desk, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.desk = desk
        # What is selected.
        self.call_id = ""
        self.selection = Selection(self)  # several calls at once
        self.unit_key = ""
        self.incident_id = ""
        self.hospital_id = ""
        self.patient_id = ""
        self.detail = ""  # "Hospital" or "Patient", whichever was selected last
        self.road_news = ""  # what the last closure or reopening did
        self._arrived: dict[str, datetime] = {}  # when each call that this person did not type came in
        self.acting = False  # true while a person's own command is being carried out
        self.typing = False  # true if that command was a line, and not a button or a form
        self.choices: tuple[Choice, ...] = ()  # the answers to what the last command asked, with the likeliest first
        self.discarded: Request | None = None  # a form just thrown away, which is then what Undo brings back
        self.importing = False  # the import's own desk will be adopted, so its entries need not be folded twice
        self.failure: StorageFailure | None = None  # why saving fails, until it works again
        self._failed_in_reading = False  # if so, the next good read shows that the failure is over
        # A request that could not be saved, and the time that it must keep when it is tried again.
        self.owed: tuple[Request, str] | None = None
        # By a command's name: what a pane has in view, for the arguments that a typed line leaves out.
        self.in_view: dict[str, Callable[[], dict[str, str]]] = {}
        self.duty_in_hand: Callable[[], str] = lambda: ""  # the key of the duty that a pane's card shows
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
            self.incident_id = _latest_incident(situations)
        return situations.get(self.incident_id)

    @property
    def patient(self) -> Patient | None:
        situation = self.situation
        if situation is None:
            return None
        return situation.incident.patients.get(self.patient_id)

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
        self.hospital_id = hospital_id
        self.detail = "Hospital"
        self.detail_wanted.emit()
        self.casualty_selected.emit()

    def select_patient(self, patient_id: str) -> None:
        self.patient_id = patient_id
        self.detail = "Patient"
        self.detail_wanted.emit()
        self.casualty_selected.emit()

    def request(self, name: str, /, **values: str) -> Request:
        """The command, with whatever is selected filled in where it is needed and not given."""
        name, values = self.selection.aim(name, values)
        command = COMMANDS[name]
        if name in self.in_view:
            values = self.in_view[name]() | values
        return Request(command, self._selected_for(command) | values)

    def _selected_for(self, command: Command) -> dict[str, str]:
        """The values that the selection gives to a command's parameters."""
        values = {}
        operator = self.desk.author.operator
        if command.name == "spoc" and not self.op.storm.spoc and operator != machine.login():
            values["name"] = operator
        about_call = command.about(Call)
        if about_call and self.call:
            values[about_call.name] = self.call.number
        if "calls" in command.parameters and self.call:
            values["calls"] = self.call.number
        about_unit = command.about(Unit)
        if about_unit and about_unit.required and self.unit:
            values[about_unit.name] = self.unit.name
        about_incident = command.about(Incident)
        if about_incident and self.situation:
            values[about_incident.name] = self.situation.incident.label
        about_patient = command.about(Patient)
        if about_patient and self.patient:
            values[about_patient.name] = f"#{self.patient.number}"
        about_hospital = command.about(Hospital)
        hospital = self.op.hospitals.get(self.hospital_id)
        if about_hospital and about_hospital.required and hospital:
            values[about_hospital.name] = hospital_words(hospital, self.board)
        return values

    def act(self, name: str, /, **values: str) -> None:
        """Do it now if nothing more is needed; otherwise open its form."""
        request = self.request(name, **values)
        required = [key for key, parameter in request.command.parameters.items() if parameter.required]
        if name == "undo" and self.discarded:
            self.asked.emit(self.discarded)
            self.discarded = None
        elif not all(key in request.values for key in required):
            self.asked.emit(request)
        elif not self.do(request) and self.needs_override(request):
            self.asked.emit(request)  # its form has a field for the reason

    def ask(self, name: str, /, **values: str) -> None:
        """Open a command's form."""
        self.asked.emit(self.request(name, **values))

    def do(self, request: Request | str, picked: "Reading | None" = None) -> Outcome | None:
        """Carry out a command or a line, or the `picked` one of a line's choices, and tell the person what came of it.

        None if it was refused or could not be saved.
        """
        self.about_to_act.emit()
        self.acting = True
        self.typing = isinstance(request, str)
        try:
            outcome = self.attempt(lambda: self._carry_out(request, picked))
        finally:
            self.acting = False
            self.typing = False
        if outcome:
            self._follow(outcome)
        return outcome

    def _follow(self, outcome: Outcome) -> None:
        """Select what a command made or touched."""
        if outcome.operator:
            change_prefs(operator=outcome.operator)
        if outcome.call:
            self.select_call(outcome.call, picked=False)
        first_fact = outcome.drafts[0].fact if outcome.drafts else None
        if isinstance(first_fact, IncidentOpened):
            self.show_incident(first_fact.incident)
        elif isinstance(first_fact, PatientFound):
            self.select_patient(first_fact.patient)

    def _carry_out(self, line: Request | str, picked: "Reading | None") -> Outcome:
        tried: list[Request] = []

        def as_meant(request: Request) -> Request:
            tried.append(request)
            return self._as_meant(request, typed=isinstance(line, str))

        try:
            if isinstance(line, str):
                outcome = self.desk.enter(line, picked, as_meant)
            else:
                outcome = self.desk.do(as_meant(line))
        except StorageFailure:
            for unsaved in picked.requests if picked else self._requests_in(line):
                self.not_saved.emit(unsaved)
            raise
        except Refusal as refusal:
            if not isinstance(line, str):
                raise
            raise Refusal(f"{refusal} {self.desk.keep_refused(line)}".strip()) from refusal
        if self.owed and self.owed[0] in tried:
            self.owed = None
        return outcome

    def _as_meant(self, request: Request, typed: bool = True) -> Request:
        """A typed line means what is in view, unless it says otherwise. One that was not saved keeps its first time."""
        if self.owed and self.owed[0] == request:
            return replace(request, when=self.owed[1])
        if not typed or request.command.name not in self.in_view:
            return request
        return replace(request, values=self.in_view[request.command.name]() | request.values)

    def _requests_in(self, line: Request | str) -> tuple[Request, ...]:
        if isinstance(line, str):
            return self.desk.read(line).requests
        return (line,)

    def request_in(self, line: str) -> Request | None:
        """The request that a line makes, or None unless it makes exactly one."""
        requests = self._requests_in(line)
        return requests[0] if len(requests) == 1 else None

    def attempt(self, write: Callable[[], Outcome]) -> Outcome | None:
        """Run something that writes to the desk, and tell the person what came of it."""
        try:
            outcome = write()
        except StorageFailure as failure:
            self.report_failure(failure)
            cause = str(failure)
            if self._is_our_import(failure):
                cause = "The import is still being saved. Press Enter again when it is done."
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
        if choice is None:
            return
        if not choice.lines:
            self.said.emit(f"✓ {choice.label}", "good")
        for line in choice.lines:
            if not self.do(line):
                request = self.request_in(line)
                if request and self.needs_override(request):
                    self.asked.emit(request)
                return

    def _offer(self, choices: tuple[Choice, ...]) -> None:
        if choices != self.choices:
            self.choices = choices
            self.choices_changed.emit()

    def _is_our_import(self, failure: StorageFailure) -> bool:
        """Whether the file is only locked by this window's own import."""
        return self.importing and isinstance(failure, Locked)

    def report_failure(self, failure: StorageFailure) -> None:
        if self._is_our_import(failure):
            return
        self.failure = failure
        self._failed_in_reading = False
        self.desk.journal.patience = _LITTLE_PATIENCE
        self.saving.emit(str(failure))

    def report_saved(self) -> None:
        was_failing = self.failure is not None
        self.failure = None
        self._failed_in_reading = False
        self.desk.journal.patience = _PATIENCE
        self.saving.emit("")
        if was_failing:
            self.saving_restored.emit()

    def find_repeats(self) -> None:
        """Show possible repeats in the rows, which the first paint goes without."""
        self.board.repeats_can_wait = False
        self.changed.emit(None)

    def prepare_triage(self) -> None:
        self.board.triage.rank("")

    def prepare_places(self) -> None:
        self.board.places.prepare()

    def prepare_radio_talk(self) -> None:
        from stormdesk.commands.reading.interpreting import prepare
        from stormdesk.system.radio_words import shipped_radio_words

        prepare(self.desk.context(), shipped_radio_words)

    def check_file(self) -> None:
        """Examine the whole file now, so that the first Enter does not wait for that."""
        try:
            self.desk.journal.require_sound()
        except StorageFailure as failure:
            self.report_failure(failure)

    def found_damaged(self, damage: Damaged) -> None:
        """Take note of damage that a backup found. The desk must refuse to write too."""
        self.desk.journal.faults.append(damage.fault)
        self.report_failure(damage)

    def preview(self, request: Request | str) -> Preview:
        line = None
        try:
            if isinstance(request, Request):
                return Preview(self.desk.preview(request))
            line = self.desk.read(request)
            return Preview(line.decide(as_meant=self._as_meant), line=line)
        except Refusal as refusal:
            return Preview(refusal=refusal, line=line)

    def needs_override(self, request: Request) -> bool:
        return "override" in request.command.parameters and isinstance(self.preview(request).refusal, Overridable)

    def tick(self) -> None:
        """Once a second: take in other processes' entries, and let the clocks move."""
        try:
            if not self.importing:
                self._catch_up()
        except StorageFailure as failure:
            if str(failure) != str(self.failure):
                no_write_has_failed = self.failure is None or self._failed_in_reading
                self.report_failure(failure)
                self._failed_in_reading = no_write_has_failed
        self.ticked.emit()

    def _catch_up(self) -> None:
        self.desk.catch_up()
        if self.desk.journal.faults:
            self.desk.journal.require_sound()
        if self._failed_in_reading:
            self.report_saved()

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
        station = self.desk.author.station
        own = (entry for entry in change.entries if entry.station == station and entry.via != FEED)
        if self.choices and not all(map(self.desk.op.ledger.reply_behind, own)):
            self._offer(())  # an answer may undo the last action, and that is now a different one
        if len(change.calls) > _MANY_CALLS:
            self.changed.emit(None)
            return
        for entry in change.entries:
            typed_here = self.acting and entry.writer == self.desk.journal.writer
            if isinstance(entry.fact, Taken) and not typed_here:
                self._arrived[entry.fact.call] = self.now()
        self.changed.emit(None if change.policy else change)


def _latest_incident(situations: Mapping[str, Situation]) -> str:
    """The id of the newest incident still running, or else of the newest of all."""
    running = [key for key, situation in situations.items() if not situation.incident.stood_down]
    candidates = running or list(situations)
    return candidates[-1] if candidates else ""
