"""The call-down list: a row for each party, and where each stands."""

from datetime import datetime

from stormdesk.model.incidents.facts import ContactResult
from stormdesk.model.incidents.incident import Answer
from stormdesk.model.messages.facts import AUTOMATIC, UNCLEAR
from stormdesk.model.messages.message import Reply
from stormdesk.model.phrases import joined
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.casualties.messages import thread_tone, thread_words
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("Tier", ems=5.2),
    ListColumn("Party", share=5),
    ListColumn("Number", ems=7.5),
    ListColumn("State", share=6),
)
EMPTY = "Nobody to notify. The list starts once there are enough victims for a multiple-victim incident."

_STATE_TONES: dict[str, str] = {
    ContactResult.REACHED: "good",
    ContactResult.TRIED: "warn",
    ContactResult.SKIPPED: "dim",
}


def party_rows(situation: Situation, at: BoardAt) -> dict[str, ListRow]:
    """Every party, in calling order."""
    return {party.key: _row(party, situation.incident.answer_of(party.key), at) for party in situation.parties}


def owed_count(situation: Situation) -> int:
    """How many parties are owed a call, now or after a failed try."""
    return sum(party.due is not None for party in situation.parties)


def news_for(party: Party) -> str:
    """The kind of news that a party's latest call is about. It is empty for the first report."""
    if party.notice:
        return party.notice.said.news
    return ""


def shown_name(party: Party) -> str:
    return party.title


def phone_words(party: Party) -> str:
    return party.phone or "no number"


def answer_words(answer: Answer | None) -> str:
    """What a party said, in its own words where the record has them."""
    if answer is None:
        return ""
    return answer.said.text or answer.said.gist


def _row(party: Party, answer: Answer | None, at: BoardAt) -> ListRow:
    owed = party.due is not None
    tier = str(party.role.tier)
    if party.ring:
        tier = joined(tier, f"ring {party.ring}")
    phone_tone = "text" if party.phone else "dim"
    state_tone = _STATE_TONES.get(party.state, "text")
    if party.due and party.thread and not party.last:
        state_tone = thread_tone(party.thread, at)
    state = _state_words(party, at)
    if answer:
        said = f"answered: {answer.said.gist or answer_words(answer)}"
        state = joined(state, said) if owed else joined(said, state)
    news_tone = "warn" if owed else "dim"
    return ListRow(
        (
            Cell(tier, "dim"),
            Cell(party.title, bold=owed),
            Cell(phone_words(party), phone_tone),
            Cell(state, state_tone, tag=news_for(party).upper(), tag_tone=news_tone),
        )
    )


def _state_words(party: Party, at: BoardAt) -> str:
    last = party.last
    messaged = thread_words(party.thread, at) if party.thread else ""
    if last is None:
        if party.due and messaged:
            return joined(_when_to_phone(party.due, at), _unread_words(party, at), messaged, party.urgency.words)
        if party.due:
            return joined(party.state, party.urgency.words)
        return joined("never told", messaged)
    state = f"{party.state} {at.time(last.at)}"
    if party.due:
        return joined(state, party.urgency.words, last.said.note, f"again at {at.time(party.due)}", messaged)
    if any(reply.at == last.at for reply in _replies(party)):  # Nobody phoned, and the note says how it answered.
        return joined(state, last.said.note)
    return joined(state, last.said.note, f"by {last.operator}", messaged)


def _replies(party: Party) -> list[Reply]:
    messages = party.thread.messages if party.thread else ()
    return [reply for message in messages for reply in message.replies]


def _unread_words(party: Party, at: BoardAt) -> str:
    """Why a party that wrote back is still to be phoned."""
    latest = max(_replies(party), key=lambda reply: reply.at, default=None)
    if latest and latest.said.reading in (UNCLEAR, AUTOMATIC):
        return f"{latest.said.reading} reply {at.time(latest.at)}"
    return ""


def _when_to_phone(due: datetime, at: BoardAt) -> str:
    if due <= at.now:
        return "phone now"
    return f"phone at {at.time(due)}"
