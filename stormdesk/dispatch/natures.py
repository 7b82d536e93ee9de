"""Which of a policy's natures a call has."""

from collections.abc import Sequence

from stormdesk.dispatch.wording import Phrases
from stormdesk.model.dispatch_policy import Nature
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.policy import Policy

UNKNOWN = Nature(name="")


class Natures:
    def __init__(self, policy: Policy) -> None:
        self.policy, natures, grammar = policy, policy.natures, policy.triage.grammar
        listed = reversed(natures.items())  # so that the first to claim a code or a call type has it
        self._by_code = {squeezed(code): key for key, each in listed for code in (each.name, *each.codes)}
        self._by_type = {kind: key for key, each in reversed(natures.items()) for kind in each.call_types}
        self._phrases = Phrases({key: (each.name, *each.phrases) for key, each in natures.items()}, grammar)
        self._becomes = {key: Phrases(each.becomes, grammar) for key, each in natures.items() if each.becomes}
        self.safety = Phrases({"safety": policy.radio.safety}, grammar)
        self.injury = Phrases({"injury": policy.cancelling.injury}, grammar)

    def coded(self, text: str) -> Nature | None:
        """The nature whose name or code this is."""
        return self.policy.natures.get(self._by_code.get(squeezed(text[:200]), ""))

    def of(self, text: str, call_type: str = "", notes: Sequence[str] = (), high: bool = False) -> Nature:
        natures = self.policy.natures
        code = squeezed(text[:200].partition(";")[0])
        key = self._by_code.get(code) or self._phrases.longest(text) or self._by_type.get(call_type, "")
        if not key:
            return UNKNOWN
        if high and natures[key].if_high:
            key = natures[key].if_high
        if key in self._becomes:
            key = self._becomes[key].first(text, *notes) or key
        said_working = key_of(text[:20]).startswith("working ") and not natures[key].alarm
        return natures[natures[key].working if said_working and natures[key].working else key]


_INDEXES: dict[int, Natures] = {}
_MOST_POLICIES = 16


def natures_of(policy: Policy) -> Natures:
    """Built once for each policy. It holds the policy, so that the id stays that policy's."""
    if (found := _INDEXES.get(id(policy))) is None:
        if len(_INDEXES) >= _MOST_POLICIES:
            _INDEXES.clear()
        found = _INDEXES[id(policy)] = Natures(policy)
    return found
