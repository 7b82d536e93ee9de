"""Actions that go against the procedure: refusing them, overriding the refusal, and putting them on the record."""

from stormdesk.commands.context import Context
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Overridable, Refusal
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.rules.dispatch.authority import Objection


def refuse_unless_overridden(call: Call, objection: Objection | None, reason: str = "") -> list[CallMarked]:
    """Refuse if there is an objection, unless it allows an override and a reason is given. Gives the mark to record."""
    if objection is None:
        return []
    if objection.absolute:
        raise Refusal(objection.words)
    if not reason:
        raise Overridable(objection.words)
    first_sentence = objection.words.split(". ")[0]
    return [CallMarked(call.id, MarkKind.DEVIATION, first_sentence, ref=reason)]


def override_warning(ctx: Context, overrides: list[CallMarked]) -> str:
    """The warning for what `refuse_unless_overridden` let through. Its reason is given, so no duty follows."""
    if not overrides:
        return ""
    return ctx.warn(f"OVERRIDE logged: {overrides[0].ref}", duty=None)


def deviation(call: Call, words: str) -> CallMarked:
    """The mark of something against the procedure that must not be held up. Its reason is asked for later."""
    return CallMarked(call.id, MarkKind.DEVIATION, words)


def deviation_warning(ctx: Context, words: str) -> str:
    return ctx.warn(words, duty=ctx.duty_if_on("deviation"))
