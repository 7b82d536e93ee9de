"""Putting a message in the outbox. Every command that sends anything does it here."""

from datetime import timedelta

from msgspec import Struct

from stormdesk.commands.context import Context
from stormdesk.model.ids import derived_id
from stormdesk.model.messages.addresses import usable_addresses
from stormdesk.model.messages.facts import DROPPED, EMAIL, INCOMING, THREAD, WAITING, MessageQueued, MessageResult
from stormdesk.model.messages.message import Thread
from stormdesk.model.operation import Operation
from stormdesk.rules.messages.privacy import without_any_name
from stormdesk.rules.messages.wording import one_line, plain_text, shortened

DRILL = "DRILL"
_CODE_LETTERS = "ACDEFGHJKMNPQRTUVWXY34679"  # none that is easily taken for another
_CODE_LENGTH = 8
_LONGEST_SUBJECT = 120


class Recipient(Struct, frozen=True, kw_only=True):
    """Whom a message is for: a party, a unit, or with neither, a bare address."""

    name: str
    email: str = ""
    mobile: str = ""
    party: str = ""  # hospital:ID or contact:NAME
    unit: str = ""  # its name
    ring: int = 0

    @property
    def addresses(self) -> dict[str, str]:
        """Those that can be used, by channel."""
        return usable_addresses(self.email, self.mobile)


class Letter(Struct, frozen=True, kw_only=True):
    """What is to be sent."""

    purpose: str
    topic: str  # names this piece of news alike at every station. A recipient is sent each topic once.
    words: str
    subject: str
    email_words: str = ""  # in place of `words`, where an e-mail says more
    incident: str = ""
    notice: str = ""
    about: tuple[str, ...] = ()  # the ids of the calls or patients that it tells of
    places: tuple[str, ...] = ()  # what it gives for each of those calls
    troubles: tuple[str, ...] = ()
    minutes: float = 0  # how long it is worth sending; 0 for as long as the policy says


def thread_id(op: Operation, to: Recipient, topic: str) -> str:
    return derived_id("thread", op.setup.id, topic, to.party, to.unit)


def queue(ctx: Context, to: Recipient, letter: Letter, *, again: bool = False) -> list[MessageQueued]:
    """A message for each of the recipient's addresses, unless this topic has been queued for it before.

    With `again` it is queued even so, which is only for a person who has asked for that.
    """
    thread = thread_id(ctx.op, to, letter.topic)
    if thread in ctx.op.threads and not again:
        return []
    return queue_in(ctx, thread, to, letter)


def queue_one(ctx: Context, to: Recipient, letter: Letter, channel: str, address: str) -> MessageQueued:
    """A message to just one of the recipient's addresses, whether or not its topic has been queued before."""
    return _queued(ctx, thread_id(ctx.op, to, letter.topic), to, letter, channel, address)


def queue_in(ctx: Context, thread: str, to: Recipient, letter: Letter) -> list[MessageQueued]:
    """A further message in the thread with this id, for each of the recipient's addresses."""
    return [_queued(ctx, thread, to, letter, channel, address) for channel, address in to.addresses.items()]


def giving_up(thread: Thread, why: str) -> list[MessageResult]:
    """Drops whatever of a thread is still waiting, so that it cannot leave as well as what replaces it."""
    return [MessageResult(message.id, DROPPED, why=why) for message in thread.messages if message.state == WAITING]


def _queued(ctx: Context, thread: str, to: Recipient, letter: Letter, channel: str, address: str) -> MessageQueued:
    message_id = _free_id(ctx.op, thread, channel)
    code = ""
    subject = ""
    spared = _places_in(ctx.op, to, letter)
    if channel == EMAIL:
        code = _code(ctx, message_id, address)
        subject = f"{shortened(one_line(_fit_to_send(ctx.op, letter.subject, spared)), _LONGEST_SUBJECT)} [{code}]"
        words = _fit_to_send(ctx.op, letter.email_words or letter.words, spared)
    else:
        words = plain_text(_fit_to_send(ctx.op, letter.words, spared))
    return MessageQueued(
        message_id,
        channel,
        address,
        to.name,
        letter.purpose,
        words,
        stale=ctx.now + timedelta(minutes=letter.minutes or ctx.op.policy.incident.stale_minutes),
        subject=subject,
        code=code,
        file=ctx.file,
        party=to.party,
        unit=to.unit,
        incident=letter.incident,
        notice=letter.notice,
        ring=to.ring,
        about=letter.about,
        places=letter.places,
        troubles=letter.troubles,
    )


def _places_in(op: Operation, to: Recipient, letter: Letter) -> str:
    """What the recipient must be able to read, though it may share a word with a patient's name."""
    calls = (op.calls[key] for key in letter.about if key in op.calls)
    places = [to.name, op.setup.agency, *(call.address or call.place for call in calls)]
    incident = op.incidents.get(letter.incident)
    if incident:
        places.append(incident.place)
    if incident and letter.purpose == INCOMING:
        places += [patient.vehicle for patient in incident.patients.values()]
    return " ".join(filter(None, places))


def _fit_to_send(op: Operation, words: str, spared: str) -> str:
    words = without_any_name(words, op, spared)
    if op.setup.drill and not words.startswith(DRILL):
        return f"{DRILL}: {words}"
    return words


def _free_id(op: Operation, thread: str, channel: str) -> str:
    """The id of the next message on a channel. A withdrawn one is used again, so that a redo cannot double it."""
    facts = (entry.fact for entry in op.ledger.written_about((THREAD, thread)))
    dropped = {fact.message for fact in facts if isinstance(fact, MessageResult) and fact.result == DROPPED}
    number = 1
    while f"{thread}.{channel}{number}" in op.messages or f"{thread}.{channel}{number}" in dropped:
        number += 1
    return f"{thread}.{channel}{number}"


def _code(ctx: Context, message_id: str, address: str) -> str:
    """Nobody outside can work it out, because the writer's id in it is random."""
    number = int(derived_id("code", ctx.next_id, ctx.file, message_id, address), 16)
    letters = []
    for _ in range(_CODE_LENGTH):
        number, place = divmod(number, len(_CODE_LETTERS))
        letters.append(_CODE_LETTERS[place])
    return "".join(letters)
