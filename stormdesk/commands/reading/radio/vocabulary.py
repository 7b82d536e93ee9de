"""The phrases of radio talk, with what each means: those that are shipped, and the agency's own."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from stormdesk.commands.reading.radio.tokens import Token, split
from stormdesk.model.letters import edits_between
from stormdesk.model.policy.dispatch import RadioPolicy
from stormdesk.model.policy.radio import ACTIONS

Words = Mapping[str, Sequence[str]]  # each meaning, and the phrases that say it
ShippedWords = Callable[[], Words]  # called only for a line that needs them
Phrase = tuple[str, ...]

# A phrase with only these meanings hides no shorter one, so "no crew" is still a denial.
_ASIDES = {
    *("breakdown", "distress", "mayday-topic", "mayday-verb", "mayday-past", "not-now", "errand", "cannot-find"),
    "all-well",
}
_SHORTEST_TYPO = 4  # letters
_LONG_WORD = 9  # letters; a word this long may have two slips


class Vocabulary:
    """An index of phrases by their words."""

    def __init__(self, shipped: Words, own: Words, ignored: Sequence[str]) -> None:
        self._meanings: dict[Phrase, set[str]] = {}
        self._add(shipped)
        for text in ignored:
            self._meanings.pop(_phrase(text), None)
        # An agency's action replaces what the phrase meant, since its 10-7 may be another's 10-23.
        for meaning in own.keys() & ACTIONS:
            for text in own[meaning]:
                self._meanings.pop(_phrase(text), None)
        self._add(own)
        self._openings = {phrase[:size] for phrase in self._meanings for size in range(1, len(phrase))}
        self._words = {word for phrase in self._meanings for word in phrase}
        self._correctable = [phrase[0] for phrase, meanings in self._meanings.items() if "correctable" in meanings]
        self.corrected = lru_cache(maxsize=4096)(self._corrected)

    def _add(self, words: Words) -> None:
        for meaning, texts in words.items():
            for phrase in filter(None, map(_phrase, texts)):
                self._meanings.setdefault(phrase, set()).add(meaning)

    def meanings_of(self, words: str) -> set[str]:
        return self._meanings.get(tuple(words.split()), set())

    def phrases_at(self, tokens: Sequence[Token], start: int) -> list[tuple[set[str], int]]:
        """The meanings and the end of each phrase that begins at a token, longest first but for the asides."""
        found = []
        phrase: Phrase = ()
        for at in range(start, len(tokens)):
            if phrase and (tokens[at].pause or phrase not in self._openings):
                break
            phrase += (tokens[at].word,)
            if phrase in self._meanings:
                found.append((self._meanings[phrase], at + 1))
        if len(found) > 1:
            found.sort(key=lambda each: (each[0] <= _ASIDES, -each[1]))
        return found

    def _corrected(self, typed: str) -> str:
        """The word that was meant, if only one can have been. Otherwise the word as it is."""
        if typed in self._words or len(typed) < _SHORTEST_TYPO or not typed.isalpha():
            return typed
        if typed.endswith("in") and f"{typed}g" in self._words and len(typed) > 5:  # "rollin"
            return f"{typed}g"
        allowed = 2 if len(typed) >= _LONG_WORD else 1
        alike = [word for word in self._correctable if _may_be_alike(typed, word, allowed)]
        near = sorted((edits_between(typed, word), word) for word in alike)
        if not near or near[0][0] > allowed:
            return typed
        nearest = [word for edits, word in near if edits == near[0][0]]
        if all(word.startswith(nearest[0][:-1]) for word in nearest):  # "closd" says the same as close or closed
            return nearest[-1]
        return typed


def _may_be_alike(typed: str, word: str, edits: int) -> bool:
    """A quick test that spares most words the slow one. A slip of the first letter too often makes another word."""
    begins_alike = typed[0] == word[0] or typed[:2] == word[1::-1]
    return begins_alike and abs(len(typed) - len(word)) <= edits and len(set(typed) ^ set(word)) <= 2 * edits


def _phrase(text: str) -> Phrase:
    if text.isascii() and text.replace(" ", "").isalpha():  # most are plain words, and this is much quicker
        return tuple(text.casefold().split())
    return tuple(token.word for token in split(text))


def vocabulary_of(policy: RadioPolicy, shipped: ShippedWords) -> Vocabulary:
    return _vocabulary(shipped, tuple(policy.words.items()), policy.ignored)


@lru_cache(maxsize=8)
def _vocabulary(shipped: ShippedWords, own: tuple[tuple[str, Phrase], ...], ignored: Phrase) -> Vocabulary:
    return Vocabulary(shipped(), dict(own), ignored)
