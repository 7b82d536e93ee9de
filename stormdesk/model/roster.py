"""Which units are the agency's own, and which are on the board only because CAD named them."""

from stormdesk.model import facts
from stormdesk.model.dispatch_facts import UnitEquipped
from stormdesk.model.entry import Entry
from stormdesk.model.operation import Operation
from stormdesk.model.unit import Unit


def visitors(op: Operation) -> set[str]:
    """The keys of the units that came with imported calls, and that no roster, run card or person has listed since."""
    with_calls: dict[str, bool] = {}

    def came_with_calls(entry: Entry) -> bool:
        if entry.via and entry.action_id not in with_calls:
            action = op.ledger.action(entry.action_id)
            with_calls[entry.action_id] = any(isinstance(each.fact, facts.CallFact) for each in action)
        return with_calls.get(entry.action_id, False)

    def listings(key: str) -> list[Entry]:
        return [e for e in op.ledger.about(("unit", key)) if isinstance(e.fact, facts.UnitListed | UnitEquipped)]

    found = {key for key in op.units if all(map(came_with_calls, listings(key)))}
    cards = (card for box in op.boxes.by_number.values() for card in box.cards) if found else ()
    return found - {unit.key for name in {n for card in cards for n in card.units} if (unit := op.unit_named(name))}


def own_units(op: Operation) -> list[Unit]:
    others = visitors(op)
    return [unit for unit in op.units.values() if unit.key not in others]
