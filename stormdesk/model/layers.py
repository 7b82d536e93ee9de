"""Copies that cost only as much as is used of them, so that a large board can be tried out and thrown away."""

from collections.abc import ItemsView, Iterator, KeysView, ValuesView
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")
T = TypeVar("T")

_ABSENT: Any = object()


class Layerable:
    """An object that is changed in place. A layer that holds one gives out a `layered_copy` of it."""


class Layer(dict[K, V]):
    """A dict that begins as another, and never changes that one. The other must not change while this is in use.

    Its own storage has only the keys that were used. A value that can be changed in place is copied as it is first
    read, since the reader may change it.
    """

    def __init__(self, below: dict[K, V]) -> None:
        super().__init__()
        self._below = below
        self.default_factory = getattr(below, "default_factory", None)  # it stands for a `defaultdict` too
        self._removed: set[K] = set()  # keys that are still below
        self._added: dict[K, None] = {}  # keys that are not below or were put back, in order

    def _shows_through(self, key: Any) -> bool:
        return key in self._below and key not in self._removed

    def __missing__(self, key: K) -> V:
        if self._shows_through(key):
            value: V = layered(self._below[key])
            dict.__setitem__(self, key, value)
            return value
        if self.default_factory:
            made: V = self.default_factory()
            self[key] = made
            return made
        raise KeyError(key)

    def __contains__(self, key: object) -> bool:
        return key in self._added or self._shows_through(key)

    def __setitem__(self, key: K, value: V) -> None:
        if not self._shows_through(key):
            self._added[key] = None
        dict.__setitem__(self, key, value)

    def __delitem__(self, key: K) -> None:
        if key in self._added:
            del self._added[key]
        elif self._shows_through(key):
            self._removed.add(key)
        else:
            raise KeyError(key)
        dict.pop(self, key, None)

    def __len__(self) -> int:
        return len(self._below) - len(self._removed) + len(self._added)

    def __iter__(self) -> Iterator[K]:
        yield from (key for key in self._below if key not in self._removed)
        yield from self._added

    # A dict's other methods go straight to its own storage, so each is put in terms of those above.

    def get(self, key: K, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401  (this is `get`)

    def pop(self, key: K, default: Any = _ABSENT) -> Any:
        if key not in self:
            if default is _ABSENT:
                raise KeyError(key)
            return default
        value = self[key]
        del self[key]
        return value

    def setdefault(self, key: K, default: Any = None) -> Any:
        if key not in self:
            self[key] = default
        return self[key]

    def update(self, other: Any = (), /, **named: Any) -> None:
        for key, value in dict(other, **named).items():
            self[key] = value

    def clear(self) -> None:
        for key in list(self):
            del self[key]

    def keys(self) -> Any:
        return KeysView(self)

    def values(self) -> Any:
        return _Values(self)

    def items(self) -> Any:
        return ItemsView(self)

    def copy(self) -> dict[K, V]:
        return dict(self.items())

    def __or__(self, other: Any) -> Any:
        return self.copy() | other

    def __reversed__(self) -> Iterator[K]:
        return reversed(list(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, dict) and self.copy() == dict(other.items())

    def __ne__(self, other: object) -> bool:
        return not self == other


class _Values(ValuesView[V]):
    """A layer's values. Like a dict's, they can be walked backward."""

    def __reversed__(self) -> Iterator[V]:
        return reversed(list(self))


def layered(value: Any) -> Any:
    """The value itself if it is never changed in place, or else a copy that is safe to change."""
    if isinstance(value, dict):
        return Layer(value)
    if isinstance(value, list | set):
        return value.copy()
    if isinstance(value, Layerable):
        return layered_copy(value)
    return value


def layered_copy(original: T, *swaps: tuple[object, object]) -> T:
    """A copy of an object, with each attribute `layered`. A swap is a thing that it holds, and its replacement."""
    instead = {id(old): new for old, new in swaps}
    copy = object.__new__(type(original))
    for name, value in vars(original).items():
        vars(copy)[name] = instead[id(value)] if id(value) in instead else layered(value)
    return copy
