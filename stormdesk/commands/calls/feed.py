"""Closing the calls that CAD has finished."""

from typing import Annotated

from stormdesk.commands.calls.wording import call_numbers
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reading.arguments import find_call
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Closed
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.journal_facts import LEFT_FEED
from stormdesk.model.phrases import counted, joined
from stormdesk.rules.duties.calls.feed import why_not_closed

GROUP = "Call"
_OUTCOME = "gone from the CAD feed"


@command("close gone [{calls}]", label="Close gone calls", group=GROUP)
def close_gone(ctx: Context, calls: Annotated[str, Arg("Calls, or blank for all")] = "") -> Outcome:
    """Close the calls that are gone from the CAD feed, each at the time it left. One that a person ranked, held,
    queued or sent a unit to stays open, and one that returns to the feed reopens."""
    gone = sorted(_gone_calls(ctx, calls), key=lambda call: (call.serial, call.number))
    if not gone:
        which = "None of those calls" if calls else "No call"
        raise Refusal(f"{which} is both open and gone from the CAD feed.")
    staying = [call for call in gone if why_not_closed(call, ctx.op)]
    closing = [call for call in gone if not why_not_closed(call, ctx.op)]
    if not closing:
        number = staying[0].number
        why = why_not_closed(staying[0], ctx.op)
        raise Refusal(f"Call {number} is closed only by name, since {why}. Write: close {number}")

    parts = [f"{counted(len(closing), 'call')} closed, gone from the CAD feed: {call_numbers(closing, 8)}"]
    if staying:
        on_the_due_list = any(_is_asked_about(ctx, call) for call in staying)
        duty = LEFT_FEED if on_the_due_list else None
        parts.append(ctx.warn(f"left for you to settle: {call_numbers(staying, 8)}", duty=duty))
    return Outcome(joined(*parts), tuple(closing_as_gone(call) for call in closing))


def closing_as_gone(call: Call) -> Draft:
    """The entry that closes a call at the time it left the feed."""
    assert call.left_feed
    return Draft(Closed(call.id, _OUTCOME, gone=True), call.left_feed)


def _gone_calls(ctx: Context, numbers: str) -> list[Call]:
    """A named call that has returned, or that another station has closed meanwhile, is passed over."""
    named = [find_call(number, ctx.op) for number in numbers.replace(",", " ").split()]
    calls = {call.id: call for call in named} or ctx.op.calls
    return [call for call in calls.values() if call.left_feed and call.open]


def _is_asked_about(ctx: Context, call: Call) -> bool:
    return any(duty.rule == LEFT_FEED for duty in ctx.board.due.of(("call", call.id)))
