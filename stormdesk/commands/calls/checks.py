"""The refusals that many commands about a call share."""

from stormdesk.commands.context import Context
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import spoken


def require_not_repeat(ctx: Context, call: Call) -> None:
    if call.status is Status.REPEAT:
        first = ctx.op.head(call).number
        raise Refusal(f"Call {call.number} is a repeat of {first}. Use {first}, or write: separate {call.number}")


def is_open_at_the_time(ctx: Context, call: Call) -> bool:
    """A back-dated action needs only that the call had not ended by then."""
    return call.open or (call.status is not Status.REPEAT and ctx.back_dated_before(call.ended))


def require_open(ctx: Context, call: Call) -> None:
    require_not_repeat(ctx, call)
    if not is_open_at_the_time(ctx, call):
        raise Refusal(f"Call {call.number} is {spoken(call.status)}. To work it again, write: reopen {call.number}")
