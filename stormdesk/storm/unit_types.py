"""A unit's type, from what a roster calls it or from its call sign."""

import re

from stormdesk.model.ids import key_of
from stormdesk.model.policy import UnitPolicy


def unit_type(name: str, stated: str, policy: UnitPolicy) -> str:
    """A stated type that the policy does not know is kept as it is; a call sign it does not know gives no type."""
    if stated := key_of(stated):
        return next((key for key, kind in policy.types.items() if stated in map(key_of, (key, *kind.names))), stated)
    sign = re.match(r"([^\W\d_]+)[ -]?\d", key_of(name))
    for key, kind in policy.types.items():
        if sign and sign[1] in map(key_of, (key, *kind.names, *kind.prefixes)):
            return key
    return ""
