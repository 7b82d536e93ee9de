"""Holding one call, or several."""

from typing import Annotated

from stormdesk.commands.calls.checks import is_open_at_the_time, require_open
from stormdesk.commands.calls.several import (
    ANY_LIST,
    ENDED_LIST,
    calls_left_in,
    find_calls,
    numbers_in,
    passed_over,
    what_is_done,
)
from stormdesk.commands.calls.threats import with_any_threat
from stormdesk.commands.calls.wording import call_numbers, warning_if_since_ended
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.deviations import refuse_unless_overridden
from stormdesk.commands.reading.arguments import find_call
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Held
from stormdesk.model.phrases import brief, joined
from stormdesk.rules.dispatch.authority import objection_to_withholding

GROUP = "Call"
_HOLDS = ("for the utility", "for the road crew", "until daylight", "until the wind drops")
_Reason = Annotated[str, Arg("Held", weighed=True, choices=lambda _: _HOLDS)]
# These words begin a reason, and never follow a count, so the numbers before them are all calls.
_LIST_BEFORE_A_REASON = rf"{ANY_LIST}(?=\s+(?:for|until|till?|pending|awaiting|waiting|per|utility)\b)"


@command("hold {calls} [; {reason}]", label="Hold several", group=GROUP)
def hold_calls(
    ctx: Context,
    calls: Annotated[str, Arg("Calls", word=True, pattern=f"{_LIST_BEFORE_A_REASON}|{ENDED_LIST}")],
    reason: _Reason = "",
) -> Outcome:
    """Hold several calls at once, as in: hold 4 7 9 for the utility. If one is refused, none is held."""
    first, *others = numbers_in(calls)
    if others and not any(map(ctx.op.numbered, others)):  # numbers that are no calls are part of the reason
        call = find_call(first, ctx.op)
        reason = f"{calls.removeprefix(first)} {reason}".strip()
        return with_any_threat(ctx, hold(ctx, call, reason), call, reason)

    reason = reason or _HOLDS[0]
    named = find_calls(ctx, [first, *others])
    holding = [call for call in named if is_open_at_the_time(ctx, call)]
    if not holding:
        require_open(ctx, named[0])
    facts = [_held(ctx, call, reason) for call in holding]
    parts = what_is_done(ctx, holding, f"held: {brief(reason)}")
    parts.append(passed_over([call for call in named if not is_open_at_the_time(ctx, call)]))
    outcome = ctx.outcome(joined(*parts), *facts)
    for call in holding:
        outcome = with_any_threat(ctx, outcome, call, reason)
    return outcome


@command("hold {call} [{reason}]", label="Hold", group=GROUP, key="Ctrl+H")
def hold(ctx: Context, call: Call, reason: _Reason = _HOLDS[0]) -> Outcome:
    """Hold a call for the utility, or for anything else. It stays on the board with its own clock."""
    require_open(ctx, call)
    held = _held(ctx, call, reason)
    parts = [f"Call {call.number} held: {brief(reason)}"]
    if call.working:
        parts.append("once its units clear")
    parts.append(warning_if_since_ended(ctx, call, held))
    left = [other for other in calls_left_in(ctx, reason, fewest=1) if other.id != call.id]
    if left:
        parts.append(ctx.warn(f"not held: {call_numbers(left)} (to hold several, put ; before the reason)", duty=None))
    return ctx.outcome(joined(*parts), held)


def _held(ctx: Context, call: Call, reason: str) -> Held:
    refuse_unless_overridden(call, objection_to_withholding(ctx.procedure_of(call)))
    return Held(call.id, reason)
