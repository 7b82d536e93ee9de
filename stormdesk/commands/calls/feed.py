"""Closing the calls that CAD has finished."""

from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reading.arguments import find_call
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Closed
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.journal_facts import LEFT_FEED
from stormdesk.model.phrases import counted, joined, some
from stormdesk.rules.duties.calls.feed import why_not_closed

GROUP = "Call"
_OUTCOME = "gone from the CAD feed"


@command("close gone [{calls}]", label="Close gone calls", group=GROUP)
def close_gone(ctx: Context, calls: Annotated[str, Arg("Calls, or blank for all")] = "") -> Outcome:
    """Close the calls that are gone from the CAD feed, each at the time it left. One that a person ranked, held,
    queued or sent a unit to stays open, and one that returns to the feed reopens."""
    gone = sorted(_gone(ctx, calls), key=lambda call: (call.serial, call.number))
    if not gone:
        raise Refusal(f"{'None of those calls' if calls else 'No call'} is both open and gone from the CAD feed.")
    kept = [call for call in gone if why_not_closed(call, ctx.op)]
    over = [call for call in gone if not why_not_closed(call, ctx.op)]
    if not over:
        why = why_not_closed(kept[0], ctx.op)
        raise Refusal(f"Call {kept[0].number} is closed only by name, since {why}. Write: close {kept[0].number}")
    message = f"{counted(len(over), 'call')} closed, gone from the CAD feed: {_numbers(over)}"
    if kept:
        asking = [call for call in kept if any(d.rule == LEFT_FEED for d in ctx.board.due.of(("call", call.id)))]
        left = f"left for you to settle: {_numbers(kept)}"
        message = joined(message, ctx.warn(left, duty=LEFT_FEED if asking else None))
    return Outcome(message, tuple(closing_as_gone(call) for call in over))


def closing_as_gone(call: Call) -> Draft:
    assert call.left_feed
    return Draft(Closed(call.id, _OUTCOME, gone=True), call.left_feed)


def _gone(ctx: Context, numbers: str) -> list[Call]:
    """A named call that has returned, or that another station has closed meanwhile, is passed over."""
    named = [find_call(number, ctx.op) for number in numbers.replace(",", " ").split()]
    calls = {call.id: call for call in named} or ctx.op.calls
    return [call for call in calls.values() if call.left_feed and call.open]


def _numbers(calls: list[Call]) -> str:
    return some([call.number for call in calls], 8)
