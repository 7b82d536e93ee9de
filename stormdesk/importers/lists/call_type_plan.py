"""Importing a table of call types: finding its columns, and comparing its rows with the operation's types."""

import re
from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from stormdesk.importers.lists.call_types import (
    PRIORITY_WORDS,
    all_types,
    built_in_name,
    built_in_types,
    type_from,
    type_values,
)
from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.lists.policy_rows import PolicyRow, PolicyTable
from stormdesk.importers.reading import Doubts, Reading, Skipped
from stormdesk.importers.tables.cells import as_identifier
from stormdesk.importers.tables.columns import MOST, ColumnSample
from stormdesk.importers.tables.header_names import SURE, name_score, vocabulary
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.policy.amendments import type_key
from stormdesk.model.policy.facts import CallTypesSet, OwnType
from stormdesk.model.policy.setup import Setup
from stormdesk.rules.triage.ranking import Triage


def _values_score(field: str, column: ColumnSample) -> float:
    if field == "priority" and column.share(_is_priority_word) > MOST:
        return 25
    if field == "name" and column.share(lambda value: re.search(r"[^\W\d]{3}", value)) > MOST:
        return 5 * column.variety
    return 0


def _is_priority_word(value: str) -> bool:
    """One or two letters, such as M or LO, could be any code."""
    return len(value) > 2 and value.casefold() in PRIORITY_WORDS


def _missing(used: Mapping[str, str], chosen: bool) -> str:
    """Many lists have a "Type" or a "Name", so under such a header it takes a column of priorities as well."""
    naming_fields = used.keys() & {"name", "code"}
    if not naming_fields:
        return "their names"
    is_sure = any(name_score(used[field], vocabulary().call_types[field]) >= SURE for field in naming_fields)
    if is_sure or chosen or "priority" in used or "like" in used:
        return ""
    return "their priorities"


CALL_TYPE_TABLE = PolicyTable(
    noun="call type",
    fields={
        "name": "Call type",
        "code": "CAD code",
        "priority": "Priority",
        "like": "Same as",
        "units": "Units to send",
        "utility": "Utility",
        "phrases": "Other words",
    },
    names=lambda: vocabulary().call_types,
    values_score=_values_score,
    missing=_missing,
)


def plan_call_types(op: Operation, reading: Reading[PolicyRow], layout: str) -> ListPlan:
    """What a file leaves blank is kept as it is."""
    setup = op.setup
    known = all_types(setup)
    plan = ListPlan()
    doubts = Doubts()
    types: dict[str, OwnType] = {}
    for row in _row_for_each_name(reading, setup):
        key = type_key(as_identifier(row.values["name"]))
        try:
            own = _type_after(setup, key, known.get(key), row)
        except Refusal as cause:
            plan.skipped.append(Skipped(row.line, f"{brief(row.values['name'])}: {cause}"))
            continue
        first = types.setdefault(key, own)
        if _rank(own, setup) != _rank(first, setup):
            warning = "A call type is listed again with another priority, and the higher was used"
            doubts.add(warning, row.line, brief(own.name))
        if _rank(own, setup) < _rank(first, setup):
            types[key] = own

    changed = tuple(own for key, own in types.items() if own != known.get(key))
    if changed:
        plan.facts.append(CallTypesSet(changed))
    plan.records = list(types.values())
    plan.added = len(types.keys() - known.keys())
    plan.updated = len(changed) - plan.added
    plan.remarks = [*doubts.sentences(), *_remarks(setup, changed)]
    return plan


def _row_for_each_name(reading: Reading[PolicyRow], setup: Setup) -> Iterator[PolicyRow]:
    """CAD may send either a type's name or its code, so a row that has both becomes two call types."""
    for row in reading.records:
        name = row.values.get("name", "")
        code = row.values.get("code", "")
        if name:
            yield row
        if not code or type_key(code) == type_key(name):
            continue
        values = row.values | {"name": code}
        if type_key(name) in built_in_types(setup):
            values.setdefault("like", name)
        if name:
            values["phrases"] = ""  # they are already listed under the name
        yield PolicyRow(row.line, values)


def _type_after(setup: Setup, key: str, known: OwnType | None, row: PolicyRow) -> OwnType:
    """The call type once the row is laid over it. A known type keeps the spelling of its name."""
    if known is None:
        return type_from(setup, row.values)
    own = type_from(setup, type_values(setup, key, known) | row.values)
    return replace(own, name=known.name)


def _rank(own: OwnType, setup: Setup) -> int:
    """0 for the highest priority. A type with no priority comes last."""
    if own.priority:
        return own.priority.order
    built_in = built_in_types(setup).get(type_key(own.name))
    if built_in:
        return built_in.priority.order
    return len(Priority)


def _remarks(setup: Setup, changed: tuple[OwnType, ...]) -> Iterator[str]:
    lowered = [own.name for own in changed if lowers_built_in(setup, own)]
    if lowered:
        yield f"CHECK: every call that reads as one of these built-in types will now rank lower: {some(lowered, 12)}."
    too_low = under_ranked(setup, changed)
    if too_low:
        yield f"CHECK: the rules read these as a threat to life, but the file ranks them lower: {some(too_low, 12)}."
    unranked = _ranked_by_the_rules(setup, [own for own in changed if not own.priority], Priority.UNTRIAGED)
    if unranked:
        yield f"The rules cannot rank {counted(len(unranked), 'call type')}, so give a priority: {some(unranked, 12)}."


def lowers_built_in(setup: Setup, own: OwnType) -> bool:
    """Whether a built-in type would rank lower, and with it every call that is read as that type."""
    built_in = built_in_types(setup).get(type_key(own.name))
    return bool(built_in and own.priority and built_in.priority.outranks(own.priority))


def under_ranked(setup: Setup, types: Sequence[OwnType]) -> list[str]:
    """The names that the rules would rank High, and that a person has ranked lower."""
    below_high = [own for own in types if own.priority in (Priority.MEDIUM, Priority.LOW)]
    return _ranked_by_the_rules(setup, below_high, Priority.HIGH)


def _ranked_by_the_rules(setup: Setup, types: Sequence[OwnType], priority: Priority) -> list[str]:
    """The names of the agency's own types to which the built-in rules alone would give this priority."""
    own_types = [own for own in types if type_key(own.name) not in built_in_types(setup)]
    if not own_types:
        return []
    rules = Triage(setup.policy_set.policy.triage)
    return [own.name for own in own_types if rules.rank(built_in_name(own.like) or own.name).priority is priority]
