"""Call types as a person writes them, in a table or in the Set-up window."""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.lists.policy_rows import RowSource, Said, Values
from stormdesk.importers.reading import Doubts, Reading, Skipped
from stormdesk.importers.tables.cells import as_identifier, is_rounded
from stormdesk.importers.tables.columns import ColumnSample
from stormdesk.importers.tables.header_names import SURE, name_score, vocabulary
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.policy.amendments import CallTypesSet, OwnType, is_phrase, type_key
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup
from stormdesk.model.policy.vocabulary import CallType
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.triage import Triage

CALL_TYPE_FIELDS = {
    "name": "Call type",
    "code": "CAD code",
    "priority": "Priority",
    "like": "Same as",
    "units": "Units to send",
    "utility": "Utility",
    "phrases": "Other words",
}
BY_THE_RULES = "By the rules"
_PRIORITIES = {
    **dict.fromkeys(("high", "hi", "h"), Priority.HIGH),
    **dict.fromkeys(("medium", "med", "m", "mid", "moderate"), Priority.MEDIUM),
    **dict.fromkeys(("low", "lo", "l"), Priority.LOW),
}
_LONGEST = 200


def kinds_of(setup: Setup) -> dict[str, CallType]:
    """The built-in call types: those of the policy, before the agency's changes."""
    return setup.policy_set.policy.triage.types


def kind_name(key: str) -> str:
    return key.replace("-", " ").capitalize()


def utilities(policy: Policy) -> list[str]:
    return sorted({each.utility for each in policy.triage.types.values()} - {""})


def own_types(setup: Setup) -> dict[str, OwnType]:
    """Every call type by its key: built in, the agency's own, or taught from a call."""
    found = {key: OwnType(kind_name(key)) for key in kinds_of(setup)} | setup.call_types
    for nature, priority in setup.taught.items():
        # What is taught is one whole nature, so it stands beside a built-in type of the same name.
        key = type_key(nature) + " taught" * (type_key(nature) in kinds_of(setup))
        found[key] = replace(found.get(key, OwnType(nature)), priority=priority)
    return found


def type_values(setup: Setup, key: str, own: OwnType) -> dict[str, str]:
    if kind := kinds_of(setup).get(key):
        units, utility = kind.units if own.units is None else own.units, own.utility
        own = replace(own, priority=own.priority or kind.priority, units=units)
        own = replace(own, utility=kind.utility if utility is None else utility)
    return {
        "name": own.name,
        "priority": own.priority.label if own.priority else "",
        "like": kind_name(own.like),
        "units": ", ".join(own.units or ()),
        "utility": own.utility or "",
        "phrases": "; ".join(own.phrases),
    }


def type_from(setup: Setup, values: Values) -> OwnType:
    """Of a built-in type, only what differs from it."""
    policy, name = setup.policy_set.policy, _name(values.get("name", ""))
    own = OwnType(
        name,
        _priority(values.get("priority", ""), policy),
        _like(values.get("like", ""), setup),
        _units(values.get("units", ""), policy) or None,
        _utility(values.get("utility", ""), policy) or None,
        _phrases(values.get("phrases", "")),
    )
    if (kind := kinds_of(setup).get(type_key(name))) is None:
        if own.has_rules and not (own.priority or own.like):
            raise Refusal(
                "with units, a utility or other words of its own, it needs a priority or a type it is the same as"
            )
        return own
    if own.like not in ("", type_key(name)):
        raise Refusal("it is built in, so it cannot be the same as another")
    given = {"priority": own.priority or kind.priority, "units": own.units or (), "utility": own.utility or ""}
    differing = {key: value for key, value in given.items() if value != getattr(kind, key)}
    return replace(OwnType(kind_name(type_key(name)), phrases=own.phrases), **differing)


def lowers(setup: Setup, own: OwnType) -> bool:
    """Whether a built-in type would rank lower, and with it every call that is read as that type."""
    kind = kinds_of(setup).get(type_key(own.name))
    return bool(kind and own.priority and kind.priority.outranks(own.priority))


def _name(cell: str) -> str:
    name = " ".join(as_identifier(cell).split())
    if is_rounded(name) or re.match(r"(?:19|20)\d\d-\d\d-\d\d", name):
        raise Refusal("a spreadsheet has turned its code into a date or a rounded number. Format the column as text")
    if not any(map(str.isalnum, name)) or len(name) > _LONGEST:
        raise Refusal(f"a call type needs a name, of at most {_LONGEST} characters")
    return name


def _priority(cell: str, policy: Policy) -> Priority | None:
    text = key_of(as_identifier(cell))
    if text in ("", key_of(BY_THE_RULES), "untriaged"):
        return None
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in ("p", "pri", "priority")]
    if len(words) == 1 and words[0] in _PRIORITIES:
        return _PRIORITIES[words[0]]
    numbers = {key_of(key): each for key, each in (policy.priority_numbers | policy.triage.cad_priorities).items()}
    if found := numbers.get(text) or numbers.get(re.sub(r"^(?:priority|pri|p) ?", "", text)):
        return found
    differ = ". Each CAD numbers its priorities differently, so write the word" * any(map(str.isdecimal, text))
    raise Refusal(f'its priority is "{brief(cell, 30)}", not High, Medium or Low{differ}')


def _like(cell: str, setup: Setup) -> str:
    if cell and type_key(cell) not in kinds_of(setup):
        raise Refusal(f'"{brief(cell, 40)}" is not a built-in call type, such as Wires down or Structure fire')
    return type_key(cell)


def _units(cell: str, policy: Policy) -> tuple[str, ...]:
    found = []
    for word in filter(None, map(key_of, re.split(r"[,;/|+&\n]|\b(?:and|or|then)\b", cell, flags=re.IGNORECASE))):
        kinds = (unit_type("", form, policy.units) for form in (word, word.removesuffix("s")))
        if not (kind := next((each for each in kinds if each in policy.units.types), "")):
            raise Refusal(f'"{brief(word, 30)}" is not a type of unit. They are: {", ".join(policy.units.types)}')
        found.append(kind)
    return tuple(dict.fromkeys(found))


def _utility(cell: str, policy: Policy) -> str:
    known = utilities(policy)
    for key in known if cell else ():
        if key_of(cell) in (key, *(policy.notifications[key].names if key in policy.notifications else ())):
            return key
    if cell:
        raise Refusal(f'"{brief(cell, 30)}" is not a utility. They are: {", ".join(known)}')
    return ""


def _phrases(cell: str) -> tuple[str, ...]:
    phrases = tuple(dict.fromkeys(filter(None, map(key_of, re.split(r"[;,|\n]", cell)))))
    if wrong := [each for each in phrases if not is_phrase(each) or len(each) > _LONGEST]:
        raise Refusal(f'"{brief(wrong[0], 30)}" is not plain words. Part them with ; and leave out + and braces')
    return phrases


def _named_rows(reading: Reading[Said], setup: Setup) -> Iterator[Said]:
    """CAD may send either a type's name or its code, so each is listed."""
    for line, values in reading.records:
        name, code = values.get("name", ""), values.get("code", "")
        if name:
            yield Said(line, values)
        if code and type_key(code) != type_key(name):
            like = {"like": name} if type_key(name) in kinds_of(setup) else {}
            yield Said(line, like | values | {"name": code} | ({"phrases": ""} if name else {}))


def plan_call_types(op: Operation, reading: Reading[Said], layout: str) -> ListPlan:
    """What a file leaves blank is kept as it is."""
    setup, plan, doubts = op.setup, ListPlan(), Doubts()
    known, types = own_types(setup), dict[str, OwnType]()
    for line, values in _named_rows(reading, setup):
        key = type_key(as_identifier(values["name"]))
        try:
            own = type_from(setup, (type_values(setup, key, known[key]) if key in known else {}) | values)
        except Refusal as cause:
            plan.skipped.append(Skipped(line, f"{brief(values['name'])}: {cause}"))
            continue
        own = replace(own, name=known[key].name) if key in known else own
        first = types.setdefault(key, own)
        if _rank(own, setup) != _rank(first, setup):
            doubts.add(
                "A call type is listed again with another priority, and the higher was used", line, brief(own.name)
            )
            types[key] = min(first, own, key=lambda each: _rank(each, setup))
    changed = tuple(own for key, own in types.items() if own != known.get(key))
    plan.records, plan.facts = list(types.values()), [CallTypesSet(changed)] if changed else []
    plan.added = len(types.keys() - known.keys())
    plan.updated = len(changed) - plan.added
    plan.remarks = [*doubts.sentences(), *_remarks(setup, changed)]
    return plan


def _rank(own: OwnType, setup: Setup) -> int:
    """0 for the highest, and last for one that gives none."""
    kind = kinds_of(setup).get(type_key(own.name))
    priority = own.priority or (kind.priority if kind else None)
    return priority.order if priority else len(Priority)


def _remarks(setup: Setup, changed: tuple[OwnType, ...]) -> Iterator[str]:
    if lowered := [own.name for own in changed if lowers(setup, own)]:
        yield f"CHECK: every call that reads as one of these built-in types will now rank lower: {some(lowered, 12)}."
    if under := under_ranked(setup, changed):
        yield f"CHECK: the rules read these as a threat to life, but the file ranks them lower: {some(under, 12)}."
    if unplaced := [
        own.name for own, rank in _by_the_rules(setup, changed) if not own.priority and rank is Priority.UNTRIAGED
    ]:
        yield f"The rules cannot rank {counted(len(unplaced), 'call type')}, so give a priority: {some(unplaced, 12)}."


def under_ranked(setup: Setup, types: Sequence[OwnType]) -> list[str]:
    """The names that the rules would rank High, and that a person has ranked lower."""
    lower = [own for own in types if own.priority in (Priority.MEDIUM, Priority.LOW)]
    return [own.name for own, rank in _by_the_rules(setup, lower) if rank is Priority.HIGH]


def _by_the_rules(setup: Setup, types: Sequence[OwnType]) -> list[tuple[OwnType, Priority]]:
    own_names = [own for own in types if type_key(own.name) not in kinds_of(setup)]
    if not own_names:
        return []
    rules = Triage(setup.policy_set.policy.triage)
    return [(own, rules.rank(kind_name(own.like) or own.name).priority) for own in own_names]


def _by_values(field: str, column: ColumnSample) -> float:
    if field == "priority":
        return 25 * (column.share(lambda value: len(value) > 2 and value.casefold() in _PRIORITIES) > 0.6)
    return 5 * column.variety * (field == "name" and column.share(lambda value: re.search(r"[^\W\d]{3}", value)) > 0.6)


def _lack(used: Values, chosen: bool) -> str:
    """Many lists have a "Type" or a "Name", so with those it takes a priority as well."""
    if not used.keys() & {"name", "code"}:
        return "their names"
    sure = any(name_score(used.get(field, ""), vocabulary().call_types[field]) >= SURE for field in ("name", "code"))
    return "" if sure or chosen or used.keys() & {"priority", "like"} else "their priorities"


CALL_TYPE_ROWS = RowSource("call type", CALL_TYPE_FIELDS, lambda: vocabulary().call_types, _by_values, _lack)
