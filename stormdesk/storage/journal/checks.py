"""Whether one entry from elsewhere is sound, judged by itself. The fold trusts whatever passes."""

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
_EARLIEST, _LATEST = datetime(1800, 1, 1, tzinfo=UTC), datetime(9001, 1, 1, tzinfo=UTC)
_MOST_SHIFT = 200 * 366 * 86_400


class Unsound(Exception):
    """Its words finish the sentence "It was set aside because"."""


def opened(row: StoredEntry) -> Envelope:
    """The envelope, if the row is as its writer wrote it."""
    return checked_envelope(*row)


def checked_envelope(writer: str, seq: int, stored_hash: str, body: bytes) -> Envelope:
    """The same, from a row's bare fields."""
    if codec.digest(body) != stored_hash:
        raise Unsound("its content does not match its hash")
    try:
        envelope = codec.open_envelope(body)
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        raise Unsound("it is malformed") from None
    if envelope.writer != writer or envelope.seq != seq:
        raise Unsound("it is filed under another entry's id")
    return envelope


def sound_fact(e: Envelope) -> Fact:
    """A payload that this release cannot read is `Unknown`, and sound: a later release may have written it."""
    if not (_WRITER.fullmatch(e.writer) and 1 <= e.action <= e.seq < _MOST_SEQ and bytes(e.payload)[:1] == b"{"):
        raise Unsound("it is malformed")
    if e.clock < 1:
        raise Unsound("its logical clock is absurd")
    try:
        fact = codec.entry_in(e).fact
    except (UnicodeError, RecursionError):
        raise Unsound("it is malformed") from None
    times = [e.at, e.recorded, *(each for each in msgspec.structs.astuple(fact) if isinstance(each, datetime))]
    if not all(map(_possible, times)) or (isinstance(fact, ClockShifted) and abs(fact.seconds) > _MOST_SHIFT):
        raise Unsound("it has an absurd time")
    return fact


def _possible(moment: datetime) -> bool:
    return moment.tzinfo is not None and _EARLIEST <= moment < _LATEST
