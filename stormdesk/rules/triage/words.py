"""Splits text into words, with abbreviations spelled out and small words dropped."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum

from msgspec import Struct

from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import TriagePolicy


class Gap(IntEnum):
    """How strongly the punctuation before a word separates it from the word before."""

    NONE = 0
    DASH = 1  # ends a denial, but not a phrase
    ANSWER = 2  # the same, and what follows may answer what went before
    COMMA = 3  # ends a phrase
    SENTENCE = 4


class Word(Struct, frozen=True):
    """One word as it is read, which may not be as it was written."""

    text: str
    gap: Gap
    start: int  # where it was written, in characters
    end: int
    guessed: bool = False  # it was unknown as written
    weak_guesses: tuple[str, ...] = ()  # stems that it may be, if no guess was good enough to replace it


_GAP_OF_MARK = {
    **dict.fromkeys("-–—/\\|()[]*>", Gap.DASH),
    **dict.fromkeys(":?=", Gap.ANSWER),
    **dict.fromkeys(",&+", Gap.COMMA),
    **dict.fromkeys(";.!\n\r", Gap.SENTENCE),
}

_LETTER = r"[^\W\d_]"
_TOKEN_PATTERNS = (
    rf"{_LETTER}+(?:['’`]{_LETTER}+)?",  # a word
    r"\d+(?:\.\d+)?",  # a number
    r"(?<!\w)-|-(?!\w)",  # a loose hyphen; one inside a word is read as a space
    r"[–—/\\|()\[\]*>:?=,&+;.!\n\r]",  # any other mark
)
_START_OF_TEXT = r"^\s*"
_START_OF_WORD = r"(?<![^\W_])"
_NOT_IN_MID_WORD = r"(?:(?<![^\W_])|(?![^\W_]))"
_NO_APOSTROPHES = str.maketrans("", "", "'’`")


def stem(word: str) -> str:
    """The word without a plural ending, so that a policy need list only one form."""
    if len(word) < 4 or word[-1] != "s" or word[-2] in "su":
        return word
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    if word.endswith(("shes", "nches", "tches", "rches", "sses", "xes")):
        return word[:-2]
    return word[:-1]


def unaccented(text: str) -> str:
    """The text without accents or invisible formatting characters."""
    if text.isascii():
        return text
    decomposed = unicodedata.normalize("NFKD", text)
    return "".join(char for char in decomposed if unicodedata.category(char) not in ("Mn", "Cf"))


def by_key(table: Mapping[str, str]) -> dict[str, str]:
    """A table that ignores letter case. Shipped keys are lower case, so an agency's "SF" wins over a shipped "sf"."""
    lower_case_first = sorted(table, key=lambda key: key != key_of(key))
    return {key_of(key): table[key] for key in lower_case_first if key.strip()}


class Splitter:
    """A splitter of text that knows a policy's abbreviations and small words."""

    def __init__(self, policy: TriagePolicy) -> None:
        grammar = policy.grammar
        self.abbreviations = {short: key_of(full).split() for short, full in by_key(policy.abbreviations).items()}
        self._skipped = frozenset(map(key_of, grammar.skipped))
        self._gaps = _GAP_OF_MARK | {key_of(word): Gap.COMMA for word in grammar.breaks}

        # An abbreviation such as "w/o" or "10-75" would be split apart, so it is matched first, as one token.
        compound = [short for short in self.abbreviations if not short.isalpha()]
        compound.sort(key=len, reverse=True)
        self._token = re.compile("|".join([*_compound_patterns(compound), *_TOKEN_PATTERNS]), re.IGNORECASE)

        first_words = {short.split()[0] for short in compound if " " in short}
        # The words that `split` may do something with, besides passing them on.
        self.special = self._skipped | self._gaps.keys() | self.abbreviations.keys() | first_words

    def split(self, text: str) -> list[Word]:
        words: list[Word] = []
        gap = Gap.NONE
        for token, start, end in self._tokens(text):
            if token in self._gaps:
                gap = max(gap, self._gaps[token])
            elif token not in self._skipped:
                words.append(Word(token, gap, start, end))
                gap = Gap.NONE
        return words

    def has_small_words(self, text: str) -> bool:
        """Whether the text has the likes of "is" and "my", which a list of names does not."""
        return any(token in self._skipped and len(token) > 1 for token, _, _ in self._tokens(text))

    def _tokens(self, text: str) -> Iterator[tuple[str, int, int]]:
        """Each word and mark, with its start and end. An abbreviation gives all the words that it stands for."""
        for match in self._token.finditer(text):
            token = match[0].casefold()
            if not token.isalnum():
                token = (key_of(token) or token).translate(_NO_APOSTROPHES)
            start, end = match.span()
            for word in self.abbreviations.get(token, (token,)):
                yield word, start, end


def _compound_patterns(abbreviations: Sequence[str]) -> Iterator[str]:
    """Patterns for abbreviations that hold more than letters. One that ends in a colon must open the whole text."""
    prefixes = [_pattern(short) for short in abbreviations if short.endswith(":")]
    others = [_pattern(short) for short in abbreviations if not short.endswith(":")]
    if prefixes:
        yield f"{_START_OF_TEXT}(?:{'|'.join(prefixes)})"
    if others:
        yield f"{_START_OF_WORD}(?:{'|'.join(others)}){_NOT_IN_MID_WORD}"


def _pattern(abbreviation: str) -> str:
    return r"\s+".join(map(re.escape, abbreviation.split()))
