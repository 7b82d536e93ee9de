"""The stack: the order in which waiting calls are worked and shown."""

from collections.abc import Iterable

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.sorted_ids import SortedIds, SortKey

RANKS = (Priority.HIGH, Priority.MEDIUM, Priority.LOW)  # the priorities that a person can give
URGENT = (Priority.UNTRIAGED, Priority.HIGH)  # the priorities that are, or may be, a life threat
ROUTINE = (Priority.MEDIUM, Priority.LOW)  # those that may wait in a run

# The layers of the stack, from the top.
_WAITING = 0
_HELD = 1
_FINISHED = 2


def is_parked(call: Call) -> bool:
    """Whether the call needs no unit: CAD has finished it, or it is held and cannot be a life threat."""
    return _layer(call) != _WAITING


def _layer(call: Call) -> int:
    if call.finished:
        return _FINISHED
    if call.status is Status.HELD and call.priority not in URGENT:
        return _HELD
    return _WAITING


def stack_key(call: Call) -> SortKey:
    """Sorts by layer, then by priority, then oldest first."""
    return _layer(call), call.priority.order, call.since, call.serial, call.id


def board_order(calls: Iterable[Call]) -> list[Call]:
    """Waiting calls in stack order, then the rest by number."""
    return sorted(calls, key=_board_key)


def _board_key(call: Call) -> SortKey:
    if call.waiting:
        return 0, *stack_key(call)
    return 1, call.serial, call.number


class Stack(SortedIds):
    """The ids of the waiting calls, in stack order."""

    def __init__(self, op: Operation) -> None:
        super().__init__([stack_key(call) for call in op.calls.values() if call.waiting])
        self._op = op

    def update(self, call_ids: Iterable[str]) -> None:
        """Add, move or remove the calls that have changed."""
        for call_id in call_ids:
            call = self._op.calls.get(call_id)
            if call and call.waiting:
                self.put(call_id, stack_key(call))
            else:
                self.put(call_id, None)

    def count(self, priority: Priority) -> int:
        """How many calls of this priority are waiting, leaving out the parked ones."""
        return self.place_for((_WAITING, priority.order + 1)) - self.place_for((_WAITING, priority.order))

    def first(self, most: int) -> list[str]:
        return [key[-1] for key in self.keys[:most]]

    def oldest(self, priority: Priority, most: int) -> list[str]:
        """The ids of the first calls of this priority, leaving out the parked ones."""
        first = self.place_for((_WAITING, priority.order))
        return [key[-1] for key in self.keys[first : first + min(most, self.count(priority))]]

    def parked(self) -> int:
        """How many calls are parked because they are held."""
        return self.place_for((_FINISHED,)) - self.place_for((_HELD,))

    def finished(self) -> int:
        """How many calls CAD has finished. They lie at the bottom until they are closed."""
        return len(self) - self.place_for((_FINISHED,))
