"""Mending the record. Nothing is overwritten: each correction is a new entry that names its target."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Annotated

from stormdesk.commands.calls.taking import retriage_warning
from stormdesk.commands.calls.threats import with_any_threat
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.scene.marking import deviation, scene_of, warn_of_deviation
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import CallFact, Corrected, Ranked, Taken
from stormdesk.model.causes import LEAP, SKEW
from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.journal_facts import ClockShifted, Retimed, Undone
from stormdesk.model.narration import narrate, narrate_action
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.policy.facts import Opened
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.authority import objection_to_reducing
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.reported import threat_in_address
from stormdesk.rules.travel.locate import locate, located

GROUP = "Correct"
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


@command("undo", label="Undo", group=GROUP, key="Ctrl+Z")
def undo(ctx: Context) -> Outcome:
    """Take back this station's last action. The log keeps both."""
    ledger = ctx.op.ledger
    last = next((e for e in _own_actions(ctx) if not isinstance(e.fact, Undone) and not ledger.undone_by(e)), None)
    if last is None or isinstance(last.fact, Opened):
        raise Refusal(f"There is nothing of {ctx.station}'s to undo.")
    action = ledger.action(last.action_id)
    _require_nothing_built_on(ctx, action)
    outcome = ctx.outcome(f"Undo: {brief(narrate_action(action, ctx.op), 120)}", Undone(last.action_id))
    return replace(outcome, takes_back=True)


@command("redo", label="Redo", group=GROUP, key="Ctrl+Y")
def redo(ctx: Context) -> Outcome:
    """Bring back what the last undo took away."""
    ledger = ctx.op.ledger
    for entry in _own_actions(ctx):
        if not isinstance(entry.fact, Undone):
            break
        action = ledger.action(entry.fact.action)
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
    changes = _corrections(ctx, call, FIELDS[field], value)
    ranked = next((fact.verdict for fact in changes if isinstance(fact, Ranked)), None)
    rank = f"{ranked.priority.label}: {ranked.reason}" if ranked and not call.ranked_by_person else ""
    message = f"Call {call.number} {field} corrected to {brief(value) or 'nothing'}"
    if field == "nature" and objection_to_reducing(scene_of(ctx, call)):
        after = ctx.after(call, *(each for each in changes if isinstance(each, CallFact)))
        if not objection_to_reducing(CallProcedure(after, ctx.op)):
            changes.append(deviation(call, "a crash with injury was corrected to something less"))
            message = joined(message, warn_of_deviation(ctx, "OVERRIDE logged: it was a crash with injury"))
    outcome = ctx.outcome(joined(message, retriage_warning(ctx, call, changes) or rank), *changes)
    threat = threat_in_address(call.nature, value, ctx.board.triage) if field == "address" else ""
    return with_any_threat(ctx, outcome, call, threat) if threat else outcome


@command("retime {entry} {time}", label="Correct a time", group=GROUP)
def retime(ctx: Context, entry: EntryId, time: Annotated[str, Arg("It happened at")]) -> Outcome:
    """Give the true time of any action in the log."""
    target, to = _entry(ctx, entry), ctx.past_time(time)
    if not target.fact.subjects():
        raise Refusal("That entry is itself a correction, and has no time of its own to mend.")
    together = [target] if target.via else ctx.op.ledger.action(target.action_id)
    message = f"Time corrected to {ctx.time(to)}: {brief(narrate(target, ctx.op))}"
    return ctx.outcome(message, *(Retimed(each.id, to) for each in together))


@command("clock {minutes} [{entry}]", "clock", label="Mend a wrong clock", group=GROUP)
def clock(ctx: Context, minutes: Annotated[int, Arg("Minutes to add")] = 0, entry: EntryId = "") -> Outcome:
    """Shift every time read from a wrong clock since the file was opened: for this station, or for a log entry's.
    Where that clock jumped, only the times on one side of the jump are shifted."""
    ledger = ctx.op.ledger
    sample = _entry(ctx, entry) if entry else next(_own_actions(ctx), None)
    runs = _between_jumps([ledger.corrected(each) for each in ledger.written_by(sample.writer)]) if sample else []
    if sample and not minutes:  # its newest entry cannot be later than now
        sample = max((run[-1] for run in runs), key=lambda each: each.recorded)
        minutes = min(0, round((ctx.now - sample.recorded).total_seconds() / 60))
    elif sample and not entry and len(runs) > 1:
        jumped_back = runs[-1][0].recorded < runs[-2][-1].recorded
        sample = runs[-2][0] if jumped_back == (minutes < 0) else runs[-1][0]  # the side that closes the gap
    if sample is None or not minutes:
        raise Refusal("Give the minutes by which the clock was slow, or fast with a minus sign, as in: clock -60")
    run = next(each for each in runs if each[0].seq <= sample.seq <= each[-1].seq)
    shifts = [ClockShifted(sample.writer, run[-1].seq, minutes * 60)]
    if run is not runs[0]:  # a shift takes in every earlier entry, so those are shifted back
        shifts.append(ClockShifted(sample.writer, run[0].seq - 1, -minutes * 60))
    moved = counted(sum(each.live for each in run), "time")
    return ctx.outcome(f"{moved} from {sample.station} moved by {minutes:+} minutes", *shifts)


def _between_jumps(written: list[Entry]) -> list[list[Entry]]:
    """One writer's entries, parted wherever its clock went back or leaped forward."""
    written = sorted(written, key=lambda each: each.seq)
    runs = [written[:1]]
    for before, entry in pairwise(written):
        if not -SKEW <= entry.recorded - before.recorded <= LEAP:
            runs.append([])
        runs[-1].append(entry)
    return runs


def _corrections(ctx: Context, call: Call, field: str, value: str) -> list[Fact]:
    if field == "received":
        takings = (entry for entry in ctx.op.entries_of(call.id) if isinstance(entry.fact, Taken))
        return [Retimed(entry.id, ctx.past_time(value)) for entry in takings]
    if field == "point":
        return [Corrected(call.id, field, locate(value, ctx.op, ctx.board.router) if value else None)]
    changes: list[Fact] = [Corrected(call.id, field, value)]
    if field == "address" and (point := located(value, ctx.op, ctx.board.router)):
        changes.append(Corrected(call.id, "point", point))
    if field == "nature":
        repeats = ctx.op.reports(call)[1:]
        changes += retriage.on_new_nature(
            call, value, call.cad_priority, ctx.board.triage, may_lower=True, repeats=repeats
        )
    elif field in ("address", "place"):
        changes += retriage.on_new_place(ctx.after(call, *changes), ctx.board.triage)
    return changes


def _entry(ctx: Context, entry_id: str) -> Entry:
    if entry := ctx.op.ledger.find(entry_id.casefold()):
        return entry
    raise Refusal(f'There is no entry "{brief(entry_id, 30)}". Pick one in the Log view, or see: show log --json')


def _own_actions(ctx: Context) -> Iterator[Entry]:
    return ctx.op.ledger.actions_of(ctx.station)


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
