"""Closing, canceling and transferring a call."""

import re
from itertools import takewhile
from typing import Annotated, NamedTuple

from stormdesk.commands.calls.closing_steps import (
    departure,
    for_the_unit_to_decide,
    left_untold,
    mayday_at,
    responding,
    to_close,
)
from stormdesk.commands.calls.taking import GROUP, require_open, with_status
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reading.arguments import find_call
from stormdesk.commands.reading.denials import NOT_YET_ITSELF, refuse_if
from stormdesk.commands.scene.marking import (
    Override,
    Weighed,
    deviation,
    duty_if_on,
    overruled,
    said_of,
    scene_of,
    warn_of_deviation,
)
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Canceled, Closed
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import brief, joined, some
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.authority import Objection, as_asked, asker_in, objection_to_canceling
from stormdesk.rules.dispatch.call_procedure import CallProcedure

_NUMBER = r"#?\d+[a-z]?\b"
_NEXT = rf"(?:\s*[,&]\s*|\s+)(?:and\s+)?{_NUMBER}"
# An outcome may begin with a number, so words can follow a list only where it is plain that the list has ended.
_SEVERAL = "|".join(
    (
        rf"{_NUMBER}(?:{_NEXT})++,?(?=\s*(?:;|$))",
        rf"{_NUMBER}(?:\s*,\s*{_NUMBER})*+,?\s+(?:and|&)\s+{_NUMBER}",
        rf"{_NUMBER}(?:,{_NUMBER})++",
        rf"{_NUMBER}(?:\s*,\s*{_NUMBER}){{2,}}+",
    )
)


class _Ending(NamedTuple):
    """What ending one call writes, and what is to be said of it."""

    words: str
    facts: list[Fact]


@command("close {calls} [; {outcome}]", label="Close several", group=GROUP)
def close_calls(
    ctx: Context,
    calls: Annotated[str, Arg("Calls", word=True, pattern=_SEVERAL)],
    outcome: str = "",
    override: Override = "",
) -> Outcome:
    """Close several calls at once, as in: close 17 18 20 ; no hazard found. If one is refused, none is closed."""
    first, *others = [each for each in re.split(r"[\s,&]+", calls) if each.casefold() not in ("", "and")] or [calls]
    if others and calls.split() == [first, others[0]] and not outcome and not ctx.op.numbered(others[0]):
        return close(ctx, find_call(first, ctx.op), others[0], override)  # a number that is no call is a closing code
    named = {call.id: call for call in (find_call(each, ctx.op) for each in (first, *others))}
    already = [call for call in named.values() if not _can_close(ctx, call)]
    closing = [call for call in named.values() if call not in already]
    if not closing:
        require_open(ctx, already[0])
    endings = [_closing(ctx, call, outcome, override) for call in closing]
    message = joined(
        f"{'Calls' if len(closing) > 1 else 'Call'} {some([call.number for call in closing], 12)} closed",
        left_untold(ctx, *closing),
        *(ending.words for ending in endings),
        f"already ended: {some([with_status(call) for call in already])}" if already else "",
    )
    return ctx.outcome(message, *(fact for ending in endings for fact in ending.facts))


@command("close {call} [{outcome}]", label="Close", group=GROUP, key="Ctrl+K")
def close(ctx: Context, call: Call, outcome: Weighed = "", override: Override = "") -> Outcome:
    """Close a call that has been dealt with. Units still on it are cleared."""
    if not _can_close(ctx, call):
        require_open(ctx, call)
    ending = _closing(ctx, call, outcome, override)
    message = joined(f"Call {call.number} closed", left_untold(ctx, call), ending.words, _not_closed(ctx, outcome))
    return ctx.outcome(message, *ending.facts)


def _can_close(ctx: Context, call: Call) -> bool:
    if call.open or (call.status is Status.CLOSED and not _closed_by_a_person(ctx, call)):
        return True
    return call.status is not Status.REPEAT and ctx.back_dated and ctx.at < call.phases[-1].at


def _closing(ctx: Context, call: Call, outcome: str, override: str) -> _Ending:
    refuse_if(NOT_YET_ITSELF, outcome, f"call {call.number} is over")
    scene = scene_of(ctx, call)
    against = overruled(call, to_close(scene), override)
    return _ending(ctx, scene, Closed(call.id, outcome), against, override)


def _not_closed(ctx: Context, outcome: str) -> str:
    """In "close 17 18 20 no hazard", the 20 could be a call or part of the outcome."""
    numbers = list(takewhile(lambda word: word[0].isdigit(), outcome[:200].replace(",", " ").split()))
    still_open = [call.number for each in numbers for call in ctx.op.numbered(each) if call.open]
    if len(numbers) < 2 or not still_open:
        return ""
    return ctx.warn(f"still open: {some(still_open)} (to close several, put ; before the outcome)", duty=None)


def _who_may_ask(board: Board) -> list[str]:
    rules = board.op.policy.canceling
    askers = rules.askers.items() if rules.restricted or rules.protects else ()
    return [as_asked(key, each) for key, each in askers]


@command("cancel {call} {reason}", label="Cancel call", group=GROUP)
def cancel(
    ctx: Context, call: Call, reason: Annotated[str, Arg(weighed=True, choices=_who_may_ask)], override: Override = ""
) -> Outcome:
    """Cancel a call that needs no response. It takes a reason, which says who asks where the policy cares: "by police",
    "per command". Later calls are still matched against it."""
    require_open(ctx, call)
    refuse_if(NOT_YET_ITSELF, reason, f"call {call.number} is cancelled")
    scene = scene_of(ctx, call)
    against = overruled(call, objection_to_canceling(scene, reason) or mayday_at(scene), override)
    if not override and for_the_unit_to_decide(scene, reason):
        units = some([each.unit for each in call.working])
        asked = ctx.warn(f"Not cancelled yet: ask {units}, who decides", duty=duty_if_on(ctx, "cancel-request"))
        return ctx.outcome(asked, CallMarked(call.id, MarkKind.CANCEL_ASKED, reason))
    ending = _ending(ctx, scene, Canceled(call.id, reason), against, override)
    message = joined(f"Call {call.number} cancelled: {brief(reason)}", left_untold(ctx, call), ending.words)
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
            f"{some([each.unit for each in call.working])} is on call {call.number}. Take it off first or, "
            f"if it goes as mutual aid, write: jurisdiction {call.number} {brief(agency)}"
        )
    scene = scene_of(ctx, call)
    overruled(call, mayday_at(scene), "")
    canceled = Canceled(call.id, f"transferred to {agency}")
    _require_ended(ctx, call, canceled)
    mark = CallMarked(call.id, MarkKind.TRANSFERRED, agency)
    return ctx.outcome(f"Call {call.number} transferred to {brief(agency)}", mark, canceled)


def _closed_by_a_person(ctx: Context, call: Call) -> bool:
    """A call that closed when its last unit cleared can still be closed in words, to record the outcome."""
    entries = ctx.op.entries_of(call.id)
    return any(isinstance(e.fact, Closed) and not e.via and e.at >= call.phases[-1].at for e in entries)


def _ending(ctx: Context, scene: CallProcedure, fact: Closed | Canceled, against: list[Fact], override: str) -> _Ending:
    """Nothing here refuses what was always allowed. What goes against the procedure is logged, and owes its reason."""
    call = scene.call
    _require_ended(ctx, call, fact)
    said = fact.outcome if isinstance(fact, Closed) else fact.reason
    freed = some([assignment.unit for assignment in call.working])
    words, changes = [f"{freed} cleared" if freed else ""], [fact, *against]
    departs = "" if against else departure(scene, said)
    if departs and override:
        against = overruled(call, Objection(departs), override)
        changes += against
    elif departs:
        words.append(warn_of_deviation(ctx, f"AGAINST THE PROCEDURE: {departs}; give the reason: why {call.number}"))
        changes.append(deviation(call, departs))
    # A cancellation has its script already.
    stopped = _turned_back(scene, bool(departs or against)) if isinstance(fact, Closed) else ""
    if stopped:
        asking = asker_in(said, scene)
        changes.append(
            CallMarked(call.id, MarkKind.TURNED_BACK, asking.key.replace("-", " ") if asking else "", stopped)
        )
    return _Ending(joined(*words, ctx.warn(said_of(against), duty=None)), changes)


def _turned_back(scene: CallProcedure, departs: bool) -> str:
    """The units that must hear that they can stop. A chief who logs no statuses is closing a call that is done."""
    going = responding(scene) or (scene.call.working if departs else [])
    known_to_be_going = scene.policy.is_on("dispatch-script") or any(each.enroute for each in going)
    return ", ".join(each.unit for each in going) if departs or known_to_be_going else ""


def _require_ended(ctx: Context, call: Call, fact: Fact) -> None:
    if ctx.after(call, fact).open:
        raise Refusal(f"Call {call.number} was still being worked after {ctx.time(ctx.at)}. Give a later time.")
