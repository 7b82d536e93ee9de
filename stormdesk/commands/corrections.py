"""Correcting the record. Nothing is overwritten: each correction is a new entry that names its target."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Annotated

from stormdesk.commands.calls.placing import on_new_address, placing_choices, placing_words
from stormdesk.commands.calls.threats import with_any_threat
from stormdesk.commands.calls.wording import retriage_warning
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.deviations import deviation, deviation_warning
from stormdesk.commands.messages.taking_back import require_nobody_misled, undo_words
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import CallFact, Corrected, Ranked, Taken
from stormdesk.model.causes import LEAP, SKEW
from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.journal_facts import ClockShifted, LineFact, Retimed, Undone
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.policy.facts import Opened
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.authority import objection_to_reducing
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.reported import threat_in_address
from stormdesk.rules.narration import narrate, narrate_action

GROUP = "Correct"
# The word that is typed for each of a call's details, and the name of its field.
FIELDS = {
    "nature": "nature",
    "address": "address",
    "place": "place",
    "received": "received",
    "caller": "caller",
    "phone": "phone",
    "cad": "cad_id",
    "coordinates": "point",
}
EntryId = Annotated[str, Arg("Log entry", word=True)]
_GIVE_THE_MINUTES = "Give the minutes by which the clock was slow, or fast with a minus sign, as in: clock -60"


@command("undo", label="Undo", group=GROUP, key="Ctrl+Z")
def undo(ctx: Context) -> Outcome:
    """Take back this station's last action. The log keeps both."""
    ledger = ctx.op.ledger
    actions = (entry for entry in _actions_here(ctx) if not isinstance(entry.fact, Undone))
    last = next((entry for entry in actions if not ledger.undone_by(entry)), None)
    if last is None or isinstance(last.fact, Opened):
        raise Refusal(f"There is nothing of {ctx.station}'s to undo.")
    action = ledger.action(last.action_id)
    _require_nothing_built_on(ctx, action)
    require_nobody_misled(ctx, action)
    undone = f"Undo: {brief(narrate_action(action, ctx.op), 120)}"
    messages = undo_words(ctx, action)
    outcome = ctx.outcome(joined(messages, undone), Undone(last.action_id))
    return replace(outcome, takes_back=True)


def _actions_here(ctx: Context) -> Iterator[Entry]:
    """The first entry of each of this station's actions, the latest first. A line that was only kept did nothing."""
    return (entry for entry in ctx.op.ledger.actions_of(ctx.station) if not isinstance(entry.fact, LineFact))


def _require_nothing_built_on(ctx: Context, action: list[Entry]) -> None:
    work = ctx.op.ledger.foundations.built_on(action)
    if work is None:
        return
    fact = action[0].fact
    if isinstance(fact, Taken) and not action[0].via:
        number = ctx.op.number_of(fact.call)
        raise Refusal(f"{work.station} has since worked on call {number}. To drop it: cancel {number} REASON")
    raise Refusal(
        f"{work.station} has since worked on that ({brief(narrate(work, ctx.op))}), so it cannot be undone. "
        f"Correct it or end it instead: {brief(narrate_action(action, ctx.op))}"
    )


@command("redo", label="Redo", group=GROUP, key="Ctrl+Y")
def redo(ctx: Context) -> Outcome:
    """Bring back what the last undo took away."""
    ledger = ctx.op.ledger
    for entry in _actions_here(ctx):
        if not isinstance(entry.fact, Undone):
            break
        action = ledger.action(entry.fact.action)
        # A redo is recorded as the undoing of an undo. Pass over those, and over the undos that they have undone.
        if action and not isinstance(action[0].fact, Undone) and not ledger.undone_by(entry):
            return ctx.outcome(f"Redo: {brief(narrate_action(action, ctx.op), 120)}", Undone(entry.action_id))
    raise Refusal("There is nothing to redo.")


@command("correct {call} {field} [{value}]", label="Correct", group=GROUP, key="Ctrl+E")
def correct(
    ctx: Context,
    call: Call,
    field: Annotated[str, Arg("Detail", word=True, choices=lambda _: FIELDS)],
    value: Annotated[str, Arg("Should be")] = "",
) -> Outcome:
    """Correct a call's nature, address, place name, received time, caller, phone, CAD number or coordinates."""
    field = field.casefold()
    if field not in FIELDS:
        raise Refusal(f'"{brief(field, 20)}" cannot be corrected. Write one of: {", ".join(FIELDS)}.')
    if not value and field in ("nature", "address", "received"):
        raise Refusal(f"Give the right {field}. Write: correct {call.number} {field} ...")
    facts = _correcting_facts(ctx, call, FIELDS[field], value)
    parts = [f"Call {call.number} {field} corrected to {brief(value) or 'nothing'}"]
    if field == "nature" and _downgrades_an_injury_crash(ctx, call, facts):
        facts.append(deviation(call, "a crash with injury was corrected to something less"))
        parts.append(deviation_warning(ctx, "OVERRIDE logged: it was a crash with injury"))
    parts.append(retriage_warning(ctx, call, facts) or _new_rank(call, facts))
    outcome = ctx.outcome(joined(*parts), *facts)
    if field == "address":
        _, placing = on_new_address(ctx, call, value)
        message = joined(outcome.message, placing_words(ctx, call.number, placing))
        outcome = replace(outcome, message=message, choices=placing_choices(call.number, placing))
        threat = threat_in_address(call.nature, value, ctx.board.triage)
        if threat:
            return with_any_threat(ctx, outcome, call, threat)
    return outcome


def _correcting_facts(ctx: Context, call: Call, field: str, value: str) -> list[Fact]:
    if field == "received":
        takings = (entry for entry in ctx.op.entries_of(call.id) if isinstance(entry.fact, Taken))
        return [Retimed(entry.id, ctx.past_time(value)) for entry in takings]
    if field == "point":
        point = None
        if value:
            point = ctx.board.places.locate(value)
        return [Corrected(call.id, field, point)]
    triage = ctx.board.triage
    facts: list[Fact] = [Corrected(call.id, field, value)]
    if field == "address":
        facts += on_new_address(ctx, call, value)[0]
    if field == "nature":
        repeats = ctx.op.reports(call)[1:]
        facts += retriage.on_new_nature(call, value, call.cad_priority, triage, may_lower=True, repeats=repeats)
    elif field in ("address", "place"):
        facts += retriage.on_new_place(ctx.after(call, *facts), triage)
    return facts


def _downgrades_an_injury_crash(ctx: Context, call: Call, facts: list[Fact]) -> bool:
    if not objection_to_reducing(ctx.procedure_of(call)):
        return False
    after = ctx.after(call, *(fact for fact in facts if isinstance(fact, CallFact)))
    return not objection_to_reducing(CallProcedure(after, ctx.op))


def _new_rank(call: Call, facts: list[Fact]) -> str:
    ranked = next((fact for fact in facts if isinstance(fact, Ranked)), None)
    if ranked is None or call.ranked_by_person:
        return ""
    return f"{ranked.verdict.priority.label}: {ranked.verdict.reason}"


@command("retime {entry} {time}", label="Correct a time", group=GROUP)
def retime(ctx: Context, entry: EntryId, time: Annotated[str, Arg("It happened at")]) -> Outcome:
    """Give the true time of any action in the log."""
    target = _find_entry(ctx, entry)
    true_time = ctx.past_time(time)
    if not target.fact.subjects():
        raise Refusal("That entry is itself a correction, and has no time of its own to correct.")
    # The entries of a typed command move together. Those of an import each have a time of their own.
    entries = [target] if target.via else ctx.op.ledger.action(target.action_id)
    message = f"Time corrected to {ctx.time(true_time)}: {brief(narrate(target, ctx.op))}"
    return ctx.outcome(message, *(Retimed(moved.id, true_time) for moved in entries))


@command("clock {minutes} [{entry}]", "clock", label="Correct a wrong clock", group=GROUP)
def clock(ctx: Context, minutes: Annotated[int, Arg("Minutes to add")] = 0, entry: EntryId = "") -> Outcome:
    """Shift every time read from a wrong clock since the file was opened: for this station, or for a log entry's.
    Where that clock jumped, only the times on one side of the jump are shifted."""
    ledger = ctx.op.ledger
    sample = next(ledger.actions_of(ctx.station), None)  # an entry that was timed by the wrong clock
    if entry:
        sample = _find_entry(ctx, entry)
    if sample is None:
        raise Refusal(_GIVE_THE_MINUTES)
    runs = _runs_between_jumps([ledger.corrected(written) for written in ledger.written_by(sample.writer)])
    if not minutes:
        # The clock's newest entry cannot be later than now, so the clock was at least that fast.
        sample = max((run[-1] for run in runs), key=lambda last: last.recorded)
        minutes = round((ctx.now - sample.recorded).total_seconds() / 60)
        if minutes >= 0:
            raise Refusal(_GIVE_THE_MINUTES)
    elif not entry and len(runs) > 1:
        sample = _side_that_closes_the_gap(runs[-2], runs[-1], minutes)[0]

    run = next(run for run in runs if run[0].seq <= sample.seq <= run[-1].seq)
    shifts = [ClockShifted(sample.writer, run[-1].seq, minutes * 60)]
    if run is not runs[0]:  # a shift takes in every earlier entry, so those are shifted back
        shifts.append(ClockShifted(sample.writer, run[0].seq - 1, -minutes * 60))
    moved = counted(sum(written.live for written in run), "time")
    return ctx.outcome(f"{moved} from {sample.station} moved by {minutes:+} minutes", *shifts)


def _runs_between_jumps(entries: list[Entry]) -> list[list[Entry]]:
    """One writer's entries, split wherever its clock went back or leaped forward."""
    entries = sorted(entries, key=lambda entry: entry.seq)
    runs = [entries[:1]]
    for previous, entry in pairwise(entries):
        if not -SKEW <= entry.recorded - previous.recorded <= LEAP:
            runs.append([])
        runs[-1].append(entry)
    return runs


def _side_that_closes_the_gap(before: list[Entry], after: list[Entry], minutes: int) -> list[Entry]:
    """Of the entries before and after a jump, those that this shift brings nearer to the others."""
    jumped_back = after[0].recorded < before[-1].recorded
    shifting_back = minutes < 0
    if jumped_back == shifting_back:
        return before
    return after


def _find_entry(ctx: Context, entry_id: str) -> Entry:
    entry = ctx.op.ledger.find(entry_id.casefold())
    if entry is None:
        raise Refusal(f'There is no entry "{brief(entry_id, 30)}". Pick one in the Log view, or see: show log --json')
    return entry
