"""How an operation records what each fold changed, so that nothing computed from it need be told by hand."""

from collections.abc import Hashable, Iterator
from typing import Any, Generic, TypeVar

from msgspec import Struct

K = TypeVar("K")
V = TypeVar("V")

# A part of the operation: an attribute's name, a key within it, and a field of the value there.
Part = tuple[str, Hashable, str]
WHOLE = ""  # in place of a key or a field
ANY_KEY = "*"
MEMBERS = "members"  # in place of a field: which keys there are
BY_FIELD = ("setup", "units")  # much is computed from these, and most changes leave most of their fields alone
_ABSENT: Any = object()
_EDITED: Any = object()


class RecordingDict(dict[K, V], Generic[K, V]):
    """A dict that remembers what each key held before it was written."""

    def __init__(self, *contents: Any) -> None:
        super().__init__(*contents)
        self.before: dict[K, V] = {}

    def __setitem__(self, key: K, value: V) -> None:
        self.before.setdefault(key, self.get(key, _ABSENT))
        super().__setitem__(key, value)

    def __delitem__(self, key: K) -> None:
        self.before.setdefault(key, self[key])
        super().__delitem__(key)

    def pop(self, key: K, *default: Any) -> Any:
        if key in self:
            self.before.setdefault(key, self[key])
        return super().pop(key, *default)

    def update(self, other: Any = (), /, **named: Any) -> None:
        for key, value in dict(other, **named).items():
            self[key] = value

    def setdefault(self, key: K, default: Any = None) -> Any:
        """The value, to be changed in place: so it counts as written."""
        self.before[key] = _EDITED
        return super().setdefault(key, default)

    def clear(self) -> None:
        for key in list(self):
            del self[key]


class Recording:
    """An object that knows which of its parts have been written. Each dict given to it becomes a `RecordingDict`."""

    def __setattr__(self, name: str, value: Any) -> None:
        state = vars(self)
        state.setdefault("_replaced", {}).setdefault(name, state.get(name, _ABSENT))
        state[name] = RecordingDict(value) if type(value) is dict else value

    def take_written(self) -> set[Part]:
        """The parts that have come to differ since this was last asked."""
        state = vars(self)
        replaced = state.pop("_replaced", {})
        written: set[Part] = set()
        for name, value in state.items():
            old = replaced.get(name, value)
            if isinstance(value, RecordingDict):
                written.update(_of_table(name, old, value))
                value.before = {}
            elif old is not value and old is not _ABSENT:
                written.update((name, WHOLE, field) for field in _differences(name, old, value))
        return written

    def forget_written(self) -> None:
        state = vars(self)
        state.pop("_replaced", None)
        for value in state.values():
            if isinstance(value, RecordingDict):
                value.before = {}


def _of_table(name: str, old: Any, new: RecordingDict[Any, Any]) -> Iterator[Part]:
    before = new.before
    if old is not new and isinstance(old, RecordingDict):
        before = dict.fromkeys(new, _ABSENT) | old | old.before
        if list(old) != list(new):
            yield name, ANY_KEY, WHOLE
    for key, value in before.items():
        for field in _differences(name, value, new.get(key, _ABSENT)):
            yield name, key, field
            yield name, ANY_KEY, field


def _differences(name: str, old: Any, new: Any) -> Iterator[str]:
    if old is new or old == new:
        return
    yield WHOLE
    both = isinstance(old, Struct) and isinstance(new, Struct)
    if name in BY_FIELD and both:
        yield from (field for field in new.__struct_fields__ if getattr(old, field) != getattr(new, field))
        return
    if old is _ABSENT or new is _ABSENT or old is _EDITED:
        yield MEMBERS
