"""A list of ids kept in order as their sort keys change."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

SortKey = tuple[Any, ...]  # ends with the id, so no two are equal


class Ordered:
    def __init__(self, keys: list[SortKey] | None = None) -> None:
        self.keys = sorted(keys or [])
        self._key_of: dict[str, SortKey] = {key[-1]: key for key in self.keys}

    def __len__(self) -> int:
        return len(self.keys)

    def __iter__(self) -> Iterator[str]:
        return (key[-1] for key in self.keys)

    def __getitem__(self, place: int) -> str:
        item: str = self.keys[place][-1]
        return item

    def key_of(self, item: str) -> SortKey | None:
        return self._key_of.get(item)

    def place_for(self, key: SortKey) -> int:
        """How many keys sort before this one, which may be only the start of a key."""
        return bisect_left(self.keys, key)

    def place_of(self, item: str) -> int | None:
        key = self._key_of.get(item)
        return None if key is None else self.place_for(key)

    def put(self, item: str, key: SortKey | None) -> None:
        """Add, move, or with no key remove."""
        old = self._key_of.get(item)
        if old == key:
            return
        if old is not None:
            del self.keys[self.place_for(old)], self._key_of[item]
        if key is not None:
            self.keys.insert(self.place_for(key), key)
            self._key_of[item] = key
