"""How messages are shown: where each stands, the Alert button, and its preview."""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from stormdesk.model.messages.facts import (
    ALERT,
    ANSWERED,
    DELIVERED,
    EMAIL,
    SENT,
    STAND_DOWN,
    TEXT,
    UPDATE,
    WAITING,
    MessageQueued,
    channel_words,
)
from stormdesk.model.messages.message import Message, Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined, with_detail
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.messages.alerts import purpose_for, to_alert, withheld_words
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Block, Grid, Span, dim, heading, paragraph

_VERBS = {ALERT: "Alert", UPDATE: "Send update to", STAND_DOWN: "Send stand-down to"}


class AlertButton(Struct, frozen=True):
    """The button that opens the preview of an alert."""

    label: str = "Alert"
    shown: bool = False
    enabled: bool = False


def alert_button(situation: Situation | None, at: BoardAt, station: str, file: str) -> AlertButton:
    """It is there only if somebody on the list has an address."""
    if situation is None or not any(party.email or party.mobile for party in situation.parties):
        return AlertButton()
    parties = to_alert(situation, at.now, station, file)
    if not parties:
        return AlertButton("Alert", shown=True)
    purposes = {purpose_for(party, situation.incident) for party in parties}
    verb = _VERBS[purposes.pop()] if len(purposes) == 1 else _VERBS[ALERT]
    return AlertButton(f"{verb} {len(parties)}…", shown=True, enabled=True)


def alert_preview(queued: Sequence[MessageQueued], situation: Situation, op: Operation) -> list[Block]:
    """Those who must be phoned, and then each wording that would be sent, with who gets it."""
    by_party: dict[str, list[MessageQueued]] = {}
    for fact in queued:
        by_party.setdefault(fact.party, []).append(fact)
    by_words: dict[str, list[list[MessageQueued]]] = {}
    for facts in by_party.values():
        by_words.setdefault(_shown_words(facts), []).append(facts)

    blocks: list[Block] = []
    withheld = withheld_words([party for party in situation.parties if party.key in by_party], situation.incident, op)
    if withheld:
        blocks.append(paragraph(Span(withheld, "warn")))
    to_phone = [party.title for party in situation.parties if party.due and not (party.key in by_party or party.thread)]
    if to_phone:
        blocks += [heading(f"No address, so phone these {len(to_phone)}:", "warn"), paragraph(Span(joined(*to_phone)))]
    for words, recipients in sorted(by_words.items(), key=lambda item: -len(item[1])):
        if len(recipients) == 1:
            [facts] = recipients
            blocks += [heading(f"To {facts[0].title}, at {_addresses(facts)}:"), paragraph(Span(words, "accent"))]
            continue
        rows = tuple((Span(facts[0].title), dim(_addresses(facts))) for facts in recipients)
        title = f"To {counted(len(recipients), 'recipient')}:"
        blocks += [heading(title), paragraph(Span(words, "accent")), Grid(rows)]
    return blocks


def send_label(queued: Iterable[MessageQueued]) -> str:
    channels = [fact.channel for fact in queued]
    counts = [counted(channels.count(each), channel_words(each)) for each in (TEXT, EMAIL) if each in channels]
    return f"Send {' and '.join(counts)}".strip()


def thread_words(thread: Thread, at: BoardAt) -> str:
    """Where it stands on each channel, with the one that has got furthest first."""
    best = thread.best(at.now)
    others = [message for message in thread.latest if message.said.channel != best.said.channel]
    return joined(*(message_words(message, at) for message in (best, *others)))


def message_words(message: Message, at: BoardAt) -> str:
    """Such as "text delivered 14:02", or "e-mail failed 14:03: no such mailbox"."""
    state = message.state_at(at.now)
    channel = channel_words(message.said.channel)
    if state != message.state:
        return f"{channel} not sent in time by {message.station}"
    return with_detail(f"{channel} {state} {at.time(message.since)}", message.why)


def thread_tone(thread: Thread, at: BoardAt) -> str:
    """Never "good": only reaching a party is."""
    state = thread.best(at.now).state_at(at.now)
    return "text" if state in (WAITING, SENT, DELIVERED, ANSWERED) else "warn"


def _addresses(facts: list[MessageQueued]) -> str:
    return " and ".join(fact.address for fact in facts)


def _shown_words(facts: list[MessageQueued]) -> str:
    """A party's text if it gets one, or else its e-mail without the line that names it."""
    first = facts[0]
    if first.channel == TEXT:
        return first.words
    greeting, _, body = first.words.partition("\n\n")
    drill_mark, _, _ = greeting.partition("For ")
    return drill_mark + " ".join(body.split())
