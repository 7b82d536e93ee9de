"""Units that add themselves, stand in for another, or do not answer their tone."""

from typing import Annotated

from stormdesk.commands.alarms import CARDS, GROUP
from stormdesk.commands.calls import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.marking import overruled, scene_of
from stormdesk.commands.reminders import doing, owed
from stormdesk.commands.units import dispatching, require_assignable, step
from stormdesk.dispatch.authority import protection
from stormdesk.dispatch.needs import Want, need_of
from stormdesk.model.call import Assignment, Call
from stormdesk.model.dispatch_facts import CallMarked, What
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact, Stage, Staged
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, joined
from stormdesk.model.unit import Unit


@command("{unit} joins {call}", "{unit} adds {call}", label="Adds itself", group="Unit", shown_with=CARDS)
def joins(ctx: Context, unit: Unit, call: Call) -> Outcome:
    """The unit adds itself to the call and is responding. Nobody is cancelled."""
    return _adding(ctx, unit, call, f"{unit.name} adds itself to call {call.number}")


@command("{unit} for {other}", "{unit} replaces {other}", label="Takes another's place", group="Unit", shown_with=CARDS)
def substitute(ctx: Context, unit: Unit, other: Annotated[Unit, Arg("In place of")]) -> Outcome:
    """The unit is responding in place of another, which is cancelled."""
    if other.current is None:
        raise Refusal(f"{other.name} is not on a call.")
    call = ctx.op.calls[other.current.call]
    if unit.type != other.type and unit.type not in ctx.op.policy.responses.companies:
        overruled(call, protection(scene_of(ctx, call)), "")
    leaves = step(other.current, Stage.WITHDRAWN, f"{unit.name} took its place")
    return _adding(ctx, unit, call, f"{unit.name} takes call {call.number} in place of {other.name}", leaves)


def _adding(ctx: Context, unit: Unit, call: Call, message: str, leaves: Staged | None = None) -> Outcome:
    require_assignable(ctx, unit, call)
    if unit.current:
        raise Refusal(
            f"{unit.name} is on call {ctx.op.number_of(unit.current.call)}. "
            f"Clear it, or: divert {unit.name} {call.number}"
        )
    (sent, *others), against = dispatching(ctx, call, [unit], replacing=leaves is not None)
    assert isinstance(sent, Staged)
    added = CallMarked(call.id, What.ADDED, leaves.unit if leaves else "", unit.name)
    going = Staged(call.id, sent.assignment, unit.name, Stage.ENROUTE)
    return ctx.outcome(joined(message, against), added, sent, going, *others, *filter(None, [leaves]))


@command("backup {call} [{unit}]", label="Send the next unit", group=GROUP, shown_with=CARDS)
def next_unit(ctx: Context, call: Call, unit: Annotated[Unit | None, Arg("Silent unit")] = None) -> Outcome:
    """Send the next unit due, of the same kind, because one does not answer. The silent one stays on the call."""
    require_open(ctx, call)
    silent, policy = _silent(call, unit), ctx.op.policy
    kind = scene_of(ctx, call).unit(silent).type
    kinds = [kind, *(policy.responses.companies if kind in policy.responses.companies or not kind else ())]
    found = (ctx.board.suggestions.meeting(call, [Want(each)]) for each in kinds if each)
    if (sent := next((each.units[0] for each in found if each and each.units), None)) is None:
        name = need_of(kind, policy).name or kind or "unit"
        raise Refusal(f"No other {name} is free for call {call.number}. Divert one, or: mutualaid {call.number}")
    changes, _ = dispatching(ctx, call, [sent], replacing=True)
    mark: list[Fact] = [] if silent.responded else [CallMarked(call.id, What.BACKUP, silent.unit, sent.name, silent.id)]
    return ctx.outcome(f"{sent.name} dispatched to call {call.number}: {silent.unit} does not answer", *changes, *mark)


def _silent(call: Call, unit: Unit | None) -> Assignment:
    backed = {mark.ref for mark in call.marks.of(What.BACKUP)}
    there = [each for each in call.working if unit is None or key_of(each.unit) == unit.key]
    if not there:
        raise Refusal(f"{unit.name if unit else 'No unit'} is {'not ' * bool(unit)}on call {call.number}.")
    return min(there, key=lambda each: (bool(each.responded), each.id in backed, each.since))


@command("retone {call}", label="Tone again", group=GROUP, shown_with="retone")
def retone(ctx: Context, call: Call) -> Outcome:
    """The tones have been sent again, and the dispatch repeated."""
    duties = [each for each in owed(ctx, ("call", call.id)) if each.kind == "retone"]
    if not duties:
        raise Refusal(f"Call {call.number} has no tone that is waiting for an answer and not yet repeated.")
    return ctx.outcome(f"Call {call.number} toned again", doing(ctx, duties[0]))


@command(
    "hascall {call} [{who}]", "has the call {call} [{who}]", label="Has the call", group=GROUP, shown_with="retone"
)
def has_call(ctx: Context, call: Call, who: str = "") -> Outcome:
    """The department confirms that it has the call and a crew. No second tone or mutual aid is needed."""
    require_open(ctx, call)
    return ctx.outcome(
        f"{brief(who) or 'The department'} has call {call.number}", CallMarked(call.id, What.HAS_CALL, who)
    )


@command("{unit} has the call", label="Has the call", group="Unit", shown_with="retone")
def unit_has_call(ctx: Context, unit: Unit) -> Outcome:
    """A unit on the call confirms that it has a crew. No second tone or mutual aid is needed."""
    return has_call(ctx, call_of(ctx, unit), unit.name)


@command("awaiting {call}", label="Awaiting a crew", group=GROUP, shown_with="retone")
def awaiting(ctx: Context, call: Call) -> Outcome:
    """The department is on the air but awaiting a crew. That confirms nothing, so the timers run on."""
    require_open(ctx, call)
    return ctx.outcome(f"Call {call.number}: awaiting a crew · not a confirmation", CallMarked(call.id, What.AWAITING))


@command("{unit} awaiting [crew]", label="Awaiting a crew", group="Unit", shown_with="retone")
def unit_awaiting(ctx: Context, unit: Unit) -> Outcome:
    """A unit on the call is awaiting a crew. That confirms nothing, so the timers run on."""
    mark = CallMarked(call_of(ctx, unit).id, What.AWAITING, unit=unit.name)
    return ctx.outcome(f"{unit.name} is awaiting a crew · not a confirmation", mark)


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
    message = f"Mutual aid requested for call {call.number}" + f" from {brief(agency)}" * bool(agency)
    return ctx.outcome(message, CallMarked(call.id, What.MUTUAL_AID, agency))


def call_of(ctx: Context, unit: Unit) -> Call:
    if unit.current is None:
        raise Refusal(f"{unit.name} is not on a call.")
    return ctx.op.calls[unit.current.call]
