"""Every call that an incident's call-down list ever owed. The Due list keeps only each party's latest."""

from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import ContactResult, News
from stormdesk.model.incidents.incident import Attempt, Incident
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import Party, call_down, is_expecting
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import Duty, Owed, due_after
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN, NEWS_WORDS
from stormdesk.rules.duties.registry import RULES, incident_history
from stormdesk.rules.review.incidents.telling import is_unmarked

# Keys of a duty's details.
UNMARKED = "unmarked"  # the hospital was polled or sent a patient, but nobody marked it reached
SKIPPED = "skipped"  # why a person said that the call was not needed

_PARTY_KEY = "party_key"  # among a duty's values


class _CallOwed(Struct, frozen=True):
    """One telephone call that a party was owed."""

    raised: datetime
    settled_by: Attempt | None = None
    lapsed: datetime | None = None
    details: dict[str, str] = {}


def call_down_duties(board: Board) -> Iterator[Duty]:
    rule = replace(RULES[CALL_DOWN], find=_every_call, shown="")
    for situation in board.casualties.situations.values():
        for duty in incident_history(situation, board.op, rule):
            key_without_part, _, _ = duty.key.rpartition("/")
            key_on_due_list = f"{key_without_part}/{duty.values[_PARTY_KEY]}"
            yield with_dismissal(duty, board.op.answers.get(key_on_due_list))


def with_dismissal(duty: Duty, answer: Entry | None) -> Duty:
    """The duty as dismissed, if `answer` dismissed it. It is for duties that the review keys in its own way."""
    if answer and isinstance(answer.fact, DutyAnswered) and answer.fact.dismissed and not duty.met:
        return replace(duty, lapsed=answer.at, dismissed=answer.fact.dismissed)
    return duty


def _every_call(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    late_patients = {party.key: party.incoming for party in situation.parties}
    # With the later news taken away, the list is whole again, and each party is owed from when it first was.
    parties = call_down(replace(incident, notices=()), situation.outlook.rings, op)
    for party_index, party in enumerate(parties):
        calls = _calls_owed(party, incident, late_patients.get(party.key), op)
        for call_index, call in enumerate(calls):
            owed = Owed(
                call.raised,
                due_after(call.raised, policy),
                lapsed=call.lapsed,
                details={"party": party.name, "news": "", **call.details},
                part=f"{party_index:04}.{call_index}",
                subject=party.name,
                values={_PARTY_KEY: party.key},
            )
            attempt = call.settled_by
            if attempt and attempt.said.result is ContactResult.SKIPPED:
                owed.details[SKIPPED] = attempt.said.note or "not needed"
                owed.lapsed = attempt.at
            elif attempt:
                owed.met = attempt.at
            yield owed


def _calls_owed(party: Party, incident: Incident, late_patient: datetime | None, op: Operation) -> Iterator[_CallOwed]:
    """`late_patient` is when a patient left for the party after the stand-down, before it was ever reached."""
    settling = [call for call in party.attempts if call.said.result is not ContactResult.TRIED and not call.outdated]
    if late_patient:
        # A call about that patient does not make up for the one that was owed before the stand-down.
        if party.since and party.ring <= incident.open_ring:
            yield _CallOwed(party.since, lapsed=incident.stood_down)
        yield _CallOwed(late_patient, settled_by=_first(settling))
        return
    knows_anyway = is_expecting(party, incident, op)
    if party.since:
        yield _first_report(party, party.since, settling, incident, is_unmarked(party, incident, op))
    yield from _later_news(settling, incident, knows_anyway or party.alerted)


def _first_report(
    party: Party, since: datetime, settling: list[Attempt], incident: Incident, unmarked: bool
) -> _CallOwed:
    reached = [attempt for attempt in settling if attempt.said.result is ContactResult.REACHED]
    if incident.stood_down:  # A party that was not needed, and then answered the stand-down, was not told late.
        reached = [attempt for attempt in reached if attempt.at < incident.stood_down]
    attempt = _first(reached or settling)
    # A hospital outside the open rings was owed nothing until somebody chose to call it.
    was_optional = party.ring > incident.open_ring and since == incident.major_since
    if attempt and (was_optional or attempt.at < since):
        since = attempt.at
    if unmarked and (attempt is None or (incident.stood_down and attempt.at >= incident.stood_down)):
        return _CallOwed(since, lapsed=incident.stood_down, details={UNMARKED: "yes"})
    if attempt:
        return _CallOwed(since, settled_by=attempt)
    return _CallOwed(since, lapsed=incident.stood_down)


def _later_news(settling: list[Attempt], incident: Incident, knows_anyway: bool) -> Iterator[_CallOwed]:
    """Each update or stand-down is owed to a party that was told before. A call about later news passes it on too."""
    notice_ids = [notice.said.notice for notice in incident.notices]
    for index, notice in enumerate(incident.notices):
        passing_it_on = [attempt for attempt in settling if attempt.said.notice in notice_ids[index:]]
        earlier = [attempt for attempt in settling if attempt not in passing_it_on]
        was_told = any(attempt.said.result is ContactResult.REACHED for attempt in earlier)
        if was_told or (knows_anyway and notice.said.news is News.STAND_DOWN):
            yield _CallOwed(notice.at, settled_by=_first(passing_it_on), details={"news": NEWS_WORDS[notice.said.news]})


def _first(attempts: list[Attempt]) -> Attempt | None:
    return attempts[0] if attempts else None
