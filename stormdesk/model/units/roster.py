"""Which units the agency has listed, and which are on the board only because CAD named them."""

from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit


def visitors(op: Operation) -> set[str]:
    """The keys of the units that came with imported calls, and that no roster, run card or person has listed since.

    One of these is still `ours` for tonight if a person has given it a call, or if the agency has no roster.
    """
    return {key for key, unit in op.units.items() if not op.ownership.is_listed(unit, op.policy.units)}


def own_units(op: Operation) -> list[Unit]:
    """The units that the agency has listed."""
    visitor_keys = visitors(op)
    return [unit for unit in op.units.values() if unit.key not in visitor_keys]
