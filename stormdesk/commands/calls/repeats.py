"""Joining, matching and separating two records of one incident."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated

from stormdesk.commands.calls.checks import require_not_repeat
from stormdesk.commands.calls.wording import retriage_warning
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.calls.call import MOVED, TIMED_STAGES, Assignment, Call, Status
from stormdesk.model.calls.facts import Covered, Flagged, Joined, Matched, Parted, Restacked, Stage, Staged
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import joined, spoken
from stormdesk.rules.dispatch import retriage

GROUP = "Call"


@command("same {call} {first}", label="Join as a repeat", group=GROUP, key="Ctrl+J")
def same(ctx: Context, call: Call, first: Annotated[Call, Arg("Repeats call")]) -> Outcome:
    """The call repeats an earlier one, which keeps the older age, is reopened if need be, and is re-triaged."""
    require_not_repeat(ctx, call)
    first = ctx.op.head(first)
    if first is call:
        raise Refusal(f"Call {call.number} cannot repeat itself, or a call that is already joined to it.")
    reopens = call.open and not first.open
    join = Joined(call.id, first.id, call.since, reopens)
    retriaged: list[Fact] = []
    if call.open:
        retriaged = _retriage_for_repeat(ctx.after(first, join), call)
    drafts = [Draft(join, ctx.at), *_moving_units(ctx, call, first)]
    drafts += [Draft(fact, ctx.at) for fact in retriaged]
    message = f"Call {call.number} repeats {first.number}"
    if reopens:
        message += ", which is reopened"
    return Outcome(joined(message, retriage_warning(ctx, first, retriaged)), tuple(drafts), call=first.id)


def _retriage_for_repeat(first: Call, repeat: Call) -> list[Fact]:
    """The repeat's threat must not leave the stack with it, even one that only a prompt had raised."""
    threat = Verdict(repeat.priority, repeat.reason)
    prompt = repeat.prompt
    if prompt and prompt.suggests and prompt.suggests.outranks(threat.priority):
        threat = Verdict(prompt.suggests, prompt.why)
    raised = retriage.on_threat(first, threat, f"repeat call {repeat.number}")
    if raised:
        return raised
    why = f"call {repeat.number} reports it again"
    if repeat.priority is Priority.UNTRIAGED:
        why += " and is not ranked"
    return [Flagged(first.id, why)]


def _moving_units(ctx: Context, repeat: Call, first: Call) -> Iterator[Draft]:
    """The repeat's units with their times, and dispatch's cover of it, carry on under the first call."""
    if repeat.covered and repeat.open and not first.covered:
        yield Draft(Covered(first.id), ctx.at)
    already_there = {key_of(assignment.unit) for assignment in first.working}
    for assignment in (*repeat.working, *repeat.queued):
        leaves = Staged(repeat.id, assignment.id, assignment.unit, Stage.DELISTED, f"{MOVED} {first.number}")
        yield Draft(leaves, ctx.at)
        is_a_stop = assignment.in_run and assignment.queued
        if key_of(assignment.unit) in already_there or (is_a_stop and first.queued):
            continue
        new_id = ctx.new_id()
        for stage, at in _steps_to_copy(ctx, assignment, first).items():
            yield Draft(Staged(first.id, new_id, assignment.unit, stage, f"from call {repeat.number}", is_a_stop), at)


def _steps_to_copy(ctx: Context, assignment: Assignment, first: Call) -> dict[Stage, datetime]:
    times = {stage: at for stage in TIMED_STAGES if (at := assignment.time_of(stage))}
    # Times from before the first call ended cannot be copied, because that ending would then end this assignment too.
    began_before_it_ended = first.ended is not None and assignment.since < first.ended
    if times and not began_before_it_ended:
        return times
    stage = Stage.LISTED if assignment.begun else Stage.QUEUED
    return {stage: ctx.at}


@command("separate {call}", label="Not a repeat", group=GROUP)
def separate(ctx: Context, call: Call) -> Outcome:
    """The call is an incident of its own: take back its join, or dismiss the repeat warning."""
    if call.status is Status.REPEAT:
        first = ctx.op.call(call.repeat_of)
        other_ids = [first.id if first else call.repeat_of]
    else:
        other_ids = [other.id for other in ctx.board.repeats.earlier(call)]
    if not other_ids:
        raise Refusal(f"Call {call.number} is not marked as a repeat, or as a possible one.")
    partings = [Parted(call.id, other_id) for other_id in other_ids]
    return ctx.outcome(f"Call {call.number} is not a repeat", *partings)


@command("match {call} {typed}", label="Match to a typed call", group=GROUP)
def match(ctx: Context, call: Call, typed: Annotated[Call, Arg("Typed call")]) -> Outcome:
    """An imported call is CAD's record of one that was typed. They become one call, under the typed number."""
    if call.typed == typed.typed:
        raise Refusal("Match joins one imported call to one typed call. For two of a kind, use: same")
    if call.typed:
        call, typed = typed, call
    require_not_repeat(ctx, call)
    merged = ctx.op.folded(typed.id, ctx.op.entries_of(typed.id) + ctx.op.entries_of(call.id)) or typed
    retriaged = _retriage_for_match(call, typed, merged)
    parts = [f"Call {call.number} is CAD's record of call {typed.number}"]
    facts: list[Fact] = [Matched(call.id, typed.id)]

    if merged.ended and (typed.open or call.open):
        still_open = typed if typed.open else call
        if merged.ended > still_open.received:
            parts.append(ctx.warn(f"it is {spoken(merged.status).upper()}", duty=None))
            return ctx.outcome(joined(*parts), *facts, *retriaged)
        # An ending that came before the other report cannot have dealt with it.
        parts.append("it stays open")
        facts.append(Restacked(typed.id, "matched to an open call"))
    parts.append(retriage_warning(ctx, typed, retriaged))
    return ctx.outcome(joined(*parts), *facts, *retriaged)


def _retriage_for_match(imported: Call, typed: Call, merged: Call) -> list[Fact]:
    """Neither record's rank may be lost. Their ranks are folded together in the order of time, and may end lower."""
    facts = retriage.on_threat(typed, Verdict(imported.priority, imported.reason), "CAD's record")
    for record, source in ((typed, "the typed call"), (imported, "CAD's record")):
        verdict = Verdict(record.priority, record.reason)
        if not facts and record.priority.outranks(merged.priority):
            facts = retriage.on_threat(merged, verdict, source)
        if not facts and record.priority is Priority.UNTRIAGED:
            facts = retriage.on_doubt(merged, verdict, source)
    return facts
