"""A unit's type, from what a roster calls it or from its call sign."""

import re
from functools import lru_cache

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.policy import UnitPolicy, UnitType
from stormdesk.model.unit import Unit


def unit_type(name: str, stated: str, policy: UnitPolicy) -> str:
    """A stated type that the policy does not know is kept as it is; a call sign it does not know gives no type."""
    if stated := key_of(stated):
        return next((key for key, kind in policy.types.items() if stated in map(key_of, (key, *kind.names))), stated)
    sign = re.match(r"([^\W\d_]+)[ -]?\d", key_of(name))
    for key, kind in policy.types.items():
        if sign and sign[1] in map(key_of, (key, *kind.names, *kind.prefixes)):
            return key
    return ""


def same_sign(name: str, policy: UnitPolicy) -> str:
    """A key that is equal for Ladder 5, LAD-5 and L05. T5 has another: it is a truck too, but may be another truck."""
    sign = re.fullmatch(r"(\D*)0*(\d.*)", key_of(name))
    if not sign:
        return squeezed(name)
    spellings, words = _spellings(tuple(policy.types.items())), re.findall(r"[^\W_]+", sign[1])
    for start in range(len(words)):  # a neighbour's unit has its town in front
        if word := spellings.get("".join(words[start:])):
            return "".join(words[:start]) + word + squeezed(sign[2])
    return "".join(words) + squeezed(sign[2])


@lru_cache(maxsize=8)
def _spellings(types: tuple[tuple[str, UnitType], ...]) -> dict[str, str]:
    """Each word and prefix of the types, with the word that it stands for."""
    spellings: dict[str, str] = {}
    for key, kind in types:
        names = [squeezed(name) for name in (key, *kind.names)]
        # A battalion chief is a battalion, and a ladder truck a ladder.
        words = {name: short if (short := name.removesuffix(names[0])) in names else name for name in names}
        for prefix in map(squeezed, kind.prefixes):
            spellings.setdefault(prefix, next((words[name] for name in names if _shortens(prefix, name)), prefix))
        spellings |= words
    return spellings


def _shortens(prefix: str, word: str) -> bool:
    letters = iter(word)
    return prefix[:1] == word[:1] and all(letter in letters for letter in prefix)


def said_sign(unit: Unit, policy: UnitPolicy) -> str:
    """E1 is "Engine 1". A sign whose letter could stand for anything else is said as it is written."""
    sign, kind = re.fullmatch(r"([A-Za-z])[ -]?(\d[\w-]*)", unit.name), policy.types.get(unit.type)
    words = (unit.type, *kind.names) if kind else ()
    word = next((word for word in words if sign and word[:1] == sign[1].casefold()), "")
    return f"{word.capitalize()} {sign[2]}" if sign and word else unit.name
