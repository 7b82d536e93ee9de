"""What a fact may look up while it words itself for the log."""

from collections.abc import Callable
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import OPEN
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import IncidentOpened, PatientFound, Requested
from stormdesk.model.journal_facts import Typed
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.times import clock_text

NOT_IN_FILE = "an entry that is not in this file"


class LogContext(Struct, frozen=True):
    """The entry that is being worded, and its operation. A number is found even if what it numbered was undone."""

    entry: Entry
    op: Operation
    timer_title: Callable[[str], str]  # the duties declare these, and the model cannot import them

    def call(self, call_id: str) -> str:
        """Such as "Call 12"."""
        return f"Call {self.op.number_of(call_id)}"

    def stayed_open(self, call_id: str) -> bool:
        """Whether the call was open from the time of this entry until it had been recorded."""
        call = self.op.call(call_id)
        if call is None or all(entry.id != self.entry.id for entry in self.op.entries_of(call.id)):
            return False
        before = [phase for phase in call.phases if phase.at < self.entry.at]
        recorded = max(self.entry.at, self.entry.recorded)
        during = [phase for phase in call.phases if self.entry.at <= phase.at <= recorded]
        return all(phase.status in OPEN for phase in (*before[-1:], *during))

    def incident(self, incident_id: str) -> str:
        """Such as "MCI 1"."""
        number = self._number(incident_id, IncidentOpened, "incident", incident_id)
        return f"MCI {number}"

    def patient(self, incident_id: str, patient_id: str) -> str:
        """Such as "MCI 1: patient #4"."""
        number = self._number(incident_id, PatientFound, "patient", patient_id)
        return f"{self.incident(incident_id)}: patient #{number}"

    def request(self, incident_id: str, request_id: str) -> str:
        """Such as "MCI 1: request R2"."""
        number = self._number(incident_id, Requested, "request", request_id)
        return f"{self.incident(incident_id)}: request R{number}"

    def time(self, moment: datetime) -> str:
        """A time, with its date if that is not the entry's."""
        return clock_text(moment, self.op.zone, self.entry.at)

    def targets(self) -> list[Entry]:
        """The entries that this one corrects. Only earlier ones count, so corrections of each other cannot loop."""
        return [target for target in self.op.ledger.targets(self.entry) if target.clock < self.entry.clock]

    def words_of(self, other: Entry) -> str:
        return other.fact.log_words(replace(self, entry=other))

    def words_of_action(self, entries: list[Entry]) -> str:
        """One line for all the entries that a command or an import wrote."""
        if not entries:
            return NOT_IN_FILE
        first = entries[0]
        if first.via and len(entries) > 1:
            return f"the import of {counted(len(entries), 'change')}"
        line = entries[-1].fact
        if isinstance(line, Typed) and len(entries) > 2:  # the first entry may be only one of several things done
            return f'the line "{line.text}"'
        alike = sum(_are_alike(entry, first) for entry in entries)
        if alike > 1:
            return f"{alike} like this: {self.words_of(first)}"
        return self.words_of(first)

    def _number(
        self, incident_id: str, opening: type[IncidentOpened | PatientFound | Requested], id_field: str, wanted_id: str
    ) -> str:
        """The number given by the entry that opened an incident, a patient or a request."""
        ledger = self.op.ledger
        for entry in ledger.written_about(("incident", incident_id)):
            if isinstance(entry.fact, opening) and getattr(entry.fact, id_field) == wanted_id:
                fact = ledger.renumbered(entry).fact
                assert isinstance(fact, opening)
                return str(fact.number)
        return "?"


def _are_alike(entry: Entry, other: Entry) -> bool:
    """Whether they are of one kind, of one kind of mark if they are marks, and made for the same reason."""
    if type(entry.fact) is not type(other.fact):
        return False
    return all(getattr(entry.fact, name, "") == getattr(other.fact, name, "") for name in ("what", "why"))
