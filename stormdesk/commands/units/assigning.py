"""Sending units, and what they report."""

from collections.abc import Sequence
from dataclasses import replace

from stormdesk.commands.calls.closing_steps import left_unanswered, left_untold
from stormdesk.commands.calls.taking import require_open, standing
from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import command
from stormdesk.commands.scene.marking import (
    Override,
    deviation,
    duty_if_on,
    overruled,
    said_of,
    scene_of,
    warn_of_deviation,
)
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Restacked, Stage, Staged
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.posture import FALLBACK_HOLD
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.narration import carried
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import brief, joined
from stormdesk.model.units.facts import UnitHeard, UnitService
from stormdesk.model.units.unit import Unit, spoken
from stormdesk.rules.dispatch.authority import objection_to_taking_off
from stormdesk.rules.dispatch.needs import one_unit_only
from stormdesk.rules.dispatch.precedence import graver_in_queue, is_graver

GROUP = "Unit"
_LATER = "To make that time later, correct it in the Log."


@command("assign {unit} {call}", "send {unit} {call}", "{unit} to {call}", label="Assign", group=GROUP, key="Ctrl+U")
def assign(ctx: Context, unit: Unit, call: Call) -> Outcome:
    """Dispatch the unit to the call, or queue the call for it if it is busy."""
    require_assignable(ctx, unit, call)
    if ctx.back_dated and (already := _dispatch_to_correct(ctx, unit, call)):
        if already.dispatched and already.dispatched <= ctx.at:
            raise Refusal(
                f"{unit.name} was already on call {call.number}, from {ctx.time(already.dispatched)}. {_LATER}"
            )
        return _time_of_stage(ctx, already, Stage.DISPATCHED)
    busy = _assignment_at(ctx, unit)
    if busy is None:
        early = (
            f"before the call came in at {ctx.time(call.received)}" if ctx.back_dated and ctx.at < call.received else ""
        )
        sent, against = dispatching(ctx, call, [unit])
        return ctx.outcome(
            joined(f"{unit.name} dispatched to call {call.number}", ctx.warn(early, duty=None), against), *sent
        )
    if _on(call.queued, unit):
        raise Refusal(f"{unit.name} is already queued for call {call.number}. To send it now: {_divert(unit, call)}")
    return _queueing(ctx, unit, call, ctx.op.calls[busy.call])


def _queueing(ctx: Context, unit: Unit, call: Call, work: Call) -> Outcome:
    """The queue is written at once, so that nothing hangs on the answer. The window then asks whether it was meant."""
    graver, warning = is_graver(call, work, ctx.op) and not ctx.back_dated, ""
    if call.priority is Priority.HIGH and call.waiting:
        warning = ctx.warn(f"it is High and still waiting: {_divert(unit, call)}", duty=duty_if_on(ctx, "high-waiting"))
    elif graver:
        duty = duty_if_on(ctx, "queued-behind") if call.priority is Priority.HIGH else None
        warning = ctx.warn(f"call {call.number} is the graver; to send it now: {_divert(unit, call)}", duty=duty)
    message = joined(
        f"Call {call.number} queued for {unit.name}, which is on call {work.number}", warning, _occupied(ctx, unit)
    )
    queued = ctx.outcome(message, Staged(call.id, ctx.new_id(), unit.name, Stage.QUEUED))
    if ctx.back_dated:
        return queued
    choices = Choice(f"Divert {unit.name} to {call.number}", (_divert(unit, call),)), Choice("Keep it queued")
    return replace(queued, choices=choices if graver else choices[::-1])


@command("divert {unit} {call}", label="Divert", group=GROUP)
def divert(ctx: Context, unit: Unit, call: Call, override: Override = "") -> Outcome:
    """Pull the unit off its call for this one. The call it leaves returns to the stack with its original age."""
    require_assignable(ctx, unit, call)
    busy = _assignment_at(ctx, unit)
    if busy is None or busy.call == call.id:
        return assign(ctx, unit, call)
    if busy.ended:
        left = f"{unit.name} is on record as leaving call {ctx.op.number_of(busy.call)} at {ctx.time(busy.ended)}"
        raise Refusal(f"{left}. If it left earlier, first write: [TIME] {unit.name} clear")
    leaves = step(busy, Stage.WITHDRAWN, f"diverted to call {call.number}")
    against = _taking_off(ctx, unit, ctx.op.calls[busy.call], override)
    sent, in_fallback = dispatching(ctx, call, [unit])
    message = joined(
        f"{unit.name} diverted to call {call.number}",
        _result(ctx, leaves),
        ctx.warn(said_of(against), duty=None),
        in_fallback,
    )
    return ctx.outcome(message, leaves, *sent, *against)


@command("unassign {unit} {call}", label="Take off a call", group=GROUP)
def unassign(ctx: Context, unit: Unit, call: Call, override: Override = "") -> Outcome:
    """Take the unit off the call, or the call out of the unit's queue."""
    assignment = _on(call.working, unit) or _on(call.queued, unit)
    if assignment is None:
        raise Refusal(f"{unit.name} is not on call {call.number}, or queued for it.")
    leaves = step(assignment, Stage.WITHDRAWN, "unassigned")
    against = _taking_off(ctx, unit, call, override)
    message = joined(
        f"{unit.name} taken off call {call.number}", _result(ctx, leaves), ctx.warn(said_of(against), duty=None)
    )
    return ctx.outcome(message, leaves, *against)


@command("{unit} next", label="Send to its next call", group=GROUP)
def next_(ctx: Context, unit: Unit) -> Outcome:
    """Dispatch a free unit to the first call in its queue."""
    if not unit.queue:
        raise Refusal(f"{unit.name} has no call queued.")
    return assign(ctx, unit, ctx.op.calls[unit.queue[0].call])


@command("{unit} enroute", "{unit} en route", "{unit} responding", label="En route", group=GROUP)
def enroute(ctx: Context, unit: Unit) -> Outcome:
    """The unit is on its way. A free unit with a queue takes up the first call in it."""
    return _report(ctx, unit, Stage.ENROUTE)


@command("{unit} onscene", "{unit} on scene", "{unit} arrived", label="On scene", group=GROUP)
def onscene(ctx: Context, unit: Unit) -> Outcome:
    """The unit has arrived."""
    return _report(ctx, unit, Stage.ONSCENE)


@command("{unit} clear", "{unit} cleared", label="Clear", group=GROUP)
def clear(ctx: Context, unit: Unit) -> Outcome:
    """The unit is done. Its call closes when the last unit clears, provided that one of them arrived."""
    assignment = _assignment_for(ctx, unit, Stage.CLEARED)
    if assignment is None and (unit.carrying or unit.elsewhere) and unit.in_service:
        return available(ctx, unit)
    if assignment is None:
        raise Refusal(f"{unit.name} is not on a call.")
    reached = max(filter(None, (assignment.enroute, assignment.onscene)), default=None)
    if ctx.back_dated and reached and ctx.at < reached:
        raise Refusal(f"{unit.name} was still on that call at {ctx.time(reached)}, so it cannot have cleared before.")
    if assignment.cleared and assignment.cleared <= ctx.at and not assignment.ending:
        raise Refusal(f"{unit.name} had already cleared, at {ctx.time(assignment.cleared)}. {_LATER}")
    if assignment.ended:
        return _time_of_stage(ctx, assignment, Stage.CLEARED)
    cleared = step(assignment, Stage.CLEARED)
    call = ctx.op.calls[assignment.call]
    after = ctx.after(call, cleared)
    if not after.open and (why := left_unanswered(scene_of(ctx, call))):
        duty = duty_if_on(ctx, "high-waiting") if call.priority is Priority.HIGH else None
        warning = ctx.warn(f"call {call.number} is STILL open: {why}", duty=duty)
        return ctx.outcome(joined(f"{unit.name} clear", warning), cleared, Restacked(call.id, why))
    result = _result(ctx, cleared)
    if after.waiting and not any(each.onscene for each in call.assignments):
        result += f" (nobody reported on scene; if it is done: close {call.number})"
    early = f"before it was sent, at {ctx.time(assignment.since)}; if it is still on the call: undo"
    message = joined(
        f"{unit.name} clear",
        ctx.warn(early, duty=None) if ctx.back_dated and ctx.at < assignment.since else "",
        result,
        "" if after.open else left_untold(ctx, call),
        f"next in its queue: {ctx.op.number_of(unit.queue[0].call)}" if unit.queue else "",
        _arrival_owed(ctx, unit),
    )
    return ctx.outcome(message, cleared)


@command("{unit} ok", label="Heard from", group=GROUP)
def ok(ctx: Context, unit: Unit) -> Outcome:
    """The unit has been heard from, which starts its contact clock again."""
    return ctx.outcome(f"{unit.name} heard from", UnitHeard(unit.name))


@command("{unit} oos [{reason}]", "{unit} out of service [{reason}]", label="Out of service", group=GROUP)
def oos(ctx: Context, unit: Unit, reason: str = "") -> Outcome:
    """The unit is out of service. Its call and its queue return to the stack."""
    if not unit.in_service and not ctx.back_dated:
        raise Refusal(f"{unit.name} is already out of service.")
    work = [each for each in (unit.current, *unit.also_on, *unit.queue) if each]
    leaves = [step(a, Stage.WITHDRAWN, "out of service") for a in work if not ctx.back_dated or a.since <= ctx.at]
    message = joined(f"{unit.name} out of service", *(_result(ctx, each) for each in leaves))
    if unit.current and ctx.back_dated and ctx.at < unit.current.since:
        words = f"it has since been sent to call {ctx.op.number_of(unit.current.call)}"
        message = joined(message, ctx.warn(words, duty=None))
    if _is_carrying(ctx, unit):
        message = joined(
            message, ctx.warn(f"it is STILL CARRYING {carried(unit, ctx.op)}", duty=duty_if_on(ctx, "not-arrived"))
        )
    return ctx.outcome(message, UnitService(unit.name, False, reason), *leaves)


@command("{unit} available", "{unit} in service", label="Available", group=GROUP)
def available(ctx: Context, unit: Unit) -> Outcome:
    """The unit is back in service. If it is on a call, this clears it."""
    if unit.in_service and _assignment_at(ctx, unit):
        return clear(ctx, unit)
    return ctx.outcome(joined(f"{unit.name} available", _arrival_owed(ctx, unit)), UnitService(unit.name, True))


def dispatching(ctx: Context, call: Call, units: Sequence[Unit], replacing: bool = False) -> tuple[list[Fact], str]:
    """Nothing stands in the way of sending help. What goes against Fallback is said, and logged."""
    sent: list[Fact] = [_dispatch(ctx, unit, call) for unit in units]
    scene, against = scene_of(ctx, call), ""
    if call.hold == FALLBACK_HOLD and not ctx.back_dated:
        against = "a unit sent to a call held under Fallback 2"
    elif call.working and not replacing and one_unit_only(scene) and not call.marks.last(MarkKind.SPECIAL):
        against = "a second unit sent under Fallback"
    warning = warn_of_deviation(ctx, against and f"OVERRIDE logged: {against}")
    said = joined(warning, *(_occupied(ctx, unit) for unit in units))
    return [*sent, deviation(call, against)] if against else sent, said


def _is_carrying(ctx: Context, unit: Unit) -> bool:
    return bool(unit.carrying) and not (ctx.back_dated and ctx.at < unit.carrying[0].since)


def _occupied(ctx: Context, unit: Unit) -> str:
    """What else a unit that is being sent has in hand."""
    if _is_carrying(ctx, unit):
        return ctx.warn(f"{unit.name} is STILL CARRYING {carried(unit, ctx.op)}", duty=duty_if_on(ctx, "not-arrived"))
    return ctx.warn(f"CAD has {unit.name} on {brief(unit.elsewhere.summary)}", duty=None) if unit.elsewhere else ""


def _arrival_owed(ctx: Context, unit: Unit) -> str:
    if not _is_carrying(ctx, unit):
        return ""
    words = f"it was taking {carried(unit, ctx.op)}; to confirm the arrival: arrived {unit.name}"
    return ctx.warn(words, duty=duty_if_on(ctx, "not-arrived"))


def _taking_off(ctx: Context, unit: Unit, call: Call, override: str) -> list[Fact]:
    return overruled(call, objection_to_taking_off(scene_of(ctx, call), unit.key), override)


def _divert(unit: Unit, call: Call) -> str:
    return f"divert {unit.name} {call.number}"


def _on(assignments: list[Assignment], unit: Unit) -> Assignment | None:
    return next((each for each in assignments if key_of(each.unit) == unit.key), None)


def step(assignment: Assignment, stage: Stage, why: str = "") -> Staged:
    return Staged(assignment.call, assignment.id, assignment.unit, stage, why)


def _result(ctx: Context, change: Staged) -> str:
    call = ctx.op.calls[change.call]
    after = ctx.after(call, change)
    words = f"call {call.number} is {standing(after)}"
    if after.waiting and not call.waiting and after.priority is Priority.HIGH and not after.finished:
        return ctx.warn(words, duty=duty_if_on(ctx, "high-waiting"))
    return words


def require_assignable(ctx: Context, unit: Unit, call: Call) -> None:
    require_open(ctx, call)
    if not unit.in_service and not (ctx.back_dated and unit.service_since and ctx.at < unit.service_since):
        raise Refusal(f"{unit.name} is out of service. First write: {unit.name} available")
    if _on(call.working, unit) and not ctx.back_dated:
        raise Refusal(f"{unit.name} is already on call {call.number}.")


def _dispatch(ctx: Context, unit: Unit, call: Call) -> Staged:
    queued = _on(call.queued, unit)
    return Staged(call.id, queued.id if queued else ctx.new_id(), unit.name, Stage.DISPATCHED)


def _dispatch_to_correct(ctx: Context, unit: Unit, call: Call) -> Assignment | None:
    """A back-dated `assign` for a response already on the record gives its true time, and adds no second one."""
    return _on([a for a in call.assignments if a.begun and (a.ended is None or ctx.at < a.ended)], unit)


def _assignment_at(ctx: Context, unit: Unit) -> Assignment | None:
    """What the unit was working when the action happened."""
    if not ctx.back_dated:
        return unit.current
    begun = (a for a in ctx.op.assignments_of(unit.key) if a.begun and a.since <= ctx.at)
    return max((a for a in begun if not a.ended or ctx.at < a.ended), key=lambda a: (a.since, a.rank), default=None)


def _assignment_for(ctx: Context, unit: Unit, stage: Stage) -> Assignment | None:
    """A time between two responses can only be the end of the earlier one or the start of the later."""
    found = _assignment_at(ctx, unit)
    if found or not ctx.back_dated:
        return found
    begun = sorted((a for a in ctx.op.assignments_of(unit.key) if a.begun), key=lambda a: (a.since, a.rank))
    before, after = [a for a in begun if a.since <= ctx.at], [a for a in begun if a.since > ctx.at]
    if stage is Stage.CLEARED and before:
        return before[-1]
    return after[0] if after else None


def _report(ctx: Context, unit: Unit, stage: Stage) -> Outcome:
    assignment = _assignment_for(ctx, unit, stage)
    if assignment is None:
        if not unit.queue:
            when = f"was not on a call at {ctx.time(ctx.at)}" if ctx.back_dated else "is not on a call"
            advice = f"First write: assign {unit.name} CALL"
            if _is_carrying(ctx, unit):
                advice = f"If it has reached the hospital, write: arrived {unit.name}"
            raise Refusal(f"{unit.name} {when}. {advice}")
        waiting = unit.queue[0]
        message = f"{unit.name} {spoken(stage)}, call {ctx.op.number_of(waiting.call)} from its queue"
        return Outcome(message, (*_dispatch_from_queue(ctx, unit, waiting, stage), Draft(step(waiting, stage), ctx.at)))
    number = ctx.op.number_of(assignment.call)
    reported = assignment.time_of(stage)
    if (reported and reported <= ctx.at) if ctx.back_dated else assignment.stage in (stage, Stage.ONSCENE):
        hint = (
            f"it first reported that at {ctx.time(reported)}"
            if reported
            else f"to give a time: [1405] {unit.name} {stage}"
        )
        state = spoken(stage if ctx.back_dated else assignment.stage)
        message = f"{unit.name} is already {state}, call {number}: logged as contact ({hint})"
        return _unless_elsewhere(ctx, unit, stage, ctx.outcome(message, UnitHeard(unit.name)))
    return _unless_elsewhere(ctx, unit, stage, _time_of_stage(ctx, assignment, stage))


def _unless_elsewhere(ctx: Context, unit: Unit, stage: Stage, outcome: Outcome) -> Outcome:
    """A crew that was told of a graver call may have gone there, though the board has it only queued."""
    graver = None if ctx.back_dated else graver_in_queue(unit, ctx.op)
    if graver is None or unit.current is None:
        return outcome
    warning = ctx.warn(f"if it went to call {graver.number} instead: undo, and {_divert(unit, graver)}", duty=None)
    message = joined(outcome.message, warning)
    if objection_to_taking_off(scene_of(ctx, ctx.op.calls[unit.current.call]), unit.key):
        return replace(outcome, message=message)
    there = Choice(f"At call {graver.number}", ("undo", _divert(unit, graver), f"{unit.name} {stage}"))
    here = Choice(f"At call {ctx.op.number_of(unit.current.call)}")
    return replace(outcome, message=message, choices=(here, there))


def _dispatch_from_queue(ctx: Context, unit: Unit, waiting: Assignment, stage: Stage) -> list[Draft]:
    """Going en route takes the call up. Of a unit first heard from on scene, no dispatch time is made up."""
    sent = step(waiting, Stage.DISPATCHED)
    if unit.last and unit.last.ended and unit.last.ended < waiting.since <= ctx.at:
        return [Draft(sent, waiting.since)]  # a later entry has shown that it was free when it was given the call
    return [Draft(sent, ctx.at)] if stage is Stage.ENROUTE else []


def _time_of_stage(ctx: Context, assignment: Assignment, stage: Stage) -> Outcome:
    """Record the stage, or correct its time if it already has one."""
    steps = ((e, e.fact) for e in ctx.op.entries_of(assignment.call) if isinstance(e.fact, Staged))
    earlier = [entry for entry, said in steps if said.assignment in assignment.ids and said.stage is stage]
    changes: list[Fact] = [Retimed(entry.id, ctx.at) for entry in earlier] or [step(assignment, stage)]
    number = ctx.op.number_of(assignment.call)
    early = stage is not Stage.DISPATCHED and assignment.dispatched and ctx.at < assignment.dispatched
    message = joined(
        f"{assignment.unit} {spoken(stage)}, call {number}",
        f"was {ctx.time(earlier[0].at)}" if earlier else "",
        ctx.warn(f"before its dispatch; to mend that: [TIME] assign {assignment.unit} {number}", duty=None)
        if early
        else "",
    )
    return ctx.outcome(message, *changes)
