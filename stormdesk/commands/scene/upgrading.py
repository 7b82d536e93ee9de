"""The facts and warnings of asking for more units: by an alarm, a special call or a step of a Mayday."""

from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import CallFact, Ranked
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.facts import Fact
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import ALARMS, joined
from stormdesk.rules.dispatch.call_procedure import WORKING_INCIDENT, CallProcedure
from stormdesk.rules.dispatch.needs import has_working_response, missing, needs_text
from stormdesk.rules.duties.registry import RULES


def upgrading(ctx: Context, procedure: CallProcedure, level: int, reason: str = "") -> Outcome:
    """The outcome of raising a call to this alarm level."""
    call = procedure.call
    require_open(ctx, call)
    parts = [f"Call {call.number} is a {ALARMS[level]}"]
    responses = procedure.policy.responses
    if level == WORKING_INCIDENT and responses.types and not (responses.working or has_working_response(procedure)):
        parts.append(f"the policy adds no units to such a call; to ask for some: special {call.number} 2 engines")
    return asking_for_more(ctx, call, joined(*parts), *alarm_facts(call, level, reason))


def alarm_facts(call: Call, level: int, reason: str) -> list[Fact]:
    """An alarm also ranks the call High, whatever it came in as."""
    facts: list[Fact] = [CallMarked(call.id, MarkKind.ALARM, reason, ref=str(level))]
    if call.priority is not Priority.HIGH:
        facts.append(Ranked(call.id, Verdict(Priority.HIGH, ALARMS[level]), by_person=True))
    return facts


def special_call_facts(call: Call, needs: dict[str, int]) -> list[Fact]:
    return [CallMarked(call.id, MarkKind.SPECIAL, need, ref=str(count)) for need, count in needs.items() if count]


def asking_for_more(ctx: Context, call: Call, message: str, *changes: Fact) -> Outcome:
    """The outcome of these changes, with a warning of what the call then lacks."""
    after = ctx.after(call, *(fact for fact in changes if isinstance(fact, CallFact)))
    wants = missing(CallProcedure(after, ctx.op))
    needs = needs_text((want.need for want in wants), ctx.op.policy)
    if needs:
        warning = ctx.warn(f"it needs {needs}: dispatch {call.number}", duty=duty_while_short(ctx, call, *changes))
        message = joined(message, warning)
    return ctx.outcome(message, *changes)


def duty_while_short(ctx: Context, call: Call, *changes: Fact) -> str | None:
    """The rule that will keep the call in sight while it is short of units, once these changes are made."""
    after = ctx.after(call, *(fact for fact in changes if isinstance(fact, CallFact) and fact.call == call.id))
    rule = "response" if after.working else "high-waiting"
    if not after.open or not ctx.op.policy.is_on(rule):
        return None
    duties = RULES[rule].find(CallProcedure(after, ctx.op), ctx.op.policy.duties[rule], ctx.op)
    if all(duty.met or duty.lapsed for duty in duties):
        return None
    return rule
