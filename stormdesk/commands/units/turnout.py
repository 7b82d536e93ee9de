"""Units that add themselves, stand in for another, do not answer their tone, or change how they respond."""

from typing import Annotated

from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.deviations import refuse_unless_overridden
from stormdesk.commands.reminders import done_mark, owed_duties
from stormdesk.commands.units.steps import dispatching, divert_line, require_assignable, step
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import EMERGENCY_RATE, REDUCED_RATE, CallMarked, MarkKind, rate_words
from stormdesk.model.phrases import brief, joined
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.authority import objection_to_reducing
from stormdesk.rules.dispatch.call_procedure import DISPATCHING_RULE, CallProcedure
from stormdesk.rules.dispatch.needs import Want, need_of
from stormdesk.rules.duties.units.safety import is_silent

GROUP = "Alarm"


@command("{unit} joins {call}", "{unit} adds {call}", label="Adds itself", group="Unit", shown_with=DISPATCHING_RULE)
def joins(ctx: Context, unit: Unit, call: Call) -> Outcome:
    """The unit adds itself to the call and is responding. Nobody is canceled."""
    return _adding(ctx, unit, call, f"{unit.name} adds itself to call {call.number}")


@command(
    "{unit} for {other}",
    "{unit} replaces {other}",
    label="Takes another's place",
    group="Unit",
    shown_with=DISPATCHING_RULE,
)
def substitute(ctx: Context, unit: Unit, other: Annotated[Unit, Arg("In place of")]) -> Outcome:
    """The unit is responding in place of another, which is canceled."""
    call = _current_call(ctx, other)
    if unit.type != other.type and unit.type not in ctx.op.policy.responses.companies:
        refuse_unless_overridden(call, objection_to_reducing(ctx.procedure_of(call)))
    message = f"{unit.name} takes call {call.number} in place of {other.name}"
    return _adding(ctx, unit, call, message, replaced=other.current)


def _adding(ctx: Context, unit: Unit, call: Call, message: str, replaced: Assignment | None = None) -> Outcome:
    require_assignable(ctx, unit, call)
    if unit.current:
        number = ctx.op.number_of(unit.current.call)
        raise Refusal(f"{unit.name} is on call {number}. Clear it, or: {divert_line(unit, call)}")
    facts, warnings = dispatching(ctx, call, [unit], replacing=replaced is not None)
    dispatched, *other_facts = facts
    assert isinstance(dispatched, Staged)
    enroute = Staged(call.id, dispatched.assignment, unit.name, Stage.ENROUTE)
    added = CallMarked(call.id, MarkKind.ADDED, replaced.unit if replaced else "", unit=unit.name)
    if replaced:
        other_facts.append(step(replaced, Stage.WITHDRAWN, f"{unit.name} took its place"))
    return ctx.outcome(joined(message, warnings), added, dispatched, enroute, *other_facts)


@command("backup {call} [{unit}]", label="Send the next unit", group=GROUP, shown_with=DISPATCHING_RULE)
def next_unit(ctx: Context, call: Call, unit: Annotated[Unit | None, Arg("Silent unit")] = None) -> Outcome:
    """Send the next unit due, of the same kind, because one does not answer. The silent one stays on the call."""
    require_open(ctx, call)
    procedure = ctx.procedure_of(call)
    silent = _silent_assignment(procedure, unit)
    silent_type = procedure.unit(silent).type
    backup = _next_due(ctx, call, silent_type)
    if backup is None:
        name = need_of(silent_type, ctx.op.policy).name or silent_type or "unit"
        raise Refusal(f"No other {name} is free for call {call.number}. Divert one, or: mutualaid {call.number}")
    facts, warnings = dispatching(ctx, call, [backup], replacing=True)
    mark = CallMarked(call.id, MarkKind.BACKUP, silent.unit, unit=backup.name, ref=silent.id)
    message = joined(f"{backup.name} dispatched to call {call.number}: {silent.unit} does not answer", warnings)
    return ctx.outcome(message, *facts, mark)


def _next_due(ctx: Context, call: Call, unit_type: str) -> Unit | None:
    """The next free unit of this type. Any company can stand in for a company, or for a unit of no known type."""
    companies = ctx.op.policy.responses.companies
    wanted_types = [unit_type] if unit_type else []
    if not unit_type or unit_type in companies:
        wanted_types += companies
    for wanted in wanted_types:
        recommendation = ctx.board.suggestions.meeting(call, [Want(wanted)])
        if recommendation and recommendation.units:
            return recommendation.units[0]
    return None


def _silent_assignment(procedure: CallProcedure, unit: Unit | None) -> Assignment:
    """With no unit named, one that has been hailed in vain comes before one that is only slow to respond."""
    call = procedure.call
    candidates = call.working
    if unit:
        candidates = [assignment for assignment in candidates if key_of(assignment.unit) == unit.key]
        if not candidates:
            raise Refusal(f"{unit.name} is not on call {call.number}.")
    if not candidates:
        raise Refusal(f"No unit is on call {call.number}.")
    backed_up = {mark.ref for mark in call.marks.of(MarkKind.BACKUP)}
    hailed = [assignment for assignment in candidates if is_silent(procedure.unit(assignment), procedure.op)]
    if hailed:
        return min(hailed, key=lambda silent: (silent.id in backed_up, not silent.onscene, silent.since))
    return min(candidates, key=lambda slow: (bool(slow.responded), slow.id in backed_up, slow.since))


@command("toned {call}", label="Toned, with no unit", group=GROUP, shown_with="retone")
def toned(ctx: Context, call: Call) -> Outcome:
    """The department has been toned out, though it has no unit free. The second tone and mutual aid count from now."""
    require_open(ctx, call)
    return ctx.outcome(f"Call {call.number} toned out", CallMarked(call.id, MarkKind.TONED))


@command("retone {call}", label="Tone again", group=GROUP, shown_with="retone")
def retone(ctx: Context, call: Call) -> Outcome:
    """The tones have been sent again, and the dispatch repeated."""
    duties = [duty for duty in owed_duties(ctx, ("call", call.id)) if duty.kind == "retone"]
    if not duties:
        raise Refusal(
            f"Call {call.number} has no tone that is waiting for an answer and not yet repeated. "
            f"For a first tone with no unit to send, write: toned {call.number}"
        )
    return ctx.outcome(f"Call {call.number} toned again", done_mark(ctx, duties[0]))


@command(
    "hascall {call} [{who}]", "has the call {call} [{who}]", label="Has the call", group=GROUP, shown_with="retone"
)
def has_call(ctx: Context, call: Call, who: str = "") -> Outcome:
    """The department confirms that it has the call and a crew. No second tone or mutual aid is needed."""
    require_open(ctx, call)
    message = f"{brief(who) or 'The department'} has call {call.number}"
    return ctx.outcome(message, CallMarked(call.id, MarkKind.HAS_CALL, who))


@command("{unit} has the call", label="Has the call", group="Unit", shown_with="retone")
def unit_has_call(ctx: Context, unit: Unit) -> Outcome:
    """A unit on the call confirms that it has a crew. No second tone or mutual aid is needed."""
    return has_call(ctx, _current_call(ctx, unit), unit.name)


@command("awaiting {call}", label="Awaiting a crew", group=GROUP, shown_with="retone")
def awaiting(ctx: Context, call: Call) -> Outcome:
    """The department is on the air but awaiting a crew. That confirms nothing, so the timers run on."""
    require_open(ctx, call)
    message = joined(f"Call {call.number}: awaiting a crew", _unconfirmed_warning(ctx, call))
    return ctx.outcome(message, CallMarked(call.id, MarkKind.AWAITING))


@command("{unit} awaiting [crew]", label="Awaiting a crew", group="Unit", shown_with="retone")
def unit_awaiting(ctx: Context, unit: Unit) -> Outcome:
    """A unit on the call is awaiting a crew. That confirms nothing, so the timers run on."""
    call = _current_call(ctx, unit)
    mark = CallMarked(call.id, MarkKind.AWAITING, unit=unit.name)
    return ctx.outcome(joined(f"{unit.name} is awaiting a crew", _unconfirmed_warning(ctx, call)), mark)


def _unconfirmed_warning(ctx: Context, call: Call) -> str:
    timer_running = any(duty.kind == "mutual-aid" for duty in ctx.board.due.of(("call", call.id)))
    return ctx.warn("not a confirmation", duty="mutual-aid" if timer_running else None)


@command(
    "{unit} reduced rate", "{unit} non-emergency", label="At a reduced rate", group="Unit", shown_with=DISPATCHING_RULE
)
def unit_reduced_rate(ctx: Context, unit: Unit) -> Outcome:
    """The unit continues to its call without lights or siren."""
    return _setting_rate(ctx, _current_call(ctx, unit), REDUCED_RATE, unit.name)


@command("{unit} full rate", label="With lights and siren", group="Unit", shown_with=DISPATCHING_RULE)
def unit_full_rate(ctx: Context, unit: Unit) -> Outcome:
    """The unit is responding with lights and siren."""
    return _setting_rate(ctx, _current_call(ctx, unit), EMERGENCY_RATE, unit.name)


@command("reduced rate {call}", label="All at a reduced rate", group=GROUP, shown_with=DISPATCHING_RULE)
def reduced_rate(ctx: Context, call: Call) -> Outcome:
    """Every unit that is responding to the call continues without lights or siren."""
    require_open(ctx, call)
    if not call.working:
        raise Refusal(f"No unit is on call {call.number}.")
    return _setting_rate(ctx, call, REDUCED_RATE)


def _setting_rate(ctx: Context, call: Call, rate: str, unit_name: str = "") -> Outcome:
    message = f"Call {call.number}: {unit_name or 'all units'} responding {rate_words(rate)}"
    return ctx.outcome(message, CallMarked(call.id, MarkKind.RATE, unit=unit_name, ref=rate))


@command(
    "mutualaid {call} [{agency}]",
    "mutual aid {call} [{agency}]",
    "mutual-aid {call} [{agency}]",
    label="Mutual aid asked",
    group=GROUP,
)
def mutual_aid(ctx: Context, call: Call, agency: Annotated[str, Arg("Asked of")] = "") -> Outcome:
    """Mutual aid has been requested, for a tone that nobody answered or a need that no unit meets."""
    require_open(ctx, call)
    message = f"Mutual aid requested for call {call.number}"
    if agency:
        message += f" from {brief(agency)}"
    return ctx.outcome(message, CallMarked(call.id, MarkKind.MUTUAL_AID, agency))


def _current_call(ctx: Context, unit: Unit) -> Call:
    if unit.current is None:
        raise Refusal(f"{unit.name} is not on a call.")
    return ctx.op.calls[unit.current.call]
