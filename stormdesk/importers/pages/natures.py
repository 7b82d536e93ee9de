"""Whether some words are the nature of a call. The policy's triage vocabulary is the evidence."""

import re
from collections.abc import Sequence
from functools import cached_property

from stormdesk.importers.pages.vocabulary import listed, phrases, plain_words
from stormdesk.importers.tables.header_names import word_finder
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.policy.setup import Setup
from stormdesk.rules.triage.phrases import Role
from stormdesk.rules.triage.ranking import Triage
from stormdesk.rules.triage.reading import reader_of

SURE = 3
LIKELY = 2
POSSIBLE = 1  # such as "Willow", which may be a tree that is down, or a town

LONGEST_NATURE = 8  # words
_LONGEST_KIND = 3  # words
_LONGEST_NAME = 6  # words
_LONGEST_READ = 200  # characters
_TELLING_ROLES = (Role.TYPE, Role.THREAT)
_END_OF_A_CLAUSE = r"(?i)[.;!]\s|\.{2,}|[\[\n]|\s\d{1,3} ?y/?o[mf]?\b"  # A patient's age begins a narrative.
_CODE = re.compile(r"[A-Z\d][A-Z\d/_-]{0,11}")


def is_sentence(text: str) -> bool:
    words = plain_words(phrases("not_of_a_sentence").sub("", text[:_LONGEST_READ]))
    return len(words) > LONGEST_NATURE + 2 or not listed("sentence").isdisjoint(words)


def is_a_name(text: str) -> bool:
    """Whether it is short enough for the name of a person or a building."""
    return len(text.split()) <= _LONGEST_NAME and not is_sentence(text)


def is_a_banner(text: str) -> bool:
    """Whether it names the sender or the kind of message."""
    return not listed("banner").isdisjoint(plain_words(text))


def is_a_service(text: str) -> bool:
    """Whether it says only "Fire" or "EMS"."""
    return " ".join(plain_words(text)) in listed("services")


def is_code(text: str) -> bool:
    """Whether it is one short word in capitals, as CAD's code for a nature is."""
    return bool(_CODE.fullmatch(text)) and not word_finder("nature").fullmatch(text)


def casing(text: str) -> str:
    """Whether the text is in "upper", "title" or "lower" case; empty if it has no letters."""
    letters = [letter for letter in text if letter.isalpha()]
    if not letters:
        return ""
    if all(map(str.isupper, letters)):
        return "upper"
    if letters[0].isupper():
        return "title"
    return "lower"


class Natures:
    """The natures that one operation knows."""

    def __init__(self, setup: Setup) -> None:
        self._reader = reader_of(setup.policy.triage)
        self._setup = setup
        self._codes = {key_of(code) for code in (*setup.policy.triage.codes, *setup.ranks)}

    @cached_property
    def _triage(self) -> Triage:
        return Triage(self._setup.policy.triage, self._setup.ranks)

    def likelihood(self, text: str) -> int:
        """From 0 to SURE."""
        if self.is_ranked(text):
            return SURE
        reading = self._reader.read(text[:_LONGEST_READ], is_nature=True)
        mentions = [mention for mention in reading.typed if not reading.words[mention.start].guessed]
        words = plain_words(text)
        if self.has_a_phrase(text):
            return SURE
        if len(words) > 1 and words[-1] in listed("name_endings"):  # Cedar Falls
            return 0
        is_telling = any(match.rule.role in _TELLING_ROLES and not match.guess for match in reading.matches)
        if is_telling or (mentions and word_finder("nature").search(text)):
            if reading.unknown or is_a_service(text):
                return LIKELY
            return SURE
        if len(words) <= _LONGEST_KIND and not listed("kinds_of_call").isdisjoint(words[-1:]):  # Medic response
            return LIKELY
        if reading.typed or (word_finder("nature").search(text) and not reading.unknown):
            return POSSIBLE
        return 0

    def has_a_phrase(self, text: str) -> bool:
        """Whether several of its words together name a call type, which a name seldom does by chance."""
        reading = self._reader.read(text[:_LONGEST_READ], is_nature=True)
        return any(each.end - each.start > 1 and not reading.words[each.start].guessed for each in reading.typed)

    def share_named(self, text: str) -> float:
        """How many of its words, from 0 to 1, name a call type. A nature has little else."""
        reading = self._reader.read(text[:_LONGEST_READ], is_nature=True)
        if len(reading.words) <= _LONGEST_KIND and not listed("kinds_of_call").isdisjoint(plain_words(text)[-1:]):
            return 1
        named = {place for mention in reading.typed for place in range(mention.start, mention.end)}
        return len(named) / max(len(reading.words), 1)

    def tells_of_harm(self, text: str) -> bool:
        """Whether triage should see these words, even if they stand where a name is expected."""
        matches = self._reader.read(text[:_LONGEST_READ]).matches
        return any(match.rule.role in _TELLING_ROLES for match in matches)

    def is_heeded(self, text: str) -> bool:
        """Whether these words could change a call's rank, if they were in a note."""
        matches = self._reader.read(text[:_LONGEST_READ]).matches
        return any(match.rule.role in (*_TELLING_ROLES, Role.DOUBT) for match in matches)

    def ends_in_a_nature(self, text: str) -> bool:
        """Whether the last word is part of one, as the "fire" of "structure fire" is."""
        reading = self._reader.read(text[-_LONGEST_READ:], is_nature=True)
        is_a_kind = not listed("kinds_of_call").isdisjoint(plain_words(text[-_LONGEST_READ:])[1:][-1:])
        return is_a_kind or any(mention.end == len(reading.words) for mention in reading.typed)

    def is_known_word(self, word: str) -> bool:
        return not self._reader.read(word, is_nature=True).unknown

    def is_strange(self, word: str) -> bool:
        """Whether triage can at best guess what it means."""
        reading = self._reader.read(word, is_nature=True)
        return bool(reading.unknown) or any(each.guessed for each in reading.words)

    def is_graver(self, nature: str, other: str) -> bool:
        """Whether triage ranks the first as High, and not the second."""
        first, second = (self._triage.rank(text[:_LONGEST_READ]).priority for text in (nature, other))
        return first is Priority.HIGH and second is not Priority.HIGH

    def ranks_alike(self, nature: str, other: str) -> bool:
        first, second = (self._triage.rank(text[:_LONGEST_READ]).priority for text in (nature, other))
        return first is second

    def doubt_from(self, nature: str, notes: Sequence[str]) -> str:
        """Why the notes leave a call untriaged although its nature has a rank, or "" if they do not."""
        if self._triage.rank(nature).priority not in (Priority.LOW, Priority.MEDIUM):
            return ""
        verdict = self._triage.rank(nature, notes)
        return verdict.reason if verdict.priority is Priority.UNTRIAGED else ""

    def is_ranked(self, text: str) -> bool:
        """Whether it is a code that the policy lists, or a nature that a person has ranked."""
        return key_of(text) in self._codes

    def opening(self, text: str) -> str:
        """The nature that a run of words begins with, where a narrative may follow with no mark between them."""
        words = re.split(_END_OF_A_CLAUSE, text[:_LONGEST_READ], maxsplit=1)[0].split()
        if words and casing(words[0]) == "upper":
            end = next((place for place, word in enumerate(words) if re.match(r"\W*\w[a-z]|[a-z]$", word)), len(words))
            if end < len(words) and words[end - 1] != "-" and self.likelihood(" ".join(words[:end])) >= LIKELY:
                words = words[:end]
        clause = " ".join(words)
        if not is_sentence(clause) and len(words) <= LONGEST_NATURE:
            return clause.strip(" ,-")
        reading = self._reader.read(clause, is_nature=True)
        end = 0
        for mention in sorted(reading.typed, key=lambda mention: mention.start):
            if mention.start <= end + 1:
                end = max(end, mention.end)
        if not end or len(reading.text) != len(clause):
            return ""
        nature = clause[: reading.words[end - 1].end]
        if is_sentence(nature):
            return ""
        return nature


def without_lead_in(text: str) -> str:
    """The text less such words as "respond to a"."""
    text = re.sub(r"^\([^()]{1,30}\) +", "", text)
    text = re.sub(r"(?i)^(?:(?:call|type|nature) ){1,2}(?:changed|upgraded) (?:from .{1,60}? )?to ", "", text)
    sending = phrases("sendings").search(text[:_LONGEST_READ])
    if sending:
        text = text[sending.start() :]
    while True:
        lead_in = phrases("sendings", "lead_ins").match(text)
        if not lead_in or not text[lead_in.end() :].startswith((" ", ":")):
            return text
        text = text[lead_in.end() :].lstrip(" :-")
