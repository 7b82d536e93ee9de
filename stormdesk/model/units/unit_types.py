"""A unit's type, from what a roster calls it or from its call sign."""

import re
from collections.abc import Mapping
from functools import lru_cache

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.policy.policy import UnitPolicy, UnitType
from stormdesk.model.units.unit import Unit

_LONGEST_SIGN = 60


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
    for start in range(len(words)):  # a neighbor's unit has its town in front
        if word := spellings.get("".join(words[start:])):
            return "".join(words[:start]) + word + squeezed(sign[2])
    return "".join(words) + squeezed(sign[2])


def unit_named(name: str, units: Mapping[str, Unit], policy: UnitPolicy) -> Unit | None:
    """The unit of that name, or else the only one that it can be another spelling of: E4 for Engine 4."""
    if (unit := units.get(key_of(name))) or len(name) > _LONGEST_SIGN:
        return unit
    plain, number = squeezed(name), _number(name)
    numbered = [unit for unit in units.values() if _number(unit.name) == number]
    alike = [unit for unit in numbered if squeezed(unit.name) == plain]
    if not alike and number:
        sign = same_sign(name, policy)
        alike = [u for u in numbered if same_sign(u.name, policy) == sign and not _misleads(u, policy)]
    return alike[0] if len(alike) == 1 else None


@lru_cache(maxsize=1024)
def _number(name: str) -> str:
    digits = "".join(filter(str.isdecimal, name))
    return digits.lstrip("0") or digits[:1]


def _misleads(unit: Unit, policy: UnitPolicy) -> bool:
    """Where T2 is a tanker, it is not short for Truck 2."""
    initials = re.match(r"[^\W\d_]{1,2}[ -]?\d", unit.name)
    return bool(initials and unit.type) and unit.type != unit_type(unit.name, "", policy)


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
    """E1 is "Engine 1", and BC1 "Battalion Chief 1". Letters that could stand for anything else are said as written."""
    sign, kind = re.fullmatch(r"([A-Za-z]{1,3})[ -]?(\d[\w-]*)", unit.name), policy.types.get(unit.type)
    words = (unit.type, *kind.names) if kind else ()
    word = next((word for word in words if sign and kind and _stands_for(sign[1].casefold(), word, kind)), "")
    return f"{word.title()} {sign[2]}" if sign and word else unit.name


def _stands_for(letters: str, word: str, kind: UnitType) -> bool:
    listed = len(letters) == 1 or letters in map(key_of, kind.prefixes)
    return listed and (word.startswith(letters) or letters == "".join(part[0] for part in word.split()))
