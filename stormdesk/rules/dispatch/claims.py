"""The claims of the High calls on the free units."""

from collections.abc import Callable, Iterable, Iterator

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.precedence import is_graver


def claimants(waiting: list[str], short: Callable[[], list[Call]], op: Operation) -> Iterator[str]:
    """The ids of the High calls in the order of their turns, worked out when the first is asked for.

    A call with no unit goes before one that is `short` of some, unless that one is the graver. A response that CAD is
    filling claims nothing.
    """
    turns = list(waiting)
    for call in short():
        if call.priority is Priority.HIGH and any(assignment.by_person for assignment in call.working):
            place = len(turns)
            while place and is_graver(call, op.calls[turns[place - 1]], op):
                place -= 1
            turns.insert(place, call.id)
    yield from turns


class Claims:
    """Each High call in turn claims all that it needs of the units that are left, when that is first asked."""

    def __init__(
        self, idle: list[Unit], claimants: Iterable[str], needs: Callable[[str, list[Unit]], Iterable[Unit]]
    ) -> None:
        """`claimants` are the calls' ids. `needs` gives those of some units that one of the calls would take."""
        self._idle = idle
        self._awaiting = iter(claimants)
        self._needs = needs
        self._claimants: dict[str, str] = {}  # by the key of the unit
        self._turns: dict[str, int] = {}  # of the calls that have made their claims

    def spare_for(self, call: Call) -> list[Unit]:
        """The free units that no other call claimed before this call's turn."""
        self._claim_until(call)
        if not self._claimants:
            return self._idle
        return [unit for unit in self._idle if not self._is_claimed_ahead_of(unit, call)]

    def keys_claimed_by(self, call: Call) -> list[str]:
        return [key for key, claimant in self._claimants.items() if claimant == call.id]

    def _claim_until(self, call: Call) -> None:
        while call.id not in self._turns and len(self._claimants) < len(self._idle):
            claimant = next(self._awaiting, None)
            if claimant is None:
                return
            self._turns[claimant] = len(self._turns)
            unclaimed = [unit for unit in self._idle if unit.key not in self._claimants]
            for unit in self._needs(claimant, unclaimed):
                self._claimants[unit.key] = claimant

    def _is_claimed_ahead_of(self, unit: Unit, call: Call) -> bool:
        claimant = self._claimants.get(unit.key)
        if claimant is None or claimant == call.id:
            return False
        return call.id not in self._turns or self._turns[claimant] < self._turns[call.id]
