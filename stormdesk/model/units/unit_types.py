"""A unit's type, from what a roster calls it or from its call sign."""

import re
from collections.abc import Mapping
from functools import lru_cache

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.letters import is_subsequence
from stormdesk.model.policy.policy import UnitPolicy, UnitType
from stormdesk.model.policy.vehicles import AMBULANCE, BUS, HELICOPTER
from stormdesk.model.units.unit import Unit

_LONGEST_SIGN = 60  # characters


def unit_type(name: str, stated: str, policy: UnitPolicy) -> str:
    """The key of a unit's type, from the stated type if there is one, or else from its call sign.

    A stated type that the policy does not know is kept as it is. An unknown call sign gives no type.
    """
    stated = key_of(stated)
    if stated == BUS and unit_type(name, "", policy) == AMBULANCE:
        return AMBULANCE  # Some cities call an ambulance a bus.
    if stated:
        for key, kind in policy.types.items():
            if stated in map(key_of, (key, *kind.names)):
                return key
        return stated

    sign = re.match(r"([^\W\d_]+)[ -]?\d", key_of(name))
    if sign:
        for key, kind in policy.types.items():
            if sign[1] in map(key_of, (key, *kind.names, *kind.prefixes)):
                return key
    return _carrier_type(name, policy)


def _carrier_type(name: str, policy: UnitPolicy) -> str:
    """These come from other services, so their names are longer: School Bus 4, Mercy Life Flight."""
    words = " ".join(re.findall(r"[^\W\d_]+", key_of(name[:_LONGEST_SIGN])))
    for key in (AMBULANCE, HELICOPTER, BUS):
        kind = policy.types.get(key)
        if kind is None:
            continue
        names = [key_of(each) for each in (key, *kind.names)]
        if key == AMBULANCE:  # only to be found before the bus that it ends in, as ALS Bus 2 is
            names = [each for each in names if each.endswith(BUS)]
        if any(words == each or words.endswith(f" {each}") for each in names):
            return key
    return ""


def sign_key(name: str, policy: UnitPolicy) -> str:
    """A key that is equal for Ladder 5, LAD-5 and L05. T5 has another: it is a truck too, but may be another truck."""
    sign = re.fullmatch(r"(\D*)0*(\d.*)", key_of(name))
    if not sign:
        return squeezed(name)
    words = re.findall(r"[^\W_]+", sign[1])
    number = squeezed(sign[2])
    spellings = _spellings(tuple(policy.types.items()))
    for start in range(len(words)):  # A neighbor's unit has its town in front of its type.
        type_word = spellings.get("".join(words[start:]))
        if type_word:
            return "".join(words[:start]) + type_word + number
    return "".join(words) + number


def unit_named(name: str, units: Mapping[str, Unit], policy: UnitPolicy) -> Unit | None:
    """The unit of that name, or else the only one that the name can be another spelling of: E4 for Engine 4."""
    exact = units.get(key_of(name))
    if exact or len(name) > _LONGEST_SIGN:
        return exact
    number = _number(name)
    same_number = [unit for unit in units.values() if _number(unit.name) == number]
    alike = [unit for unit in same_number if squeezed(unit.name) == squeezed(name)]
    if not alike and number:
        sign = sign_key(name, policy)
        alike = [unit for unit in same_number if sign_key(unit.name, policy) == sign and not _misleads(unit, policy)]
    return alike[0] if len(alike) == 1 else None


def spoken_sign(unit: Unit, policy: UnitPolicy) -> str:
    """A call sign as it is said: E1 is "Engine 1". Letters that could stand for anything else are left as written."""
    sign = re.fullmatch(r"([A-Za-z]{1,3})[ -]?(\d[\w-]*)", unit.name)
    kind = policy.types.get(unit.type)
    if not sign or not kind:
        return unit.name
    letters, number = sign.groups()
    for word in (unit.type, *kind.names):
        if _stands_for(letters.casefold(), word, kind):
            return f"{word.title()} {number}"
    return unit.name


@lru_cache(maxsize=1024)
def _number(name: str) -> str:
    """The digits of a name, without leading zeros."""
    digits = "".join(filter(str.isdecimal, name))
    if not digits:
        return ""
    return digits.lstrip("0") or "0"


def _misleads(unit: Unit, policy: UnitPolicy) -> bool:
    """Whether a unit's initials suggest a type that it is not. Where T2 is a tanker, it is not short for Truck 2."""
    has_initials = re.match(r"[^\W\d_]{1,2}[ -]?\d", unit.name)
    if not has_initials or not unit.type:
        return False
    return unit.type != unit_type(unit.name, "", policy)


@lru_cache(maxsize=8)
def _spellings(types: tuple[tuple[str, UnitType], ...]) -> dict[str, str]:
    """Each name and prefix of the types, with the word that it stands for."""
    spellings: dict[str, str] = {}
    for key, kind in types:
        names = [squeezed(name) for name in (key, *kind.names)]
        words = {}
        for name in names:
            # A battalion chief is a battalion, and a ladder truck is a ladder.
            short = name.removesuffix(squeezed(key))
            words[name] = short if short in names else name
        for prefix in map(squeezed, kind.prefixes):
            meanings = (words[name] for name in names if _is_short_for(prefix, name))
            spellings.setdefault(prefix, next(meanings, prefix))
        spellings |= words
    return spellings


def _is_short_for(prefix: str, word: str) -> bool:
    """Whether the two begin alike, and the prefix's letters all come in the word, in order."""
    return prefix[:1] == word[:1] and is_subsequence(prefix, word)


def _stands_for(letters: str, word: str, kind: UnitType) -> bool:
    is_listed = len(letters) == 1 or letters in map(key_of, kind.prefixes)
    initials = "".join(part[0] for part in word.split())
    return is_listed and (word.startswith(letters) or letters == initials)
