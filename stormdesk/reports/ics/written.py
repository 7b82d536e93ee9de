"""The communications log's lines for texts and e-mails: each as it really fared, and each reply from its sender."""

from collections import defaultdict

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import Contacted
from stormdesk.model.messages.facts import (
    ANSWERED,
    AUTOMATIC,
    DELIVERED,
    DROPPED,
    FAILED,
    OPTED_IN,
    OPTED_OUT,
    SENT,
    STRANGER,
    THREAD,
    UNCLEAR,
    UNKNOWN,
    UNVERIFIED,
    WAITING,
    MessageQueued,
    ReplyReceived,
    channel_words,
    reply_words,
)
from stormdesk.model.messages.message import Message, Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined, with_detail
from stormdesk.reports.document import Text, quiet, strong
from stormdesk.reports.ics.repeats import Repeats, quoted
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.narration import narrate

_TROUBLES = {
    WAITING: "NOT SENT yet",
    DROPPED: "NEVER SENT",
    UNKNOWN: "UNKNOWN whether it left",
    FAILED: "FAILED",
    OPTED_OUT: "FAILED, as the recipient has opted out",
}
_READINGS = {
    UNCLEAR: "not understood",
    AUTOMATIC: "automatic",
    STRANGER: "from an address that is not on file",
    UNVERIFIED: "sender not verified",
    OPTED_OUT: "opting out",
    OPTED_IN: "opting in again",
}


def sendings(op: Operation) -> list[tuple[Entry, list[Message]]]:
    """The messages that one action queued for one recipient, with its entry. Undo does not take back one that left."""
    found = []
    for thread in op.threads.values():
        by_action = defaultdict(list)
        for message in thread.messages:
            queuing = _queuing(message, thread, op)
            by_action[queuing.action_id].append((queuing, message))
        for pairs in by_action.values():
            found.append((pairs[0][0], [message for _, message in pairs]))
    return found


def _queuing(message: Message, thread: Thread, op: Operation) -> Entry:
    entries = op.ledger.written_about((THREAD, thread.id))
    queuing = next(entry for entry in entries if entry.fact == message.said and entry.station == message.station)
    return op.ledger.corrected(queuing)


def sent_words(sheet: Sheet, messages: list[Message], repeats: Repeats) -> list[Text]:
    texts = []
    for message in messages:
        said = message.said
        name = f"the {channel_words(said.channel)} to {said.name} at {sheet.time(message.queued, message.queued)}"
        # An e-mail's greeting would make each copy of an alert differ from the others in its first words.
        words = said.words.replace(f"For {said.name}:\n\n", "", 1).replace("\n\n", "\n")
        news = said.purpose, said.incident, said.notice, said.about
        texts += [_fate(sheet, message), *repeats.told(words, news, name)]
    return texts


def _fate(sheet: Sheet, message: Message) -> Text:
    heading = _heading(message.said, sheet.op)
    state = message.state_at(sheet.now)
    if state in _TROUBLES:
        return strong(joined(f"{heading}: {_TROUBLES[state]}", message.why))
    steps = []
    if message.sent and state != SENT:
        steps.append(f"{SENT} {sheet.time(message.sent, message.queued)}")
    if state in (SENT, DELIVERED, ANSWERED):
        steps.append(f"{state} {sheet.time(message.since, message.queued)}")
    return Text(with_detail(heading, ", ".join(steps)))


def _heading(said: MessageQueued, op: Operation) -> str:
    words = f"{said.purpose} by {channel_words(said.channel)}"
    if said.incident in op.incidents:
        return f"{op.incidents[said.incident].label}: {words}"
    return words.capitalize()


def received_words(entry: Entry, reply: ReplyReceived, op: Operation) -> list[Text]:
    """The sender's own words, and what was recorded from them."""
    heading = joined(f"Reply by {reply_words(reply.channel, op.setup.drill)}", _READINGS.get(reply.reading, ""))
    texts = [Text(heading)]
    if reply.words.strip():
        texts.append(quoted(reply.words))
    for effect in op.ledger.action(entry.action_id)[1:]:
        if not op.ledger.undone_by(effect) and not isinstance(effect.fact, Contacted):
            texts.append(quiet(f"Recorded: {narrate(effect, op)}"))
    return texts
