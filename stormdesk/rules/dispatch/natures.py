"""A policy's natures, and which of them a call has."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.ids import squeezed
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.dispatch.nature_search import CallWords, NatureSearch, Reached
from stormdesk.rules.triage import Triage
from stormdesk.rules.triage.phrase_lists import PhraseLists
from stormdesk.rules.triage.reading import reader_of
from stormdesk.rules.triage.reported_signs import ReportedSigns, together
from stormdesk.rules.triage.unknown_words import is_plain

_LONGEST_CODE = 200  # characters
_KEPT = 8192  # texts
_REPEATED = 20  # a call with more notes than this is not worth keeping an answer for


class Mention(NamedTuple):
    """The natures that one text speaks of."""

    named: tuple[str, ...]  # by a name, code or phrase; the longest first
    types: tuple[str, ...]  # the call types in the rest of its words


class Natures:
    """A policy's natures, indexed by all that names them."""

    def __init__(self, policy: Policy) -> None:
        self.policy, natures = policy, policy.natures
        self._by_code: dict[str, list[str]] = {}
        self.by_type: dict[str, str] = {}
        for key, nature in natures.items():
            for code in dict.fromkeys(map(squeezed, (nature.name, *nature.codes))):
                self._by_code.setdefault(code, []).append(key)
            for call_type in nature.call_types:
                self.by_type.setdefault(call_type, key)
        self._becomes: dict[str, PhraseLists] = {}
        self._allows: dict[str, PhraseLists] = {}
        self.mention = lru_cache(maxsize=_KEPT)(self._mention)
        self.is_plain = lru_cache(maxsize=_KEPT)(self._is_plain)
        self._kept = lru_cache(maxsize=_KEPT)(self._find)  # every row on screen asks, after every entry

    @cached_property
    def triage(self) -> Triage:
        return Triage(self.policy.triage)

    @cached_property
    def safety(self) -> PhraseLists:
        return PhraseLists({"safety": self.policy.radio.safety}, self.policy.triage)

    @cached_property
    def injury(self) -> PhraseLists:
        return PhraseLists({"injury": self.policy.canceling.injury}, self.policy.triage)

    @cached_property
    def _phrases(self) -> PhraseLists:
        lists = {
            key: (each.name, *each.phrases, *(code for code in each.codes if " " in code))
            for key, each in self.policy.natures.items()
        }
        return PhraseLists(lists, self.policy.triage)

    def coded(self, text: str, call_type: str = "") -> Nature | None:
        """The nature whose name or code this is."""
        return self.policy.natures.get(self._key_of_code(text, call_type))

    def of(self, text: str, call_type: str = "", notes: Sequence[str] = (), high: bool = False) -> Nature:
        """The main one, which the call is spoken of as."""
        return self.all_of(CallWords(text, call_type, tuple(notes), high)).main

    def all_of(self, report: CallWords) -> Reached:
        return self._kept(report) if len(report.notes) <= _REPEATED else self._find(report)

    def only_notes_say(self, report: CallWords) -> bool:
        """Whether a call has its main nature because its notes report something graver than its own words do."""
        nature, alone = self.all_of(report).main, self.of(report.nature, report.call_type, (), report.high)
        in_notes = any(self._names(nature, note, is_nature=False) for note in report.notes)
        if alone is not nature:
            return bool(nature.protected) or self.size(nature) > self.size(alone) or in_notes
        return in_notes and not (self._names(nature, report.nature, is_nature=True) or self.coded(report.nature))

    def size(self, nature: Nature) -> int:
        response = self.policy.responses.types.get(nature.response)
        return sum(response.needs.values()) if response else 0

    def becomes(self, key: str, said: Sequence[str]) -> list[str]:
        """The natures that these words turn this one into."""
        lists = self.policy.natures[key].becomes
        if lists and key not in self._becomes:
            self._becomes[key] = PhraseLists(lists, self.policy.triage)
        return self._becomes[key].keys_in(*said) if lists else []

    def firm_findings(self, key: str, report: CallWords) -> frozenset[CallFinding]:
        """Leaving out the words that keep a call as this nature, so that "unknown injuries" is not a patient."""
        texts = (report.nature, *report.notes)
        if key in self.policy.natures[key].becomes and key in self.becomes(key, texts):
            texts = tuple(self._without_own_words(key, text) for text in texts)
            return together([self.triage.account(texts[0], True), *map(self.triage.account, texts[1:])]).findings
        return self.account_of(report).findings

    def account_of(self, report: CallWords) -> ReportedSigns:
        given = self.triage.account_of_call(report.nature, report.call_type)
        return together([given, *map(self.triage.account, report.notes)])

    def _without_own_words(self, key: str, text: str) -> str:
        reading = reader_of(self.policy.triage).read(text)
        letters = list(reading.text)
        for found in self._becomes[key].found_in(text):
            if found.key == key:
                start, end = reading.words[found.start].start, reading.words[found.end - 1].end
                letters[start:end] = "," * (end - start)
        return "".join(letters)

    def split(self, report: CallWords) -> tuple[str, str]:
        """The key of the nature whose code the call gives, if it gives one, and the rest of its words."""
        text = report.nature
        for code, rest in ((text, ""), text.partition(";")[::2], text.partition(",")[::2], self.triage.code_in(text)):
            if key := self._key_of_code(code, report.call_type):
                return key, rest
        return "", report.nature

    def _key_of_code(self, text: str, call_type: str) -> str:
        """Where two natures share a code, the call type tells them apart."""
        keys = self._by_code.get(squeezed(text[:_LONGEST_CODE]), [""])
        return next((key for key in keys[1:] if self.policy.natures[key].ranks_as == call_type != ""), keys[0])

    def _names(self, nature: Nature, text: str, is_nature: bool) -> bool:
        return any(self.policy.natures[key] is nature for key in self.mention(text, is_nature).named)

    def _mention(self, text: str, is_nature: bool) -> Mention:
        reading = reader_of(self.policy.triage).read(text, is_nature)
        found = sorted(self._phrases.found(reading), key=lambda each: -each.letters)
        named_at = {at: each.key for each in found for at in range(each.start, each.end)}
        mentioned = {call_type for call_type, _, _ in reading.typed}
        # In "oven fire" the type is a structure fire, but the nature's name has said more exactly what is meant.
        apart = {key for key, start, end in reading.typed if not self._explains(key, named_at, start, end)}
        types = (key for key in self.triage.account(text, is_nature).types if key in apart or key not in mentioned)
        return Mention(tuple(dict.fromkeys(each.key for each in found)), tuple(types))

    def _explains(self, call_type: str, named_at: dict[int, str], start: int, end: int) -> bool:
        if all(at in named_at for at in range(start, end)):
            return True
        overlapping = (self.policy.natures[named_at[at]] for at in range(start, end) if at in named_at)
        return any(call_type == each.ranks_as or call_type in each.call_types for each in overlapping)

    def _is_plain(self, key: str, text: str, is_nature: bool) -> bool:
        """Whether the text says nothing that this nature does not account for."""
        nature, reader = self.policy.natures[key], reader_of(self.policy.triage)
        if key not in self._allows:
            leading_here = (phrase for each in self.policy.natures.values() for phrase in each.becomes.get(key, ()))
            own = (nature.name, *nature.codes, *nature.phrases, *nature.allows, *leading_here)
            self._allows[key] = PhraseLists({key: own}, self.policy.triage)
        reading = reader.read(text, is_nature)
        accounted = {at for each in self._allows[key].found(reading) for at in range(each.start, each.end)}
        # An earlier release's policy gives a minor crash no call type of its own.
        greater = (each for each in self.policy.natures.values() if key in each.becomes and not nature.if_unsure)
        own_types = {nature.ranks_as, *nature.call_types, *(kind for each in greater for kind in each.call_types)}
        for call_type, start, end in reading.typed:
            if call_type in own_types:
                accounted.update(range(start, end))
        return is_plain(reading, reader, accounted)

    def _find(self, report: CallWords) -> Reached:
        return NatureSearch(self, report).reached()


_INDEXES: dict[int, Natures] = {}
_MOST_POLICIES = 16


def natures_of(policy: Policy) -> Natures:
    """Built once for each policy. It holds the policy, so that the id stays that policy's."""
    if (found := _INDEXES.get(id(policy))) is None:
        if len(_INDEXES) >= _MOST_POLICIES:
            _INDEXES.clear()
        found = _INDEXES[id(policy)] = Natures(policy)
    return found
