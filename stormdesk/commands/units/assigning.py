"""Sending a unit to a call, queueing a call for it, and taking it off one."""

from dataclasses import replace
from itertools import dropwhile

from stormdesk.commands.argument_types import Override
from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import command
from stormdesk.commands.deviations import override_warning, refuse_unless_overridden
from stormdesk.commands.units.next_call import cut_off_warning
from stormdesk.commands.units.steps import (
    HOW_TO_MAKE_IT_LATER,
    assignment_at_the_time,
    assignment_of,
    call_after_leaving,
    dispatching,
    divert_line,
    other_work_warning,
    require_assignable,
    step,
    timing_stage,
)
from stormdesk.model.calls.call import Assignment, Call, Status
from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.marks.facts import CallMarked
from stormdesk.model.phrases import joined
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.authority import objection_to_taking_off
from stormdesk.rules.dispatch.precedence import is_graver
from stormdesk.rules.dispatch.runs.positions import next_stop
from stormdesk.rules.dispatch.stack import ROUTINE

GROUP = "Unit"


@command("assign {unit} {call}", "send {unit} {call}", "{unit} to {call}", label="Assign", group=GROUP, key="Ctrl+U")
def assign(ctx: Context, unit: Unit, call: Call) -> Outcome:
    """Dispatch the unit to the call, or queue the call for it if it is busy."""
    require_assignable(ctx, unit, call)
    recorded = _response_to_retime(ctx, unit, call)
    if recorded:
        if recorded.dispatched and recorded.dispatched <= ctx.at:
            since = ctx.time(recorded.dispatched)
            raise Refusal(f"{unit.name} was already on call {call.number}, from {since}. {HOW_TO_MAKE_IT_LATER}")
        return timing_stage(ctx, recorded, Stage.DISPATCHED)

    busy = assignment_at_the_time(ctx, unit)
    if busy:
        return _queueing(ctx, unit, call, work=ctx.op.calls[busy.call])
    facts, warnings = dispatching(ctx, call, [unit])
    parts = [f"{unit.name} dispatched to call {call.number}"]
    if ctx.back_dated_before(call.received):
        parts.append(ctx.warn(f"before the call came in at {ctx.time(call.received)}", duty=None))
    return ctx.outcome(joined(*parts, warnings), *facts)


def _response_to_retime(ctx: Context, unit: Unit, call: Call) -> Assignment | None:
    """A back-dated `assign` for a response already on the record gives its true time, and adds no second one."""
    if not ctx.back_dated:
        return None
    begun = [assignment for assignment in call.assignments if assignment.begun]
    unended = [assignment for assignment in begun if assignment.ended is None or ctx.at < assignment.ended]
    return assignment_of(unit, unended)


def _queueing(ctx: Context, unit: Unit, call: Call, work: Call) -> Outcome:
    """The queue is written at once, so that nothing hangs on the answer. The window then asks whether it was meant."""
    to_divert = divert_line(unit, call)
    if assignment_of(unit, call.queued):
        raise Refusal(f"{unit.name} is already queued for call {call.number}. To send it now: {to_divert}")
    graver = not ctx.back_dated and is_graver(call, work, ctx.op)
    is_high = call.priority is Priority.HIGH
    parts = [f"Call {call.number} queued for {unit.name}, which is on call {work.number}"]
    if is_high and call.waiting:
        parts.append(ctx.warn(f"it is High and still waiting: {to_divert}", duty=ctx.duty_if_on("high-waiting")))
    elif graver:
        duty = None
        if is_high:
            duty = ctx.duty_if_on("queued-behind")
        parts.append(ctx.warn(f"call {call.number} is the graver; to send it now: {to_divert}", duty=duty))
    parts.append(other_work_warning(ctx, unit))
    queued = ctx.outcome(joined(*parts), Staged(call.id, ctx.new_id(), unit.name, Stage.QUEUED))
    if ctx.back_dated:
        return queued
    divert_it = Choice(f"Divert {unit.name} to {call.number}", (to_divert,))
    keep_it = Choice("Keep it queued")
    if graver:
        return replace(queued, choices=(divert_it, keep_it))
    return replace(queued, choices=(keep_it, divert_it))


@command("divert {unit} {call}", label="Divert", group=GROUP)
def divert(ctx: Context, unit: Unit, call: Call, override: Override = "") -> Outcome:
    """Pull the unit off its call for this one. The call it leaves returns to the stack with its original age."""
    require_assignable(ctx, unit, call)
    busy = assignment_at_the_time(ctx, unit)
    if busy is None or busy.call == call.id:
        return assign(ctx, unit, call)
    if busy.ended:
        raise Refusal(
            f"{unit.name} is on record as leaving call {ctx.op.number_of(busy.call)} at {ctx.time(busy.ended)}. "
            f"If it left earlier, first write: [TIME] {unit.name} clear"
        )
    overrides = _require_free_to_leave(ctx, unit, ctx.op.calls[busy.call], override)
    leaving = step(busy, Stage.WITHDRAWN, f"diverted to call {call.number}")
    facts, warnings = dispatching(ctx, call, [unit])
    kept = _kept_in_its_run(ctx, unit, leaving, call)
    left = call_after_leaving(ctx, leaving)
    if kept:
        left = f"call {ctx.op.number_of(busy.call)} stays in its run"
    message = joined(f"{unit.name} diverted to call {call.number}", left, override_warning(ctx, overrides), warnings)
    return ctx.outcome(message, leaving, *facts, *kept, *overrides)


def _kept_in_its_run(ctx: Context, unit: Unit, leaving: Staged, going_to: Call) -> list[Staged]:
    """The entries that put the stop which a unit leaves back at the head of its run, if a run may still have it."""
    if ctx.back_dated or not (unit.current and unit.current.in_run):
        return []
    left = ctx.after(ctx.op.calls[leaving.call], leaving)
    if left.status is not Status.STACKED or left.priority not in ROUTINE or left.queued or left.finished:
        return []
    # A queue is in the order of its entries, so the rest of the run is queued again behind the stop.
    # A life threat is left where it is, which puts it ahead of them all.
    run = dropwhile(lambda stop: not stop.in_run, unit.queue)
    rest = [stop for stop in run if stop.call != going_to.id]
    behind = [stop for stop in rest if ctx.op.calls[stop.call].priority is not Priority.HIGH]
    facts = [step(stop, Stage.WITHDRAWN, f"moved behind call {left.number}") for stop in behind]
    for stop in (unit.current, *behind):
        facts.append(Staged(stop.call, ctx.new_id(), unit.name, Stage.QUEUED, run=stop.in_run))
    return facts


@command("unassign {unit} {call}", label="Take off a call", group=GROUP)
def unassign(ctx: Context, unit: Unit, call: Call, override: Override = "") -> Outcome:
    """Take the unit off the call, or the call out of the unit's queue."""
    assignment = assignment_of(unit, call.working + call.queued)
    if assignment is None:
        raise Refusal(f"{unit.name} is not on call {call.number}, or queued for it.")
    overrides = _require_free_to_leave(ctx, unit, call, override)
    leaving = step(assignment, Stage.WITHDRAWN, "unassigned")
    message = joined(
        f"{unit.name} taken off call {call.number}", call_after_leaving(ctx, leaving), override_warning(ctx, overrides)
    )
    return ctx.outcome(message, leaving, *overrides)


def _require_free_to_leave(ctx: Context, unit: Unit, call: Call, override: str) -> list[CallMarked]:
    return refuse_unless_overridden(call, objection_to_taking_off(ctx.procedure_of(call), unit.key), override)


@command("{unit} next", label="Send to its next call", group=GROUP)
def next_(ctx: Context, unit: Unit) -> Outcome:
    """Dispatch a free unit to the first call in its queue, unless a graver one goes first. With no queue, send it to
    the call that is suggested for it."""
    stop = next_stop(unit, ctx.op)
    offer = ctx.board.suggestions.next_for(unit)
    if offer and ctx.back_dated_before(offer.call.received):
        offer = None
    if offer is None:
        if stop is None:
            raise _no_next_call(ctx, unit)
        return assign(ctx, unit, ctx.op.calls[stop.call])
    sent = assign(ctx, unit, offer.call)
    if offer.is_cut_off:
        return replace(sent, message=joined(sent.message, cut_off_warning(ctx, offer.call.number)))
    if stop and stop.call == offer.call.id:
        return sent
    parts = [sent.message, offer.why]
    if stop:
        parts.append(f"then its queue, from {ctx.op.number_of(stop.call)}")
    return replace(sent, message=joined(*parts))


def _no_next_call(ctx: Context, unit: Unit) -> Refusal:
    if unit.queue:
        return Refusal(f"{unit.name} has only held calls in its run. To give them back: unbatch {unit.name}")
    if unit.current:
        return Refusal(f"{unit.name} has no call queued. To queue some: batch {unit.name}")
    if unit.free and ctx.board.stack:
        return Refusal(f"{unit.name} has no call queued, and no waiting call is suggested for it.")
    return Refusal(f"{unit.name} has no call queued.")
