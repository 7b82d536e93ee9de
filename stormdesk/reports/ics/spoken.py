"""The communications log's words for what was said by radio or telephone."""

from stormdesk.model.calls.facts import CallFact, Closed, Noted, Paged, Stage, Staged
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import Contacted, ContactResult, Requested, RequestMoved
from stormdesk.model.incidents.resource_facts import PartyAnswered, RequestDetailed
from stormdesk.model.journal_facts import Typed
from stormdesk.model.marks.facts import Marked, MarkKind, MaydayMarked
from stormdesk.model.phrases import BETWEEN_PARTS, joined
from stormdesk.reports.document import Text, quiet
from stormdesk.reports.ics.events import event_words, written_with
from stormdesk.reports.ics.loads import load_words
from stormdesk.reports.ics.repeats import Repeats, quoted
from stormdesk.reports.ics.scripts import scripts_read
from stormdesk.reports.sheet import Sheet


class Speech:
    """Words the spoken messages of one log."""

    def __init__(self, sheet: Sheet, repeats: Repeats) -> None:
        self._sheet = sheet
        self._op = sheet.op
        self._repeats = repeats
        self._scripts = scripts_read(sheet.board)
        self._lines_given: set[str] = set()  # the actions whose typed line has been printed

    def words(self, entry: Entry) -> list[Text]:
        return [*self._said(entry), *self._as_typed(entry)]

    def of_a_load(self, entries: list[Entry]) -> list[Text]:
        return [Text(load_words(entries, self._op)), *self._as_typed(entries[0])]

    def _said(self, entry: Entry) -> list[Text]:
        fact = entry.fact
        if isinstance(fact, Contacted):
            return self._telephone_call(entry, fact)
        if isinstance(fact, PartyAnswered) and fact.text:
            return [Text(joined(self._under(fact.incident, "answered"), fact.gist)), quoted(fact.text)]
        if isinstance(fact, Paged):
            return [Text(event_words(entry, self._op)), quoted(fact.text)]
        if isinstance(fact, Marked) and fact.what == MarkKind.DONE:
            return self._script_read(fact)
        words = event_words(entry, self._op)
        if entry.via:
            words += " (CAD's record)"
        return [Text(words), *self._terms(entry), *self._outcome(entry)]

    def _telephone_call(self, entry: Entry, call: Contacted) -> list[Text]:
        if call.result is not ContactResult.REACHED:
            return [Text(joined(self._under(call.incident, "tried, and not reached"), call.note))]
        heading = joined(self._under(call.incident, "reached"), call.note)
        script = self._scripts.get(entry.id)
        if not script:
            return [Text(heading)]
        name = f"the script for {call.name} at {self._sheet.time(entry.at, entry.at)}"
        return [Text(joined(heading, "script:")), *self._repeats.told(script, (call.incident, call.notice), name)]

    def _script_read(self, mark: Marked) -> list[Text]:
        heading = "Read out:"
        if isinstance(mark, CallFact):
            heading = f"Call {self._op.number_of(mark.call)}, read out:"
        elif isinstance(mark, MaydayMarked):
            heading = "MAYDAY, read out:"
        return [Text(heading), quoted(mark.text)]

    def _terms(self, entry: Entry) -> list[Text]:
        """The quantity, priority and ETA that were given along with a request or its new status."""
        if not isinstance(entry.fact, Requested | RequestMoved):
            return []
        details = [other for other in written_with(entry, self._op) if isinstance(other.fact, RequestDetailed)]
        return [Text(event_words(other, self._op).partition(BETWEEN_PARTS)[2]) for other in details]

    def _outcome(self, entry: Entry) -> list[Text]:
        """What a unit said of its call as it cleared."""
        fact = entry.fact
        if not isinstance(fact, Staged) or fact.stage is not Stage.CLEARED:
            return []
        others = (other.fact for other in written_with(entry, self._op))
        told = (other for other in others if isinstance(other, Closed | Noted) and other.call == fact.call)
        words = (other.outcome if isinstance(other, Closed) else other.text for other in told)
        return [quoted(each) for each in dict.fromkeys(words) if each]

    def _as_typed(self, entry: Entry) -> list[Text]:
        """The radio talk that an action was read from, once for the action."""
        if entry.action_id in self._lines_given:
            return []
        self._lines_given.add(entry.action_id)
        lines = (other.fact.text for other in written_with(entry, self._op) if isinstance(other.fact, Typed))
        return [quiet(f"As typed: {line}") for line in lines if line]

    def _under(self, incident_id: str, words: str) -> str:
        incident = self._op.incidents.get(incident_id)
        return f"{incident.label}: {words}" if incident else words.capitalize()
