"""The claims of the waiting High calls on the free units."""

from collections.abc import Callable, Iterable

from stormdesk.model.calls.call import Call
from stormdesk.model.units.unit import Unit


class Claims:
    """Each waiting High call in turn claims all that it needs of the units that are left, when that is first asked."""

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
