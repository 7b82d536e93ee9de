"""The kinds of entry about texts and e-mails.

A thread is one piece of news for one recipient. It has a message for each channel, and another for each resend. A
message's id is its thread's id, a dot, and what tells it from the thread's other messages.
"""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import clause, joined, with_detail
from stormdesk.model.publicity import Public
from stormdesk.model.region.capitals import party_title

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

THREAD = "thread"  # the sort of subject that a thread is
REPLY = "reply"  # the sort of subject that a received message is

# The channels
TEXT = "text"
EMAIL = "email"
_CHANNEL_WORDS = {TEXT: "text", EMAIL: "e-mail"}

# The purposes. Each is worded for the log as it is stored.
ALERT = "alert"
UPDATE = "update"
STAND_DOWN = "stand-down"
INCOMING = "incoming patients"
ASSIGNMENT = "assignment"
RUN = "run"
UTILITY_LIST = "utility list"
TEST = "test"
CHECK = "monthly check"
CALL_DOWN_PURPOSES = (ALERT, UPDATE, STAND_DOWN)

# The results. Each is also a state that a message can be in, except for the last two.
SENT = "sent"  # the server has taken it, which does not mean that anybody has it
DELIVERED = "delivered"
FAILED = "failed"
OPTED_OUT = "opted out"
UNKNOWN = "unknown"  # it may or may not have left
DROPPED = "dropped"  # it never left, and never will
NOT_SENT = "not sent"  # answers one attempt: the message surely did not leave, so it may be tried again
OFFLINE = "offline"  # no attempt could be made, and the message waits

# The states that are not results
WAITING = "waiting"
WITHDRAWN = "withdrawn"
ANSWERED = "answered"

# What is made of a reply, besides ANSWERED and OPTED_OUT
HEARD = "heard"  # a person wrote back, and gave nothing to record
UNCLEAR = "unclear"
AUTOMATIC = "automatic"
OPTED_IN = "opted in"
STRANGER = "stranger"
UNVERIFIED = "unverified"


def channel_words(channel: str) -> str:
    return _CHANNEL_WORDS.get(channel, channel)


def reply_words(channel: str, in_a_drill: bool) -> str:
    """What a reply is called. A drill opens no connection, so all of its replies are made up."""
    if in_a_drill:
        return f"simulated {channel_words(channel)}"
    return channel_words(channel)


def thread_of(message_id: str) -> str:
    return message_id.partition(".")[0]


class MessageFact(Fact, frozen=True):
    """The base of every fact about one outgoing message."""

    message: Annotated[str, Public.AS_IS]  # its id

    def subjects(self) -> tuple[Subject, ...]:
        return ((THREAD, thread_of(self.message)),)


class MessageQueued(MessageFact, frozen=True):
    """A message that a person has put in the outbox. Two stations that queue the same one give it the same id."""

    kind = "message.queued"
    channel: Annotated[str, Public.AS_IS]
    address: Annotated[str, Public.WITHHELD]  # one e-mail address, or one number as +15555550100
    name: Annotated[str, Public.NAME]  # of the recipient
    purpose: Annotated[str, Public.AS_IS]
    words: Annotated[str, Public.WITHHELD]
    stale: Annotated[datetime, Public.AS_IS]  # from then on it must not be sent
    subject: Annotated[str, Public.OMITTED] = ""  # of an e-mail; it has the code in it
    code: Annotated[str, Public.OMITTED] = ""  # an e-mailed reply counts only if it carries this
    file: Annotated[str, Public.OMITTED] = ""  # only the entry's station may send it, and only from this copy
    party: Annotated[str, Public.PARTY] = ""  # hospital:ID or contact:NAME
    unit: Annotated[str, Public.NAME] = ""
    incident: Annotated[str, Public.AS_IS] = ""
    notice: Annotated[str, Public.AS_IS] = ""  # the incident's latest announcement, which the words cover
    ring: Annotated[int, Public.AS_IS] = 0  # of a hospital
    about: Annotated[tuple[str, ...], Public.AS_IS] = ()  # the ids of the calls or patients that it tells of
    # What it gives for each of those calls, so that a later change can be seen.
    places: Annotated[tuple[str, ...], Public.OMITTED] = ()
    troubles: Annotated[tuple[str, ...], Public.OMITTED] = ()

    @property
    def title(self) -> str:
        """The name as it is shown."""
        return party_title(self.party, self.name)

    @property
    def label(self) -> str:
        """Such as "alert by text to Mercy"."""
        return f"{self.purpose} by {channel_words(self.channel)} to {self.title}"

    def place_of(self, call_id: str) -> str:
        return dict(zip(self.about, self.places, strict=False)).get(call_id, "")

    def trouble_of(self, call_id: str) -> str:
        return dict(zip(self.about, self.troubles, strict=False)).get(call_id, "")

    def log_words(self, log: "LogContext") -> str:
        return with_detail(_under_incident(log, self, f"{self.label} queued"), self.words)


class MessageAttempted(MessageFact, frozen=True):
    """Word that a message is about to be handed over. It is committed first, so a crash cannot cause a second send."""

    kind = "message.attempted"

    def log_words(self, log: "LogContext") -> str:
        return _told_of(log, self.message, "being sent")


class MessageResult(MessageFact, frozen=True):
    """What became of a message."""

    kind = "message.result"
    result: Annotated[str, Public.AS_IS]
    provider_id: Annotated[str, Public.OMITTED] = ""  # the text service's id for it, or the e-mail's Message-ID
    why: Annotated[str, Public.OMITTED] = ""  # in plain words

    def log_words(self, log: "LogContext") -> str:
        return joined(_told_of(log, self.message, self.result), self.why)


class ReplyReceived(Fact, frozen=True):
    """A text or an e-mail that came in. The entry's time is when it was sent."""

    kind = "message.received"
    reply: Annotated[str, Public.AS_IS]  # a digest of the provider's id, so two fetches of it are one reply
    channel: Annotated[str, Public.AS_IS]
    address: Annotated[str, Public.WITHHELD]  # its sender's
    words: Annotated[str, Public.WITHHELD]
    reading: Annotated[str, Public.AS_IS]  # what was made of it
    why: Annotated[str, Public.OMITTED] = ""  # what it was taken to say, or why it was not
    message: Annotated[str, Public.AS_IS] = ""  # the id of the message that it answers
    name: Annotated[str, Public.NAME] = ""  # of its sender, if the address is on file
    party: Annotated[str, Public.PARTY] = ""
    unit: Annotated[str, Public.NAME] = ""
    incident: Annotated[str, Public.AS_IS] = ""
    to_read: Annotated[bool, Public.AS_IS] = False  # a person must read its words

    def subjects(self) -> tuple[Subject, ...]:
        if self.message:
            return (REPLY, self.reply), (THREAD, thread_of(self.message))
        return ((REPLY, self.reply),)

    @property
    def title(self) -> str:
        """The name as it is shown."""
        return party_title(self.party, self.name)

    def heading(self, in_a_drill: bool) -> str:
        """Such as "Text from Mercy (answered)"."""
        kind = reply_words(self.channel, in_a_drill).capitalize()
        return f"{kind} from {self.title or self.address} ({self.reading})"

    def log_words(self, log: "LogContext") -> str:
        return joined(self.heading(log.op.setup.drill) + clause(": ", self.words), self.why)


def _told_of(log: "LogContext", message_id: str, what: str) -> str:
    for entry in log.op.ledger.written_about((THREAD, thread_of(message_id))):
        queued = entry.fact
        if isinstance(queued, MessageQueued) and queued.message == message_id:
            return _under_incident(log, queued, f"{queued.label}: {what}")
    return f"A message: {what}"


def _under_incident(log: "LogContext", queued: MessageQueued, words: str) -> str:
    if queued.incident:
        return f"{log.incident(queued.incident)}: {words}"
    return words[:1].upper() + words[1:]
