"""A board as it would stand with entries that have not been written. The real one is left as it is."""

from collections.abc import Iterable
from functools import cached_property
from typing import TypeVar

from stormdesk.model.entry import Entry
from stormdesk.model.layers import layered_copy
from stormdesk.model.operation import Change
from stormdesk.model.supposing import supposing
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.repeats import Repeats
from stormdesk.rules.dispatch.stack import Stack
from stormdesk.rules.duties.due import DueList
from stormdesk.rules.places.earlier import EarlierCalls
from stormdesk.rules.triage.ranking import Triage

Part = TypeVar("Part")


class SupposedBoard(Board):
    """A board to `add` supposed entries to. It holds until the real one changes.

    A part that is slow to build is copied from the real board when it is first wanted, and then brought up to date.
    Any other part is built afresh.
    """

    def __init__(self, real: Board) -> None:
        super().__init__(supposing(real.op), real._read_blob)
        self._real = real
        self._so_far = Change()  # what all the supposed entries have touched
        self.router = self._copy_of(real.router)
        self.draft_findings = real.draft_findings
        self._nearby = dict(real._nearby)

    def add(self, entries: Iterable[Entry]) -> Change:
        change = super().add(entries)
        self._so_far.calls |= change.calls
        self._so_far.written |= change.written
        self._so_far.policy |= change.policy
        return change

    def _copy_of(self, part: Part) -> Part:
        return layered_copy(part, (self._real.op, self.op))

    @cached_property
    def triage(self) -> Triage:
        if self._so_far.policy:
            return super().triage
        return self._real.triage

    @cached_property
    def stack(self) -> Stack:
        stack = self._copy_of(self._real.stack)
        stack.update(self._so_far.calls)
        return stack

    @cached_property
    def repeats(self) -> Repeats:
        if self._so_far.policy:
            return super().repeats
        repeats = self._copy_of(self._real.repeats)
        repeats.update(self._so_far.calls)
        return repeats

    @cached_property
    def earlier_calls(self) -> EarlierCalls:
        earlier = self._copy_of(self._real.earlier_calls)
        earlier.update(self._so_far.calls)
        return earlier

    @cached_property
    def due(self) -> DueList:
        if self._real.due.wholly_stale(self._so_far):
            return super().due
        due = self._real.due.copy_for(self.op)
        due.update(self._so_far, self.casualties)
        return due
