"""The record of which parts of an operation each fold wrote. `watch.py` keeps the matching record of reads."""

from collections.abc import Hashable, Iterator
from typing import Any, Generic, TypeVar

from msgspec import Struct

K = TypeVar("K")
V = TypeVar("V")

# A part of the operation: an attribute's name, a key within it, and a field of the value there.
Part = tuple[str, Hashable, str]
WHOLE = ""  # in place of a key or a field: all of it
ANY_KEY = "*"  # in place of a key: whichever key it may be
MEMBERS = "members"  # in place of a field: only whether the key is there

# The attributes that are recorded a field at a time. Much is computed from them, and most changes leave most of their
# fields alone.
BY_FIELD = ("setup", "units")

# These stand in for an earlier value.
_ABSENT: Any = object()  # there was none
_EDITED: Any = object()  # it was changed in place, so it is lost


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
        """The key counts as written, because the caller may change its value in place."""
        self.before[key] = _EDITED
        return super().setdefault(key, default)

    def clear(self) -> None:
        for key in list(self):
            del self[key]


class Recording:
    """An object that knows which of its parts have been written. Each dict given to it becomes a `RecordingDict`."""

    def __setattr__(self, name: str, value: Any) -> None:
        state = vars(self)
        replaced = state.setdefault("_replaced", {})
        replaced.setdefault(name, state.get(name, _ABSENT))
        state[name] = RecordingDict(value) if type(value) is dict else value

    def take_written(self) -> set[Part]:
        """The parts that have come to differ since this was last asked."""
        state = vars(self)
        replaced = state.pop("_replaced", {})
        written: set[Part] = set()
        for name, value in state.items():
            old = replaced.get(name, value)
            if isinstance(value, RecordingDict):
                written.update(_written_in_table(name, old, value))
                value.before = {}
            elif old is not value and old is not _ABSENT:
                written.update((name, WHOLE, field) for field in _changed_fields(name, old, value))
        return written

    def forget_written(self) -> None:
        state = vars(self)
        state.pop("_replaced", None)
        for value in state.values():
            if isinstance(value, RecordingDict):
                value.before = {}


def _written_in_table(name: str, old: Any, new: RecordingDict[Any, Any]) -> Iterator[Part]:
    """The parts of a dict that differ. `old` is another dict only if the attribute was replaced whole."""
    before = new.before
    if old is not new and isinstance(old, RecordingDict):
        before = dict.fromkeys(new, _ABSENT) | old | old.before
        keys_or_their_order_changed = list(old) != list(new)
        if keys_or_their_order_changed:
            yield name, ANY_KEY, WHOLE
    for key, old_value in before.items():
        for field in _changed_fields(name, old_value, new.get(key, _ABSENT)):
            yield name, key, field
            yield name, ANY_KEY, field


def _changed_fields(name: str, old: Any, new: Any) -> Iterator[str]:
    """WHOLE if a value of the attribute `name` differs at all, and then whichever of its fields or MEMBERS do."""
    if old is new or old == new:
        return
    yield WHOLE
    if name in BY_FIELD and isinstance(old, Struct) and isinstance(new, Struct):
        yield from (field for field in new.__struct_fields__ if getattr(old, field) != getattr(new, field))
    elif old is _ABSENT or new is _ABSENT or old is _EDITED:
        yield MEMBERS
