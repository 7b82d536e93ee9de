"""Parts of messages about calls."""

from collections.abc import Iterable

from stormdesk.commands.context import Context
from stormdesk.model.calls.call import Assignment, Call, Status
from stormdesk.model.calls.facts import Flagged
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import some, spoken


def unit_names(assignments: Iterable[Assignment], most: int = 5) -> str:
    return some([assignment.unit for assignment in assignments], most)


def call_numbers(calls: Iterable[Call], most: int = 5) -> str:
    return some([call.number for call in calls], most)


def number_and_status(call: Call) -> str:
    """Such as "3" for an open call, or "3 (closed)"."""
    if call.open:
        return call.number
    return f"{call.number} ({spoken(call.status)})"


def standing(call: Call) -> str:
    """Where a call stands, to end the sentence "Call 3 is ..."."""
    if call.status is Status.ACTIVE:
        if call.working:
            return f"still worked by {unit_names(call.working)}"
        return "covered by dispatch"
    if call.status is Status.STACKED:
        if call.queued:
            return f"back on the stack, queued for {unit_names(call.queued)}"
        return "back on the stack"
    if call.status is Status.REPEAT:
        return "a repeat"
    return spoken(call.status)


def retriage_warning(ctx: Context, call: Call, changes: list[Fact]) -> str:
    """The warning, if these changes raise the call or ask for it to be re-triaged."""
    flag = next((fact for fact in changes if isinstance(fact, Flagged)), None)
    if flag is None:
        return ""
    if flag.raised and flag.suggests:
        words = f"call {call.number} is raised to {flag.suggests.label}: {flag.why}"
    else:
        words = f"re-triage call {number_and_status(call)}: {flag.why}"
    # A back-dated prompt may already have been answered, and then leaves nothing to do.
    unanswered = ctx.after(call, *changes).prompt
    return ctx.warn(words, duty=ctx.duty_if_on("retriage") if unanswered else None)


def warning_if_since_ended(ctx: Context, call: Call, fact: Fact) -> str:
    """For a back-dated fact about a call that has ended since."""
    after = ctx.after(call, fact)
    if after.open:
        return ""
    return ctx.warn(f"it has since been {spoken(after.status)}", duty=None)
