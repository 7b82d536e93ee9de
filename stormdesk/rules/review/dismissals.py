"""Each time that a person took a duty off the Due list without doing it, and why."""

from datetime import datetime
from typing import NamedTuple

from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.rules.review.compliance import DutyResult, rule_review
from stormdesk.rules.review.duty_findings import subject_text
from stormdesk.rules.review.night import Night


class Dismissal(NamedTuple):
    """One dismissed duty, as the report lists it."""

    at: datetime
    duty: str  # its rule's title
    about: str
    reason: str


def dismissals(night: Night) -> list[Dismissal]:
    """Every dismissal, in order of time."""
    op = night.op
    found = []
    for judged in night.duties:
        if judged.result is DutyResult.DISMISSED and judged.ended:
            title = rule_review(judged.duty.kind, op).title
            found.append(Dismissal(judged.ended, title, subject_text(judged.duty, op), judged.reason))

    # A duty whose cause has since gone is in no tally, and its dismissal is listed all the same.
    listed = {(dismissal.at, dismissal.duty) for dismissal in found}
    tallied_keys = {judged.duty.key for judged in night.duties}
    for key, entry in op.answers.items():
        if isinstance(entry.fact, DutyAnswered) and entry.fact.dismissed and key not in tallied_keys:
            kind, _, _ = key.partition("/")
            title = rule_review(kind, op).title
            if (entry.at, title) not in listed:
                found.append(Dismissal(entry.at, title, entry.fact.words, entry.fact.dismissed))
    return sorted(found)
