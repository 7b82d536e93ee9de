"""Entries as the exact bytes that are stored, hashed and sent."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import cache, lru_cache
from hashlib import sha256
from sys import intern
from typing import Annotated, NamedTuple

import msgspec
from msgspec import Meta, Raw, Struct

from stormdesk.model.entry import Entry
from stormdesk.model.facts import Fact, Unknown
from stormdesk.model.kinds import KINDS
from stormdesk.model.policy.facts import PolicySet

Instant = Annotated[datetime, Meta(tz=True)]
PlacedRow = tuple[int, str, int, str, bytes]  # a row's position in its file, then the fields of a StoredEntry
_SHORT_DIGITS = 15  # 60 bits, which Python holds in its smallest size of large integer


class StoredEntry(NamedTuple):
    """An entry as a file or the hub holds it."""

    writer: str
    seq: int
    hash: str
    body: bytes


class Envelope(Struct, frozen=True, gc=False):
    """The JSON object that is an entry's body, with the fact inside it still undecoded."""

    writer: str
    seq: int
    action: int
    clock: int
    parents: tuple[str, ...]
    at: Instant
    recorded: Instant
    station: str
    operator: str
    via: str
    kind: str
    payload: Raw


_encode = msgspec.json.Encoder().encode
open_envelope = msgspec.json.Decoder(Envelope).decode


@cache
def _decoder(kind: str) -> Callable[[Raw], Fact]:
    decode = msgspec.json.Decoder(KINDS[kind]).decode
    if kind != PolicySet.kind:
        return decode
    # A policy is large, and what is built from it is cached by its identity. So every reading of a file shares one.
    decode_once = lru_cache(maxsize=8)(decode)
    return lambda payload: decode_once(bytes(payload))


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def encode(entry: Entry, parents: tuple[str, ...]) -> bytes:
    envelope = Envelope(
        writer=entry.writer,
        seq=entry.seq,
        action=entry.action,
        clock=entry.clock,
        parents=parents,
        at=entry.at.astimezone(UTC),
        recorded=entry.recorded.astimezone(UTC),
        station=entry.station,
        operator=entry.operator,
        via=entry.via,
        kind=entry.fact.kind,
        payload=Raw(_encode(entry.fact)),
    )
    return _encode(envelope)


@lru_cache(maxsize=4)  # an entry's parent is nearly always the one just before it
def short(digest: str) -> int:
    """Enough of a hash to know its entry by, in a fraction of the memory."""
    try:
        return int(digest[:_SHORT_DIGITS], 16)
    except ValueError:
        return 0


def entry_in(envelope: Envelope, entry_hash: str = "") -> Entry:
    """The entry that an envelope holds. A fact that this release cannot read becomes `Unknown`."""
    try:
        fact = _decoder(envelope.kind)(envelope.payload)
    except (KeyError, msgspec.DecodeError):
        fact = Unknown(envelope.kind)
    return Entry(
        intern(envelope.writer),
        envelope.seq,
        envelope.action,
        envelope.clock,
        envelope.at,
        envelope.recorded,
        intern(envelope.station),
        intern(envelope.operator),
        intern(envelope.via),
        fact,
        short(entry_hash),
        tuple(map(short, envelope.parents)),
    )
