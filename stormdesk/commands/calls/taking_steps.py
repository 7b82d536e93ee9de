"""What the procedures add when a call is taken."""

from collections.abc import Sequence

from stormdesk.commands.context import Context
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

_NO_RESPONSE = "with no response, until the caller says it is over"


def on_taking(ctx: Context, taken: Taken, notes: Sequence[Fact]) -> tuple[str, list[Fact]]:
    """More words for the message, and more facts to record."""
    call = ctx.trial(taken.call, taken, *notes)
    if call is None:
        return "", []
    procedure = CallProcedure(call, ctx.op)
    if logged_only(procedure) and call.priority not in URGENT:
        return "logged, with no response", [Held(call.id, _NO_RESPONSE)]
    if call.hold == FALLBACK_HOLD:
        return ctx.warn(f"held {FALLBACK_HOLD}", duty=ctx.duty_if_on("hold-check")), []

    parts = []
    facts: list[Fact] = []
    if procedure.box:
        parts.append(f"box {procedure.box.number}")
    needs = needs_text((want.need for want in missing(procedure)), ctx.op.policy)
    if needs:
        parts.append(f"{response_name(procedure)}: {needs}")
    many_victims = CallFinding.MANY_VICTIMS in procedure.findings
    if many_victims and ctx.op.policy.is_on("assess") and not incident_of(call, ctx.op):
        victims = procedure.account.victims or "NUMBER"
        parts.append(ctx.warn(f"MANY VICTIMS: escalate {call.number} {victims}", duty="assess"))
    earlier_medical = _earlier_medical_call(ctx, procedure)
    if earlier_medical:
        parts.append(ctx.warn("a second medical call", duty="dual-tones"))
        facts.append(CallMarked(call.id, MarkKind.SECOND_MEDICAL, ref=earlier_medical.id))
    return joined(*parts), facts


def _earlier_medical_call(ctx: Context, procedure: CallProcedure) -> Call | None:
    """If this call is medical and the agency tones twice for a second one, the latest other that is open."""
    rule = ctx.op.policy.duties.get("dual-tones")
    if not (rule and rule.on and is_medical(procedure, rule)):
        return None
    medical = (call for call in ctx.op.calls.values() if call.call_type in rule.types and was_open(call, ctx.at))
    return max(medical, key=lambda call: call.received, default=None)
