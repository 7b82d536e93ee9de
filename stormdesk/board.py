"""An operation with everything that is computed from it. Each part is built when first wanted, then kept current."""

from collections.abc import Iterable
from functools import cached_property

from stormdesk.duties.due import DueList
from stormdesk.model.entry import Entry
from stormdesk.model.operation import Change, Operation
from stormdesk.storm.repeats import Repeats
from stormdesk.storm.stack import Stack
from stormdesk.storm.suggest import Suggestions
from stormdesk.storm.triage import Triage


class Board:
    def __init__(self, op: Operation) -> None:
        self.op = op

    @cached_property
    def triage(self) -> Triage:
        return Triage(self.op.policy.triage, self.op.setup.taught)

    @cached_property
    def stack(self) -> Stack:
        return Stack(self.op)

    @cached_property
    def repeats(self) -> Repeats:
        return Repeats(self.op)

    @cached_property
    def due(self) -> DueList:
        return DueList(self.op)

    @cached_property
    def suggestions(self) -> Suggestions:
        return Suggestions(self.op, self.stack)

    def add(self, entries: Iterable[Entry]) -> Change:
        change = self.op.add(entries)
        built = vars(self)
        for stale in ("suggestions", *(("triage", "repeats", "due") if change.policy else ())):
            built.pop(stale, None)
        if "stack" in built:
            self.stack.update(change.calls)
        if "repeats" in built:
            self.repeats.update(change.calls)
        if "due" in built:
            self.due.update(change)
        return change
