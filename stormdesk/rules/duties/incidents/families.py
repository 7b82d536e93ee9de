"""Duties toward families who have asked after someone. They belong to no one incident, and outlast them all."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from stormdesk.model.operation import Operation
from stormdesk.model.people.people import Inquiry
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, due_after, earliest
from stormdesk.rules.duties.rule import Rule

if TYPE_CHECKING:
    from stormdesk.rules.people.persons import Person

PRIVATE_BLANKS = ("sought", "asker", "callback")  # a public copy never shows these
_TRY_AGAIN = timedelta(minutes=10)
_LONGEST_NAME = 40


@Rule(
    "possible-match",
    about=scopes.DISTRICT,
    title="Confirm or reject a suggested match for an inquiry",
    timed_from="it is suggested",
    wall_title="Inquiry to check",
    blanks=("number", "patients", "sought"),
    command="inquiry-is",
    asks=True,
    subject_argument="inquiry",
    other="inquiry-not",
    other_label="Not them",
    keeps_past=False,
)
def _possible_match(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    people = op.people
    if not people.inquiries:
        return
    from stormdesk.rules.people.matching import suggestions  # most nights have no inquiry, and need not load it

    for key, matches in suggestions(op).items():
        if not matches:
            continue
        inquiry = people.inquiries[key]
        first = matches[0].person
        since = max(inquiry.taken, people.described[key], people.described[first.id])
        owed = _about(inquiry, Owed(since, due_after(since, policy)), op)
        owed.part += f" {first.id}"
        owed.details["patients"] = some([match.person.number for match in matches], 3)
        owed.values = {"who": first.number}
        yield owed


@Rule(
    "call-family",
    about=scopes.DISTRICT,
    title="Call a family back with a confirmed match",
    timed_from="the match is confirmed, or the news changes",
    wall_title="Family to call",
    blanks=("number", "news", *PRIVATE_BLANKS),
    cases=("deceased", "expectant"),
    command="inquiry-called",
    subject_argument="inquiry",
    other="inquiry-unanswered",
    other_label="No answer",
)
def _call_family(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A family is owed a call whenever what they were last told is no longer so."""
    if not op.people.inquiries:
        return
    from stormdesk.rules.people.matching import confirmed

    for inquiry in op.people.inquiries.values():
        person = confirmed(inquiry, op)
        if person is None:
            continue
        matched = inquiry.judgments[person.id].at
        told = [call for call in inquiry.answered_calls if call.said.news.startswith(f"{person.id} ")]
        if told:
            owed = Owed(matched, due_after(matched, policy), met=max(matched, told[0].at))
            yield _with_news(owed, inquiry, person, policy, op)
        if told and inquiry.answered_calls[-1].said.news == person.news:
            continue
        since = max(matched, told[-1].at, person.changed) if told else matched
        owed = Owed(since, _next_try(inquiry, due_after(since, policy), since), lapsed=inquiry.closed)
        owed = _with_news(owed, inquiry, person, policy, op)
        owed.part += f" {person.news}"
        yield owed


@Rule(
    "wrong-news",
    about=scopes.DISTRICT,
    title="A family was told of a match that has since been withdrawn",
    timed_from="it is withdrawn",
    wall_title="Family to call",
    blanks=("number", *PRIVATE_BLANKS),
    command="inquiry-called",
    subject_argument="inquiry",
    other="inquiry-unanswered",
    other_label="No answer",
    keeps_past=False,
)
def _wrong_news(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    if not op.people.inquiries:
        return
    from stormdesk.rules.people.matching import confirmed

    for inquiry in op.people.inquiries.values():
        answered = inquiry.answered_calls
        if answered and answered[-1].said.news and not inquiry.closed and confirmed(inquiry, op) is None:
            since = max([answered[-1].at, *(judgment.at for judgment in inquiry.judgments.values())])
            yield _about(inquiry, Owed(since, _next_try(inquiry, due_after(since, policy), since)), op)


@Rule(
    "family-waiting",
    about=scopes.DISTRICT,
    title="Call a family back although there is no news",
    timed_from="they were last spoken to",
    wall_title="Family to call",
    blanks=("number", *PRIVATE_BLANKS),
    command="inquiry-called",
    subject_argument="inquiry",
    other="inquiry-unanswered",
    other_label="No answer",
    repeats=True,
    is_timer=True,
)
def _family_waiting(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    if not op.people.inquiries:
        return
    from stormdesk.rules.people.matching import confirmed

    for inquiry in op.people.inquiries.values():
        person = confirmed(inquiry, op)
        ended = earliest(inquiry.closed, inquiry.judgments[person.id].at if person else None)
        since = inquiry.taken
        for call in inquiry.answered_calls:
            if since < call.at and (ended is None or call.at <= ended):
                yield _about(inquiry, Owed(since, due_after(since, policy), met=call.at), op)
                since = call.at
        owed = Owed(since, _next_try(inquiry, due_after(since, policy), since), lapsed=ended)
        yield _about(inquiry, owed, op)


def _next_try(inquiry: Inquiry, due: datetime, since: datetime) -> datetime:
    """A family that did not answer is tried again a little later."""
    tries = [call.at + _TRY_AGAIN for call in inquiry.calls if not call.said.reached and call.at >= since]
    return max([due, *tries])


def _with_news(owed: Owed, inquiry: Inquiry, person: "Person", policy: DutyPolicy, op: Operation) -> Owed:
    owed = _about(inquiry, owed, op)
    owed.details["news"] = person.where
    owed.case = policy.cases.get(person.gravity)
    return owed


def _about(inquiry: Inquiry, owed: Owed, op: Operation) -> Owed:
    sought = op.people.identity(inquiry.id)
    owed.subject = inquiry.label
    owed.part = inquiry.id
    owed.details = {
        "number": inquiry.label,
        "sought": brief(sought.name, _LONGEST_NAME) or "the person you asked about",
        "asker": brief(inquiry.caller, _LONGEST_NAME) or "the family",
        "callback": brief(inquiry.phone, _LONGEST_NAME) or "no number given",
    }
    return owed
