"""The natures that a call has under a policy, with the answers cached."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.dispatch.natures.index import CallWords, NatureIndex
from stormdesk.rules.dispatch.natures.search import CallNatures, NatureSearch
from stormdesk.rules.triage.phrase_lists import PhraseLists

_MOST_CACHED = 8192  # calls
_MOST_NOTES_CACHED = 20  # a call with more notes than this is not worth keeping an answer for
_MOST_POLICIES = 16


class Natures(NatureIndex):
    """A policy's index of natures, which also finds those of a whole call."""

    def __init__(self, policy: Policy) -> None:
        super().__init__(policy)
        # Every row on screen asks, after every entry.
        self._cached_search = lru_cache(maxsize=_MOST_CACHED)(self._search)

    @cached_property
    def safety(self) -> PhraseLists:
        """The phrases that make a note safety information."""
        return PhraseLists({"safety": self.policy.radio.safety}, self.policy.triage)

    @cached_property
    def injury(self) -> PhraseLists:
        """The phrases that say somebody is hurt."""
        return PhraseLists({"injury": self.policy.canceling.injury}, self.policy.triage)

    @cached_property
    def types_with_a_response(self) -> frozenset[str]:
        """The call types that some nature with a response covers."""
        covered: set[str] = set()
        for nature in self.policy.natures.values():
            if self.policy.responses.types.get(nature.response):
                covered.update((nature.ranks_as, *nature.call_types))
        return frozenset(covered)

    def of(self, text: str, call_type: str = "", notes: Sequence[str] = (), high: bool = False) -> Nature:
        """The main nature, which the call is spoken of as."""
        return self.all_of(CallWords(text, call_type, tuple(notes), high)).main

    def all_of(self, words: CallWords) -> CallNatures:
        if len(words.notes) > _MOST_NOTES_CACHED:
            return self._search(words)
        return self._cached_search(words)

    def only_notes_say(self, words: CallWords) -> bool:
        """Whether a call has its main nature because its notes report something graver than its own words do."""
        nature = self.all_of(words).main
        without_notes = self.of(words.nature, words.call_type, high=words.high)
        named_in_notes = any(self._is_named_in(nature, note, is_nature=False) for note in words.notes)
        if without_notes is not nature:
            return bool(nature.protected) or self.size(nature) > self.size(without_notes) or named_in_notes
        if not named_in_notes:
            return False
        return not (self._is_named_in(nature, words.nature, is_nature=True) or self.coded(words.nature))

    def _is_named_in(self, nature: Nature, text: str, is_nature: bool) -> bool:
        return any(self.policy.natures[key] is nature for key in self.mention(text, is_nature).named)

    def _search(self, words: CallWords) -> CallNatures:
        return NatureSearch(self, words).natures()


# By the id of the policy. Each index holds its policy, so that no other policy can be given the same id.
_INDEXES: dict[int, Natures] = {}


def natures_of(policy: Policy) -> Natures:
    """The policy's natures, indexed once."""
    natures = _INDEXES.get(id(policy))
    if natures is None:
        if len(_INDEXES) >= _MOST_POLICIES:
            _INDEXES.clear()
        natures = Natures(policy)
        _INDEXES[id(policy)] = natures
    return natures
