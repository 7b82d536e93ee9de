"""What the procedures add when a call is taken."""

from collections.abc import Sequence

from stormdesk.commands.context import Context
from stormdesk.commands.scene.marking import duty_if_on
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Held, Taken
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.district.posture import FALLBACK_HOLD
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.linked_calls import incident_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import joined
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import logged_only, missing, needs_text, response_name
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.duties.units.turnout import is_medical, was_open

NO_RESPONSE = "with no response, until the caller says it is over"


def on_taking(ctx: Context, taken: Taken, notes: Sequence[Fact]) -> tuple[str, list[Fact]]:
    """Words for the receipt, and further entries."""
    call = ctx.trial(taken.call, taken, *notes)
    if call is None:
        return "", []
    scene = CallProcedure(call, ctx.op)
    if logged_only(scene) and call.priority not in URGENT:
        return "logged, with no response", [Held(call.id, NO_RESPONSE)]
    if call.hold == FALLBACK_HOLD:
        return ctx.warn(f"held {FALLBACK_HOLD}", duty=duty_if_on(ctx, "hold-check")), []
    needs = needs_text((want.need for want in missing(scene)), ctx.op.policy)
    words = joined(f"box {scene.box.number}" if scene.box else "", needs and f"{response_name(scene)}: {needs}")
    if CallFinding.MANY_VICTIMS in scene.findings and ctx.op.policy.is_on("assess"):
        unassessed = not incident_of(call, ctx.op)
        advice = f"MANY VICTIMS: escalate {call.number} {scene.account.victims or 'NUMBER'}"
        words = joined(words, ctx.warn(advice, duty="assess") if unassessed else "")
    first = _earlier_medical(ctx, scene)
    if first is None:
        return words, []
    second = ctx.warn("a second medical call", duty="dual-tones")
    return joined(words, second), [CallMarked(call.id, MarkKind.SECOND_MEDICAL, ref=first.id)]


def _earlier_medical(ctx: Context, scene: CallProcedure) -> Call | None:
    rule = ctx.op.policy.duties.get("dual-tones")
    if not (rule and rule.on and is_medical(scene, rule)):
        return None
    alike = (each for each in ctx.op.calls.values() if each.call_type in rule.types and was_open(each, ctx.at))
    return max(alike, key=lambda each: each.received, default=None)
