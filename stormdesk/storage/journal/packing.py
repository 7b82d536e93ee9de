"""Entries' bytes, which are held in case the file is lost, in a fifth of the memory when there are many."""

import zlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec import msgpack

MANY = 10_000


class Packed(NamedTuple):
    data: bytes


def packed(bodies: Sequence[bytes]) -> Sequence[bytes | Packed]:
    return [Packed(zlib.compress(msgpack.encode(bodies), 1))] if len(bodies) >= MANY else bodies


def unpacked(held: Iterable[bytes | Packed]) -> list[bytes]:
    bodies: list[bytes] = []
    for each in held:
        bodies += msgpack.decode(zlib.decompress(each.data), type=list[bytes]) if isinstance(each, Packed) else [each]
    return bodies
