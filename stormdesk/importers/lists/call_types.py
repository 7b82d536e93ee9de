"""One call type to and from the text that a person writes, in a table or in the Set-up window."""

import re

from msgspec.structs import replace

from stormdesk.importers.lists.policy_rows import Values
from stormdesk.importers.tables.cells import as_identifier, is_rounded
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief
from stormdesk.model.policy.amendments import is_phrase, type_key
from stormdesk.model.policy.facts import OwnType
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup
from stormdesk.model.policy.vocabulary import CallType
from stormdesk.model.units.unit_types import unit_type

TAUGHT = " taught"  # ends the key of a taught nature that has the name of a built-in type
PRIORITY_WORDS = {
    **dict.fromkeys(("high", "hi", "h"), Priority.HIGH),
    **dict.fromkeys(("medium", "med", "m", "mid", "moderate"), Priority.MEDIUM),
    **dict.fromkeys(("low", "lo", "l"), Priority.LOW),
}
_NO_PRIORITY = ("", "by the rules", "untriaged")
_BETWEEN_UNITS = re.compile(r"[,;/|+&\n]|\b(?:and|or|then)\b", re.IGNORECASE)
_LONGEST_TEXT = 200


def built_in_types(setup: Setup) -> dict[str, CallType]:
    """The call types of the policy, before the agency's changes."""
    return setup.policy_set.policy.triage.types


def built_in_name(key: str) -> str:
    """The name of a built-in type: "Wires down" for "wires-down"."""
    return key.replace("-", " ").capitalize()


def utilities(policy: Policy) -> list[str]:
    return sorted({call_type.utility for call_type in policy.triage.types.values()} - {""})


def all_types(setup: Setup) -> dict[str, OwnType]:
    """Every call type by its key: built in, the agency's own, or taught from a call."""
    built_in = built_in_types(setup)
    types = {key: OwnType(built_in_name(key)) for key in built_in} | setup.call_types
    for nature, priority in setup.taught.items():
        key = type_key(nature)
        # What is taught holds for that exact nature alone, so it stands beside a built-in type of the same name.
        if key in built_in:
            key += TAUGHT
        types[key] = replace(types.get(key, OwnType(nature)), priority=priority)
    return types


def type_values(setup: Setup, key: str, own: OwnType) -> dict[str, str]:
    """The text of each field. A built-in type shows its usual values wherever the agency has not changed them."""
    built_in = built_in_types(setup).get(key)
    if built_in:
        own = replace(
            own,
            priority=own.priority or built_in.priority,
            units=built_in.units if own.units is None else own.units,
            utility=built_in.utility if own.utility is None else own.utility,
        )
    return {
        "name": own.name,
        "priority": own.priority.label if own.priority else "",
        "like": built_in_name(own.like),
        "units": ", ".join(own.units or ()),
        "utility": own.utility or "",
        "phrases": "; ".join(own.phrases),
    }


def type_from(setup: Setup, values: Values) -> OwnType:
    """The call type that the text describes. Of a built-in type it keeps only what differs from the usual."""
    policy = setup.policy_set.policy
    own = OwnType(
        name=_name_in(values.get("name", "")),
        priority=_priority_in(values.get("priority", ""), policy),
        like=_built_in_key_in(values.get("like", ""), setup),
        units=_units_in(values.get("units", ""), policy) or None,
        utility=_utility_in(values.get("utility", ""), policy) or None,
        phrases=_phrases_in(values.get("phrases", "")),
    )
    key = type_key(own.name)
    built_in = built_in_types(setup).get(key)
    if built_in is None:
        if own.has_rules and not (own.priority or own.like):
            raise Refusal(
                "with units, a utility or other words of its own, it needs a priority or a type it is the same as"
            )
        return own
    if own.like not in ("", key):
        raise Refusal("it is built in, so it cannot be the same as another")
    given = {"priority": own.priority or built_in.priority, "units": own.units or (), "utility": own.utility or ""}
    differing = {field: value for field, value in given.items() if value != getattr(built_in, field)}
    return replace(OwnType(built_in_name(key), phrases=own.phrases), **differing)


def _name_in(cell: str) -> str:
    name = " ".join(as_identifier(cell).split())
    if is_rounded(name) or re.match(r"(?:19|20)\d\d-\d\d-\d\d", name):
        raise Refusal("a spreadsheet has turned its code into a date or a rounded number. Format the column as text")
    if not any(map(str.isalnum, name)) or len(name) > _LONGEST_TEXT:
        raise Refusal(f"a call type needs a name, of at most {_LONGEST_TEXT} characters")
    return name


def _priority_in(cell: str, policy: Policy) -> Priority | None:
    """A word such as "1 - High", or a code that the policy knows."""
    text = key_of(as_identifier(cell))
    if text in _NO_PRIORITY:
        return None
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in ("p", "pri", "priority")]
    if len(words) == 1 and words[0] in PRIORITY_WORDS:
        return PRIORITY_WORDS[words[0]]

    codes = policy.priority_numbers | policy.triage.cad_priorities
    by_code = {key_of(code): priority for code, priority in codes.items()}
    priority = by_code.get(text) or by_code.get(re.sub(r"^(?:priority|pri|p) ?", "", text))
    if priority:
        return priority
    cause = f'its priority is "{brief(cell, 30)}", not High, Medium or Low'
    if any(map(str.isdecimal, text)):
        cause += ". Each CAD numbers its priorities differently, so write the word"
    raise Refusal(cause)


def _built_in_key_in(cell: str, setup: Setup) -> str:
    if cell and type_key(cell) not in built_in_types(setup):
        raise Refusal(f'"{brief(cell, 40)}" is not a built-in call type, such as Wires down or Structure fire')
    return type_key(cell)


def _units_in(cell: str, policy: Policy) -> tuple[str, ...]:
    words = filter(None, map(key_of, _BETWEEN_UNITS.split(cell)))
    return tuple(dict.fromkeys(_unit_type_named(word, policy) for word in words))


def _unit_type_named(word: str, policy: Policy) -> str:
    for form in (word, word.removesuffix("s")):
        kind = unit_type("", form, policy.units)
        if kind in policy.units.types:
            return kind
    raise Refusal(f'"{brief(word, 30)}" is not a type of unit. They are: {", ".join(policy.units.types)}')


def _utility_in(cell: str, policy: Policy) -> str:
    if not cell:
        return ""
    text = key_of(cell)
    known = utilities(policy)
    for utility in known:
        notification = policy.notifications.get(utility)
        if text == utility or (notification and text in notification.names):
            return utility
    raise Refusal(f'"{brief(cell, 30)}" is not a utility. They are: {", ".join(known)}')


def _phrases_in(cell: str) -> tuple[str, ...]:
    phrases = filter(None, map(key_of, re.split(r"[;,|\n]", cell)))
    distinct = tuple(dict.fromkeys(phrases))
    for phrase in distinct:
        if not is_phrase(phrase) or len(phrase) > _LONGEST_TEXT:
            raise Refusal(f'"{brief(phrase, 30)}" is not plain words. Part them with ; and leave out + and braces')
    return distinct
