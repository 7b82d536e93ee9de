"""The log: which entries it lists, in what order, and how each reads. Undone entries stay, struck through."""

from collections.abc import Callable

from msgspec import Struct

from stormdesk.model.calls.facts import CallFact, Corrected, Staged, Taken
from stormdesk.model.district.facts import PostureFact, StormFact
from stormdesk.model.entry import FEED, Entry
from stormdesk.model.journal_facts import ClockShifted, LineFact, Logged, Retimed, Typed, Undone
from stormdesk.model.marks.facts import MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.times import clock_text
from stormdesk.model.units.facts import UnitFact
from stormdesk.model.weather.facts import WeatherFact
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.rules.narration import narrate
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Span
from stormdesk.views.rows import Cell, ListColumn, ListRow, has_words

EVERYTHING = "All entries"
ONE_CALL = "The selected call"
LOG_FILTERS: dict[str, Callable[[Entry], bool]] = {
    EVERYTHING: lambda entry: True,
    ONE_CALL: lambda entry: True,  # LogFilter knows which call that is
    "Typed by a person": lambda entry: not entry.via,
    "Imported, or from CAD": lambda entry: bool(entry.via),
    "Calls and notes": lambda entry: isinstance(entry.fact, CallFact) and not isinstance(entry.fact, Staged),
    "Units": lambda entry: isinstance(entry.fact, UnitFact | Staged),
    "Storm status, remarks": lambda entry: isinstance(entry.fact, StormFact | Logged | PostureFact | WeatherFact),
    "Radio talk as typed": lambda entry: isinstance(entry.fact, LineFact),
    "Maydays": lambda entry: isinstance(entry.fact, MaydayMarked),
    "Corrections": lambda entry: isinstance(entry.fact, Undone | Retimed | ClockShifted | Corrected),
}
COLUMNS = (ListColumn("Happened", ems=7.8), ListColumn("Entry", share=4), ListColumn("Entered by", share=1.2))


class LogFilter(Struct, frozen=True):
    """The words searched for, the name of one of the `LOG_FILTERS`, and the id of the selected call."""

    search: str = ""
    kind: str = EVERYTHING
    call: str = ""

    def sort_key(self, entry: Entry, op: Operation) -> SortKey | None:
        """Newest first. None for an entry that is not listed."""
        corrected = op.ledger.corrected(entry)
        if not (has_happened(corrected, op) and self._passes(entry, op)):
            return None
        return -corrected.at.timestamp(), -entry.clock, entry.id

    def _passes(self, entry: Entry, op: Operation) -> bool:
        if not LOG_FILTERS[self.kind](entry):
            return False
        if self.kind == ONE_CALL and not _is_about(entry, self.call, op):
            return False
        return not self.search or has_words(f"{narrate(entry, op)} {entry.operator} {entry.station}", self.search)


def has_happened(corrected: Entry, op: Operation) -> bool:
    """False only in a replay, for an entry later than the moment shown."""
    return op.until is None or corrected.at <= op.until


def moves_every_entry(entries: list[Entry]) -> bool:
    """Whether these new entries may change the time of any other, so that the log must be sorted again."""
    return any(isinstance(entry.fact, ClockShifted) for entry in entries)


def with_targets(entries: list[Entry], op: Operation) -> list[Entry]:
    """These entries, with the earlier ones that they undo or retime, and so on back."""
    found = []
    while entries:
        found += entries
        targets = []
        for entry in entries:
            targets += [target for target in op.ledger.targets(entry) if target.clock < entry.clock]
        entries = targets
    return found


def log_count(shown: int, op: Operation) -> Span:
    total = len(op.ledger.entries)
    if shown == total:
        return Span(f"{total:,} entries", "dim")
    return Span(f"{shown:,} of {total:,} shown", "warn")


def log_row(corrected: Entry, at: BoardAt) -> ListRow:
    op = at.op
    # Seconds give way to the year, where one is needed.
    when = clock_text(corrected.at, op.zone, at.now, seconds=corrected.at.year == at.now.year)
    words = narrate(corrected, op)
    stands_out = isinstance(corrected.fact, Taken | StormFact | MaydayMarked)
    undone = op.ledger.undone_by(corrected) is not None
    if undone:
        what = Cell(words, "dim", bold=stands_out, tag="UNDONE")
    else:
        what = Cell(words, bold=stands_out)
    return ListRow((Cell(when, "dim"), what, Cell(_entered_by(corrected, at), "dim")), struck=undone)


def entry_details(corrected: Entry, at: BoardAt) -> str:
    """The whole of an entry's words, and under them how it came to be in the log."""
    op = at.op
    recorded = clock_text(corrected.recorded, op.zone, seconds=True)
    origin = [f"Entered {recorded} by {corrected.operator} on {corrected.station}", corrected.via]
    undo = op.ledger.undone_by(corrected)
    if undo:
        origin.append(f"undone {at.time(undo.at)} by {undo.operator}")
    origin.append(f"entry {corrected.id}")
    return f"{narrate(corrected, op)}\n{joined(*origin)}"


def can_be_retimed(entry: Entry) -> bool:
    return bool(entry.fact.subjects())


def call_of(entry: Entry) -> str:
    """The id of the call to select when the entry is picked. Empty if there is none."""
    if isinstance(entry.fact, CallFact):
        return entry.fact.call
    return ""


def _entered_by(entry: Entry, at: BoardAt) -> str:
    reply = at.op.ledger.reply_behind(entry)
    if reply:
        return joined(reply.name, "reply")
    if entry.via == FEED and isinstance(entry.fact, WeatherFact):
        return "Weather feed"
    if entry.via == FEED:
        return "CAD feed"
    if entry.via:
        return joined(entry.operator, entry.via)
    if entry.at != entry.recorded:
        return joined(entry.operator, f"at {at.time(entry.recorded)}")
    return joined(entry.operator, entry.station)


def _is_about(entry: Entry, call_id: str, op: Operation) -> bool:
    """Whether the entry is about this call, or undoes, retimes or is the typed line of one that is."""
    entries = [entry]
    if isinstance(entry.fact, Undone | Retimed):
        entries += op.ledger.targets(entry)
    elif isinstance(entry.fact, Typed):
        entries += op.ledger.action(entry.action_id)
    wanted = op.canonical(call_id)
    for candidate in entries:
        for kind, subject_id in candidate.fact.subjects():
            if kind == "call" and op.canonical(subject_id) == wanted:
                return True
    return False
