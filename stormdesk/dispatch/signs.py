"""Call signs as they are written and as they are said."""

import re

from stormdesk.model.ids import squeezed
from stormdesk.model.policy import UnitPolicy
from stormdesk.model.unit import Unit


def same_sign(name: str, policy: UnitPolicy) -> str:
    return squeezed(name)


def said_sign(unit: Unit, policy: UnitPolicy) -> str:
    """E1 is "Engine 1". A sign whose letter could stand for anything else is said as it is written."""
    sign, kind = re.fullmatch(r"([A-Za-z])[ -]?(\d[\w-]*)", unit.name), policy.types.get(unit.type)
    words = (unit.type, *kind.names) if kind else ()
    word = next((word for word in words if sign and word[:1] == sign[1].casefold()), "")
    return f"{word.capitalize()} {sign[2]}" if sign and word else unit.name
