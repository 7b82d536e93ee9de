"""Each time that a person took a duty off the Due list without doing it, and why."""

from datetime import datetime
from typing import NamedTuple

from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.rules.review.compliance import DutyResult, rule_review
from stormdesk.rules.review.duty_findings import subject_text
from stormdesk.rules.review.night import Night


class Dismissal(NamedTuple):
    """One of them."""

    at: datetime
    duty: str
    about: str
    reason: str


def dismissals(night: Night) -> list[Dismissal]:
    """In order. A duty whose cause has since gone may be in no tally, and its dismissal is here all the same."""
    op, found = night.op, []
    for each in night.duties:
        if each.result is DutyResult.DISMISSED and each.ended:
            title = rule_review(each.duty.kind, op).title
            found.append(Dismissal(each.ended, title, subject_text(each.duty, op), each.reason))
    counted, keys = {(each.at, each.duty) for each in found}, {each.duty.key for each in night.duties}
    for key, entry in op.answers.items():
        if isinstance(entry.fact, DutyAnswered) and entry.fact.dismissed and key not in keys:
            title = rule_review(key.partition("/")[0], op).title
            if (entry.at, title) not in counted:
                found.append(Dismissal(entry.at, title, entry.fact.words, entry.fact.dismissed))
    return sorted(found)
