"""The order calls are worked and shown in."""

from collections.abc import Iterable

from stormdesk.model.call import Call, Status
from stormdesk.model.operation import Operation
from stormdesk.model.priority import Priority
from stormdesk.storm.ordered import Ordered, SortKey

URGENT = (Priority.UNTRIAGED, Priority.HIGH)


def is_parked(call: Call) -> bool:
    """A held call needs no unit, so it sinks, unless it may be a life threat."""
    return call.status is Status.HELD and call.priority not in URGENT


def stack_key(call: Call) -> SortKey:
    """By priority, then oldest first."""
    return is_parked(call), call.priority.order, call.since, call.serial, call.id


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
        """How many of this priority are waiting, leaving out the held ones that have sunk."""
        return self.place_for((False, priority.order + 1)) - self.place_for((False, priority.order))

    def parked(self) -> int:
        return len(self) - self.place_for((True,))
