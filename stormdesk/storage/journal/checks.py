"""Checks of one entry from elsewhere, judged by itself. The fold trusts whatever passes them."""

import re
from datetime import UTC, datetime

import msgspec

from stormdesk.model.facts import Fact
from stormdesk.model.journal_facts import ClockShifted
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import Envelope, StoredEntry

_WRITER = re.compile(r"[\w-]{1,64}", re.ASCII)
_MOST_SEQ = 2**31
# Wide, since a laptop whose clock says 1970 still takes real calls. Beyond these, arithmetic on times overflows.
_EARLIEST = datetime(1800, 1, 1, tzinfo=UTC)
_LATEST = datetime(9001, 1, 1, tzinfo=UTC)
_MOST_SHIFT = 200 * 366 * 86_400  # seconds in 200 years


class Unsound(Exception):
    """The failure of a check. Its message finishes the sentence "It was set aside because"."""


def envelope_of(row: StoredEntry) -> Envelope:
    """A row's envelope. Raises `Unsound` unless the row is as its writer wrote it."""
    return checked_envelope(*row)


def checked_envelope(writer: str, seq: int, stored_hash: str, body: bytes) -> Envelope:
    """The envelope of a row given as bare fields. Raises `Unsound` unless the row is as its writer wrote it."""
    if codec.digest(body) != stored_hash:
        raise Unsound("its content does not match its hash")
    try:
        envelope = codec.open_envelope(body)
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        raise Unsound("it is malformed") from None
    if envelope.writer != writer or envelope.seq != seq:
        raise Unsound("it is filed under another entry's id")
    return envelope


def sound_fact(envelope: Envelope) -> Fact:
    """An envelope's fact. Raises `Unsound` if its numbers or times are impossible.

    A payload that this release cannot read is `Unknown`, and sound: a later release may have written it.
    """
    numbers_fit = 1 <= envelope.action <= envelope.seq < _MOST_SEQ
    payload_is_object = bytes(envelope.payload).startswith(b"{")
    if not (_WRITER.fullmatch(envelope.writer) and numbers_fit and payload_is_object):
        raise Unsound("it is malformed")
    if envelope.clock < 1:
        raise Unsound("its logical clock is absurd")
    try:
        fact = codec.entry_in(envelope).fact
    except (UnicodeError, RecursionError):
        raise Unsound("it is malformed") from None

    times = [envelope.at, envelope.recorded]
    times += [value for value in msgspec.structs.astuple(fact) if isinstance(value, datetime)]
    shifts_too_far = isinstance(fact, ClockShifted) and abs(fact.seconds) > _MOST_SHIFT
    if shifts_too_far or not all(map(_is_possible, times)):
        raise Unsound("it has an absurd time")
    return fact


def _is_possible(moment: datetime) -> bool:
    return moment.tzinfo is not None and _EARLIEST <= moment < _LATEST
