"""The record of which parts of an operation were read. A result is stale once a part that it read is written.

Whatever is not known to be safe counts as a read of every entry, so a new kind of read can be slow but never stale.
"""

from collections.abc import Container, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from typing import Any, cast

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.facts import Subject
from stormdesk.model.layers import layered_copy
from stormdesk.model.operation import ANY_ENTRY, FORKED, LEDGER, Operation
from stormdesk.model.recording import ANY_KEY, BY_FIELD, MEMBERS, WHOLE, Part, RecordingDict
from stormdesk.model.region.boxes import Boxes

# An attribute of one of these types is never changed in place, so the operation records every write to it.
_REPLACED_WHOLE = (Struct, Boxes, datetime, type(None))
_NOBODY: Subject = ("", "")

_PlainPart = tuple[str, str | Subject, str]


class SavedReads(Struct, frozen=True):
    """What some readers have read, as plain data."""

    by_all: list[_PlainPart]
    by_reader: list[tuple[Subject, list[_PlainPart]]]


class Watch:
    """A record of which readers have read which parts of an operation, through the stand-in `op`.

    A reader is a subject, such as a call. What it reads under its own name is not noted, since `readers_of` finds it by
    that name.
    """

    def __init__(self, op: Operation) -> None:
        self._real = op
        self.op: Operation = _WatchedOperation(op, self)
        self._reader = _NOBODY
        self._readers: dict[Part, set[Subject]] = {}
        self._parts_read: dict[Subject, list[Part]] = {}
        self._read_by_all: set[Part] = set()  # the few parts that every reader is taken to have read

    def copy_for(self, op: Operation) -> "Watch":
        """The same record of reads, for a copy of the operation."""
        copy = layered_copy(self, (self._real, op))
        copy.op = _WatchedOperation(op, copy)
        return copy

    @contextmanager
    def reading_for(self, reader: Subject) -> Iterator[Operation]:
        """Within the block, whatever is read of the operation is put down to this reader."""
        causes = self._real.ledger.causes
        unresolved = causes.unresolved
        outer_reader = self._reader
        self._reader = reader
        try:
            yield self.op
        finally:
            if causes.unresolved != unresolved:  # an answer was a guess, which any new entry may correct
                self.note(ANY_ENTRY)
            self._reader = outer_reader

    def note(self, part: Part) -> None:
        """Record that the present reader has read a part."""
        reader = self._reader
        _, reader_name = reader
        _, key, _ = part
        if reader_name and key in (reader, reader_name):
            return
        readers = self._readers.get(part)
        if readers is None:
            readers = self._readers[part] = set()
        if reader not in readers:
            readers.add(reader)
            self._parts_read.setdefault(reader, []).append(part)

    def note_for_all(self, part: Part) -> None:
        self._read_by_all.add(part)

    def forget(self, reader: Subject) -> None:
        for part in self._parts_read.pop(reader, ()):
            self._readers[part].discard(reader)
            if not self._readers[part]:
                del self._readers[part]

    def saved(self, sorts: Container[str]) -> SavedReads:
        """What the readers of these sorts have read."""
        by_all: Any = list(self._read_by_all)
        by_reader: Any = [(reader, parts) for reader, parts in self._parts_read.items() if reader[0] in sorts]
        return SavedReads(by_all, by_reader)

    def restore(self, saved: SavedReads) -> None:
        self._read_by_all.update(saved.by_all)
        for reader, parts in saved.by_reader:
            self._parts_read[reader] = list(parts)
            for part in parts:
                self._readers.setdefault(part, set()).add(reader)

    def all_stale(self, written: set[Part]) -> bool:
        """Whether a part that every reader depends on was written."""
        return not self._read_by_all.isdisjoint(written)

    def any_stale(self, written: set[Part]) -> bool:
        return self.all_stale(written) or not written.isdisjoint(self._readers)

    def readers_of(self, written: Iterable[Part], sorts: Iterable[str]) -> set[Subject]:
        """The readers whose results these writes make stale.

        Reads under a reader's own name are not noted. So each key that was written is also taken as the name of a
        subject of each of the `sorts`, whether or not there is such a subject.
        """
        readers: set[Subject] = set()
        keys: set[Hashable] = set()
        for part in written:
            readers.update(self._readers.get(part, ()))
            _, key, _ = part
            keys.add(key)
        readers.update(cast("Subject", key) for key in keys if isinstance(key, tuple))
        names = [key for key in keys if isinstance(key, str)]
        readers.update((sort, name) for sort in sorts for name in names)
        return readers

    def whole(self, thing: Any, part: Part) -> Any:
        """A stand-in for something from outside the operation. Any use of it is a read of `part`."""
        return _WatchedWhole(thing, part, self)


class _WatchedOperation(Operation):
    """A stand-in for the operation. It has no state of its own, so what the operation's methods read is noted too."""

    def __init__(self, op: Operation, watch: Watch) -> None:
        # An assignment would go to the real operation.
        vars(self).update(
            _op=op, _watch=watch, setup=_WatchedSetup(op, watch), ledger=_WatchedLedger(op, watch), until=op.until
        )

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(vars(self)["_op"], name, value)

    def __getattr__(self, name: str) -> Any:
        state = vars(self)
        op = state["_op"]
        watch = state["_watch"]
        value = getattr(op, name)
        if isinstance(value, RecordingDict):
            table_type = _FieldTable if name in BY_FIELD else _Table
            return state.setdefault(name, table_type(op, name, watch))
        if isinstance(value, _REPLACED_WHOLE):
            watch.note((name, WHOLE, WHOLE))
        else:
            watch.note(ANY_ENTRY)
        return value


class _Table(Mapping[Any, Any]):
    """A stand-in for one of the operation's dicts. Looking up a key reads that key, and iterating reads them all."""

    def __init__(self, op: Operation, name: str, watch: Watch) -> None:
        self._state = vars(op)
        self._name = name
        self._note = watch.note

    def _read(self, key: Any, field: str) -> dict[Any, Any]:
        """Note the read, and return the real dict."""
        self._note((self._name, key, field))
        table: dict[Any, Any] = self._state[self._name]
        return table

    def __getitem__(self, key: Any) -> Any:
        return self._read(key, WHOLE)[key]

    def get(self, key: Any, default: Any = None) -> Any:
        return self._read(key, WHOLE).get(key, default)

    def __contains__(self, key: Any) -> bool:
        return key in self._read(key, MEMBERS)

    def __len__(self) -> int:
        return len(self._read(ANY_KEY, MEMBERS))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._read(ANY_KEY, WHOLE))

    def keys(self) -> Any:
        return self._read(ANY_KEY, WHOLE).keys()

    def values(self) -> Any:
        return self._read(ANY_KEY, WHOLE).values()

    def items(self) -> Any:
        return self._read(ANY_KEY, WHOLE).items()


class _FieldTable(_Table):
    """A table whose values are read a field at a time: a call that asks a unit's type does not care where it is."""

    def _record(self, value: Any, key: Any) -> Any:
        return _Record(value, self._name, key, self._note)

    def __getitem__(self, key: Any) -> Any:
        return self._record(self._read(key, MEMBERS)[key], key)

    def get(self, key: Any, default: Any = None) -> Any:
        value = self._read(key, MEMBERS).get(key)
        return default if value is None else self._record(value, key)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._read(ANY_KEY, MEMBERS))

    def keys(self) -> Any:
        return self._read(ANY_KEY, MEMBERS).keys()

    def values(self) -> Any:
        return [self._record(value, ANY_KEY) for value in self._read(ANY_KEY, MEMBERS).values()]

    def items(self) -> Any:
        return list(zip(self.keys(), self.values(), strict=True))


class _Record:
    """A stand-in for one value of a `_FieldTable`."""

    __slots__ = ("_key", "_name", "_note", "_value")

    def __init__(self, value: Any, name: str, key: Any, note: Any) -> None:
        self._value = value
        self._name = name
        self._key = key
        self._note = note

    def __getattr__(self, field: str) -> Any:
        value = self._value
        # A property or a method may read any field.
        field_read = field if field in value.__struct_fields__ else WHOLE
        self._note((self._name, self._key, field_read))
        return getattr(value, field)

    def __eq__(self, other: object) -> bool:
        self._note((self._name, self._key, WHOLE))
        if isinstance(other, _Record):
            other = other._value
        return bool(self._value == other)


class _WatchedSetup:
    """A stand-in for the set-up. Every reader reads it, so each field is noted once for them all, and then cached."""

    def __init__(self, op: Operation, watch: Watch) -> None:
        self._op = op
        self._watch = watch

    def __getattr__(self, field: str) -> Any:
        setup = self._op.setup
        declared = getattr(type(setup), field, None)
        if isinstance(declared, property) and declared.fget:
            return declared.fget(self)
        field_read = field if field in setup.__struct_fields__ else WHOLE
        self._watch.note_for_all(("setup", WHOLE, field_read))
        return vars(self).setdefault(field, getattr(setup, field))


class _WatchedLedger:
    """A stand-in for the ledger. A subject's entries, and the corrections to them, are a read of that subject."""

    def __init__(self, op: Operation, watch: Watch) -> None:
        self._ledger = op.ledger
        self._watch = watch
        self.causes = _WatchedCauses(op, watch)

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


class _WatchedCauses:
    """A stand-in for the ledger's causes.

    Whether one entry had seen another never changes, so asking is no read. `reading_for` notices a guessed answer.
    """

    def __init__(self, op: Operation, watch: Watch) -> None:
        self._causes = op.ledger.causes
        self._watch = watch
        self.saw = self._causes.saw
        self.apart = self._causes.apart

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


class _WatchedWhole:
    """A stand-in for any object, every use of which is a read of one part."""

    def __init__(self, thing: Any, part: Part, watch: Watch) -> None:
        self._thing = thing
        self._part = part
        self._watch = watch

    def __getattr__(self, name: str) -> Any:
        self._watch.note(self._part)
        return getattr(self._thing, name)
