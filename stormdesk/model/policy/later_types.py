"""The unit types that an operation has even if its stored policy is older than they are."""

from msgspec.structs import replace

from stormdesk.model.ids import key_of
from stormdesk.model.policy.policy import Policy, UnitType
from stormdesk.model.policy.vehicles import BUS, HELICOPTER

_LATER_TYPES = {
    BUS: UnitType(names=("school bus", "transit bus", "shuttle bus", "motor coach")),
    HELICOPTER: UnitType(
        names=(
            *("helo", "heli", "copter", "chopper", "medevac", "medivac", "air ambulance", "air medical", "hems"),
            *("life flight", "lifeflight", "medflight", "med flight", "careflight", "air evac", "airevac"),
            *("aircare", "air care"),
        )
    ),
}


def with_later_types(policy: Policy) -> Policy:
    """They come last, so a word that the agency has given to another type, as "bus" to its ambulances, stays its."""
    types = policy.units.types
    if types.keys() >= _LATER_TYPES.keys():
        return policy
    taken = {key_of(word) for key, kind in types.items() for word in (key, *kind.names)}
    lacking = {key: kind for key, kind in _LATER_TYPES.items() if key not in taken}
    return replace(policy, units=replace(policy.units, types=types | lacking))
