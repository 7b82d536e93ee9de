"""The questions to ask a caller, and the answers so far."""

from datetime import datetime

from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.dispatch.call_procedure import CallProcedure

DETAIL_QUESTIONS = ("address", "phone", "caller", "nature")  # their answers are the call's own fields


def has_the_caller(procedure: CallProcedure) -> bool:
    """Whether this desk speaks to the caller. Where another desk dispatches the call, that desk's call taker does."""
    return bool(procedure.call.typed or procedure.policy.dispatches) and not procedure.call.covered


def questions(procedure: CallProcedure) -> dict[str, str]:
    """The words of each question to ask, by its key, in order."""
    policy = procedure.policy
    if not has_the_caller(procedure) or "intake" not in policy.duties:
        return {}
    rule = policy.duties["intake"]
    keys = (*rule.questions, *procedure.questions, *rule.last_questions)
    return {key: policy.questions[key] for key in keys if key in policy.questions}


def answered(procedure: CallProcedure) -> dict[str, tuple[datetime, str]]:
    """The time and text of each answer, by its question's key."""
    call = procedure.call
    answers = {}
    for key in DETAIL_QUESTIONS:
        text = getattr(call, key)
        if text:
            answers[key] = (call.received, text)
    for mark in procedure.marks.of(MarkKind.ANSWER):
        answers[mark.ref] = (mark.at, mark.text)
    return answers


def answer_text(question: str, answer: str, policy: Policy) -> str:
    """An answer after the words of its question."""
    words = policy.questions.get(question, question)
    return f"{words.rstrip('?')}: {answer}"


def is_denial(answer: str) -> bool:
    words = answer.casefold().split()
    return bool(words) and words[0] in ("no", "none")
