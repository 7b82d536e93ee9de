"""Units that add themselves, stand in for another, do not answer their tone, or change how they respond."""

from typing import Annotated

from stormdesk.commands.calls.taking import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reminders import doing, owed
from stormdesk.commands.scene.alarms import CARDS, GROUP
from stormdesk.commands.scene.marking import overruled, scene_of
from stormdesk.commands.units.assigning import dispatching, require_assignable, step
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import EMERGENCY_RATE, REDUCED_RATE, CallMarked, MarkKind
from stormdesk.model.marks.narration import rate_words
from stormdesk.model.phrases import brief, joined
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.authority import objection_to_reducing
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import Want, need_of
from stormdesk.rules.duties.units.safety import is_silent


@command("{unit} joins {call}", "{unit} adds {call}", label="Adds itself", group="Unit", shown_with=CARDS)
def joins(ctx: Context, unit: Unit, call: Call) -> Outcome:
    """The unit adds itself to the call and is responding. Nobody is canceled."""
    return _adding(ctx, unit, call, f"{unit.name} adds itself to call {call.number}")


@command("{unit} for {other}", "{unit} replaces {other}", label="Takes another's place", group="Unit", shown_with=CARDS)
def substitute(ctx: Context, unit: Unit, other: Annotated[Unit, Arg("In place of")]) -> Outcome:
    """The unit is responding in place of another, which is canceled."""
    if other.current is None:
        raise Refusal(f"{other.name} is not on a call.")
    call = ctx.op.calls[other.current.call]
    if unit.type != other.type and unit.type not in ctx.op.policy.responses.companies:
        overruled(call, objection_to_reducing(scene_of(ctx, call)), "")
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
    added = CallMarked(call.id, MarkKind.ADDED, leaves.unit if leaves else "", unit.name)
    going = Staged(call.id, sent.assignment, unit.name, Stage.ENROUTE)
    return ctx.outcome(joined(message, against), added, sent, going, *others, *filter(None, [leaves]))


@command("backup {call} [{unit}]", label="Send the next unit", group=GROUP, shown_with=CARDS)
def next_unit(ctx: Context, call: Call, unit: Annotated[Unit | None, Arg("Silent unit")] = None) -> Outcome:
    """Send the next unit due, of the same kind, because one does not answer. The silent one stays on the call."""
    require_open(ctx, call)
    silent, policy = _silent(scene_of(ctx, call), unit), ctx.op.policy
    kind = scene_of(ctx, call).unit(silent).type
    kinds = [kind, *(policy.responses.companies if kind in policy.responses.companies or not kind else ())]
    found = (ctx.board.suggestions.meeting(call, [Want(each)]) for each in kinds if each)
    if (sent := next((each.units[0] for each in found if each and each.units), None)) is None:
        name = need_of(kind, policy).name or kind or "unit"
        raise Refusal(f"No other {name} is free for call {call.number}. Divert one, or: mutualaid {call.number}")
    changes, against = dispatching(ctx, call, [sent], replacing=True)
    message = joined(f"{sent.name} dispatched to call {call.number}: {silent.unit} does not answer", against)
    return ctx.outcome(message, *changes, CallMarked(call.id, MarkKind.BACKUP, silent.unit, sent.name, silent.id))


def _silent(scene: CallProcedure, unit: Unit | None) -> Assignment:
    """A unit that has been hailed in vain comes before one that is only slow to respond."""
    call = scene.call
    backed = {mark.ref for mark in call.marks.of(MarkKind.BACKUP)}
    there = [each for each in call.working if unit is None or key_of(each.unit) == unit.key]
    if not there:
        raise Refusal(f"{unit.name} is not on call {call.number}." if unit else f"No unit is on call {call.number}.")
    hailed = [each for each in there if is_silent(scene.unit(each), scene.op)]
    if hailed:
        return min(hailed, key=lambda each: (each.id in backed, not each.onscene, each.since))
    return min(there, key=lambda each: (bool(each.responded), each.id in backed, each.since))


@command("toned {call}", label="Toned, with no unit", group=GROUP, shown_with="retone")
def toned(ctx: Context, call: Call) -> Outcome:
    """The department has been toned out, though it has no unit free. The second tone and mutual aid count from now."""
    require_open(ctx, call)
    return ctx.outcome(f"Call {call.number} toned out", CallMarked(call.id, MarkKind.TONED))


@command("retone {call}", label="Tone again", group=GROUP, shown_with="retone")
def retone(ctx: Context, call: Call) -> Outcome:
    """The tones have been sent again, and the dispatch repeated."""
    duties = [each for each in owed(ctx, ("call", call.id)) if each.kind == "retone"]
    if not duties:
        raise Refusal(
            f"Call {call.number} has no tone that is waiting for an answer and not yet repeated. "
            f"For a first tone with no unit to send, write: toned {call.number}"
        )
    return ctx.outcome(f"Call {call.number} toned again", doing(ctx, duties[0]))


@command(
    "hascall {call} [{who}]", "has the call {call} [{who}]", label="Has the call", group=GROUP, shown_with="retone"
)
def has_call(ctx: Context, call: Call, who: str = "") -> Outcome:
    """The department confirms that it has the call and a crew. No second tone or mutual aid is needed."""
    require_open(ctx, call)
    return ctx.outcome(
        f"{brief(who) or 'The department'} has call {call.number}", CallMarked(call.id, MarkKind.HAS_CALL, who)
    )


@command("{unit} has the call", label="Has the call", group="Unit", shown_with="retone")
def unit_has_call(ctx: Context, unit: Unit) -> Outcome:
    """A unit on the call confirms that it has a crew. No second tone or mutual aid is needed."""
    return has_call(ctx, call_of(ctx, unit), unit.name)


@command("awaiting {call}", label="Awaiting a crew", group=GROUP, shown_with="retone")
def awaiting(ctx: Context, call: Call) -> Outcome:
    """The department is on the air but awaiting a crew. That confirms nothing, so the timers run on."""
    require_open(ctx, call)
    message = joined(f"Call {call.number}: awaiting a crew", _unconfirmed(ctx, call))
    return ctx.outcome(message, CallMarked(call.id, MarkKind.AWAITING))


@command("{unit} awaiting [crew]", label="Awaiting a crew", group="Unit", shown_with="retone")
def unit_awaiting(ctx: Context, unit: Unit) -> Outcome:
    """A unit on the call is awaiting a crew. That confirms nothing, so the timers run on."""
    call = call_of(ctx, unit)
    mark = CallMarked(call.id, MarkKind.AWAITING, unit=unit.name)
    return ctx.outcome(joined(f"{unit.name} is awaiting a crew", _unconfirmed(ctx, call)), mark)


def _unconfirmed(ctx: Context, call: Call) -> str:
    running = any(each.kind == "mutual-aid" for each in ctx.board.due.of(("call", call.id)))
    return ctx.warn("not a confirmation", duty="mutual-aid" if running else None)


@command("{unit} reduced rate", "{unit} non-emergency", label="At a reduced rate", group="Unit", shown_with=CARDS)
def unit_reduced_rate(ctx: Context, unit: Unit) -> Outcome:
    """The unit carries on to its call without lights or siren."""
    return _rate(ctx, call_of(ctx, unit), REDUCED_RATE, unit.name)


@command("{unit} full rate", label="With lights and siren", group="Unit", shown_with=CARDS)
def unit_full_rate(ctx: Context, unit: Unit) -> Outcome:
    """The unit is responding with lights and siren."""
    return _rate(ctx, call_of(ctx, unit), EMERGENCY_RATE, unit.name)


@command("reduced rate {call}", label="All at a reduced rate", group=GROUP, shown_with=CARDS)
def reduced_rate(ctx: Context, call: Call) -> Outcome:
    """Every unit that is responding to the call carries on without lights or siren."""
    require_open(ctx, call)
    if not call.working:
        raise Refusal(f"No unit is on call {call.number}.")
    return _rate(ctx, call, REDUCED_RATE, "")


def _rate(ctx: Context, call: Call, rate: str, unit: str) -> Outcome:
    message = f"Call {call.number}: {unit or 'all units'} responding {rate_words(rate)}"
    return ctx.outcome(message, CallMarked(call.id, MarkKind.RATE, unit=unit, ref=rate))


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
    asked_of = f" from {brief(agency)}" if agency else ""
    return ctx.outcome(
        f"Mutual aid requested for call {call.number}{asked_of}", CallMarked(call.id, MarkKind.MUTUAL_AID, agency)
    )


def call_of(ctx: Context, unit: Unit) -> Call:
    if unit.current is None:
        raise Refusal(f"{unit.name} is not on a call.")
    return ctx.op.calls[unit.current.call]
