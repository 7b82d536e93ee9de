"""What calls are said to be.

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
from stormdesk.rules.dispatch.natures import Natures, natures_of
from stormdesk.views.redaction.wording import WITHHELD, without_phones

SAFETY = "(safety information withheld)"
UNCLASSIFIED = "Unclassified call"


def public_policy(policy: Policy) -> Policy:
    natures = {
        key: replace(each, codes=(), phrases=(), becomes={}, if_found={}, if_high="", if_unsure="")
        for key, each in policy.natures.items()
    }
    policy = replace(policy, natures=natures, radio=replace(policy.radio, safety=(SAFETY.strip("()"),)))
    # An agency may have put a number to ring in its own scripts.
    return msgspec.convert(_without_phones(msgspec.to_builtins(policy)), Policy)


def _without_phones(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_phones(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_without_phones(each) for each in value]
    return without_phones(value) if isinstance(value, str) else value


def type_name(call_type: str) -> str:
    return call_type.replace("-", " ").capitalize()


class Naming:
    def __init__(self, op: Operation) -> None:
        self._op = op
        policies = [policy for _, policy in reversed(op.setup.eras)] or [op.policy]
        self._eras = [(policy, Natures(public_policy(policy))) for policy in policies]
        self._chosen: dict[tuple[str, ...], str] = {}

    def nature(self, call_id: str, text: str, taken: Taken | None) -> str:
        call = self._op.call(call_id)
        if call is None:
            return text and UNCLASSIFIED
        names = [self._meant(call, text, taken, policy).name for policy, _ in self._eras]
        if not (text or any(names)):
            return ""
        key = (taken.verdict.call_type if taken and text != call.nature else call.call_type, *names)
        if key not in self._chosen:
            self._chosen[key] = self._choose(key[0], names)
        return self._chosen[key]

    def _meant(self, call: Call, text: str, taken: Taken | None, policy: Policy) -> Nature:
        scene = CallProcedure(call, self._op, policy)
        if text == call.nature:
            return scene.stated
        if taken is None:
            return natures_of(policy).of(text, notes=scene.said)
        return natures_of(policy).of(text, taken.verdict.call_type, scene.said, taken.verdict.priority is Priority.HIGH)

    def _choose(self, call_type: str, names: list[str]) -> str:
        """The first wording that every policy of the night reads as it read the private words."""
        for label in filter(None, (type_name(call_type), *names, UNCLASSIFIED)):
            if [natures.of(label, call_type).name for _, natures in self._eras] == names:
                return label
        return names[0] or UNCLASSIFIED

    def information(self, text: str) -> str:
        """A danger to the crews is owed to more listeners than other news."""
        dangerous = any(natures_of(policy).safety.found_in(text) for policy, _ in self._eras)
        return SAFETY if dangerous else WITHHELD
