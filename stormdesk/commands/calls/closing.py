"""Closing, canceling and transferring a call."""

import re
from typing import Annotated

from msgspec import Struct

from stormdesk.commands.argument_types import Override, Weighed
from stormdesk.commands.calls.checks import is_open_at_the_time, require_open
from stormdesk.commands.calls.closing_steps import (
    deviation_in_ending,
    is_for_the_unit_to_decide,
    objection_in_a_mayday,
    objection_to_closing,
    responding,
    untold_warning,
)
from stormdesk.commands.calls.several import (
    ENDED_LIST,
    calls_left_in,
    find_calls,
    numbers_in,
    passed_over,
    what_is_done,
)
from stormdesk.commands.calls.threats import with_any_threat
from stormdesk.commands.calls.wording import call_numbers, unit_names
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.deviations import deviation, deviation_warning, override_warning, refuse_unless_overridden
from stormdesk.commands.reading.arguments import find_call
from stormdesk.commands.reading.denials import CALL_NOT_OVER, refuse_if
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Canceled, Closed
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import brief, joined
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.authority import Objection, as_asked, asker_in, objection_to_canceling
from stormdesk.rules.dispatch.call_procedure import CallProcedure

GROUP = "Call"


class _Ending(Struct, frozen=True):
    """What ending one call adds to the message, and the facts that it records."""

    words: str
    facts: list[Fact]


@command("close {calls} [; {outcome}]", label="Close several", group=GROUP)
def close_calls(
    ctx: Context,
    calls: Annotated[str, Arg("Calls", word=True, pattern=ENDED_LIST)],
    outcome: str = "",
    override: Override = "",
) -> Outcome:
    """Close several calls at once, as in: close 17 18 20 ; no hazard found. If one is refused, none is closed."""
    numbers = numbers_in(calls)
    two_bare_numbers = len(numbers) == 2 and calls.split() == numbers and not outcome
    if two_bare_numbers and not ctx.op.numbered(numbers[1]):  # a number that is no call is a closing code
        return close(ctx, find_call(numbers[0], ctx.op), numbers[1], override)

    named = find_calls(ctx, numbers)
    closing = [call for call in named if _can_close(ctx, call)]
    already_ended = [call for call in named if not _can_close(ctx, call)]
    if not closing:
        require_open(ctx, already_ended[0])
    endings = [_closing(ctx, call, outcome, override) for call in closing]

    parts = [*what_is_done(ctx, closing, "closed"), untold_warning(ctx, *closing)]
    parts += [ending.words for ending in endings]
    parts.append(passed_over(already_ended))
    closed = ctx.outcome(joined(*parts), *(fact for ending in endings for fact in ending.facts))
    if outcome:
        for call in closing:
            closed = with_any_threat(ctx, closed, call, outcome)
    return closed


@command("close {call} [{outcome}]", label="Close", group=GROUP, key="Ctrl+K")
def close(ctx: Context, call: Call, outcome: Weighed = "", override: Override = "") -> Outcome:
    """Close a call that has been dealt with. Units still on it are cleared."""
    if not _can_close(ctx, call):
        require_open(ctx, call)
    ending = _closing(ctx, call, outcome, override)
    message = joined(
        f"Call {call.number} closed", untold_warning(ctx, call), ending.words, _warning_of_more_numbers(ctx, outcome)
    )
    return ctx.outcome(message, *ending.facts)


def _can_close(ctx: Context, call: Call) -> bool:
    if call.open:
        return True
    # A call that CAD ended, or whose last unit cleared, can still be closed in words, to record the outcome.
    if call.status in (Status.CLOSED, Status.CANCELED) and not _was_ended_by_a_person(ctx, call):
        return True
    return is_open_at_the_time(ctx, call)


def _was_ended_by_a_person(ctx: Context, call: Call) -> bool:
    entries = ctx.op.entries_of(call.id)
    if call.status is Status.CANCELED and any(isinstance(entry.fact, Canceled) for entry in entries):
        return True
    closings = (entry for entry in entries if isinstance(entry.fact, Closed))
    return any(not entry.via and entry.at >= call.phases[-1].at for entry in closings)


def _closing(ctx: Context, call: Call, outcome: str, override: str) -> _Ending:
    refuse_if(CALL_NOT_OVER, outcome, f"call {call.number} is over")
    procedure = ctx.procedure_of(call)
    overrides = refuse_unless_overridden(call, objection_to_closing(procedure), override)
    return _ending(ctx, procedure, Closed(call.id, outcome), overrides, override)


def _warning_of_more_numbers(ctx: Context, outcome: str) -> str:
    still_open = calls_left_in(ctx, outcome)
    if not still_open:
        return ""
    return ctx.warn(f"still open: {call_numbers(still_open)} (to close several, put ; before the outcome)", duty=None)


def _who_may_ask(board: Board) -> list[str]:
    rules = board.op.policy.canceling
    if not (rules.restricted or rules.protects):
        return []
    return [as_asked(key, asker) for key, asker in rules.askers.items()]


@command("cancel {call} {reason}", label="Cancel call", group=GROUP)
def cancel(
    ctx: Context, call: Call, reason: Annotated[str, Arg(weighed=True, choices=_who_may_ask)], override: Override = ""
) -> Outcome:
    """Cancel a call that needs no response. It takes a reason, which says who asks where the policy cares: "by police",
    "per command". Later calls are still matched against it."""
    require_open(ctx, call)
    refuse_if(CALL_NOT_OVER, reason, f"call {call.number} is canceled")
    procedure = ctx.procedure_of(call)
    objection = objection_to_canceling(procedure, reason) or objection_in_a_mayday(procedure)
    overrides = refuse_unless_overridden(call, objection, override)
    if not override and is_for_the_unit_to_decide(procedure, reason):
        message = f"Not canceled yet: ask {unit_names(call.working)}, who decides"
        ctx.warn(message, duty=ctx.duty_if_on("cancel-request"))
        return ctx.outcome(message, CallMarked(call.id, MarkKind.CANCEL_ASKED, reason))
    ending = _ending(ctx, procedure, Canceled(call.id, reason), overrides, override)
    message = joined(f"Call {call.number} canceled: {brief(reason)}", untold_warning(ctx, call), ending.words)
    return ctx.outcome(message, *ending.facts)


@command("transfer {call} {agency}", label="Transfer to another agency", group=GROUP)
def transfer(ctx: Context, call: Call, agency: Annotated[str, Arg("Taken by")]) -> Outcome:
    """The call is outside the district, and the agency that covers it has taken it. That ends it here."""
    require_open(ctx, call)
    agency = re.sub(r"(?i)^to(\s+|$)", "", agency)
    if not agency:
        raise Refusal(f"Say who has taken it. Write: transfer {call.number} to AGENCY")
    if call.working:
        raise Refusal(
            f"{unit_names(call.working)} is on call {call.number}. Take it off first or, "
            f"if it goes as mutual aid, write: jurisdiction {call.number} {brief(agency)}"
        )
    refuse_unless_overridden(call, objection_in_a_mayday(ctx.procedure_of(call)))
    canceled = Canceled(call.id, f"transferred to {agency}")
    _require_that_it_ends(ctx, call, canceled)
    mark = CallMarked(call.id, MarkKind.TRANSFERRED, agency)
    return ctx.outcome(f"Call {call.number} transferred to {brief(agency)}", mark, canceled)


def _ending(
    ctx: Context, procedure: CallProcedure, fact: Closed | Canceled, overrides: list[CallMarked], override: str
) -> _Ending:
    """An ending that deviates from the procedure is not refused here. It is logged, and owes its reason."""
    call = procedure.call
    _require_that_it_ends(ctx, call, fact)
    reason = fact.outcome if isinstance(fact, Closed) else fact.reason
    parts = []
    facts: list[Fact] = [fact, *overrides]
    if call.working:
        parts.append(f"{unit_names(call.working)} cleared")

    deviates = "" if overrides else deviation_in_ending(procedure, reason)
    if deviates and override:
        overrides = refuse_unless_overridden(call, Objection(deviates), override)
        facts += overrides
    elif deviates:
        parts.append(deviation_warning(ctx, f"AGAINST THE PROCEDURE: {deviates}; give the reason: why {call.number}"))
        facts.append(deviation(call, deviates))
    parts.append(override_warning(ctx, overrides))

    if isinstance(fact, Closed):  # a cancellation has a script of its own that stops the units
        units = _units_to_turn_back(procedure, against_procedure=bool(deviates or overrides))
        if units:
            asking = asker_in(reason, procedure)
            facts.append(CallMarked(call.id, MarkKind.TURNED_BACK, asking.name if asking else "", unit=units))
    return _Ending(joined(*parts), facts)


def _units_to_turn_back(procedure: CallProcedure, against_procedure: bool) -> str:
    """The units that must hear that they can stop."""
    going = responding(procedure)
    if against_procedure:
        going = going or procedure.call.working
    elif not procedure.policy.is_on("dispatch-script") and not any(assignment.enroute for assignment in going):
        return ""  # a chief who logs no statuses is closing a call that is done
    return ", ".join(assignment.unit for assignment in going)


def _require_that_it_ends(ctx: Context, call: Call, fact: Fact) -> None:
    if ctx.after(call, fact).open:
        raise Refusal(f"Call {call.number} was still being worked after {ctx.time(ctx.at)}. Give a later time.")
