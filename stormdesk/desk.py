"""The one door: check a command, commit it, fold it, and say what changed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Self

import msgspec

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Request
from stormdesk.model.entry import TYPED, Author, Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Change, Operation
from stormdesk.model.policy.facts import Opened
from stormdesk.rules.board import Board
from stormdesk.rules.snapshot import board_from, snapshot_of
from stormdesk.storage import snapshots
from stormdesk.storage.journal.failures import NO_OPENING, Damaged
from stormdesk.storage.journal.store import PATIENCE, Journal
from stormdesk.system import faults, machine
from stormdesk.system.collector import collector_paused
from stormdesk.system.machine import Clock

if TYPE_CHECKING:
    from stormdesk.commands.reading.readings import Reading
    from stormdesk.commands.reading.typed_line import AsMeant, TypedLine


class Desk:
    """One open operation. Use it from one thread at a time; a background job opens a desk of its own."""

    def __init__(
        self,
        path: Path,
        clock: Clock = machine.system_clock,
        author: Author | None = None,
        patience: float = PATIENCE,
        *,
        read_only: bool = False,
        use_snapshot: bool = False,
    ) -> None:
        """`use_snapshot` is for a window, which wants the Due list at once: see `save_snapshot`."""
        self.path = path
        self._file = derived_id("file", str(path.resolve()))
        self.clock = clock
        self.author = author or machine.author()
        self.listeners: list[Callable[[Change], None]] = []
        self.opened_from_snapshot = False
        self._unfolded: list[Entry] = []  # see `write_ahead`
        self._last_line: TypedLine | None = None
        self.journal = Journal(path, read_only=read_only, patience=patience)
        try:
            with collector_paused():
                self.board = self._first_board(use_snapshot)
            if self.op.setup.setup_only:  # laptops that each worked in a copy would take it for one operation
                raise Refusal(f"{path} is a set-up file, not an operation. Start a new operation from it, or load it.")
        except BaseException:
            self.close()
            raise

    def _first_board(self, use_snapshot: bool) -> Board:
        entries = self.journal.read_new()
        opening = next((entry.fact for entry in entries if isinstance(entry.fact, Opened)), None)
        if opening is None:
            raise Damaged(self.path, NO_OPENING)
        if not use_snapshot:
            self.journal.pack()  # a window leaves this until it is drawn
            return Board(Operation(entries), self.journal.blob)
        snapshot = snapshots.load(opening.operation)
        if snapshot:
            board = board_from(snapshot, entries, self.journal.blob)
            if board:
                self.opened_from_snapshot = True
                return board
        return Board(Operation(entries), self.journal.blob)

    def save_snapshot(self) -> None:
        """Keep a large operation's calls and duties on this computer, so that it opens sooner the next time."""
        if len(self.op.calls) < snapshots.FEWEST_CALLS or self.journal.faults:
            return
        try:
            snapshot = snapshot_of(self.board)
        except Exception as error:  # a fault in a mere cache must not keep a window from opening or closing
            faults.log(error, self.clock())
            return
        if snapshot:
            snapshots.save(self.op.setup.id, snapshot)

    @property
    def op(self) -> Operation:
        return self.board.op

    def do(self, request: Request | str, via: str = TYPED) -> Outcome:
        """Carry out a command. When this returns, it is on the disk."""
        return self.write(lambda ctx: _checked_readable(self._decide(request, ctx)), via)

    def enter(self, line: str, picked: "Reading | None", as_meant: "AsMeant") -> Outcome:
        """Carry out a window's line, or the one of its choices that was picked. It is read under the file's lock."""
        return self.write(lambda ctx: _checked_readable(self.read(line, ctx).decide(picked, as_meant)))

    def keep_refused(self, line: str) -> str:
        """Put a refused line in the log if it is worth keeping, and say what became of it."""
        kept = self.read(line).refused()
        if kept.drafts:
            kept = self.write(lambda ctx: self.read(line, ctx).refused())
        return kept.message

    def preview(self, request: Request | str) -> Outcome:
        """What `do` would do."""
        ctx = self._preview_context()
        return ctx.warned(self._decide(request, ctx))

    def write(self, plan: Callable[[Context], Outcome], via: str = TYPED) -> Outcome:
        """Catch up with other writers, then write what `plan` decides, all under the file's lock."""
        with self.journal.writing():
            self._fold(self.journal.read_new())
            ctx = self.context()
            outcome = ctx.warned(plan(ctx))
            entries = self.journal.append(outcome.drafts, self.author, ctx.now, via)
        if outcome.operator:
            self.author = replace(self.author, operator=outcome.operator)
        self._fold(entries)
        return outcome

    def write_ahead(self, plan: Callable[[Context], Outcome], via: str) -> Outcome:
        """Like `write`, for a quick run of small commits. They are folded together, by the next `catch_up` or `write`.

        So `plan` sees all that others have written, but must itself remember what it has written ahead.
        """
        with self.journal.writing():
            from_others = self.journal.read_new()
            if from_others:
                self._fold(from_others)
            ctx = self.context()
            outcome = plan(ctx)
            entries = self.journal.append(outcome.drafts, self.author, ctx.now, via)
        self._unfolded += entries
        return outcome

    def catch_up(self) -> None:
        """Take in what other processes have written to the file."""
        self._fold(self.journal.peek())

    def in_memory(self) -> tuple[list[bytes], dict[str, bytes]]:
        """Every entry's exact bytes, and the blobs, even if the file can no longer be read."""
        self._fold(self.journal.last_look())
        return self.journal.in_memory()

    def context(self) -> Context:
        now = self.clock()
        ctx = Context(self.board, now, now, self.author.station, self.journal.next_id, self.author.operator)
        ctx.file = self._file
        return ctx

    def _preview_context(self) -> Context:
        ctx = self.context()
        ctx.is_preview = True
        return ctx

    def close(self) -> None:
        self.journal.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        self.close()

    def read(self, line: str, ctx: Context | None = None) -> "TypedLine":
        """What a typed line means on the board as it stands."""
        from stormdesk.commands.reading.typed_line import TypedLine  # here and below: a window paints without these
        from stormdesk.system.radio_words import shipped_radio_words

        self._last_line = TypedLine(line, ctx or self._preview_context(), shipped_radio_words, self._last_line)
        return self._last_line

    def _decide(self, request: Request | str, ctx: Context) -> Outcome:
        from stormdesk.commands.reading.arguments import decide
        from stormdesk.commands.reading.unread import settling_unread

        if isinstance(request, str):
            return self.read(request, ctx).decide()
        return settling_unread(ctx, decide(request, ctx), request.values.values())

    def _fold(self, entries: Sequence[Entry]) -> None:
        if self._unfolded:
            entries = [*self._unfolded, *entries]
            self._unfolded = []
        if entries:
            change = self.board.add(entries)
            for listener in self.listeners:
                listener(change)


def _checked_readable(outcome: Outcome) -> Outcome:
    """Fields are not checked when a fact is made, but they are when it is read. A bad one must not pass for saved."""
    for fact, _ in outcome.drafts:
        try:
            msgspec.json.decode(msgspec.json.encode(fact), type=type(fact))
        except msgspec.ValidationError as error:
            raise TypeError(f"Not saved: this {fact.kind} entry could not be read back. {error}") from error
    return outcome
