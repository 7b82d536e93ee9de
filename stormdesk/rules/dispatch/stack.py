"""The order calls are worked and shown in."""

from collections.abc import Iterable

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.sorted_ids import Ordered, SortKey

URGENT = (Priority.UNTRIAGED, Priority.HIGH)
_WAITING, _HELD, _FINISHED = range(3)  # the layers of the stack, from the top


def is_parked(call: Call) -> bool:
    """A call that needs no unit sinks: one that CAD has finished, or a held one unless it may be a life threat."""
    return _depth(call) != _WAITING


def _depth(call: Call) -> int:
    if call.finished:
        return _FINISHED
    return _HELD if call.status is Status.HELD and call.priority not in URGENT else _WAITING


def stack_key(call: Call) -> SortKey:
    """By priority, then oldest first."""
    return _depth(call), call.priority.order, call.since, call.serial, call.id


def board_order(calls: Iterable[Call]) -> list[Call]:
    """Waiting calls in stack order, then the rest by number."""
    return sorted(calls, key=lambda call: (0, *stack_key(call)) if call.waiting else (1, call.serial, call.number))


class Stack(Ordered):
    """The ids of the waiting calls."""

    def __init__(self, op: Operation) -> None:
        super().__init__([stack_key(call) for call in op.calls.values() if call.waiting])
        self._op = op

    def update(self, call_ids: Iterable[str]) -> None:
        for call_id in call_ids:
            call = self._op.calls.get(call_id)
            self.put(call_id, stack_key(call) if call and call.waiting else None)

    def count(self, priority: Priority) -> int:
        """How many of this priority are waiting, leaving out those that have sunk."""
        return self.place_for((_WAITING, priority.order + 1)) - self.place_for((_WAITING, priority.order))

    def parked(self) -> int:
        """How many held calls have sunk."""
        return self.place_for((_FINISHED,)) - self.place_for((_HELD,))

    def finished(self) -> int:
        """How many calls CAD has finished, which lie at the bottom until they are closed."""
        return len(self) - self.place_for((_FINISHED,))
