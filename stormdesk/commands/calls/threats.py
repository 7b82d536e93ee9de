"""A threat to life counts wherever it is typed: in a size-up, in urgent traffic, or in the reason for a hold."""

from dataclasses import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import CallFact, Noted
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Draft
from stormdesk.model.phrases import joined
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.call_procedure import CallProcedure

_NEED_HELP = {CallFinding.FIRE, CallFinding.PATIENT, CallFinding.ENTRAPMENT, CallFinding.WATER}


def weighed(ctx: Context, outcome: Outcome, call: Call, words: str) -> Outcome:
    """Words that add a life threat to the call also become a note on it, from which its rank and response follow."""
    call = ctx.op.head(call)
    shown = ctx.board.triage.read_note(call.nature, words)
    if shown is None or shown.priority is not Priority.HIGH:
        return outcome
    scene = CallProcedure(call, ctx.op)
    if call.priority is Priority.HIGH and not _NEED_HELP & (scene.account_of(words).findings - scene.findings):
        return outcome
    own = (fact for fact, _ in outcome.drafts if isinstance(fact, CallFact) and fact.call == call.id)
    after = ctx.after(call, *own)
    if call.priority is Priority.HIGH and not after.open:  # how a life threat ended is no new one
        return outcome
    raised = retriage.on_threat(after, shown, "what was typed")
    text = f"Command reports: {words}" if after.working else words
    added = (Draft(fact, ctx.at) for fact in (Noted(call.id, ctx.new_id(), text), *raised))
    news = f"call {call.number} now reads as High ({shown.reason})"
    warning = ctx.warn(news, duty="retriage" if raised and ctx.op.policy.is_on("retriage") else None)
    return replace(outcome, message=joined(outcome.message, warning), drafts=(*outcome.drafts, *added))
