"""What the ICS forms share: the night's events, their words, and the head and foot of the form."""

from collections.abc import Sequence

from msgspec.structs import replace

from stormdesk.model.calls.facts import CallFact, Corrected, InFeed, Matched, Placed, Stage, Staged, Stated, Taken
from stormdesk.model.entry import IMPORT, Entry
from stormdesk.model.incidents.facts import (
    Announced,
    Assessed,
    Contacted,
    Counted,
    Detailed,
    PatientFact,
    Requested,
    RequestMoved,
)
from stormdesk.model.incidents.resource_facts import PartyAnswered, RequestDetailed
from stormdesk.model.messages.accounts import AccountsSet
from stormdesk.model.messages.facts import reply_words
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import PeopleCounted
from stormdesk.model.phrases import joined
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.region.facts import ListFact, Polled
from stormdesk.model.review.facts import ReviewFact
from stormdesk.model.sources.facts import SourceSet
from stormdesk.model.units.facts import UnitAddressed, UnitEquipped, UnitListed, UnitRated, UnitRemoved
from stormdesk.reports.document import Block, Document, Text, strong
from stormdesk.reports.incidents.pages import NOT_RECORDED
from stormdesk.reports.log_entries import standing_log
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.narration import narrate

_HOUSEKEEPING = (
    SetupFact,
    ListFact,
    ReviewFact,
    SourceSet,
    AccountsSet,
    UnitListed,
    UnitRemoved,
    UnitEquipped,
    UnitAddressed,
    UnitRated,
    InFeed,
    Corrected,
    Stated,
    Matched,
    Placed,
)
_STAGES_THAT_DESCRIBE_THE_CALL = (Stage.DISPATCHED, Stage.LISTED)

# An entry of the first sort is only bookkeeping when the same command wrote one of the second.
_FOLLOWS_FROM = (
    (Contacted, (Polled,)),
    (RequestMoved, (PartyAnswered, Requested)),
    (RequestDetailed, (PartyAnswered, Requested, RequestMoved)),
    ((Assessed, Counted), (PatientFact, PeopleCounted)),
    (Announced, (Assessed, Counted, Detailed, PeopleCounted)),
)


def events(op: Operation) -> list[Entry]:
    """The entries that record something happening at a known time."""
    return [entry for entry in standing_log(op) if _is_event(entry)]


def _is_event(entry: Entry) -> bool:
    # Where an imported file gave no time, the entry is dated when the file was read, and not when the thing happened.
    has_no_time = entry.via == IMPORT and entry.at == entry.recorded
    return not has_no_time and not isinstance(entry.fact, _HOUSEKEEPING)


def written_with(entry: Entry, op: Operation) -> list[Entry]:
    """The entries of the command that wrote this one. An import's are not given, as they have no more in common."""
    if entry.via:
        return []
    return op.ledger.action(entry.action_id)


def only_follows(entry: Entry, op: Operation) -> bool:
    """Whether the entry was worked out from another, and records nothing that was itself said or done."""
    fact = entry.fact
    if isinstance(fact, PeopleCounted) and not fact.rescued:
        others = (other.fact for other in written_with(entry, op))
        return any(isinstance(other, PeopleCounted) and other.rescued for other in others)
    for sorts, causes in _FOLLOWS_FROM:
        if isinstance(fact, sorts):
            return any(isinstance(other.fact, causes) for other in written_with(entry, op))
    return False


def event_words(entry: Entry, op: Operation) -> str:
    """The entry's words, with its call's nature and address as they were later corrected."""
    fact = entry.fact
    call = op.call(fact.call) if isinstance(fact, CallFact) else None
    if call and isinstance(fact, Taken):
        corrected = replace(fact, nature=call.nature, address=call.address)
        return narrate(replace(entry, fact=corrected), op)
    if call and isinstance(fact, Staged) and fact.stage in _STAGES_THAT_DESCRIBE_THE_CALL:
        return f"{narrate(entry, op)} ({call.summary})"
    return narrate(entry, op)


def entered_by(entry: Entry, op: Operation) -> str:
    """Who the entry came from. One that was taken from a reply came from its sender, whoever was at the desk."""
    reply = op.ledger.reply_behind(entry)
    if reply:
        return f"{reply.name or reply.address}, by {reply_words(reply.channel, op.setup.drill)}"
    return "CAD" if entry.via else entry.operator


def incident_and_period(sheet: Sheet, night: Sequence[Entry]) -> list[Block]:
    """The boxes at the top of either log."""
    period = NOT_RECORDED
    if night:
        period = f"{sheet.time(night[0].at, None)} to {sheet.time(night[-1].at, None)}"
    return sheet.figures("incident", {"incident": [strong(sheet.op.setup.name)], "period": [Text(period)]})


def filled_form(sheet: Sheet, form: str, blocks: list[Block], night: Sequence[Entry]) -> Document:
    footer = joined(f"Laid out after {form}", f"Printed {sheet.time(sheet.now, None)}")
    return sheet.document(blocks, (sheet.op.setup.name, _days(sheet, night)), footer)


def _days(sheet: Sheet, night: Sequence[Entry]) -> str:
    if not night:
        return ""
    first = sheet.day(night[0].at)
    last = sheet.day(night[-1].at)
    if first == last:
        return first
    return f"{first} to {last}"


def blank_form(sheet: Sheet, form: str) -> Document:
    blocks: list[Block] = []
    for name in sheet.layout.sections:
        blocks += sheet.section(name, {}, [])
    return sheet.document(blocks, ("", ""), f"Laid out after {form} · Use 24-hour times, with the date")
