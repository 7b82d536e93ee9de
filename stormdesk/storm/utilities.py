"""The calls to hand to each utility."""

import re

from stormdesk.model.call import Call
from stormdesk.model.operation import Operation
from stormdesk.storm.stack import stack_key

OTHER = "other"
_FOR_A_UTILITY = re.compile(
    r"\b(utilit|power|electric|gas\b|water (co|dep|dist)|phone|cable|line ?crew)", re.IGNORECASE
)


def utility_of(call: Call, op: Operation) -> str:
    """The utility its call type names, or OTHER if it is held for one. No other call's notes go to outsiders."""
    call_type = op.policy.triage.types.get(call.call_type)
    return (call_type.utility if call_type else "") or (OTHER if _FOR_A_UTILITY.search(call.hold) else "")


def utility_list(op: Operation) -> dict[str, list[Call]]:
    """Open calls by utility, gravest and oldest first."""
    lists: dict[str, list[Call]] = {}
    for call in sorted((call for call in op.calls.values() if call.open), key=lambda call: stack_key(call)[1:]):
        if utility := utility_of(call, op):
            lists.setdefault(utility, []).append(call)
    return dict(sorted(lists.items(), key=lambda item: (item[0] == OTHER, item[0])))
