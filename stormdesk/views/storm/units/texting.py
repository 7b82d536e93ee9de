"""The offer to send a unit its calls."""

from stormdesk.model.units.unit import Unit
from stormdesk.views.actions import Action


def text_button(unit: Unit | None) -> Action | None:
    """It is offered only for a unit that has an address."""
    if unit is None or not (unit.mobile or unit.email):
        return None
    return Action("Text", "text-unit", {"unit": unit.name}, enabled=bool(unit.current or unit.queue))
