"""Triage of a command's free text. A life threat counts in a size-up, in urgent traffic or in a hold's reason too."""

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

_NEEDING_HELP = {CallFinding.FIRE, CallFinding.PATIENT, CallFinding.ENTRAPMENT, CallFinding.WATER}


def with_any_threat(ctx: Context, outcome: Outcome, call: Call, words: str) -> Outcome:
    """Words that add a life threat to the call also become a note on it, from which its rank and response follow."""
    call = ctx.op.head(call)
    verdict = ctx.board.triage.read_note(call.nature, words)
    if verdict is None or verdict.priority is not Priority.HIGH:
        return outcome
    already_high = call.priority is Priority.HIGH
    if already_high and not _adds_a_need_for_help(words, CallProcedure(call, ctx.op)):
        return outcome
    facts = [draft.fact for draft in outcome.drafts]
    after = ctx.after(call, *(fact for fact in facts if isinstance(fact, CallFact) and fact.call == call.id))
    if already_high and not after.open:  # the words say how a life threat ended, which is not a new one
        return outcome

    raised = retriage.on_threat(after, verdict, "what was typed")
    text = f"Command reports: {words}" if after.working else words
    added = [Draft(fact, ctx.at) for fact in (Noted(call.id, ctx.new_id(), text), *raised)]
    duty = None
    if raised:
        duty = ctx.duty_if_on("retriage")
    warning = ctx.warn(f"call {call.number} now reads as High ({verdict.reason})", duty=duty)
    return replace(outcome, message=joined(outcome.message, warning), drafts=(*outcome.drafts, *added))


def _adds_a_need_for_help(words: str, procedure: CallProcedure) -> bool:
    new_findings = procedure.account_of(words).findings - procedure.findings
    return not new_findings.isdisjoint(_NEEDING_HELP)
