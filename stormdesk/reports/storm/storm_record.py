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
from stormdesk.model.district.mayday import Mayday
from stormdesk.model.entry import Entry, story_order
from stormdesk.model.journal_facts import REMARKS
from stormdesk.model.marks.facts import DistrictMarked, MarkKind, MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.narration import narrate

_RECORDED_MARKS = (MarkKind.STANDBY, MarkKind.RECALL, MarkKind.DECLARED, MarkKind.ENDED)


def posts(sheet: Sheet, day: datetime) -> list[Block]:
    """Who holds each post, and when storm status began and ended. A time has its date unless it is on `day`."""
    storm = sheet.op.storm
    not_ended = "Not yet" if storm.in_force else "–"
    cells = {
        "declared": _given(sheet.time(storm.declared, day), otherwise="Not declared"),
        "spoc": _given(storm.spoc, otherwise="Not named"),
        "aide": _given(storm.aide, otherwise="None"),
        "channel": _given(storm.channel, otherwise="Not set"),
        "resumed": _given(sheet.time(storm.resumed, day), otherwise=not_ended),
        "normal": _given(sheet.time(storm.normal, day), otherwise=not_ended),
    }
    return sheet.figures("posts", cells)


def remarks(op: Operation) -> list[Entry]:
    return story_order(op.about(REMARKS))


def emergencies(op: Operation) -> list[Entry]:
    """Each change of Fallback, standby and recall, and each Mayday's beginning and end."""
    entries = list(op.about(POSTURE))
    for mayday_id in op.maydays:
        entries += op.about(("mayday", mayday_id))
    return [entry for entry in entries if _is_emergency(entry)]


def record(sheet: Sheet, day: datetime, entries: list[Entry]) -> list[Block]:
    """A table of these entries, oldest first. A time has its date unless it is on `day`."""
    fields: Fields[Entry] = {
        "time": lambda entry: [Text(sheet.time(entry.at, day))],
        "event": lambda entry: _event(entry, sheet.op),
        "by": lambda entry: [Text(entry.operator or entry.station)],
    }
    return sheet.section("record", fields, story_order(entries))


def _given(words: str, otherwise: str) -> Cell:
    return [strong(words) if words else quiet(otherwise)]


def _is_emergency(entry: Entry) -> bool:
    if isinstance(entry.fact, DistrictMarked | MaydayMarked):
        return entry.fact.what in _RECORDED_MARKS
    return isinstance(entry.fact, FallbackSet)


def _event(entry: Entry, op: Operation) -> Cell:
    """An entry's words. Where the storm's calls change hands, the calls then open are listed too."""
    words = narrate(entry, op)
    match entry.fact:
        case DispatchResumed() | CompaniesNormal():
            return [strong(words), _open_calls(entry, op)]
        case PostFilled(post="spoc", relieves=relieves) if relieves:
            return [strong(words), _open_calls(entry, op)]
        case MaydayMarked(what=MarkKind.DECLARED, mayday=mayday_id) if mayday_id in op.maydays:
            return [alert(words), _mayday_details(op.maydays[mayday_id], op)]
        case StormDeclared() | FallbackSet() | MaydayMarked():
            return [strong(words)]
    return [Text(words)]


def _mayday_details(mayday: Mayday, op: Operation) -> Text:
    call = op.call(mayday.call)
    where = f"Call {call.number}, {call.summary}" if call else ""
    details = [f"{name}: {text}" for name, text in mayday.details.items() if text]
    return Text(joined(where, *details))


def _open_calls(event: Entry, op: Operation) -> Text:
    calls = [call for call in op.calls.values() if _was_open(call, event, op)]
    if not calls:
        return Text("No calls open")
    calls.sort(key=lambda call: (call.serial, call.number))
    numbers = ", ".join(call.number for call in calls)
    return Text(f"{counted(len(calls), 'call')} open: {numbers}")


def _was_open(call: Call, event: Entry, op: Operation) -> bool:
    """Whether the call was open when the event happened."""
    if all(phase.at != event.at for phase in call.phases):
        earlier = [phase for phase in call.phases if phase.at < event.at]
        return bool(earlier) and earlier[-1].status in OPEN
    # The call changed in the same second as the event, and only the order of the entries says which came first.
    story = story_order([*op.entries_of(call.id), event])
    as_it_was = fold_call(call.id, story[: story.index(event)], op.canonical)
    return as_it_was is not None and as_it_was.open
