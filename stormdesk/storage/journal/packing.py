"""The exact bytes of every entry, held in memory so that the operation outlives the loss of its file."""

import zlib

from msgspec import msgpack

MANY = 10_000  # from this many up, compressing is worth its time: it saves four fifths of the memory
_IN_A_PACK = 200  # a large buffer, once freed, is room that the allocator keeps


class HeldBodies:
    """Entries' bodies in order of arrival. The older ones may be compressed."""

    def __init__(self) -> None:
        self._packs: list[bytes] = []
        self.loose: list[bytes] = []

    def pack(self) -> None:
        """Compress the loose bodies, if there are many."""
        if len(self.loose) >= MANY:
            for start in range(0, len(self.loose), _IN_A_PACK):
                encoded = msgpack.encode(self.loose[start : start + _IN_A_PACK])
                self._packs.append(zlib.compress(encoded, level=1))
            self.loose = []

    def all(self) -> list[bytes]:
        bodies: list[bytes] = []
        for pack in self._packs:
            bodies += msgpack.decode(zlib.decompress(pack), type=list[bytes])
        return bodies + self.loose
