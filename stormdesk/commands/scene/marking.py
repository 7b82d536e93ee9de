"""The outcome of a command that puts one mark on an open call."""

from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.model.calls.call import Call
from stormdesk.model.marks.facts import CallMarked, MarkKind


def mark_call(
    ctx: Context, call: Call, message: str, what: MarkKind, text: str = "", unit: str = "", ref: str = ""
) -> Outcome:
    """A repeat's mark goes on the call that it is joined to. `message` follows "Call 3" directly."""
    call = ctx.op.head(call)
    require_open(ctx, call)
    return ctx.outcome(f"Call {call.number}{message}", CallMarked(call.id, what, text, unit, ref))
