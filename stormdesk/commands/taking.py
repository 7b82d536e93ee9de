"""What the procedures add when a call is taken."""

from collections.abc import Sequence

from stormdesk.commands.context import Context
from stormdesk.dispatch.needs import logged_only, missing, needs_text, response_name
from stormdesk.dispatch.scene import Scene
from stormdesk.model import facts
from stormdesk.model.call import Call
from stormdesk.model.dispatch_facts import CallMarked, What
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import joined
from stormdesk.model.posture import FALLBACK_HOLD
from stormdesk.storm.stack import URGENT

NO_RESPONSE = "with no response, until the caller says it is over"


def on_taking(ctx: Context, taken: facts.Taken, notes: Sequence[Fact]) -> tuple[str, list[Fact]]:
    """Words for the receipt, and further entries."""
    call = ctx.trial(taken.call, taken, *notes)
    if call is None:
        return "", []
    scene = Scene(call, ctx.op)
    if logged_only(scene) and call.priority not in URGENT:
        return "logged, with no response", [facts.Held(call.id, NO_RESPONSE)]
    if call.hold == FALLBACK_HOLD:
        return f"held {FALLBACK_HOLD}", []
    needs = needs_text((want.need for want in missing(scene)), ctx.op.policy)
    first = _earlier_medical(ctx, call)
    words = joined(f"box {scene.box.number}" if scene.box else "", needs and f"{response_name(scene)}: {needs}")
    second = [CallMarked(call.id, What.SECOND_MEDICAL, ref=first.id)] if first else []
    return joined(words, "a second medical call" * bool(first)), [*second]


def _earlier_medical(ctx: Context, call: Call) -> Call | None:
    rule = ctx.op.policy.duties.get("dual-tones")
    if not (rule and rule.on and call.call_type in rule.types):
        return None
    alike = (each for each in ctx.op.calls.values() if each.call_type in rule.types and each.received <= ctx.at)
    return max(
        (each for each in alike if each.open or ctx.at < each.phases[-1].at),
        key=lambda each: each.received,
        default=None,
    )
