"""When each party first heard of an incident. A message that was only sent has told nobody."""

from collections import defaultdict
from datetime import datetime
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.incidents.facts import ContactResult
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.facts import by_category
from stormdesk.rules.casualty.calldown import Party, call_down, is_expecting
from stormdesk.rules.casualty.situation import Situation


class Heard(StrEnum):
    """What came of trying to tell a party."""

    REPLIED = "Replied"
    REACHED = "Reached"
    NOT_NEEDED = "Not needed"
    UNMARKED = "Not recorded"  # a hospital that was polled or sent a patient, and that nobody marked as reached
    ONLY_SENT = "Sent, never answered"
    ONLY_TRIED = "Called, never answered"
    NOT_SENT = "Message did not get there"
    NEVER_CALLED = "Never called"


_NEVER_TOLD = (Heard.ONLY_SENT, Heard.ONLY_TRIED, Heard.NOT_SENT, Heard.NEVER_CALLED)


class Telling(Struct, frozen=True):
    """One party, and how it first heard."""

    party: Party
    owed: datetime
    sent: datetime | None  # when a message to it first left
    tries: int  # calls that it did not answer, before it was told
    told: datetime | None
    heard: Heard
    answered: datetime | None  # when it first answered its question, or gave its beds
    answer: str

    @property
    def name(self) -> str:
        return ordinary_capitals(self.party.name)

    @property
    def never_told(self) -> bool:
        return self.heard in _NEVER_TOLD

    @property
    def place(self) -> tuple[int, int]:
        """Its ring, which is 0 unless it is a hospital, and its tier."""
        return self.party.ring, self.party.role.tier


class Wave(Struct, frozen=True):
    """The parties of one tier, or the hospitals of one ring."""

    name: str
    tellings: list[Telling]

    @property
    def owed(self) -> datetime:
        return min(telling.owed for telling in self.tellings)

    @property
    def told(self) -> list[datetime]:
        return sorted(telling.told for telling in self.tellings if telling.told)

    @property
    def answered(self) -> list[datetime]:
        return sorted(telling.answered for telling in self.tellings if telling.answered)


def tellings(situation: Situation, op: Operation) -> list[Telling]:
    """By tier, and then by ring."""
    incident = situation.incident
    # With the later news taken away, each party is owed from when it first was.
    parties = call_down(replace(incident, notices=()), situation.outlook.rings, op)
    return sorted((_telling(party, incident, op) for party in parties), key=lambda telling: telling.place)


def waves(tellings: list[Telling]) -> list[Wave]:
    by_name = defaultdict(list)
    for telling in tellings:
        ring, tier = telling.place
        by_name[f"Ring {ring} hospitals" if ring else f"Tier {tier}"].append(telling)
    return [Wave(name, members) for name, members in by_name.items()]


def _telling(party: Party, incident: Incident, op: Operation) -> Telling:
    results = [attempt.said.result for attempt in party.attempts]
    told = None
    if ContactResult.REACHED in results:
        first = results.index(ContactResult.REACHED)
        told = party.attempts[first].at
        results = results[:first]
    out = [message for message in _messages(party) if message.may_have_arrived]
    sent = min((message.sent for message in out if message.sent), default=None)
    owed = party.since or incident.opened
    answered, answer = _first_answer(party, incident, op)
    return Telling(
        party=party,
        owed=min(owed, told or owed),
        sent=sent,
        tries=results.count(ContactResult.TRIED),
        told=told,
        heard=_heard(party, told, incident, op),
        answered=answered,
        answer=answer,
    )


def _messages(party: Party) -> list[Message]:
    return [message for thread in party.threads for message in thread.messages]


def _heard(party: Party, told: datetime | None, incident: Incident, op: Operation) -> Heard:
    if told:
        replies = [reply.at for message in _messages(party) for reply in message.replies]
        return Heard.REPLIED if told in replies else Heard.REACHED
    if party.settled:
        return Heard.NOT_NEEDED
    if is_unmarked(party, incident, op):
        return Heard.UNMARKED
    if party.alerted:
        return Heard.ONLY_SENT
    if party.silent:
        return Heard.ONLY_TRIED
    return Heard.NOT_SENT if party.threads else Heard.NEVER_CALLED


def is_unmarked(party: Party, incident: Incident, op: Operation) -> bool:
    """Whether a hospital may have been told with nobody marking it. Sending it patients does not undo its silence."""
    answered, _ = _first_answer(party, incident, op)
    went_unanswered = (party.silent or party.alerted) and not answered
    return is_expecting(party, incident, op) and not went_unanswered


def _first_answer(party: Party, incident: Incident, op: Operation) -> tuple[datetime | None, str]:
    news = op.hospital_news.get(party.hospital)
    for poll in news.polls if news else ():
        if incident.opened <= poll.at <= (incident.stood_down or poll.at):
            return poll.at, f"can take {by_category(poll.beds)}"
    for answer in incident.answers:
        if answer.said.party == party.key:
            return answer.at, answer.said.gist or "neither yes nor no"
    return None, ""
