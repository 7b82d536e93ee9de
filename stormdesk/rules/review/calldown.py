"""Every call that an incident's call-down list ever owed. The Due list keeps only each party's latest."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from msgspec.structs import replace

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import News, Result
from stormdesk.model.incidents.incident import Attempt, Incident
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import Party, call_down, is_expecting
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import Duty, Owed
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN, NEWS_WORDS
from stormdesk.rules.duties.registry import RULES, incident_history

UNMARKED = "unmarked"  # a detail: the hospital was polled or sent a patient, but nobody marked it reached
SKIPPED = "skipped"  # a detail: why a person said that the call was not needed
_PARTY_KEY = "party_key"


def call_down_duties(board: Board) -> Iterator[Duty]:
    for situation in board.casualties.situations.values():
        for duty in incident_history(situation, board.op, replace(RULES[CALL_DOWN], find=_every_call, shown="")):
            listed_as = f"{duty.key.rpartition('/')[0]}/{duty.values[_PARTY_KEY]}"
            yield with_dismissal(duty, board.op.answers.get(listed_as))


def with_dismissal(duty: Duty, answer: Entry | None) -> Duty:
    """The review works some duties out afresh under keys of its own, so it must look up the Due list's answer."""
    if answer and isinstance(answer.fact, DutyAnswered) and answer.fact.dismissed and not duty.met:
        return replace(duty, lapsed=answer.at, dismissed=answer.fact.dismissed)
    return duty


def _every_call(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident, grace = situation.incident, timedelta(minutes=policy.minutes)
    incoming = {party.key: party.incoming for party in situation.parties}
    # With no news, the list is whole again, and each party is owed from when it first was.
    for place, party in enumerate(call_down(replace(incident, notices=()), situation.outlook.rings, op)):
        settled = [each for each in party.attempts if each.said.result is not Result.TRIED and not each.outdated]
        knows = is_expecting(party, incident, op)
        calls = (*_first_report(party, settled, incident, knows), *_later_news(settled, incident, knows))
        if left := incoming.get(party.key):
            calls = tuple(_for_a_late_patient(party, settled, incident, left))
        for number, (raised, answer, lapsed, details) in enumerate(calls):
            met = answer.at if answer else None
            if answer and answer.said.result is Result.SKIPPED:
                details = {**details, SKIPPED: answer.said.note or "not needed"}
                met, lapsed = None, answer.at
            yield Owed(
                raised,
                raised + grace,
                met=met,
                lapsed=lapsed,
                details={"party": party.name, "news": "", **details},
                part=f"{place:04}.{number}",
                subject=party.name,
                values={_PARTY_KEY: party.key},
            )


_Call = tuple[datetime, Attempt | None, datetime | None, dict[str, str]]  # owed from, what settled it, lapsed, details


def _first_report(party: Party, settled: list[Attempt], incident: Incident, knows: bool) -> Iterator[_Call]:
    answer = next((each for each in settled if each.said.result is Result.REACHED), next(iter(settled), None))
    if since := party.since:
        # A hospital outside the open rings was owed nothing until somebody chose to call it.
        unasked = party.ring > incident.open_ring and since == incident.major_since
        raised = answer.at if answer and (unasked or answer.at < since) else since
        if knows and (answer is None or (incident.stood_down and answer.at >= incident.stood_down)):
            yield raised, None, incident.stood_down, {UNMARKED: "yes"}
        else:
            yield raised, answer, None if answer else incident.stood_down, {}


def _for_a_late_patient(party: Party, settled: list[Attempt], incident: Incident, left: datetime) -> Iterator[_Call]:
    """A call about a patient sent after the stand-down does not make up for one that was owed before it."""
    if party.since and party.ring <= incident.open_ring:
        yield party.since, None, incident.stood_down, {}
    yield left, next(iter(settled), None), None, {}


def _later_news(settled: list[Attempt], incident: Incident, knows: bool) -> Iterator[_Call]:
    """A call about any later news passes this on too."""
    order = [notice.said.notice for notice in incident.notices]
    for place, notice in enumerate(incident.notices):
        since = [each for each in settled if each.said.notice in order[place:]]
        told = any(each.said.result is Result.REACHED and each not in since for each in settled)
        if told or (knows and notice.said.news is News.STAND_DOWN):
            yield notice.at, next(iter(since), None), None, {"news": NEWS_WORDS[notice.said.news]}
