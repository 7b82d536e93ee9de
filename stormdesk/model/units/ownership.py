"""Whose each unit is. One that only CAD has named is another agency's, once this agency has a roster."""

from collections.abc import Collection

from msgspec.structs import replace

from stormdesk.model.calls.facts import CallFact
from stormdesk.model.entry import FEED, Entry, logical_order
from stormdesk.model.ledger import Ledger
from stormdesk.model.policy.policy import UnitPolicy
from stormdesk.model.region.boxes import Boxes
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitRemoved
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import sign_key


class Ownership:
    """An index of the units that the roster and the run cards name, from which `Unit.ours` is kept current."""

    def __init__(self) -> None:
        self._roster: set[str] = set()  # the keys of the units on it
        self._carded: set[str] = set()  # the call signs on the run cards
        self._carded_for: tuple[Boxes, UnitPolicy] | None = None  # what `_carded` was read from

    def settle(
        self, units: dict[str, Unit], folded: Collection[str], ledger: Ledger, boxes: Boxes, policy: UnitPolicy
    ) -> set[str]:
        """Set `ours` on the units just folded, and on any others that this affects. Returns the changed keys."""
        had_roster = bool(self._roster)
        for key in folded:
            if key in units and _on_roster(key, ledger):
                self._roster.add(key)
            else:
                self._roster.discard(key)
        cards_changed = self._read_cards(boxes, policy)
        affects_everyone = cards_changed or had_roster != bool(self._roster)
        keys = units.keys() if affects_everyone else units.keys() & folded
        replaced = set()
        for key in keys:
            unit = units[key]
            ours = self.is_listed(unit, policy) or unit.sent_by_person or not self._roster
            if ours != unit.ours:
                units[key] = replace(unit, ours=ours)
                replaced.add(key)
        return replaced

    @property
    def has_roster(self) -> bool:
        return bool(self._roster)

    def is_listed(self, unit: Unit, policy: UnitPolicy) -> bool:
        """Whether the roster or a run card names it."""
        if unit.key in self._roster:
            return True
        return bool(self._carded) and sign_key(unit.name, policy) in self._carded

    def _read_cards(self, boxes: Boxes, policy: UnitPolicy) -> bool:
        """Returns whether the run cards now name other units than before."""
        if self._carded_for:
            last_boxes, last_policy = self._carded_for
            if last_boxes is boxes and last_policy is policy:
                return False
        names: set[str] = set()
        for box in boxes.by_number.values():
            for card in box.cards:
                names.update(card.units)
        before = self._carded
        self._carded = {sign_key(name, policy) for name in names}
        self._carded_for = boxes, policy
        return before != self._carded


def _on_roster(key: str, ledger: Ledger) -> bool:
    listed = False
    for entry in sorted(ledger.about(("unit", key)), key=logical_order):
        if isinstance(entry.fact, UnitRemoved):
            listed = False
        elif isinstance(entry.fact, UnitListed | UnitEquipped):
            listed = listed or not came_with_calls(entry, ledger)
    return listed


def came_with_calls(entry: Entry, ledger: Ledger) -> bool:
    """Whether the entry came from the feed or from an import of calls, and not from a person or a roster file."""
    if not entry.via:
        return False
    return entry.via == FEED or any(isinstance(other.fact, CallFact) for other in ledger.action(entry.action_id))
