"""The calls to hand to each utility."""

import re
from collections.abc import Iterable

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.parties import untold_utilities
from stormdesk.rules.dispatch.stack import stack_key

OTHER = "other"
_FOR_A_UTILITY = re.compile(
    r"\b(utilit|power|electric|gas\b|water (co|dep|dist)|phone|cable|line ?crew)", re.IGNORECASE
)


def utility_of(call: Call, op: Operation) -> str:
    """The utility its call type names, or OTHER if it is held for one. No other call's notes go to outsiders."""
    call_type = op.policy.triage.types.get(call.call_type)
    if call_type and call_type.utility:
        return call_type.utility
    return OTHER if _FOR_A_UTILITY.search(call.hold) else ""


def outstanding_hazards(op: Operation) -> dict[str, list[Call]]:
    """By utility, the ended calls that it was never told of and that nobody has said are safe. Oldest first."""
    lists: dict[str, list[Call]] = {}
    ended = [call for call in op.calls.values() if not call.open] if op.policy.is_on("notify") else []
    for call in sorted(ended, key=lambda call: (call.since, call.serial)):
        for utility in untold_utilities(CallProcedure(call, op)):
            lists.setdefault(utility, []).append(call)
    return lists


def utility_list(op: Operation) -> dict[str, list[Call]]:
    """By utility: its open calls, gravest and oldest first, and then its outstanding hazards."""
    lists: dict[str, list[Call]] = {}
    for call in sorted((call for call in op.calls.values() if call.open), key=lambda call: stack_key(call)[1:]):
        for utility in _utilities_of(call, op):
            lists.setdefault(utility, []).append(call)
    for utility, calls in outstanding_hazards(op).items():
        lists.setdefault(utility, []).extend(calls)
    return dict(sorted(lists.items(), key=lambda item: (item[0] == OTHER, item[0])))


def _utilities_of(call: Call, op: Operation) -> Iterable[str]:
    scene = CallProcedure(call, op)
    return dict.fromkeys((*scene.utilities, *untold_utilities(scene))) or filter(None, [utility_of(call, op)])
