"""Information about a call: the caller's answers, what the crews must hear, run numbers and reasons."""

from typing import Annotated

from stormdesk.commands.argument_types import Long
from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.calls.wording import retriage_warning
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Answers, Arg, command
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Corrected
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import brief, joined
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.intake import DETAIL_QUESTIONS, answered, questions

GROUP = "Scene"
_NOT_WEIGHED = ("address", "caller", "phone", "location")  # a name or a street is no threat


def _open_questions(board: Board, call: Call) -> dict[str, str]:
    """The unanswered questions or, once all are answered, every question."""
    procedure = CallProcedure(board.op.head(call), board.op)
    every = questions(procedure)
    answers = answered(procedure)
    return {key: words for key, words in every.items() if key not in answers} or every


@command("intake {call} {answers}", label="Ask the caller", group=GROUP, shown_with="intake")
def intake(ctx: Context, call: Call, answers: Annotated[Answers, Arg(questions=_open_questions)]) -> Outcome:
    """Record the caller's answers: in the order asked, with ; between them, or each after its key, as "weapons: no"."""
    call = ctx.op.head(call)
    given = _by_question(ctx, call, answers)
    if not given:
        raise Refusal("Give at least one answer.")
    facts = [_answer_fact(call, key, text) for key, text in given.items()]
    triage = ctx.board.triage
    if "nature" in given and not call.nature:
        raised = retriage.on_new_nature(call, given["nature"], call.cad_priority, triage, may_lower=True)
    else:
        meanings = [triage.answered(key, text) for key, text in given.items() if key not in _NOT_WEIGHED]
        raised = _retriage_as_a_note(ctx, call, ". ".join(meanings))
    summaries = [f"{key}: {brief(text, 20)}" for key, text in given.items()]
    return ctx.outcome(joined(f"Call {call.number}", *summaries, retriage_warning(ctx, call, raised)), *facts, *raised)


def _by_question(ctx: Context, call: Call, answers: Answers) -> dict[str, str]:
    """The answers that are not empty. Those with no key go to the open questions in order."""
    known = ctx.op.policy.questions
    given = {key: text for key, text in answers.items() if key in known}
    keyless = [text for key, text in answers.items() if key not in known]
    unanswered = [key for key in _open_questions(ctx.board, call) if key not in given]
    if len(keyless) > len(unanswered):
        raise Refusal(f"That is more answers than questions. Still to ask: {', '.join(unanswered) or 'nothing'}.")
    given.update(zip(unanswered, keyless, strict=False))
    return {key: text for key, text in given.items() if text}


def _answer_fact(call: Call, key: str, text: str) -> Fact:
    """An answer may fill in one of the call's details, but it never replaces an address or a nature."""
    would_replace = key in ("address", "nature") and getattr(call, key)
    if key in DETAIL_QUESTIONS and not would_replace:
        return Corrected(call.id, key, text)
    return CallMarked(call.id, MarkKind.ANSWER, text, ref=key)


def _retriage_as_a_note(ctx: Context, call: Call, text: str) -> list[Fact]:
    """A life threat must not be missed because it was typed here and not in a note."""
    if not text:
        return []
    return retriage.on_note(call, text, ctx.board.triage)


@command("info {call} {text}", label="Supplemental information", group=GROUP, shown_with="supplemental")
def info(ctx: Context, call: Call, text: Annotated[str, Arg("Information", long=True)]) -> Outcome:
    """Something the responding crews should know. The policy says who must hear it on the air."""
    return _informing(ctx, call, MarkKind.INFO, "Information", text)


@command("safety {call} {text}", label="Safety information", group=GROUP, shown_with="supplemental")
def safety(ctx: Context, call: Call, text: Annotated[str, Arg("Hazard", long=True)]) -> Outcome:
    """A danger to the crews. It goes on the air to every unit."""
    return _informing(ctx, call, MarkKind.SAFETY, "Safety information", text)


def _informing(ctx: Context, call: Call, what: MarkKind, name: str, text: str) -> Outcome:
    call = ctx.op.head(call)
    require_open(ctx, call)
    raised = _retriage_as_a_note(ctx, call, text)
    message = joined(f"{name} for call {call.number}", retriage_warning(ctx, call, raised))
    return ctx.outcome(message, CallMarked(call.id, what, text), *raised)


@command("run {call} {number} [{unit}]", label="Run number", group=GROUP, shown_with="run-number")
def run_number(
    ctx: Context, call: Call, number: Annotated[str, Arg("Run number", word=True)], unit: Unit | None = None
) -> Outcome:
    """Enter an ambulance's run number. With no unit named, it is for the first that has none."""
    procedure = ctx.procedure_of(call)
    call = procedure.call
    if unit:
        names = [assignment.unit for assignment in procedure.sent if key_of(assignment.unit) == unit.key]
        if not names:
            raise Refusal(f"{unit.name} has not been on call {call.number}.")
    else:
        rule = ctx.op.policy.duties.get("run-number")
        unit_types = rule.types if rule else ()
        names = [assignment.unit for assignment in procedure.sent if procedure.unit(assignment).type in unit_types]
        if not names:
            raise Refusal(f"No ambulance has been on call {call.number}.")
    numbered = {mark.unit for mark in procedure.marks.of(MarkKind.RUN_NUMBER)}
    name = next((name for name in names if name not in numbered), names[0])
    message = f"{name}'s run number for call {call.number} is {brief(number)}"
    return ctx.outcome(message, CallMarked(call.id, MarkKind.RUN_NUMBER, number, unit=name))


@command("why {call} {reason}", label="Explain a deviation", group=GROUP, shown_with="deviation")
def why(ctx: Context, call: Call, reason: Long) -> Outcome:
    """Give the reason for something done against the procedure, and who asked for it."""
    if not call.marks.last(MarkKind.DEVIATION):
        raise Refusal(f"Call {call.number} has no deviation to explain. To add a note: note {call.number} TEXT")
    return ctx.outcome(f"Reason logged for call {call.number}", CallMarked(call.id, MarkKind.REASON, reason))
