"""An index of a policy's natures, by the codes, phrases and call types that name them."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from msgspec import Struct

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.ids import squeezed
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.triage.phrase_lists import PhraseLists
from stormdesk.rules.triage.ranking import Triage
from stormdesk.rules.triage.reading import reader_of
from stormdesk.rules.triage.reported_signs import ReportedSigns, combined_signs
from stormdesk.rules.triage.unknown_words import is_fully_explained

_LONGEST_CODE = 200  # characters
_MOST_CACHED = 8192  # texts


class CallWords(Struct, frozen=True):
    """All that has been said of a call."""

    nature: str
    call_type: str = ""
    notes: tuple[str, ...] = ()
    high: bool = False  # the call is ranked High
    from_scene: int = 0  # how many of the last notes came after a unit arrived, and so leave no doubt


class Mention(Struct, frozen=True):
    """The natures that one text speaks of."""

    named: tuple[str, ...]  # by a name, code or phrase; the longest first
    types: tuple[str, ...]  # the call types in the rest of its words


class NatureIndex:
    """A policy's natures, indexed by all that names them. A `key` is a nature's key in the policy."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.by_type: dict[str, str] = {}
        self._by_code: dict[str, list[str]] = {}
        for key, nature in policy.natures.items():
            for code in dict.fromkeys(map(squeezed, (nature.name, *nature.codes))):
                self._by_code.setdefault(code, []).append(key)
            for call_type in nature.call_types:
                self.by_type.setdefault(call_type, key)
        self._becomes: dict[str, PhraseLists] = {}
        self._allowed: dict[str, PhraseLists] = {}
        self.mention = lru_cache(maxsize=_MOST_CACHED)(self._mention)
        self.accounts_for = lru_cache(maxsize=_MOST_CACHED)(self._accounts_for)

    @cached_property
    def triage(self) -> Triage:
        return Triage(self.policy.triage)

    @cached_property
    def _phrases(self) -> PhraseLists:
        """By nature, the phrases that name it anywhere in a text. A one-word code names it only as a code."""
        phrases = {}
        for key, nature in self.policy.natures.items():
            long_codes = [code for code in nature.codes if " " in code]
            phrases[key] = (nature.name, *nature.phrases, *long_codes)
        return PhraseLists(phrases, self.policy.triage)

    def size(self, nature: Nature) -> int:
        """How many units the nature's response has."""
        response = self.policy.responses.types.get(nature.response)
        return sum(response.needs.values()) if response else 0

    def coded(self, text: str, call_type: str = "") -> Nature | None:
        """The nature whose name or code this is."""
        return self.policy.natures.get(self._key_of_code(text, call_type))

    def split_code(self, words: CallWords) -> tuple[str, str]:
        """The key of the nature whose code the call gives, if it gives one, and the rest of the call's nature."""
        text = words.nature
        for code, rest in ((text, ""), _split_at(";", text), _split_at(",", text), self.triage.code_in(text)):
            key = self._key_of_code(code, words.call_type)
            if key:
                return key, rest
        return "", text

    def _key_of_code(self, text: str, call_type: str) -> str:
        """Where two natures share a code, the call type tells them apart."""
        keys = self._by_code.get(squeezed(text[:_LONGEST_CODE]))
        if not keys:
            return ""
        for key in keys[1:]:
            if call_type and self.policy.natures[key].ranks_as == call_type:
                return key
        return keys[0]

    def becomes(self, key: str, texts: Sequence[str]) -> list[str]:
        """The natures that these texts turn this one into."""
        phrases = self.policy.natures[key].becomes
        if not phrases:
            return []
        if key not in self._becomes:
            self._becomes[key] = PhraseLists(phrases, self.policy.triage)
        return self._becomes[key].keys_in(*texts)

    def signs_in(self, words: CallWords) -> ReportedSigns:
        given = self.triage.signs_of_call(words.nature, words.call_type)
        return combined_signs([given, *map(self.triage.signs_in_text, words.notes)])

    def certain_findings(self, key: str, words: CallWords) -> frozenset[CallFinding]:
        """The call's findings, ignoring phrases that only confirm this nature: "unknown injuries" is not a patient."""
        texts = (words.nature, *words.notes)
        stays_itself = key in self.policy.natures[key].becomes and key in self.becomes(key, texts)
        if not stays_itself:
            return self.signs_in(words).findings
        nature, *notes = [self._without_own_phrases(key, text) for text in texts]
        of_nature = self.triage.signs_in_text(nature, is_nature=True)
        of_notes = map(self.triage.signs_in_text, notes)
        return combined_signs([of_nature, *of_notes]).findings

    def _without_own_phrases(self, key: str, text: str) -> str:
        """The text, with commas in place of each phrase that keeps a call as this nature."""
        reading = reader_of(self.policy.triage).read(text)
        letters = list(reading.text)
        for phrase in self._becomes[key].found_in(text):
            if phrase.key == key:
                start = reading.words[phrase.start].start
                end = reading.words[phrase.end - 1].end
                letters[start:end] = "," * (end - start)
        return "".join(letters)

    def _mention(self, text: str, is_nature: bool) -> Mention:
        """The natures that a text speaks of. `is_nature` says that the text is a call's nature, and not a note."""
        reading = reader_of(self.policy.triage).read(text, is_nature)
        phrases = sorted(self._phrases.found(reading), key=lambda phrase: -phrase.letters)
        named_at = {place: phrase.key for phrase in phrases for place in range(phrase.start, phrase.end)}
        # In "oven fire" the call type is a structure fire, but the nature's name has said more exactly what is meant.
        worded = {call_type for call_type, _, _ in reading.typed}
        unexplained = {key for key, start, end in reading.typed if not self._explains(key, named_at, start, end)}
        explained = worded - unexplained
        call_types = self.triage.signs_in_text(text, is_nature).types
        return Mention(
            named=tuple(dict.fromkeys(phrase.key for phrase in phrases)),
            types=tuple(key for key in call_types if key not in explained),
        )

    def _explains(self, call_type: str, named_at: dict[int, str], start: int, end: int) -> bool:
        """Whether a call type's words all name a nature, or some of them name a nature of that type."""
        if all(place in named_at for place in range(start, end)):
            return True
        overlapping = (self.policy.natures[named_at[place]] for place in range(start, end) if place in named_at)
        return any(call_type == nature.ranks_as or call_type in nature.call_types for nature in overlapping)

    def _accounts_for(self, key: str, text: str, is_nature: bool) -> bool:
        """Whether the nature accounts for all that the text says."""
        reader = reader_of(self.policy.triage)
        reading = reader.read(text, is_nature)
        accounted: set[int] = set()
        for phrase in self._allowed_phrases(key).found(reading):
            accounted.update(range(phrase.start, phrase.end))
        allowed_types = self._allowed_types(key)
        for call_type, start, end in reading.typed:
            if call_type in allowed_types:
                accounted.update(range(start, end))
        return is_fully_explained(reading, reader, accounted)

    def _allowed_phrases(self, key: str) -> PhraseLists:
        """The phrases that name the nature, that it allows, or that turn another nature into it."""
        if key not in self._allowed:
            nature = self.policy.natures[key]
            phrases = [nature.name, *nature.codes, *nature.phrases, *nature.allows]
            for other in self.policy.natures.values():
                phrases += other.becomes.get(key, ())
            self._allowed[key] = PhraseLists({key: phrases}, self.policy.triage)
        return self._allowed[key]

    def _allowed_types(self, key: str) -> set[str]:
        nature = self.policy.natures[key]
        call_types = {nature.ranks_as, *nature.call_types}
        # An earlier release's policy gives a minor crash no call type, so it takes those of the natures that become it.
        if not nature.if_unsure:
            for other in self.policy.natures.values():
                if key in other.becomes:
                    call_types.update(other.call_types)
        return call_types


def _split_at(separator: str, text: str) -> tuple[str, str]:
    before, _, after = text.partition(separator)
    return before, after
