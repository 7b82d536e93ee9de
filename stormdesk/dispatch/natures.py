"""Which of a policy's natures a call has."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from stormdesk.dispatch.wording import Phrases
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.policy import Policy
from stormdesk.model.response_policy import Nature
from stormdesk.triage import Triage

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
        self._of = lru_cache(maxsize=4096)(self._find)  # every row on screen asks, after every entry

    @cached_property
    def triage(self) -> Triage:
        return Triage(self.policy.triage)

    def coded(self, text: str) -> Nature | None:
        """The nature whose name or code this is."""
        return self.policy.natures.get(self._by_code.get(squeezed(text[:200]), ""))

    def of(self, text: str, call_type: str = "", notes: Sequence[str] = (), high: bool = False) -> Nature:
        return self._of(text, call_type, tuple(notes), high)

    def only_notes_say(self, nature: Nature, text: str, call_type: str, notes: Sequence[str], high: bool) -> bool:
        """Whether a call has this nature because its notes report something graver than its own words do."""
        alone = self.of(text, call_type, (), high)
        if alone is not nature:
            return bool(nature.protected) or self._size(nature) > self._size(alone) or self._named(nature, *notes)
        return self._named(nature, *notes) and not (self._named(nature, text) or self.coded(text))

    def _named(self, nature: Nature, *said: str) -> bool:
        return any(self.policy.natures[key] is nature for key in self._phrases.keys_in(*said))

    def _find(self, text: str, call_type: str, notes: tuple[str, ...], high: bool) -> Nature:
        code = squeezed(text[:200].partition(";")[0])
        key = self._by_code.get(code) or self._phrases.longest(text) or self._by_type.get(call_type, "")
        if not key:
            return UNKNOWN
        nature = self._largest(key, call_type, (text, *notes), high)
        return self._as_working(nature, high) if key_of(text[:20]).startswith("working ") else nature

    def _largest(self, key: str, call_type: str, said: Sequence[str], high: bool) -> Nature:
        """Of two with equal responses, one that the words name comes before one guessed from a High rank."""
        named, nature = self._refined(key, said, high=False), self._refined(key, said, high)
        rivals = [] if nature.alarm else [each for each in self._rivals(nature, call_type, said) if each is not named]
        return max((nature, *rivals) if nature is named else (*rivals, nature), key=self._size)

    def _refined(self, key: str, said: Sequence[str], high: bool) -> Nature:
        """What the words say is followed first. A High rank then accounts for a threat that they do not name."""
        natures, seen = self.policy.natures, set[str]()
        while key not in seen:
            seen.add(key)
            found = self._becomes[key].keys_in(*said) if key in self._becomes else []
            otherwise = natures[key].if_high if high and natures[key].if_high else key
            key = max(found, key=lambda each: self._size(natures[each]), default=otherwise)
        return natures[key]

    def _rivals(self, nature: Nature, call_type: str, said: Sequence[str]) -> list[Nature]:
        """All else that the call reports, so that "wires down, house on fire" is answered as the fire.

        An upgrade is a person's decision, and a crash must not lose its protection, so neither comes about this way.
        """
        keys = self._phrases.keys_in(*said)
        if call_type != nature.ranks_as and call_type in self._by_type:
            keys.append(self._by_type[call_type])
        rivals = (self._refined(key, said, high=False) for key in keys)
        return [each for each in rivals if not each.alarm and (each.protected or not nature.protected)]

    def _size(self, nature: Nature) -> int:
        response = self.policy.responses.types.get(nature.response)
        return sum(response.needs.values()) if response else 0

    def _as_working(self, nature: Nature, high: bool) -> Nature:
        """A "working car fire" is an upgrade, and a "working smoke detector" is not."""
        working = self.policy.natures.get(nature.working, nature)
        return working if high or key_of(working.name).endswith(key_of(nature.name)) else nature


_INDEXES: dict[int, Natures] = {}
_MOST_POLICIES = 16


def natures_of(policy: Policy) -> Natures:
    """Built once for each policy. It holds the policy, so that the id stays that policy's."""
    if (found := _INDEXES.get(id(policy))) is None:
        if len(_INDEXES) >= _MOST_POLICIES:
            _INDEXES.clear()
        found = _INDEXES[id(policy)] = Natures(policy)
    return found
