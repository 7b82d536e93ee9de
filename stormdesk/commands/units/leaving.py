"""What becomes of a call when a unit leaves it, by clearing or with a patient."""

from dataclasses import replace

from stormdesk.commands.calls.closing_steps import objection_to_closing, untold_warning, why_it_stays_open
from stormdesk.commands.calls.taking import note
from stormdesk.commands.calls.threats import with_any_threat
from stormdesk.commands.calls.wording import standing
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.units.report_words import says_dealt_with, says_work_remains
from stormdesk.commands.units.steps import call_after_leaving, step
from stormdesk.model.calls.call import Assignment, Call, Status
from stormdesk.model.calls.facts import Closed, Noted, Restacked, Stage, Staged
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import brief, joined, with_detail
from stormdesk.rules.dispatch.authority import fire_units, objection_to_withholding

_OVER = {CallFinding.EXTINGUISHED}
_NOT_FOR_AN_AMBULANCE = {CallFinding.FIRE, CallFinding.HAZARD}


def clearing(ctx: Context, assignment: Assignment, outcome: str) -> Outcome:
    """The unit's words are the call's outcome if that ends it, and otherwise a note."""
    cleared = step(assignment, Stage.CLEARED)
    call = ctx.op.calls[assignment.call]
    ends_it = not ctx.after(call, cleared).open
    if not ends_it and says_dealt_with(outcome):
        ends_it = _was_the_only_unit(ctx, call, cleared)
    why = ""
    if ends_it:
        why = why_it_stays_open(ctx.procedure_of(call))
        if not why and says_work_remains(outcome):
            why = f"{assignment.unit} says that work remains"
        if not why and _is_a_new_threat(ctx, call, outcome):
            why = f"{assignment.unit} reports a threat to life"
    if why:
        return with_note(ctx, _kept_open(ctx, call, cleared, why), assignment, outcome)
    if ends_it and outcome:
        return with_any_threat(ctx, _closed(ctx, call, cleared, outcome), call, outcome)
    return with_note(ctx, _left(ctx, call, cleared), assignment, outcome)


def leaving_with_patient(ctx: Context, assignment: Assignment, place: str) -> Outcome:
    """A unit with a patient was there, whether or not it said so. What an ambulance cannot settle keeps a call open."""
    cleared = step(assignment, Stage.CLEARED)
    call = ctx.op.calls[assignment.call]
    if ctx.after(call, cleared).open and not _was_the_only_unit(ctx, call, cleared, despite_objections=True):
        return _left(ctx, call, cleared)
    why = _left_undone(ctx, call)
    if why:
        return _kept_open(ctx, call, cleared, why)
    return _closed(ctx, call, cleared, f"{assignment.unit} transported to {place}", repeats_outcome=False)


def with_note(ctx: Context, outcome: Outcome, assignment: Assignment, words: str) -> Outcome:
    if not words:
        return outcome
    call = ctx.op.calls[assignment.call]
    if not call.open:
        noted = ctx.outcome(f"noted: {brief(words)}", Noted(call.id, ctx.new_id(), f"{assignment.unit}: {words}"))
        noted = with_any_threat(ctx, noted, call, words)
    else:
        noted = note(ctx, call, f"{assignment.unit}: {words}")
    return replace(outcome, message=joined(outcome.message, noted.message), drafts=outcome.drafts + noted.drafts)


def _is_a_new_threat(ctx: Context, call: Call, words: str) -> bool:
    """Whether a unit's last words tell of a danger that the call did not have, and do not say that it is over."""
    if not words or says_dealt_with(words):
        return False
    verdict = ctx.board.triage.read_note(call.nature, words)
    if verdict is None or verdict.priority is not Priority.HIGH:
        return False
    procedure = ctx.procedure_of(call)
    return call.priority is not Priority.HIGH or bool(procedure.account_of(words).findings - procedure.findings - _OVER)


def _was_the_only_unit(ctx: Context, call: Call, cleared: Staged, despite_objections: bool = False) -> bool:
    """Whether the call would go back on the stack only because nobody logged an arrival."""
    after = ctx.after(call, cleared)
    if after.status is not Status.STACKED or after.queued:
        return False
    procedure = ctx.procedure_of(call)
    if despite_objections:
        return not procedure.in_mayday
    return objection_to_closing(procedure) is None


def _left_undone(ctx: Context, call: Call) -> str:
    procedure = ctx.procedure_of(call)
    is_a_scene = any(incident.call == call.id and not incident.stood_down for incident in ctx.op.incidents.values())
    if is_a_scene or CallFinding.MANY_VICTIMS in procedure.findings:
        return "it has other patients"
    if any(assignment.onscene or assignment.cleared for assignment in fire_units(procedure)):
        return ""
    if procedure.findings & _NOT_FOR_AN_AMBULANCE or objection_to_withholding(procedure):
        return "no fire unit has reached it"
    return ""


def _kept_open(ctx: Context, call: Call, cleared: Staged, why: str) -> Outcome:
    duty = None
    if call.priority is Priority.HIGH:
        duty = ctx.duty_if_on("high-waiting")
    warning = ctx.warn(f"call {call.number} is STILL open: {why}", duty=duty)
    return ctx.outcome(warning, cleared, Restacked(call.id, why))


def _closed(ctx: Context, call: Call, cleared: Staged, outcome: str, repeats_outcome: bool = True) -> Outcome:
    facts: list[Fact] = [cleared, Closed(call.id, outcome)]
    words = f"call {call.number} is {standing(ctx.after(call, *facts))}"
    if repeats_outcome:
        words = with_detail(words, brief(outcome))
    return ctx.outcome(joined(words, untold_warning(ctx, call)), *facts)


def _left(ctx: Context, call: Call, cleared: Staged) -> Outcome:
    after = ctx.after(call, cleared)
    words = call_after_leaving(ctx, cleared)
    if after.waiting and not any(other.onscene for other in call.assignments):
        words += f" (nobody reported on scene; if it is done: close {call.number})"
    if not after.open:
        words = joined(words, untold_warning(ctx, call))
    return ctx.outcome(words, cleared)
