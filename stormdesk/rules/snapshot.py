"""A snapshot of a board's calls and duties, which are the slow part of opening a large operation.

It only remembers what the fold and the rules gave for the first so many entries. Those entries are still read and
checked, and a snapshot that was made from any others, or cannot be read, is passed over.
"""

from array import array
from collections.abc import Callable, Sequence
from hashlib import sha256
from typing import Any

import msgspec
from msgspec import Struct, msgpack

from stormdesk.model.calls.call import Call
from stormdesk.model.entry import Entry
from stormdesk.model.marks.marks import NO_MARKS, Mark, Marks
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.duties.saved import SavedDuties


class _Snapshot(Struct, frozen=True):
    """What is stored. `digest` names the entries that it was made from, which were the first `entries` to arrive."""

    entries: int
    digest: bytes
    calls: list[Call]
    duties: SavedDuties


def snapshot_of(board: Board) -> bytes | None:
    """None while some answer rests on a guess about an entry that has not arrived."""
    ledger = board.op.ledger
    duties = board.due.saved()
    if ledger.causes.unresolved:
        return None
    calls = list(board.op.calls.values())
    return msgpack.encode(_Snapshot(len(ledger.entries), _digest(ledger.entries), calls, duties))


def board_from(snapshot: bytes, entries: Sequence[Entry], read_blob: Callable[[str], bytes | None]) -> Board | None:
    """The board of these entries, or None if the snapshot is of no use for them."""
    try:
        stored = msgpack.decode(snapshot, type=_Snapshot, dec_hook=_decode_marks)
    except msgspec.DecodeError:
        return None
    covered = entries[: stored.entries]
    newer = entries[stored.entries :]
    if len(newer) > len(covered) or _digest(covered) != stored.digest:
        return None
    board = Board(Operation(covered, folded_calls=stored.calls), read_blob)
    board.due = board.due_from(stored.duties)
    if newer:
        board.add(newer)
    return board


def _digest(entries: Sequence[Entry]) -> bytes:
    return sha256(array("Q", [entry.digest for entry in entries])).digest()


def _decode_marks(kind: type, value: Any) -> Marks:
    """`Marks` is the one type in a call that msgspec does not know."""
    if not value:
        return NO_MARKS
    return Marks(msgspec.convert(value, list[Mark]))
