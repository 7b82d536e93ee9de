"""Each entry in words, for the log."""

from stormdesk.model.calls.facts import (
    CallFact,
    Canceled,
    Closed,
    Corrected,
    Covered,
    Flagged,
    Held,
    InFeed,
    Joined,
    Noted,
    Parted,
    Ranked,
    Restacked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.district.facts import ChannelSet, DispatchResumed, PostFilled, StormDeclared, StormFact
from stormdesk.model.entry import Entry
from stormdesk.model.facts import Unknown
from stormdesk.model.incidents.narration import narrate_casualty
from stormdesk.model.journal_facts import ClockShifted, DutyAnswered, Logged, Retimed, Undone
from stormdesk.model.marks.narration import narrate_dispatch
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined, some, with_detail
from stormdesk.model.policy.amendments import CallTypesSet, TimersSet
from stormdesk.model.policy.facts import Configured, FeedSet, Opened, PolicySet, SetupFact, Taught
from stormdesk.model.policy.timer_words import timer_text
from stormdesk.model.review.judgment import narrate_review
from stormdesk.model.times import clock_text
from stormdesk.model.units.facts import UnitElsewhere, UnitFact, UnitListed, UnitRemoved, UnitService
from stormdesk.model.units.unit import spoken

DETAIL_WORDS = {"point": "coordinates", "cad_id": "CAD number", "cad_priority": "CAD priority"}
_STAGES = {
    Stage.QUEUED: "queued for",
    Stage.LISTED: "listed on",
    Stage.DISPATCHED: "dispatched to",
    Stage.ENROUTE: "en route to",
    Stage.ONSCENE: "on scene at",
    Stage.CLEARED: "clear of",
    Stage.WITHDRAWN: "taken off",
    Stage.DELISTED: "no longer listed on",
}
_POSTS = {"spoc": "SPOC", "aide": "aide"}


def narrate(entry: Entry, op: Operation) -> str:
    fact = entry.fact
    if words := narrate_dispatch(fact, op) or narrate_review(fact, op.review):
        return words
    if isinstance(fact, CallFact):
        return _of_call(fact, op)
    if isinstance(fact, UnitFact):
        return _of_unit(fact)
    if isinstance(fact, StormFact):
        return _of_storm(fact)
    if isinstance(fact, SetupFact):
        return _of_setup(fact)
    return narrate_casualty(fact, op) or _of_journal(entry, op)


def narrate_action(entries: list[Entry], op: Operation) -> str:
    if not entries:
        return "an entry that is not in this file"
    if entries[0].via and len(entries) > 1:
        return f"the import of {counted(len(entries), 'change')}"
    sort = [(type(entry.fact), getattr(entry.fact, "what", "")) for entry in entries]
    alike = sort.count(sort[0]) - 1
    return f"{alike + 1} like this: " * bool(alike) + narrate(entries[0], op)


def _of_call(fact: CallFact, op: Operation) -> str:
    number = op.number_of(fact.call)
    call = f"Call {number}"
    match fact:
        case Taken():
            what = " at ".join(filter(None, (fact.nature, fact.place, fact.address)))
            return f"{with_detail(f'{call} taken', what)} ({fact.verdict.priority.label}: {fact.verdict.reason})"
        case Staged():
            return with_detail(f"{fact.unit or 'A unit'} {_STAGES[fact.stage]} call {number}", fact.why)
        case Noted():
            return f"{call} note: {fact.text}"
        case Corrected(_, field, value):
            shown = f"{value[0]}, {value[1]}" if isinstance(value, tuple) else value
            return f"{call} {DETAIL_WORDS.get(field, field)} corrected to {shown or 'nothing'}"
        case Ranked():
            who = "ranked" if fact.by_person else "ranked by the rules as"
            return with_detail(f"{call} {who} {fact.verdict.priority.label}", fact.verdict.reason)
        case Flagged():
            return f"{call} needs re-triage: {fact.why}"
        case Held():
            return with_detail(f"{call} held", fact.reason)
        case Covered():
            return f"{call} covered by dispatch"
        case Restacked():
            return with_detail(f"{call} back on the stack", fact.why)
        case Closed():
            return with_detail(f"{call} closed", "taken as history" if fact.history else fact.outcome)
        case Canceled():
            return with_detail(f"{call} cancelled", fact.reason)
        case InFeed(present=True):
            return f"{call} is in the CAD feed"
        case InFeed():
            return f"{call} is gone from the CAD feed" + (": CAD has finished it" if fact.finished else "")
        case Joined():
            return f"{call} joined to call {op.number_of(fact.other)} as a repeat"
        case Parted():
            return f"{call} is not a repeat of call {op.number_of(fact.other)}"
    return f"{call} matched to its CAD record"


def _of_unit(fact: UnitFact) -> str:
    match fact:
        case UnitListed():
            return with_detail(f"{fact.unit} on the roster", ", ".join(filter(None, (fact.type, fact.station))))
        case UnitRemoved():
            return f"{fact.unit} taken off the roster"
        case UnitService():
            return with_detail(f"{fact.unit} {'back in' if fact.in_service else 'out of'} service", fact.reason)
        case UnitElsewhere(call=""):
            return f"{fact.unit} is no longer on a call that the feed's filter hides"
        case UnitElsewhere():
            what = " at ".join(filter(None, (fact.nature, fact.address)))
            return with_detail(f"{fact.unit} {spoken(fact.stage)}, on a call that the feed's filter hides", what)
    return f"{fact.unit} heard from: OK"


def _of_storm(fact: StormFact) -> str:
    match fact:
        case StormDeclared():
            return "Dispatch declared storm status"
        case DispatchResumed():
            return "Dispatch resumed normal operations"
        case PostFilled(post, name, relieves):
            post = _POSTS.get(post, post)
            if not name:
                return f"{relieves} stood down as {post}"
            return f"{relieves} handed over to {name} as {post}" if relieves else f"{name} is {post}"
        case ChannelSet():
            return f"Units moved to {fact.channel}"
    return "Companies returned to normal operations"


def _of_setup(fact: SetupFact) -> str:
    match fact:
        case Opened():
            return f"{'Drill' if fact.drill else 'Operation'} opened: {fact.name} ({fact.zone})"
        case Configured("logo", value):
            return "Logo set" if value else "Logo removed"
        case Configured(setting, value):
            return f"{setting.capitalize()} set to {value or 'nothing'}"
        case PolicySet():
            return f"Policy set: {fact.policy.name}"
        case TimersSet(timers):
            return f"Timer set: {some([timer_text(each) for each in timers], 3)}"
        case CallTypesSet(types, removed):
            named = [each.name + (f" ({each.priority.label})" if each.priority else "") for each in types]
            dropped = f"Own call type dropped: {some(removed)}" * bool(removed)
            return joined(f"Call type set: {some(named)}" * bool(types), dropped)
        case Taught():
            return f'Policy taught: "{fact.nature}" is {fact.priority.label}'
        case FeedSet(""):
            return "Stopped watching the CAD feed"
        case FeedSet(path, only, close_gone):
            watching = f"Watching {path} for {only}" if only else f"Watching {path}"
            return f"{watching}, and closing calls that leave it" if close_gone else watching
    return "Import columns remembered"


def _of_journal(entry: Entry, op: Operation) -> str:
    # Only an earlier entry is followed, so that corrections naming each other cannot loop.
    targets = [target for target in op.ledger.targets(entry) if target.clock < entry.clock]
    match fact := entry.fact:
        case Logged():
            return fact.text
        case DutyAnswered(_, words, until):
            return f"Snoozed until {clock_text(until, op.zone, entry.at)}: {words}" if until else f"Done: {words}"
        case Undone():
            if targets and isinstance(targets[0].fact, Undone):
                return f"Redone: {narrate(targets[0], op).removeprefix('Undone: ')}"
            stands = " (it stands: another station had worked on it)" if op.ledger.overruled(entry) else ""
            return f"Undone: {narrate_action(targets, op)}{stands}"
        case Retimed():
            return f"Time corrected to {clock_text(fact.to, op.zone, entry.at)}: {narrate_action(targets, op)}"
        case ClockShifted():
            return f"Clock mended: {counted(len(targets), 'time')} moved by {fact.seconds / 60:+g} minutes"
        case Unknown():
            return f"An entry from a later release of StormDesk ({fact.name})"
    return fact.kind
