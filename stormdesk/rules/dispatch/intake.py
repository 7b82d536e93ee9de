"""The questions to ask a caller."""

from datetime import datetime

from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.dispatch.call_procedure import CallProcedure

OWN_FIELDS = ("address", "phone", "caller", "nature")  # questions whose answers are the call's own details


def has_the_caller(scene: CallProcedure) -> bool:
    """Where another desk dispatches the call, its call taker has."""
    return bool(scene.call.typed or scene.policy.dispatches) and not scene.call.covered


def questions(scene: CallProcedure) -> dict[str, str]:
    policy = scene.policy
    if not has_the_caller(scene) or "intake" not in policy.duties:
        return {}
    rule = policy.duties["intake"]
    keys = (*rule.questions, *scene.questions, *rule.last_questions)
    return {key: policy.questions[key] for key in keys if key in policy.questions}


def answered(scene: CallProcedure) -> dict[str, tuple[datetime, str]]:
    call = scene.call
    own = {key: (call.received, text) for key in OWN_FIELDS if (text := getattr(call, key))}
    return own | {mark.ref: (mark.at, mark.text) for mark in scene.marks.of(MarkKind.ANSWER)}


def answer_text(question: str, answer: str, policy: Policy) -> str:
    return f"{policy.questions.get(question, question).rstrip('?')}: {answer}"


def is_denial(answer: str) -> bool:
    return answer.casefold().split()[:1] in (["no"], ["none"])
