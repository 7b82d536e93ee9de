"""An operation that notes what is read of it. What was computed from it is stale once one of those parts is written.

Whatever is not known to be safe counts as a read of every entry, so a new kind of read can be slow but never stale.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from typing import Any, cast

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.facts import Subject
from stormdesk.model.operation import ANY_ENTRY, FORKED, LEDGER, Operation
from stormdesk.model.recording import ANY_KEY, BY_FIELD, MEMBERS, WHOLE, Part, RecordingDict
from stormdesk.model.region.boxes import Boxes

_REPLACED_WHOLE = (Struct, Boxes, datetime, type(None))
_NOBODY: Subject = ("", "")


class Watch:
    """Who has read what. A reader is a subject, such as a call; what it reads under its own name is not noted, since
    `readers_of` finds it by that name."""

    def __init__(self, op: Operation) -> None:
        self._real = op
        self.op: Operation = _WatchedOperation(op, self)
        self._reader = _NOBODY
        self._readers: dict[Part, set[Subject]] = {}
        self._parts: dict[Subject, list[Part]] = {}
        self._common: set[Part] = set()  # the few parts that every reader is taken to have read

    @contextmanager
    def reading_for(self, reader: Subject) -> Iterator[Operation]:
        causes = self._real.ledger.causes
        outer, self._reader, unresolved = self._reader, reader, causes.unresolved
        try:
            yield self.op
        finally:
            if causes.unresolved != unresolved:  # the answer waits on an entry that has not arrived
                self.note(ANY_ENTRY)
            self._reader = outer

    def note(self, part: Part) -> None:
        reader = self._reader
        if reader[1] and part[1] in (reader, reader[1]):
            return
        readers = self._readers.get(part)
        if readers is None:
            readers = self._readers[part] = set()
        if reader not in readers:
            readers.add(reader)
            self._parts.setdefault(reader, []).append(part)

    def note_for_all(self, part: Part) -> None:
        self._common.add(part)

    def forget(self, reader: Subject) -> None:
        for part in self._parts.pop(reader, ()):
            self._readers[part].discard(reader)
            if not self._readers[part]:
                del self._readers[part]

    def all_stale(self, written: set[Part]) -> bool:
        return not self._common.isdisjoint(written)

    def any_stale(self, written: set[Part]) -> bool:
        return self.all_stale(written) or not written.isdisjoint(self._readers)

    def readers_of(self, written: Iterable[Part], sorts: Iterable[str]) -> set[Subject]:
        """With a subject of each of the `sorts` for every name that was written, whether or not there is one."""
        found: set[Subject] = set()
        keys: set[Hashable] = set()
        for part in written:
            found.update(self._readers.get(part, ()))
            keys.add(part[1])
        found.update(cast("Subject", key) for key in keys if isinstance(key, tuple))
        found.update((sort, key) for sort in sorts for key in keys if isinstance(key, str))
        return found

    def whole(self, thing: Any, part: Part) -> Any:
        """A stand-in for something from outside the operation. Any use of it is a read of `part`."""
        return _Whole(thing, part, self)


class _WatchedOperation(Operation):
    """It has no state of its own, so the operation's methods read through it as anything else does."""

    def __init__(self, op: Operation, watch: Watch) -> None:
        own = {"_op": op, "_watch": watch, "setup": _Setup(op, watch), "ledger": _Ledger(op, watch), "until": op.until}
        vars(self).update(own)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(vars(self)["_op"], name, value)

    def __getattr__(self, name: str) -> Any:
        op, watch = vars(self)["_op"], vars(self)["_watch"]
        value = getattr(op, name)
        if isinstance(value, RecordingDict):
            view = _FieldTable if name in BY_FIELD else _Table
            return vars(self).setdefault(name, view(op, name, watch))
        watch.note((name, WHOLE, WHOLE) if isinstance(value, _REPLACED_WHOLE) else ANY_ENTRY)
        return value


class _Table(Mapping[Any, Any]):
    """One of the operation's tables. Looking up a key reads that key, and going through it reads them all."""

    def __init__(self, op: Operation, name: str, watch: Watch) -> None:
        self._state, self._name, self._note = vars(op), name, watch.note

    def _at(self, key: Any, field: str) -> dict[Any, Any]:
        self._note((self._name, key, field))
        table: dict[Any, Any] = self._state[self._name]
        return table

    def __getitem__(self, key: Any) -> Any:
        return self._at(key, WHOLE)[key]

    def get(self, key: Any, default: Any = None) -> Any:
        return self._at(key, WHOLE).get(key, default)

    def __contains__(self, key: Any) -> bool:
        return key in self._at(key, MEMBERS)

    def __len__(self) -> int:
        return len(self._at(ANY_KEY, MEMBERS))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._at(ANY_KEY, WHOLE))

    def keys(self) -> Any:
        return self._at(ANY_KEY, WHOLE).keys()

    def values(self) -> Any:
        return self._at(ANY_KEY, WHOLE).values()

    def items(self) -> Any:
        return self._at(ANY_KEY, WHOLE).items()


class _FieldTable(_Table):
    """A table whose values are read a field at a time: a call that asks a unit's type does not care where it is."""

    def _record(self, value: Any, key: Any) -> Any:
        return _Record(value, self._name, key, self._note)

    def __getitem__(self, key: Any) -> Any:
        return self._record(self._at(key, MEMBERS)[key], key)

    def get(self, key: Any, default: Any = None) -> Any:
        value = self._at(key, MEMBERS).get(key)
        return default if value is None else self._record(value, key)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._at(ANY_KEY, MEMBERS))

    def keys(self) -> Any:
        return self._at(ANY_KEY, MEMBERS).keys()

    def values(self) -> Any:
        return [self._record(value, ANY_KEY) for value in self._at(ANY_KEY, MEMBERS).values()]

    def items(self) -> Any:
        return list(zip(self.keys(), self.values(), strict=True))


class _Record:
    """One value of a `_FieldTable`."""

    __slots__ = ("_key", "_name", "_note", "_value")

    def __init__(self, value: Any, name: str, key: Any, note: Any) -> None:
        self._value, self._name, self._key, self._note = value, name, key, note

    def __getattr__(self, field: str) -> Any:
        value = self._value
        self._note((self._name, self._key, field if field in value.__struct_fields__ else WHOLE))
        return getattr(value, field)

    def __eq__(self, other: object) -> bool:
        self._note((self._name, self._key, WHOLE))
        return bool(self._value == (other._value if isinstance(other, _Record) else other))


class _Setup:
    """Every reader reads the set-up, so each field is noted once for them all, and then kept."""

    def __init__(self, op: Operation, watch: Watch) -> None:
        self._op, self._watch = op, watch

    def __getattr__(self, field: str) -> Any:
        setup = self._op.setup
        declared = getattr(type(setup), field, None)
        if isinstance(declared, property) and declared.fget:
            return declared.fget(self)
        self._watch.note_for_all(("setup", WHOLE, field if field in setup.__struct_fields__ else WHOLE))
        return vars(self).setdefault(field, getattr(setup, field))


class _Ledger:
    """A subject's entries, and the corrections to them, are a read of that subject."""

    def __init__(self, op: Operation, watch: Watch) -> None:
        self._ledger, self._watch = op.ledger, watch
        self.causes = _Causes(op, watch)

    def about(self, subject: Subject) -> list[Entry]:
        self._watch.note((LEDGER, subject, WHOLE))
        return self._ledger.about(subject)

    def written_about(self, subject: Subject) -> list[Entry]:
        self._watch.note((LEDGER, subject, WHOLE))
        return self._ledger.written_about(subject)

    def find(self, entry_id: str) -> Entry | None:
        entry = self._ledger.find(entry_id)
        if entry is None:
            self._watch.note(ANY_ENTRY)
        return entry

    def __getattr__(self, name: str) -> Any:
        self._watch.note(ANY_ENTRY)
        return getattr(self._ledger, name)


class _Causes:
    """Whether one entry had seen another never changes. `reading_for` deals with an answer given in doubt."""

    def __init__(self, op: Operation, watch: Watch) -> None:
        self._causes, self._watch = op.ledger.causes, watch
        self.saw, self.apart = self._causes.saw, self._causes.apart

    @property
    def forked(self) -> bool:
        if not self._causes.forked:
            self._watch.note_for_all(FORKED)
        return self._causes.forked

    @property
    def unresolved(self) -> int:
        return self._causes.unresolved

    def __getattr__(self, name: str) -> Any:
        self._watch.note(ANY_ENTRY)
        return getattr(self._causes, name)


class _Whole:
    """See `Watch.whole`."""

    def __init__(self, thing: Any, part: Part, watch: Watch) -> None:
        self._thing, self._part, self._watch = thing, part, watch

    def __getattr__(self, name: str) -> Any:
        self._watch.note(self._part)
        return getattr(self._thing, name)
