"""Closing and cancelling a call."""

from typing import Annotated

from stormdesk.board import Board
from stormdesk.commands.calls import GROUP, require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.endings import for_the_unit_to_decide, left_untold, mayday_at, to_close
from stormdesk.commands.marking import Override, overruled, said_of, scene_of
from stormdesk.dispatch.authority import to_cancel
from stormdesk.model import facts
from stormdesk.model.call import Call, Status
from stormdesk.model.dispatch_facts import CallMarked, What
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import brief, joined, some


@command("close {call} [{outcome}]", label="Close", group=GROUP, key="Ctrl+K")
def close(ctx: Context, call: Call, outcome: str = "", override: Override = "") -> Outcome:
    """Close a call that has been dealt with. Units still on it are cleared."""
    if call.status is not Status.CLOSED or _closed_by_a_person(ctx, call):
        require_open(ctx, call)
    against = overruled(call, to_close(scene_of(ctx, call)), override)
    return _ending(
        ctx, call, facts.Closed(call.id, outcome), joined(f"Call {call.number} closed", left_untold(ctx, call)), against
    )


def _who_may_ask(board: Board) -> list[str]:
    rules = board.op.policy.cancelling
    askers = rules.askers.items() if rules.restricted or rules.protects else ()
    return [f"by {key.replace('-', ' ')}" + f", {each.must_give} given" * bool(each.must_give) for key, each in askers]


@command("cancel {call} {reason}", label="Cancel call", group=GROUP)
def cancel(
    ctx: Context, call: Call, reason: Annotated[str, Arg(choices=_who_may_ask)], override: Override = ""
) -> Outcome:
    """Cancel a call that needs no response. It takes a reason, which says who asks where the policy cares: "by police",
    "per command". Later calls are still matched against it."""
    require_open(ctx, call)
    scene = scene_of(ctx, call)
    against = overruled(call, to_cancel(scene, reason) or mayday_at(scene), override)
    if not override and for_the_unit_to_decide(scene, reason):
        units = some([each.unit for each in call.working])
        return ctx.outcome(
            f"Not cancelled yet: ask {units}, who decides", CallMarked(call.id, What.CANCEL_ASKED, reason)
        )
    return _ending(
        ctx, call, facts.Cancelled(call.id, reason), f"Call {call.number} cancelled: {brief(reason)}", against
    )


def _closed_by_a_person(ctx: Context, call: Call) -> bool:
    """A call that closed when its last unit cleared can still be closed in words, to record the outcome."""
    entries = ctx.op.entries_of(call.id)
    return any(isinstance(e.fact, facts.Closed) and not e.via and e.at >= call.phases[-1].at for e in entries)


def _ending(ctx: Context, call: Call, fact: Fact, message: str, against: list[Fact]) -> Outcome:
    if ctx.after(call, fact).open:
        raise Refusal(f"Call {call.number} was still being worked after {ctx.time(ctx.at)}. Give a later time.")
    freed = some([assignment.unit for assignment in call.working])
    return ctx.outcome(joined(message, f"{freed} cleared" if freed else "", said_of(against)), fact, *against)
