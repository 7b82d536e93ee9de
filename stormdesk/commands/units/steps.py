"""The steps of an assignment, as the commands that send units and take their reports record and word them."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.calls.wording import standing
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.deviations import deviation, deviation_warning
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.posture import FALLBACK_HOLD
from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import brief, joined, spoken
from stormdesk.model.units.patients_aboard import carried, destination
from stormdesk.model.units.staging import posting_words
from stormdesk.model.units.transports import Transport
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.needs import one_unit_only

HOW_TO_MAKE_IT_LATER = "To make that time later, correct it in the Log."


def step(assignment: Assignment, stage: Stage, why: str = "") -> Staged:
    return Staged(assignment.call, assignment.id, assignment.unit, stage, why)


def assignment_of(unit: Unit, among: Iterable[Assignment]) -> Assignment | None:
    return next((assignment for assignment in among if key_of(assignment.unit) == unit.key), None)


def begun_assignments(ctx: Context, unit: Unit) -> list[Assignment]:
    """Every assignment that the unit has begun, oldest first."""
    begun = [assignment for assignment in ctx.op.assignments_of(unit.key) if assignment.begun]
    return sorted(begun, key=_order_begun)


def assignment_at_the_time(ctx: Context, unit: Unit) -> Assignment | None:
    """What the unit was working when the action happened."""
    if not ctx.back_dated:
        return unit.current
    so_far = [assignment for assignment in begun_assignments(ctx, unit) if assignment.since <= ctx.at]
    unended = [assignment for assignment in so_far if not assignment.ended or ctx.at < assignment.ended]
    return max(unended, key=_order_begun, default=None)


def _order_begun(assignment: Assignment) -> tuple[datetime, tuple[int, str, int]]:
    return assignment.since, assignment.order


def require_assignable(ctx: Context, unit: Unit, call: Call) -> None:
    require_open(ctx, call)
    if not unit.in_service and not ctx.back_dated_before(unit.service_since):
        raise Refusal(f"{unit.name} is out of service. First write: {unit.name} available")
    if assignment_of(unit, call.working) and not ctx.back_dated:
        raise Refusal(f"{unit.name} is already on call {call.number}.")


def dispatching(ctx: Context, call: Call, units: Sequence[Unit], replacing: bool = False) -> tuple[list[Fact], str]:
    """The facts of sending these units, with their steps first, and the warnings for the message.

    Nothing stands in the way of sending help. What goes against Fallback is logged and warned of.
    """
    facts: list[Fact] = []
    for unit in units:
        queued = assignment_of(unit, call.queued)
        assignment_id = queued.id if queued else ctx.new_id()
        facts.append(Staged(call.id, assignment_id, unit.name, Stage.DISPATCHED))
    warnings = []
    against_fallback = _against_fallback(ctx, call, replacing)
    if against_fallback:
        facts.append(deviation(call, against_fallback))
        warnings.append(deviation_warning(ctx, f"OVERRIDE logged: {against_fallback}"))
    warnings += [other_work_warning(ctx, unit) for unit in units]
    return facts, joined(*warnings)


def _against_fallback(ctx: Context, call: Call, replacing: bool) -> str:
    if call.hold == FALLBACK_HOLD and not ctx.back_dated:
        return "a unit sent to a call held under Fallback 2"
    adds_a_unit = call.working and not replacing
    if adds_a_unit and one_unit_only(ctx.procedure_of(call)) and not call.marks.last(MarkKind.SPECIAL):
        return "a second unit sent under Fallback"
    return ""


def is_carrying(ctx: Context, unit: Unit) -> bool:
    """Whether the unit had patients aboard when the action happened."""
    return bool(unit.carrying) and not ctx.back_dated_before(unit.carrying[0].since)


def transport_at_the_time(ctx: Context, unit: Unit) -> Transport | None:
    """The trip from an ordinary call that the unit was on when the action happened."""
    if not ctx.back_dated:
        return unit.transport
    so_far = [trip for trip in unit.transports if trip.since <= ctx.at]
    if so_far and (so_far[-1].ended is None or ctx.at < so_far[-1].ended):
        return so_far[-1]
    return None


def other_work_warning(ctx: Context, unit: Unit) -> str:
    """A warning of what else a unit that is being sent has in hand."""
    if is_carrying(ctx, unit):
        return ctx.warn(f"{unit.name} is STILL CARRYING {carried(unit, ctx.op)}", duty=ctx.duty_if_on("not-arrived"))
    if unit.transport and not ctx.back_dated:
        return ctx.warn(f"{unit.name} has NOT said that it is back from {destination(unit, ctx.op)}", duty=None)
    if unit.elsewhere:
        return ctx.warn(f"CAD has {unit.name} on {brief(unit.elsewhere.summary)}", duty=None)
    if unit.posting and not (unit.current or ctx.back_dated_before(unit.posting.began)):
        return ctx.warn(f"{unit.name} was {posting_words(unit.posting, ctx.op)}", duty=None)
    return ""


def call_after_leaving(ctx: Context, leaving: Staged) -> str:
    """Where the call stands once a unit has left it. That is a warning if a High call is left waiting."""
    call = ctx.op.calls[leaving.call]
    after = ctx.after(call, leaving)
    words = f"call {call.number} is {standing(after)}"
    if after.waiting and not call.waiting and after.priority is Priority.HIGH and not after.finished:
        return ctx.warn(words, duty=ctx.duty_if_on("high-waiting"))
    return words


def divert_line(unit: Unit, call: Call) -> str:
    """What to type to divert the unit to the call."""
    return f"divert {unit.name} {call.number}"


def timing_stage(ctx: Context, assignment: Assignment, stage: Stage) -> Outcome:
    """Record the stage, or correct its time if it already has one."""
    number = ctx.op.number_of(assignment.call)
    parts = [f"{assignment.unit} {spoken(stage)}, call {number}"]
    facts: list[Fact] = [step(assignment, stage)]
    recorded = [entry for entry in ctx.op.entries_of(assignment.call) if _is_step(entry, assignment, stage)]
    if recorded:
        facts = [Retimed(entry.id, ctx.at) for entry in recorded]
        parts.append(f"was {ctx.time(recorded[0].at)}")
    if stage is not Stage.DISPATCHED and assignment.dispatched and ctx.at < assignment.dispatched:
        advice = f"before its dispatch; to correct that: [TIME] assign {assignment.unit} {number}"
        parts.append(ctx.warn(advice, duty=None))
    return ctx.outcome(joined(*parts), *facts)


def _is_step(entry: Entry, assignment: Assignment, stage: Stage) -> bool:
    fact = entry.fact
    return isinstance(fact, Staged) and fact.assignment in assignment.ids and fact.stage is stage
