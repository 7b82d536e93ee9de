"""Storm status on paper: who holds its posts, and how it began, changed hands and ended."""

from datetime import datetime

from stormdesk.model.calls.call import OPEN, Call
from stormdesk.model.calls.fold import fold_call
from stormdesk.model.district.facts import (
    POSTURE,
    CompaniesNormal,
    DispatchResumed,
    FallbackSet,
    PostFilled,
    StormDeclared,
)
from stormdesk.model.district.storm_status import StormStatus
from stormdesk.model.entry import Entry, story_order
from stormdesk.model.journal_facts import REMARKS
from stormdesk.model.marks.facts import DistrictMarked, MarkKind, MaydayMarked
from stormdesk.model.narration import narrate
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet

_RECORDED = (MarkKind.STANDBY, MarkKind.RECALL, MarkKind.DECLARED, MarkKind.ENDED)


def posts(sheet: Sheet, day: datetime) -> list[Block]:
    def given(words: str, otherwise: str) -> Cell:
        return [strong(words) if words else quiet(otherwise)]

    fields: Fields[StormStatus] = {
        "declared": lambda storm: given(sheet.time(storm.declared, day), "Not declared"),
        "spoc": lambda storm: given(storm.spoc, "Not named"),
        "aide": lambda storm: given(storm.aide, "None"),
        "channel": lambda storm: given(storm.channel, "Not set"),
        "resumed": lambda storm: given(sheet.time(storm.resumed, day), "Not yet" if storm.in_force else "–"),
        "normal": lambda storm: given(sheet.time(storm.normal, day), "Not yet" if storm.in_force else "–"),
    }
    return sheet.section("posts", fields, [sheet.op.storm])


def remarks(op: Operation) -> list[Entry]:
    return story_order(op.about(REMARKS))


def emergencies(op: Operation) -> list[Entry]:
    """Each change of Fallback, standby and recall, and each Mayday's beginning and end."""
    entries = [*op.about(POSTURE), *(entry for each in op.maydays for entry in op.about(("mayday", each)))]
    return [
        entry
        for entry in entries
        if isinstance(fact := entry.fact, FallbackSet)
        or (isinstance(fact, DistrictMarked | MaydayMarked) and fact.what in _RECORDED)
    ]


def record(sheet: Sheet, day: datetime, entries: list[Entry]) -> list[Block]:
    fields: Fields[Entry] = {
        "time": lambda entry: [Text(sheet.time(entry.at, day))],
        "event": lambda entry: _event(entry, sheet.op),
        "by": lambda entry: [Text(entry.operator or entry.station)],
    }
    return sheet.section("record", fields, story_order(entries))


def _event(entry: Entry, op: Operation) -> Cell:
    words = narrate(entry, op)
    match entry.fact:
        case DispatchResumed() | CompaniesNormal():
            return [strong(words), _open_calls(entry, op)]
        case PostFilled("spoc", _, relieves) if relieves:
            return [strong(words), _open_calls(entry, op)]
        case MaydayMarked(what=MarkKind.DECLARED) as declared if mayday := op.maydays.get(declared.mayday):
            call = op.call(mayday.call)
            details = (f"{name}: {text}" for name, text in mayday.details.items() if text)
            return [alert(words), Text(joined(f"Call {call.number}, {call.summary}" if call else "", *details))]
        case StormDeclared() | FallbackSet() | MaydayMarked():
            return [strong(words)]
    return [Text(words)]


def _open_calls(event: Entry, op: Operation) -> Text:
    calls = sorted((c for c in op.calls.values() if _was_open(c, event, op)), key=lambda c: (c.serial, c.number))
    numbers = ", ".join(call.number for call in calls)
    return Text(f"{counted(len(calls), 'call')} open: {numbers}" if calls else "No calls open")


def _was_open(call: Call, event: Entry, op: Operation) -> bool:
    if all(phase.at != event.at for phase in call.phases):
        return next((phase.status in OPEN for phase in reversed(call.phases) if phase.at < event.at), False)
    # It changed in the same second, and only the order of the entries says on which side.
    story = story_order([*op.entries_of(call.id), event])
    then = fold_call(call.id, story[: story.index(event)], op.canonical)
    return then is not None and then.open
