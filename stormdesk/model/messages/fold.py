"""Folding a thread's entries into its messages.

Undo strikes only the queuing of a message. What was then done in the world stands whatever is undone, so no undo, redo
or merge can put a message that may have left back in the outbox.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.facts import Subject
from stormdesk.model.ids import key_of
from stormdesk.model.ledger import Ledger
from stormdesk.model.messages.facts import (
    ANSWERED,
    ASSIGNMENT,
    DELIVERED,
    DROPPED,
    FAILED,
    HEARD,
    NOT_SENT,
    OFFLINE,
    OPTED_OUT,
    REPLY,
    RUN,
    SENT,
    THREAD,
    UNKNOWN,
    UTILITY_LIST,
    WAITING,
    WITHDRAWN,
    MessageAttempted,
    MessageFact,
    MessageQueued,
    MessageResult,
    ReplyReceived,
)
from stormdesk.model.messages.message import Message, Reply, Thread

if TYPE_CHECKING:
    from stormdesk.model.operation import Operation

# A result gives way only to one that is at least as final, so a late "sent" cannot hide a bounce.
_FINALITY = {DROPPED: 1, UNKNOWN: 2, SENT: 3, DELIVERED: 4, FAILED: 4, OPTED_OUT: 4}


def refold_threads(op: "Operation", thread_ids: Iterable[str]) -> None:
    """Bring these threads up to date in each of the operation's tables of messages."""
    for thread_id in thread_ids:
        thread = fold_thread(thread_id, _happened(op, (THREAD, thread_id)), op.ledger)
        before = op.threads.pop(thread_id, None)
        if before:
            _take_out(op, before)
        if thread:
            _put_in(op, thread)


def refold_replies(op: "Operation", reply_ids: Iterable[str]) -> None:
    for reply_id in reply_ids:
        replies = _replies(_happened(op, (REPLY, reply_id)))
        if replies:
            op.replies[reply_id] = replies[0]


def fold_thread(thread_id: str, entries: list[Entry], ledger: Ledger) -> Thread | None:
    """`entries` are in logical order, undone ones included."""
    by_message = defaultdict(list)
    for entry in entries:
        assert isinstance(entry.fact, MessageFact | ReplyReceived)
        by_message[entry.fact.message].append(entry)
    folded = (_fold_message(its_entries, ledger) for its_entries in by_message.values())
    messages = tuple(message for message in folded if message and message.state != WITHDRAWN)
    if not messages:
        return None
    return Thread(thread_id, messages)


def _happened(op: "Operation", subject: Subject) -> list[Entry]:
    """A subject's entries up to the moment that the operation shows, undone or not."""
    entries = map(op.ledger.corrected, op.ledger.written_about(subject))
    return sorted((entry for entry in entries if op.until is None or entry.at <= op.until), key=logical_order)


def _fold_message(entries: list[Entry], ledger: Ledger) -> Message | None:
    queuings = [entry for entry in entries if isinstance(entry.fact, MessageQueued)]
    if not queuings:
        return None
    attempts = [entry for entry in entries if isinstance(entry.fact, MessageAttempted)]
    results = [(entry, entry.fact) for entry in entries if isinstance(entry.fact, MessageResult)]
    unsent = sum(result.result == NOT_SENT for _, result in results)
    in_doubt = len(attempts) > unsent

    queuing = _queuing_in_force(queuings, ledger, attempts[-1] if in_doubt else None)
    assert isinstance(queuing.fact, MessageQueued)
    message = Message(said=queuing.fact, station=queuing.station, queued=queuing.at, since=queuing.at)
    message.clock = queuing.clock
    message.codes = tuple(entry.fact.code for entry in queuings if isinstance(entry.fact, MessageQueued))
    message.attempts = len(attempts)
    if attempts:
        message.attempted = attempts[-1].at
    if in_doubt:
        message.state = UNKNOWN
        message.since = attempts[-1].at
    for entry, result in results:
        _take_result(message, entry, result)
    _take_replies(message, _replies(entries))
    if ledger.undone_by(queuing) and not message.may_have_left:
        message.state = WITHDRAWN
    return message


def _queuing_in_force(queuings: list[Entry], ledger: Ledger, attempt: Entry | None) -> Entry:
    """Of two stations that queued one message, the one that has tried it keeps it, or else the first.

    A station that undid its queuing has handed the message over, and a redo does not take it back.
    """

    def claim(queuing: Entry) -> tuple[bool, bool, bool]:
        tried_it = attempt is not None and attempt.station == queuing.station and attempt.clock > queuing.clock
        return tried_it, not ledger.undone_by(queuing), not ledger.undos_of(queuing)

    return max(queuings, key=claim)


def _take_result(message: Message, entry: Entry, result: MessageResult) -> None:
    message.provider_id = result.provider_id or message.provider_id
    if result.result in (SENT, DELIVERED):
        message.sent = message.sent or entry.at
    if result.result in (NOT_SENT, OFFLINE):
        if message.state == WAITING:
            message.why = result.why
    elif _FINALITY.get(result.result, -1) >= _FINALITY.get(message.state, 0):
        message.state = result.result
        message.since = entry.at
        message.why = result.why


def _take_replies(message: Message, replies: list[Reply]) -> None:
    message.replies = tuple(replies)
    answers = [reply.at for reply in replies if reply.said.reading in (ANSWERED, HEARD)]
    if answers:
        message.state = ANSWERED
        message.since = min(answers)
        message.why = ""


def _replies(entries: list[Entry]) -> list[Reply]:
    """Each reply once, as it was first recorded."""
    replies: dict[str, Reply] = {}
    for entry in entries:
        if isinstance(entry.fact, ReplyReceived):
            replies.setdefault(entry.fact.reply, Reply(entry.at, entry.fact))
    return list(replies.values())


def _take_out(op: "Operation", thread: Thread) -> None:
    for message in thread.messages:
        del op.messages[message.id]
        op.unsettled.pop(message.id, None)
    for index, key in _indexes(op, thread):
        others = tuple(other for other in index.pop(key) if other.id != thread.id)
        if others:
            index[key] = others


def _put_in(op: "Operation", thread: Thread) -> None:
    op.threads[thread.id] = thread
    for message in thread.messages:
        op.messages[message.id] = message
        if message.state in (WAITING, UNKNOWN, SENT):
            op.unsettled[message.id] = message
    for index, key in _indexes(op, thread):
        index[key] = tuple(sorted((*index.get(key, ()), thread), key=lambda each: each.order))


def _indexes(op: "Operation", thread: Thread) -> list[tuple[dict[str, tuple[Thread, ...]], str]]:
    """Each table that lists the thread, with its key there."""
    said = thread.said
    if said.incident:
        return [(op.incident_threads, said.incident)]
    if said.purpose in (ASSIGNMENT, RUN):
        return [(op.unit_threads, key_of(said.unit))]
    if said.purpose == UTILITY_LIST:
        return [(op.utility_threads, call_id) for call_id in dict.fromkeys(said.about)]
    return []
