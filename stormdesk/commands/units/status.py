"""What a unit reports of itself: en route, on scene, clear, and in or out of service."""

from dataclasses import replace

from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import command
from stormdesk.commands.incidents.staging import reporting_to_its_incident
from stormdesk.commands.units.leaving import clearing, with_note
from stormdesk.commands.units.next_call import with_next_call
from stormdesk.commands.units.report_words import outcome_in
from stormdesk.commands.units.steps import (
    HOW_TO_MAKE_IT_LATER,
    assignment_at_the_time,
    begun_assignments,
    call_after_leaving,
    divert_line,
    is_carrying,
    step,
    timing_stage,
    transport_at_the_time,
)
from stormdesk.commands.units.transporting import at_hospital, transporting
from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Stage
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, joined, spoken
from stormdesk.model.units.facts import UnitHeard, UnitQuartered, UnitService
from stormdesk.model.units.patients_aboard import carried
from stormdesk.model.units.staging import incident_label
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.authority import objection_to_taking_off
from stormdesk.rules.dispatch.precedence import graver_in_queue
from stormdesk.rules.dispatch.runs.positions import next_stop

GROUP = "Unit"


@command("{unit} enroute", "{unit} en route", "{unit} responding", label="En route", group=GROUP)
def enroute(ctx: Context, unit: Unit) -> Outcome:
    """The unit is on its way. A free unit with a queue takes up the first call in it."""
    return _reporting(ctx, unit, Stage.ENROUTE)


@command("{unit} onscene", "{unit} on scene", "{unit} arrived", label="On scene", group=GROUP)
def onscene(ctx: Context, unit: Unit) -> Outcome:
    """The unit has arrived."""
    return _reporting(ctx, unit, Stage.ONSCENE)


def _reporting(ctx: Context, unit: Unit, stage: Stage) -> Outcome:
    trip = transport_at_the_time(ctx, unit)
    if trip and not (trip.arrived and unit.queue) and not assignment_at_the_time(ctx, unit):
        if stage is Stage.ONSCENE:
            return at_hospital(ctx, unit)
        if not trip.arrived:
            return transporting(ctx, unit)
    assignment = _assignment_meant(ctx, unit, stage)
    queued = next_stop(unit, ctx.op)
    if assignment is None and not queued and unit.posting and not is_carrying(ctx, unit):
        return reporting_to_its_incident(ctx, unit, unit.posting, stage)
    if assignment is None and queued:
        return _taking_up_queued_call(ctx, unit, queued, stage)
    if assignment is None:
        raise _not_on_a_call(ctx, unit)
    if _is_already_reported(ctx, assignment, stage):
        outcome = _logging_as_contact(ctx, unit, assignment, stage)
    else:
        outcome = timing_stage(ctx, assignment, stage)
    return _asking_which_call(ctx, unit, stage, outcome)


def _assignment_meant(ctx: Context, unit: Unit, stage: Stage) -> Assignment | None:
    """A time between two responses can only be the end of the earlier one or the start of the later."""
    current = assignment_at_the_time(ctx, unit)
    if current or not ctx.back_dated:
        return current
    begun = begun_assignments(ctx, unit)
    earlier = [assignment for assignment in begun if assignment.since <= ctx.at]
    if stage is Stage.CLEARED and earlier:
        return earlier[-1]
    return next((assignment for assignment in begun if assignment.since > ctx.at), None)


def _not_on_a_call(ctx: Context, unit: Unit) -> Refusal:
    if ctx.back_dated:
        problem = f"{unit.name} was not on a call at {ctx.time(ctx.at)}."
    else:
        problem = f"{unit.name} is not on a call."
    if is_carrying(ctx, unit):
        return Refusal(f"{problem} If it has reached the hospital, write: arrived {unit.name}")
    return Refusal(f"{problem} First write: assign {unit.name} CALL")


def _taking_up_queued_call(ctx: Context, unit: Unit, queued: Assignment, stage: Stage) -> Outcome:
    """Going en route takes the call up. For a unit first heard from on scene, no dispatch time is made up."""
    dispatched = step(queued, Stage.DISPATCHED)
    drafts = []
    if unit.last and unit.last.ended and unit.last.ended < queued.since <= ctx.at:
        # A later entry has shown that the unit was free when it was given the call.
        drafts.append(Draft(dispatched, queued.since))
    elif stage is Stage.ENROUTE:
        drafts.append(Draft(dispatched, ctx.at))
    drafts.append(Draft(step(queued, stage), ctx.at))
    message = f"{unit.name} {spoken(stage)}, call {ctx.op.number_of(queued.call)} from its queue"
    return Outcome(joined(message, _graver_call_warning(ctx, unit, queued)), tuple(drafts))


def _graver_call_warning(ctx: Context, unit: Unit, queued: Assignment) -> str:
    """A crew that has not been told of a graver call goes on with its run."""
    offer = None if ctx.back_dated else ctx.board.suggestions.next_for(unit)
    if offer is None or offer.call.id == queued.call:
        return ""
    call = offer.call
    duty = None
    if call.waiting and call.priority is Priority.HIGH:
        duty = ctx.duty_if_on("high-waiting")
    words = f"call {call.number} ({call.priority.label}) was to go first; to send it there: {divert_line(unit, call)}"
    return ctx.warn(words, duty=duty)


def _is_already_reported(ctx: Context, assignment: Assignment, stage: Stage) -> bool:
    if not ctx.back_dated:
        return assignment.stage in (stage, Stage.ONSCENE)
    reported = assignment.time_of(stage)
    return reported is not None and reported <= ctx.at


def _logging_as_contact(ctx: Context, unit: Unit, assignment: Assignment, stage: Stage) -> Outcome:
    reported = assignment.time_of(stage)
    hint = f"to give a time: [1405] {unit.name} {stage}"
    if reported:
        hint = f"it first reported that at {ctx.time(reported)}"
    state = spoken(stage if ctx.back_dated else assignment.stage)
    number = ctx.op.number_of(assignment.call)
    message = f"{unit.name} is already {state}, call {number}: logged as contact ({hint})"
    return ctx.outcome(message, UnitHeard(unit.name))


def _asking_which_call(ctx: Context, unit: Unit, stage: Stage, outcome: Outcome) -> Outcome:
    """A crew that was told of a graver call may have gone there, though the board has it only queued."""
    if ctx.back_dated or unit.current is None:
        return outcome
    graver = graver_in_queue(unit, ctx.op)
    if graver is None:
        return outcome
    to_divert = divert_line(unit, graver)
    warning = ctx.warn(f"if it went to call {graver.number} instead: undo, and {to_divert}", duty=None)
    outcome = replace(outcome, message=joined(outcome.message, warning))
    if objection_to_taking_off(ctx.procedure_of(ctx.op.calls[unit.current.call]), unit.key):
        return outcome
    here = Choice(f"At call {ctx.op.number_of(unit.current.call)}")
    there = Choice(f"At call {graver.number}", ("undo", to_divert, f"{unit.name} {stage}"))
    return replace(outcome, choices=(here, there))


@command("{unit} clear [{outcome}]", "{unit} cleared [{outcome}]", label="Clear", group=GROUP)
def clear(ctx: Context, unit: Unit, outcome: str = "") -> Outcome:
    """The unit is done. Its call closes when the last unit clears, provided that one of them arrived. Any words are
    the call's outcome, or a note if it stays open."""
    is_on_a_trip = transport_at_the_time(ctx, unit) and not assignment_at_the_time(ctx, unit)
    assignment = None if is_on_a_trip else _assignment_meant(ctx, unit, Stage.CLEARED)
    if assignment is None:
        if unit.in_service and (is_on_a_trip or unit.carrying or unit.elsewhere or unit.posting):
            return _clear_of_other_work(ctx, unit, outcome)
        raise Refusal(f"{unit.name} is not on a call.")
    if outcome:
        outcome = outcome_in(outcome, unit.name, ctx.op.number_of(assignment.call), ctx.op)
    last_report = max(filter(None, (assignment.enroute, assignment.onscene)), default=None)
    if last_report and ctx.back_dated_before(last_report):
        at = ctx.time(last_report)
        raise Refusal(f"{unit.name} was still on that call at {at}, so it cannot have cleared before.")
    if assignment.cleared and assignment.cleared <= ctx.at and not assignment.ending:
        raise Refusal(f"{unit.name} had already cleared, at {ctx.time(assignment.cleared)}. {HOW_TO_MAKE_IT_LATER}")
    if assignment.ended:
        return with_note(ctx, timing_stage(ctx, assignment, Stage.CLEARED), assignment, outcome)
    return _clearing(ctx, unit, assignment, outcome)


def _clear_of_other_work(ctx: Context, unit: Unit, words: str) -> Outcome:
    """The unit is back from a hospital, an incident, or a call that is not on this board."""
    if not words:
        return available(ctx, unit)
    number = ctx.op.number_of(unit.last.call) if unit.last else "?"
    words = outcome_in(words, unit.name, number, ctx.op)
    return ctx.outcome(joined(available(ctx, unit).message, brief(words)), UnitService(unit.name, True, words))


def _clearing(ctx: Context, unit: Unit, assignment: Assignment, outcome: str) -> Outcome:
    parts = [f"{unit.name} clear"]
    if ctx.back_dated_before(assignment.since):
        too_early = f"before it was sent, at {ctx.time(assignment.since)}; if it is still on the call: undo"
        parts.append(ctx.warn(too_early, duty=None))
    left = clearing(ctx, assignment, outcome)
    parts.append(left.message)
    parts.append(_unconfirmed_arrival_warning(ctx, unit))
    return with_next_call(ctx, unit, replace(left, message=joined(*parts)))


def _unconfirmed_arrival_warning(ctx: Context, unit: Unit) -> str:
    if not is_carrying(ctx, unit):
        return ""
    words = f"it was taking {carried(unit, ctx.op)}; to confirm the arrival: arrived {unit.name}"
    return ctx.warn(words, duty=ctx.duty_if_on("not-arrived"))


def _released_words(ctx: Context, unit: Unit) -> str:
    if unit.posting is None or ctx.back_dated_before(unit.posting.began):
        return ""
    return f"released from {incident_label(unit.posting, ctx.op)}"


@command("{unit} ok", label="Heard from", group=GROUP)
def ok(ctx: Context, unit: Unit) -> Outcome:
    """The unit has been heard from, which starts its contact clock again."""
    return ctx.outcome(f"{unit.name} heard from", UnitHeard(unit.name))


@command(
    "{unit} oos [{reason}]",
    "{unit} out of service [{reason}]",
    "{unit} grounded [{reason}]",
    label="Out of service",
    group=GROUP,
)
def oos(ctx: Context, unit: Unit, reason: str = "") -> Outcome:
    """The unit is out of service. Its call and its queue return to the stack."""
    if not unit.in_service and not ctx.back_dated:
        raise Refusal(f"{unit.name} is already out of service.")
    parts = [f"{unit.name} out of service", _released_words(ctx, unit)]
    withdrawals = []
    for assignment in (unit.current, *unit.also_on, *unit.queue):
        if assignment and not ctx.back_dated_before(assignment.since):
            leaving = step(assignment, Stage.WITHDRAWN, "out of service")
            withdrawals.append(leaving)
            parts.append(call_after_leaving(ctx, leaving))
    if unit.current and ctx.back_dated_before(unit.current.since):
        parts.append(ctx.warn(f"it has since been sent to call {ctx.op.number_of(unit.current.call)}", duty=None))
    if is_carrying(ctx, unit):
        parts.append(ctx.warn(f"it is STILL CARRYING {carried(unit, ctx.op)}", duty=ctx.duty_if_on("not-arrived")))
    elif unit.transport and not unit.transport.arrived:
        parts.append(ctx.warn(f"it is STILL CARRYING {carried(unit, ctx.op)}", duty=None))
    return ctx.outcome(joined(*parts), UnitService(unit.name, in_service=False, reason=reason), *withdrawals)


@command("{unit} available", "{unit} in service", label="Available", group=GROUP)
def available(ctx: Context, unit: Unit) -> Outcome:
    """The unit is back in service. If it is on a call, this clears it."""
    if unit.in_service and assignment_at_the_time(ctx, unit):
        return clear(ctx, unit)
    message = joined(f"{unit.name} available", _released_words(ctx, unit), _unconfirmed_arrival_warning(ctx, unit))
    return with_next_call(ctx, unit, ctx.outcome(message, UnitService(unit.name, in_service=True)))


@command("{unit} quarters", "{unit} in quarters", "{unit} back in quarters", label="In quarters", group=GROUP)
def quarters(ctx: Context, unit: Unit) -> Outcome:
    """The unit is at its station, so it is clear of every call and trip. One that is out of service stays so."""
    parts = [f"{unit.name} in quarters"]
    drafts: list[Draft] = []
    working = [assignment_at_the_time(ctx, unit)]
    if not ctx.back_dated:
        working += unit.also_on
    for assignment in filter(None, working):
        left = clear(ctx, unit) if assignment.ended else clearing(ctx, assignment, "")
        parts.append(left.message)
        drafts += left.drafts
    if not unit.in_service:
        parts.append(f"still out of service, until: {unit.name} available")
    else:
        parts[0] = f"{unit.name} available, in quarters"
        if not drafts or unit.elsewhere:
            drafts.append(Draft(UnitService(unit.name, in_service=True), ctx.at))
    parts.append(_unconfirmed_arrival_warning(ctx, unit))
    return with_next_call(ctx, unit, Outcome(joined(*parts), (*drafts, Draft(UnitQuartered(unit.name), ctx.at))))
