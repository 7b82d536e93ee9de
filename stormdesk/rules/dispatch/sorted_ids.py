"""A list of ids kept in order as their sort keys change, and a sort key for names."""

import re
from bisect import bisect_left, insort
from collections.abc import Iterator
from typing import Any

from stormdesk.model.layers import Layerable

SortKey = tuple[Any, ...]  # ends with the id, so no two are equal


def natural_sort_key(name: str) -> list[tuple[int, str]]:
    """A sort key that puts E2 before E10."""
    parts = re.split(r"(\d+)", name.casefold())
    return [(len(part) if part.isdigit() else 0, part) for part in parts]


class SortedIds(Layerable):
    """A sequence of ids, sorted by their keys."""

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
        """The id's index, or None if it is not in the list."""
        key = self._key_of.get(item)
        if key is None:
            return None
        return self.place_for(key)

    def put(self, item: str, key: SortKey | None) -> None:
        """Add or move an id. A key of None removes it."""
        old_key = self._key_of.get(item)
        if old_key == key:
            return
        if old_key is not None:
            del self.keys[self.place_for(old_key)]
            del self._key_of[item]
        if key is not None:
            insort(self.keys, key)
            self._key_of[item] = key
