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


class StoredEntry(NamedTuple):
    """An entry as a file or the hub holds it."""

    writer: str
    seq: int
    hash: str
    body: bytes


class Envelope(Struct, frozen=True, gc=False):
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
    if kind == PolicySet.kind:  # large, and indexed by identity, so every reading of a file shares the one
        once = lru_cache(maxsize=8)(decode)
        return lambda payload: once(bytes(payload))
    return decode


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def encode(entry: Entry, parents: tuple[str, ...]) -> bytes:
    e = entry
    payload = Raw(_encode(e.fact))
    times = e.at.astimezone(UTC), e.recorded.astimezone(UTC)
    return _encode(
        Envelope(
            e.writer, e.seq, e.action, e.clock, parents, *times, e.station, e.operator, e.via, e.fact.kind, payload
        )
    )


def short(digest: str) -> int:
    """Enough of a hash to know its entry by, in a fraction of the memory."""
    try:
        return int(digest[:15], 16)
    except ValueError:
        return 0


def entry_in(e: Envelope, name: str = "") -> Entry:
    who = intern(e.station), intern(e.operator), intern(e.via)
    return Entry(
        intern(e.writer),
        e.seq,
        e.action,
        e.clock,
        e.at,
        e.recorded,
        *who,
        _fact_in(e),
        short(name),
        tuple(map(short, e.parents)),
    )


def _fact_in(envelope: Envelope) -> Fact:
    try:
        return _decoder(envelope.kind)(envelope.payload)
    except (KeyError, msgspec.DecodeError):
        return Unknown(envelope.kind)
