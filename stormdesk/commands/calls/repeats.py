"""Two records of one incident."""

from collections.abc import Iterator
from typing import Annotated

from stormdesk.commands.calls.taking import GROUP, require_not_repeat, retriage_warning
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.calls.call import MOVED, TIMED_STAGES, Call, Status
from stormdesk.model.calls.facts import Covered, Flagged, Joined, Matched, Parted, Restacked, Stage, Staged
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import joined
from stormdesk.rules.dispatch import retriage


@command("same {call} {first}", label="Join as a repeat", group=GROUP, key="Ctrl+J")
def same(ctx: Context, call: Call, first: Annotated[Call, Arg("Repeats call")]) -> Outcome:
    """The call repeats an earlier one, which keeps the older age, is reopened if need be, and is re-triaged."""
    require_not_repeat(ctx, call)
    first = ctx.op.head(first)
    if first is call:
        raise Refusal(f"Call {call.number} cannot repeat itself, or a call that is already joined to it.")
    reopens = call.open and not first.open
    join = Joined(call.id, first.id, call.since, reopens)
    asked = _retriage(ctx.after(first, join), call, first) if call.open else []
    message = f"Call {call.number} repeats {first.number}" + (", which is reopened" if reopens else "")
    drafts = Draft(join, ctx.at), *_moves(ctx, call, first), *(Draft(fact, ctx.at) for fact in asked)
    return Outcome(joined(message, retriage_warning(ctx, first, asked)), drafts, first.id)


def _retriage(after: Call, repeat: Call, first: Call) -> list[Fact]:
    """The repeat's threat must not leave the stack with it, even one that only a prompt had raised."""
    threat = Verdict(repeat.priority, repeat.reason)
    if (prompt := repeat.prompt) and prompt.suggests and prompt.suggests.outranks(threat.priority):
        threat = Verdict(prompt.suggests, prompt.why)
    unranked = " and is not ranked" if repeat.priority is Priority.UNTRIAGED else ""
    return retriage.on_threat(after, threat, f"repeat call {repeat.number}") or [
        Flagged(first.id, f"call {repeat.number} reports it again{unranked}")
    ]


def _moves(ctx: Context, repeat: Call, first: Call) -> Iterator[Draft]:
    """The repeat's units with their times, and dispatch's cover of it, carry on under the first call."""
    if repeat.covered and repeat.open and not first.covered:
        yield Draft(Covered(first.id), ctx.at)
    there = {key_of(assignment.unit) for assignment in first.working}
    for assignment in (*repeat.working, *repeat.queued):
        yield Draft(
            Staged(repeat.id, assignment.id, assignment.unit, Stage.DELISTED, f"{MOVED} {first.number}"), ctx.at
        )
        if key_of(assignment.unit) not in there:
            moved, why = ctx.new_id(), f"from call {repeat.number}"
            times = {stage: at for stage in TIMED_STAGES if (at := assignment.time_of(stage))}
            if first.phases[-1].at > assignment.since and not first.open:
                times = {}  # they would fall before the first call's end, which would then end this too
            for stage, at in (times or {Stage.LISTED if assignment.begun else Stage.QUEUED: ctx.at}).items():
                yield Draft(Staged(first.id, moved, assignment.unit, stage, why), at)


@command("separate {call}", label="Not a repeat", group=GROUP)
def separate(ctx: Context, call: Call) -> Outcome:
    """The call is an incident of its own: take back its join, or dismiss the repeat warning."""
    others = [ctx.op.call(call.repeat_of)] if call.status is Status.REPEAT else ctx.board.repeats.earlier(call)
    parts = [Parted(call.id, other.id if other else call.repeat_of) for other in others]
    if not parts:
        raise Refusal(f"Call {call.number} is not marked as a repeat, or as a possible one.")
    return ctx.outcome(f"Call {call.number} is not a repeat", *parts)


@command("match {call} {typed}", label="Match to a typed call", group=GROUP)
def match(ctx: Context, call: Call, typed: Annotated[Call, Arg("Typed call")]) -> Outcome:
    """An imported call is CAD's record of one that was typed. They become one call, under the typed number."""
    if call.typed and not typed.typed:
        call, typed = typed, call
    if call.typed or not typed.typed:
        raise Refusal("Match joins one imported call to one typed call. For two of a kind, use: same")
    require_not_repeat(ctx, call)
    asked = retriage.on_threat(typed, Verdict(call.priority, call.reason), "CAD's record")
    # The other record's earlier ranks are folded over this one's, and may be lower.
    joint = ctx.op.folded(typed.id, ctx.op.entries_of(typed.id) + ctx.op.entries_of(call.id)) or typed
    for record, source in ((typed, "the typed call"), (call, "CAD's record")):
        if not asked and record.priority.outranks(joint.priority):
            asked = retriage.on_threat(joint, Verdict(record.priority, record.reason), source)
        if not asked and record.priority is Priority.UNTRIAGED:
            asked = retriage.on_doubt(joint, Verdict(record.priority, record.reason), source)
    message = f"Call {call.number} is CAD's record of call {typed.number}"
    matched = Matched(call.id, typed.id)
    if joint.ended is None or not (typed.open or call.open):
        return ctx.outcome(joined(message, retriage_warning(ctx, typed, asked)), matched, *asked)
    still_open = typed if typed.open else call
    if joint.ended > still_open.received:
        return ctx.outcome(joined(message, ctx.warn(f"it is {joint.status.upper()}", duty=None)), matched, *asked)
    # An ending that came before the other report cannot have dealt with it.
    reopened = Restacked(typed.id, "matched to an open call")
    return ctx.outcome(joined(message, "it stays open", retriage_warning(ctx, typed, asked)), matched, reopened, *asked)
