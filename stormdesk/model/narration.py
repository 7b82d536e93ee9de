"""Each entry in words, for the log."""

from stormdesk.model import facts
from stormdesk.model.entry import Entry
from stormdesk.model.facts import Stage
from stormdesk.model.incidents.narration import narrate_casualty
from stormdesk.model.marks.narration import narrate_dispatch
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined, some, with_detail
from stormdesk.model.policy.amendments import CallTypesSet, TimersSet
from stormdesk.model.policy.timer_words import timer_text
from stormdesk.model.review.judgment import narrate_review
from stormdesk.model.times import clock_text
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
    if isinstance(fact, facts.CallFact):
        return _of_call(fact, op)
    if isinstance(fact, facts.UnitFact):
        return _of_unit(fact)
    if isinstance(fact, facts.StormFact):
        return _of_storm(fact)
    if isinstance(fact, facts.SetupFact):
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


def _of_call(fact: facts.CallFact, op: Operation) -> str:
    number = op.number_of(fact.call)
    call = f"Call {number}"
    match fact:
        case facts.Taken():
            what = " at ".join(filter(None, (fact.nature, fact.place, fact.address)))
            return f"{with_detail(f'{call} taken', what)} ({fact.verdict.priority.label}: {fact.verdict.reason})"
        case facts.Staged():
            return with_detail(f"{fact.unit or 'A unit'} {_STAGES[fact.stage]} call {number}", fact.why)
        case facts.Noted():
            return f"{call} note: {fact.text}"
        case facts.Corrected(_, field, value):
            shown = f"{value[0]}, {value[1]}" if isinstance(value, tuple) else value
            return f"{call} {DETAIL_WORDS.get(field, field)} corrected to {shown or 'nothing'}"
        case facts.Ranked():
            who = "ranked" if fact.by_person else "ranked by the rules as"
            return with_detail(f"{call} {who} {fact.verdict.priority.label}", fact.verdict.reason)
        case facts.Flagged():
            return f"{call} needs re-triage: {fact.why}"
        case facts.Held():
            return with_detail(f"{call} held", fact.reason)
        case facts.Covered():
            return f"{call} covered by dispatch"
        case facts.Restacked():
            return with_detail(f"{call} back on the stack", fact.why)
        case facts.Closed():
            return with_detail(f"{call} closed", "taken as history" if fact.history else fact.outcome)
        case facts.Cancelled():
            return with_detail(f"{call} cancelled", fact.reason)
        case facts.InFeed(present=True):
            return f"{call} is in the CAD feed"
        case facts.InFeed():
            return f"{call} is gone from the CAD feed" + (": CAD has finished it" if fact.finished else "")
        case facts.Joined():
            return f"{call} joined to call {op.number_of(fact.other)} as a repeat"
        case facts.Parted():
            return f"{call} is not a repeat of call {op.number_of(fact.other)}"
    return f"{call} matched to its CAD record"


def _of_unit(fact: facts.UnitFact) -> str:
    match fact:
        case facts.UnitListed():
            return with_detail(f"{fact.unit} on the roster", ", ".join(filter(None, (fact.type, fact.station))))
        case facts.UnitRemoved():
            return f"{fact.unit} taken off the roster"
        case facts.UnitService():
            return with_detail(f"{fact.unit} {'back in' if fact.in_service else 'out of'} service", fact.reason)
        case facts.UnitElsewhere(call=""):
            return f"{fact.unit} is no longer on a call that the feed's filter hides"
        case facts.UnitElsewhere():
            what = " at ".join(filter(None, (fact.nature, fact.address)))
            return with_detail(f"{fact.unit} {spoken(fact.stage)}, on a call that the feed's filter hides", what)
    return f"{fact.unit} heard from: OK"


def _of_storm(fact: facts.StormFact) -> str:
    match fact:
        case facts.StormDeclared():
            return "Dispatch declared storm status"
        case facts.DispatchResumed():
            return "Dispatch resumed normal operations"
        case facts.PostFilled(post, name, relieves):
            post = _POSTS.get(post, post)
            if not name:
                return f"{relieves} stood down as {post}"
            return f"{relieves} handed over to {name} as {post}" if relieves else f"{name} is {post}"
        case facts.ChannelSet():
            return f"Units moved to {fact.channel}"
    return "Companies returned to normal operations"


def _of_setup(fact: facts.SetupFact) -> str:
    match fact:
        case facts.Opened():
            return f"{'Drill' if fact.drill else 'Operation'} opened: {fact.name} ({fact.zone})"
        case facts.Configured("logo", value):
            return "Logo set" if value else "Logo removed"
        case facts.Configured(setting, value):
            return f"{setting.capitalize()} set to {value or 'nothing'}"
        case facts.PolicySet():
            return f"Policy set: {fact.policy.name}"
        case TimersSet(timers):
            return f"Timer set: {some([timer_text(each) for each in timers], 3)}"
        case CallTypesSet(types, removed):
            named = [each.name + (f" ({each.priority.label})" if each.priority else "") for each in types]
            dropped = f"Own call type dropped: {some(removed)}" * bool(removed)
            return joined(f"Call type set: {some(named)}" * bool(types), dropped)
        case facts.Taught():
            return f'Policy taught: "{fact.nature}" is {fact.priority.label}'
        case facts.FeedSet(""):
            return "Stopped watching the CAD feed"
        case facts.FeedSet(path, only, close_gone):
            watching = f"Watching {path} for {only}" if only else f"Watching {path}"
            return f"{watching}, and closing calls that leave it" if close_gone else watching
    return "Import columns remembered"


def _of_journal(entry: Entry, op: Operation) -> str:
    # Only an earlier entry is followed, so that corrections naming each other cannot loop.
    targets = [target for target in op.ledger.targets(entry) if target.clock < entry.clock]
    match fact := entry.fact:
        case facts.Logged():
            return fact.text
        case facts.DutyAnswered(_, words, until):
            return f"Snoozed until {clock_text(until, op.zone, entry.at)}: {words}" if until else f"Done: {words}"
        case facts.Undone():
            if targets and isinstance(targets[0].fact, facts.Undone):
                return f"Redone: {narrate(targets[0], op).removeprefix('Undone: ')}"
            stands = " (it stands: another station had worked on it)" if op.ledger.overruled(entry) else ""
            return f"Undone: {narrate_action(targets, op)}{stands}"
        case facts.Retimed():
            return f"Time corrected to {clock_text(fact.to, op.zone, entry.at)}: {narrate_action(targets, op)}"
        case facts.ClockShifted():
            return f"Clock mended: {counted(len(targets), 'time')} moved by {fact.seconds / 60:+g} minutes"
        case facts.Unknown():
            return f"An entry from a later release of StormDesk ({fact.name})"
    return fact.kind
