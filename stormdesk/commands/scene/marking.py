"""What the commands of the dispatch procedures share."""

from typing import Annotated

from stormdesk.commands.context import Context
from stormdesk.commands.declaration import Arg
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Overridable, Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.rules.dispatch.authority import Objection
from stormdesk.rules.dispatch.call_procedure import CallProcedure

Override = Annotated[str, Arg("Reason to override")]
Long = Annotated[str, Arg(long=True)]
Weighed = Annotated[str, Arg(weighed=True)]
Reported = Annotated[str, Arg(long=True, weighed=True)]


def scene_of(ctx: Context, call: Call) -> CallProcedure:
    return CallProcedure(ctx.op.head(call), ctx.op)


def overruled(call: Call, objection: Objection | None, reason: str) -> list[Fact]:
    """Refuse, unless a reason is given and the rule allows one. Then the reason goes on the record."""
    if objection is None:
        return []
    if objection.absolute:
        raise Refusal(objection.words)
    if not reason:
        raise Overridable(objection.words)
    return [CallMarked(call.id, MarkKind.DEVIATION, objection.words.split(". ")[0], ref=reason)]


def deviation(call: Call, words: str) -> Fact:
    """Something done against the procedure that nothing should stand in the way of. Its reason is asked for later."""
    return CallMarked(call.id, MarkKind.DEVIATION, words)


def said_of(deviations: list[Fact]) -> str:
    return next(
        (f"OVERRIDE logged: {each.ref or each.text}" for each in deviations if isinstance(each, CallMarked)), ""
    )


def duty_if_on(ctx: Context, rule: str) -> str | None:
    """For a warning: the rule that will keep it in sight, unless the agency has switched that off."""
    return rule if ctx.op.policy.is_on(rule) else None


def warn_of_deviation(ctx: Context, words: str) -> str:
    return ctx.warn(words, duty=duty_if_on(ctx, "deviation"))
