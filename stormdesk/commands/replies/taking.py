"""Taking in one fetched text or e-mail: whether it counts, and for whom."""

import re
from collections.abc import Sequence
from datetime import datetime

from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.reading.arguments import cleaned
from stormdesk.commands.reading.radio.vocabulary import ShippedWords
from stormdesk.commands.replies import machines
from stormdesk.commands.replies.crews import crew_effect, may_be_a_threat
from stormdesk.commands.replies.echoes import without_echo
from stormdesk.commands.replies.effect import Effect
from stormdesk.commands.replies.incoming import Incoming
from stormdesk.commands.replies.parties import agency_effect, hospital_effect
from stormdesk.commands.replies.senders import ROUNDING, Sender, before, senders_at, sent_to, with_a_code_in
from stormdesk.model.ids import derived_id
from stormdesk.model.journal_facts import Unread
from stormdesk.model.messages.addresses import normal_address
from stormdesk.model.messages.facts import (
    ANSWERED,
    AUTOMATIC,
    EMAIL,
    FAILED,
    HEARD,
    OPTED_IN,
    OPTED_OUT,
    STAND_DOWN,
    STRANGER,
    TEST,
    UNCLEAR,
    UNVERIFIED,
    MessageResult,
    ReplyReceived,
)
from stormdesk.model.messages.message import Message
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.policy.facts import SETUP, Opened
from stormdesk.rules.duties.district.replies import unread_strangers

_NOTHING = Outcome("")
_MOST_KEPT = 2000  # characters
_MOST_KEPT_OF_A_STRANGER = 300
_MOST_STRANGERS = 30  # messages that are waiting to be read
_MOST_FROM_ONE_STRANGER = 3
_NEWS = re.compile(
    r"\d\W*(?:red|yellow|green|immediate|delayed|minor)|\bdiver[st]|(?<![\d/])\d\d?[ ,]+\d\d?[ ,]+\d\d?\b(?!:)", re.I
)


def take_reply(ctx: Context, incoming: Incoming, shipped: ShippedWords) -> Outcome:
    """It is never refused. Nothing is written for one that has been taken before, or that is none of ours."""
    address = normal_address(incoming.channel, incoming.sender)
    reply = ReplyReceived(
        derived_id(incoming.channel, _storable(incoming.provider_id)),
        incoming.channel,
        address or brief(_storable(incoming.sender)),
        _storable(incoming.words)[:_MOST_KEPT],
        reading="",
    )
    coded = with_a_code_in(ctx.op, incoming)
    # A code shows that the mail came after ours, whatever any clock says.
    if reply.reply in ctx.op.replies or (not coded and incoming.at + ROUNDING < _opened(ctx)):
        return _NOTHING
    ctx.at = min(max(incoming.at, _opened(ctx)), ctx.now)
    if incoming.failure:
        return _bounce(ctx, reply, incoming.failure, coded)

    senders = senders_at(ctx.op, incoming.channel, address)
    if incoming.channel == EMAIL:
        messages = [message for message in coded if message.said.address == address]
    else:
        messages = before(sent_to(ctx.op, address), incoming.at)
    if not senders and messages and messages[-1].said.purpose == TEST:
        return _test_answered(ctx, reply, incoming, messages[-1])
    if not senders or (incoming.channel == EMAIL and not messages):
        return _unproven(ctx, reply, incoming, senders, coded or messages)
    if len(senders) == 1:
        messages = [message for message in messages if senders[0].was_sent(message)]
    if messages:
        ctx.at = min(max(ctx.at, messages[-1].queued), ctx.now)
    effect = _effect(ctx, reply, incoming, senders, messages, shipped)
    if incoming.has_attachment and not incoming.is_automatic:
        effect = replace(effect, why=joined(effect.why, "it has an attachment"), to_read=True)
    if senders[0].hospital and effect.reading == ANSWERED:
        # Figures answer an earlier message, and do not show that a stand-down has been read.
        messages = [message for message in messages if message.said.purpose != STAND_DOWN]
    return _recorded(ctx, _addressed(reply, senders, messages), effect)


def _storable(text: str) -> str:
    return cleaned(text.replace("\r", ""))


def _opened(ctx: Context) -> datetime:
    return min(entry.at for entry in ctx.op.about(SETUP) if isinstance(entry.fact, Opened))


def _addressed(reply: ReplyReceived, senders: Sequence[Sender], messages: Sequence[Message]) -> ReplyReceived:
    reply = replace(reply, name=" or ".join(sender.name for sender in senders[:3]))
    if len(senders) > 1:
        return reply
    sender = senders[0]
    reply = replace(reply, party=sender.party, unit=sender.unit.name if sender.unit else "")
    if not messages:
        return reply
    return replace(reply, message=messages[-1].id, incident=messages[-1].said.incident)


def _recorded(ctx: Context, reply: ReplyReceived, effect: Effect) -> Outcome:
    reply = replace(reply, reading=effect.reading, why=_storable(effect.why), to_read=effect.to_read)
    heading = reply.heading(ctx.op.setup.drill)
    return ctx.outcome(joined(heading, brief(reply.words), reply.why), reply, *effect.facts)


def _bounce(ctx: Context, reply: ReplyReceived, failure: str, coded: Sequence[Message]) -> Outcome:
    """Only the code ties a bounce to a message, or anybody could say that ours had failed."""
    if not coded:
        return _NOTHING
    said = coded[-1].said
    reply = replace(reply, words="", message=said.message, incident=said.incident)
    failed = MessageResult(said.message, FAILED, why=_storable(failure))
    return _recorded(ctx, reply, Effect(AUTOMATIC, f"the {said.label} bounced", (failed,)))


def _test_answered(ctx: Context, reply: ReplyReceived, incoming: Incoming, test: Message) -> Outcome:
    """A test may go to an address that is not on file. Its words change nothing, and any but "OK" are to be read."""
    reply = replace(reply, name=test.said.name, message=test.id)
    if incoming.is_automatic:
        return _recorded(ctx, reply, Effect(AUTOMATIC))
    return _recorded(ctx, reply, Effect(HEARD, to_read=reply.words.strip(" .!").casefold() != "ok"))


def _unproven(
    ctx: Context, reply: ReplyReceived, incoming: Incoming, senders: Sequence[Sender], messages: Sequence[Message]
) -> Outcome:
    """It changes nothing. A few are kept for a person to see, since a nurse may answer from a phone of their own."""
    is_other_mail = incoming.channel == EMAIL and not (messages or (senders and _is_awaited(ctx, reply.address)))
    if is_other_mail or incoming.is_automatic or machines.opts_out(reply.words):
        return _NOTHING
    waiting = [other.said.address for other in unread_strangers(ctx.op)]
    has_no_room = len(waiting) >= _MOST_STRANGERS and not (senders or messages)
    if has_no_room or waiting.count(reply.address) >= _MOST_FROM_ONE_STRANGER or len(waiting) >= 2 * _MOST_STRANGERS:
        return _NOTHING
    reply = replace(reply, words=reply.words[:_MOST_KEPT_OF_A_STRANGER])
    if senders:
        why = f"it claims to be from {senders[0].name}, and lacks the code that was sent there"
        return _recorded(ctx, reply, Effect(UNVERIFIED, why))
    why = "the address is not on file"
    if messages:
        why += f", though it answers the {messages[-1].said.label}"
    is_a_colleague = incoming.channel == EMAIL and any(_share_a_domain(reply, message) for message in messages)
    return _recorded(ctx, reply, Effect(STRANGER, why, to_read=is_a_colleague))


def _share_a_domain(reply: ReplyReceived, message: Message) -> bool:
    return reply.address.rpartition("@")[2] == message.said.address.rpartition("@")[2]


def _is_awaited(ctx: Context, address: str) -> bool:
    """Dispatch may be on the call-down list, and send its pages to the same mailbox."""
    paging = {sender.casefold().lstrip("@") for source in ctx.op.sources.listed.values() for sender in source.senders}
    return paging.isdisjoint((address, address.partition("@")[2])) and bool(sent_to(ctx.op, address))


def _effect(
    ctx: Context,
    reply: ReplyReceived,
    incoming: Incoming,
    senders: Sequence[Sender],
    messages: Sequence[Message],
    shipped: ShippedWords,
) -> Effect:
    ours = [text for message in messages for text in (message.said.words, message.said.subject)]
    words = without_echo(reply.words, ours)
    for code in filter(None, (code for message in messages for code in message.codes)):
        words = re.sub(rf"(?i)(?:\b(?:code|ref)\W*)?\[?{re.escape(code)}\]?", " ", words).strip()
    is_a_crew = any(sender.unit for sender in senders)
    if incoming.is_automatic or machines.is_reaction(reply.words):
        return Effect(AUTOMATIC)
    if incoming.channel != EMAIL and machines.opts_out(words):
        results = tuple(MessageResult(message.id, OPTED_OUT, why="it texted STOP") for message in messages[-1:])
        return Effect(OPTED_OUT, "no more texts will reach it, so use the phone", results, to_read=True)
    if incoming.channel != EMAIL and machines.opts_in(words):
        return Effect(OPTED_IN)
    if machines.is_automatic(words) and not (is_a_crew and may_be_a_threat(ctx, words, shipped)):
        return Effect(AUTOMATIC, to_read=is_a_crew or bool(_NEWS.search(words)))
    if len(senders) > 1:
        is_a_threat = is_a_crew and may_be_a_threat(ctx, words, shipped)
        names = some([sender.name for sender in senders], 3)
        threats = (Unread(f"{names}: {words}", threat=True),) if is_a_threat else ()
        return Effect(UNCLEAR, f"the address is shared by {names}, so nothing was changed", threats, to_read=True)
    if not words:
        return Effect(UNCLEAR, "it has no words of its own", to_read=True)

    sender = senders[0]
    if sender.unit:
        return crew_effect(ctx.for_step(ctx.board, 1), sender.unit, words, messages, reply.reply, shipped)
    if sender.hospital:
        return hospital_effect(ctx, sender.hospital, words, messages, incoming.channel)
    return agency_effect(ctx, sender, words, messages)
