"""The Next call card: which party it shows, and what it says.

A new entry must not swap the name under someone who is on the phone. So the card keeps its party until that party's
own standing changes, and only then moves on to the next.
"""

from msgspec import Struct

from stormdesk.model.incidents.incident import Attempt, Notice
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.script import words_for
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.incidents.next_call import calls_in_turn, next_call
from stormdesk.views.casualties.calldown import phone_words, shown_name
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Span

_LONGEST_PHONE = 34  # letters


class PartyStanding(Struct, frozen=True):
    """Where a party stands. When any of this changes, the party has been dealt with."""

    incident_id: str
    attempts: tuple[Attempt, ...]
    notice: Notice | None
    has_duty: bool


class CardChoice(Struct, frozen=True):
    """The party that is on the card."""

    key: str = ""  # empty for whichever is next
    standing: PartyStanding | None = None  # when it was put up; None for a party that a person has just chosen

    def party_in(self, situation: Situation | None) -> Party | None:
        if situation is None:
            return None
        return next((party for party in situation.parties if party.key == self.key), None)


class CallCard(Struct, frozen=True):
    """What the card says."""

    name: Span
    phone: str = ""
    script: str = ""  # the words to read out


def updated_choice(choice: CardChoice, situation: Situation | None, at: BoardAt) -> CardChoice:
    """The same party if it has not been dealt with, and otherwise the next to call."""
    if situation is None:
        return CardChoice()
    party = choice.party_in(situation)
    if party:
        standing = _standing(party, situation, at)
        if choice.standing is None or choice.standing == standing:
            return CardChoice(party.key, standing)
    party = next_call(situation, at.board.due, at.op.policy, at.now)
    if party is None:
        return CardChoice()
    return CardChoice(party.key, _standing(party, situation, at))


def call_card(party: Party | None, situation: Situation | None, op: Operation) -> CallCard:
    if party and situation:
        name = Span(joined(shown_name(party), party.urgency.words))
        return CallCard(name, phone_words(party)[:_LONGEST_PHONE], words_for(party, situation.incident, op))
    parties = situation.parties if situation else []
    untold = sum(party.untold for party in parties)
    if untold:
        return CallCard(Span(f"No call is due, but {untold} never heard of it", "warn"))
    return CallCard(Span("Everyone has been told", "good"))


def duty_key(party: Party, situation: Situation, at: BoardAt) -> str:
    """The key of the duty to call this party, if there is one."""
    owed = calls_in_turn(situation, at.board.due, at.now)
    return next((key for key, owed_party in owed.items() if owed_party.key == party.key), "")


def will_give_beds(party: Party) -> bool:
    """Whether the call is the first to a hospital, which answers with the beds that it has."""
    return bool(party.hospital and party.due and not party.told)


def _standing(party: Party, situation: Situation, at: BoardAt) -> PartyStanding:
    has_duty = bool(duty_key(party, situation, at))
    return PartyStanding(situation.incident.id, party.attempts, party.notice, has_duty)
