"""The natures that a public copy gives for calls.

A response turns on a call's nature and notes. So each call is given the name of the nature that its private words
came to, and the public operation's policy knows a nature by its name or call type alone.
"""

from typing import Any

import msgspec
from msgspec.structs import replace

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Taken
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.natures.lookup import natures_of
from stormdesk.views.redaction.wording import WITHHELD, without_phones

SAFETY = "(safety information withheld)"
UNCLASSIFIED = "Unclassified call"

_MOST_POLICIES = 8
# By the id of the private policy, which is held beside its copy so that no other policy can be given the same id.
_PUBLIC_POLICIES: dict[int, tuple[Policy, Policy]] = {}


def public_policy(policy: Policy) -> Policy:
    """The policy without the words by which it knows a nature or a danger, and without phone numbers.

    It is made once, because each new copy of a policy has its words indexed again.
    """
    pair = _PUBLIC_POLICIES.get(id(policy))
    if pair is None:
        if len(_PUBLIC_POLICIES) >= _MOST_POLICIES:
            _PUBLIC_POLICIES.clear()
        pair = policy, _redacted(policy)
        _PUBLIC_POLICIES[id(policy)] = pair
    _, public = pair
    return public


def _redacted(policy: Policy) -> Policy:
    natures = {
        key: replace(nature, codes=(), phrases=(), becomes={}, if_found={}, if_high="", if_unsure="")
        for key, nature in policy.natures.items()
    }
    policy = replace(policy, natures=natures, radio=replace(policy.radio, safety=(SAFETY.strip("()"),)))
    # An agency may have put a number to call in its own scripts.
    return msgspec.convert(_without_phones(msgspec.to_builtins(policy)), Policy)


def _without_phones(value: Any) -> Any:
    """Keys are changed too, because one part of a policy names another by its key."""
    if isinstance(value, dict):
        return {_without_phones(key): _without_phones(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_phones(item) for item in value]
    if isinstance(value, str):
        return without_phones(value)
    return value


def type_name(call_type: str) -> str:
    return call_type.replace("-", " ").capitalize()


class Naming:
    """The choice, for one public copy, of the words that stand in for each call's nature and notes."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._policies = [policy for _, policy in reversed(op.setup.policy_periods)] or [op.policy]  # the latest first
        self._public_natures = [natures_of(public_policy(policy)) for policy in self._policies]
        self._chosen: dict[tuple[str, ...], str] = {}

    def nature(self, call_id: str, text: str, taken: Taken | None) -> str:
        """The public words for a nature that a call has, or once had. `taken` is given if the text came from it."""
        call = self._op.call(call_id)
        if call is None:
            return UNCLASSIFIED if text else ""
        names = [self._meaning(call, text, taken, policy).name for policy in self._policies]
        if not text and not any(names):
            return ""
        call_type = call.call_type
        if taken and text != call.nature:
            call_type = taken.verdict.call_type
        key = (call_type, *names)
        if key not in self._chosen:
            self._chosen[key] = self._choose(call_type, names)
        return self._chosen[key]

    def _meaning(self, call: Call, text: str, taken: Taken | None, policy: Policy) -> Nature:
        """The nature that a policy takes the private words for."""
        procedure = CallProcedure(call, self._op, policy)
        if text == call.nature:
            return procedure.stated
        if taken is None:
            return natures_of(policy).of(text, notes=procedure.said)
        is_high = taken.verdict.priority is Priority.HIGH
        return natures_of(policy).of(text, taken.verdict.call_type, procedure.said, is_high)

    def _choose(self, call_type: str, names: list[str]) -> str:
        """The first wording that every policy of the night reads as it read the private words."""
        for wording in (type_name(call_type), *names, UNCLASSIFIED):
            if wording and [natures.of(wording, call_type).name for natures in self._public_natures] == names:
                return wording
        return names[0] or UNCLASSIFIED

    def information(self, text: str) -> str:
        """The stand-in for a note. A danger to the crews has its own, since it is owed to more listeners."""
        dangerous = any(natures_of(policy).safety.found_in(text) for policy in self._policies)
        return SAFETY if dangerous else WITHHELD
