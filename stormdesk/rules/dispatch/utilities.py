"""The calls to hand to each utility."""

import re

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.parties import untold_utilities

OTHER = "other"
_NAMES_A_UTILITY = r"(?i)\b(utilit|power|electric|gas\b|water (co|dep|dist)|phone|cable|line ?crew)"


def utility_of(call: Call, op: Operation) -> str:
    """The utility that the call's type names, or OTHER if it is held for one.

    Any other call gives "", which keeps it and its notes off the list that is handed to the utilities.
    """
    call_type = op.policy.triage.types.get(call.call_type)
    if call_type and call_type.utility:
        return call_type.utility
    if call.hold and re.search(_NAMES_A_UTILITY, call.hold):
        return OTHER
    return ""


def outstanding_hazards(op: Operation) -> dict[str, list[Call]]:
    """By utility, the ended calls that it was never told of and that nobody has said are safe. Oldest first."""
    if not op.policy.is_on("notify"):
        return {}
    by_utility: dict[str, list[Call]] = {}
    ended = [call for call in op.calls.values() if not call.open]
    for call in sorted(ended, key=lambda call: (call.since, call.serial)):
        for utility in untold_utilities(CallProcedure(call, op)):
            by_utility.setdefault(utility, []).append(call)
    return by_utility


def utility_list(op: Operation) -> dict[str, list[Call]]:
    """By utility, with OTHER last: its open calls, gravest and oldest first, and then its outstanding hazards."""
    by_utility: dict[str, list[Call]] = {}
    open_calls = [call for call in op.calls.values() if call.open]
    for call in sorted(open_calls, key=lambda call: (call.priority.order, call.since, call.serial, call.id)):
        for utility in _utilities_of(call, op):
            by_utility.setdefault(utility, []).append(call)
    for utility, calls in outstanding_hazards(op).items():
        by_utility.setdefault(utility, []).extend(calls)
    in_order = sorted(by_utility, key=lambda utility: (utility == OTHER, utility))
    return {utility: by_utility[utility] for utility in in_order}


def _utilities_of(call: Call, op: Operation) -> list[str]:
    procedure = CallProcedure(call, op)
    utilities = procedure.utilities + untold_utilities(procedure)
    if utilities:
        return list(dict.fromkeys(utilities))
    utility = utility_of(call, op)
    return [utility] if utility else []
