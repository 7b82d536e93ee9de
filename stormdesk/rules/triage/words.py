"""Splits text into words, with abbreviations spelled out and small words dropped."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import TriagePolicy


class Gap(IntEnum):
    """How far the punctuation before a word parts it from the last."""

    NONE = 0
    DASH = 1  # ends a denial, but not a phrase
    ANSWER = 2  # the same, and what follows may answer what went before
    COMMA = 3  # ends a phrase
    SENTENCE = 4


class Word(NamedTuple):
    """One word as it is read, which may not be as it was written."""

    text: str
    gap: Gap
    start: int  # where it was written, for quoting
    end: int
    guessed: bool = False
    perhaps: tuple[str, ...] = ()


_GAPS = {
    mark: gap
    for marks, gap in (
        ("-–—/\\|()[]*>", Gap.DASH),
        (":?=", Gap.ANSWER),
        (",&+", Gap.COMMA),
        (";.!\n\r", Gap.SENTENCE),
    )
    for mark in marks
}
_LETTER = r"[^\W\d_]"
# A hyphen inside a word is a space, so only a loose one is a mark.
_PLAIN = rf"{_LETTER}+(?:['’`]{_LETTER}+)?|\d+(?:\.\d+)?|(?<!\w)-|-(?!\w)|[–—/\\|()\[\]*>:?=,&+;.!\n\r]"
_NO_APOSTROPHES = str.maketrans("", "", "'’`")


def stem(word: str) -> str:
    """The word without a plural ending, so that a policy need list only one form."""
    if len(word) < 4 or word[-1] != "s" or word[-2] in "su":
        return word
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    return word[:-2] if word.endswith(("shes", "nches", "tches", "rches", "sses", "xes")) else word[:-1]


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in ("Mn", "Cf"))


def by_key(table: Mapping[str, str]) -> dict[str, str]:
    """A table that ignores letter case. Shipped keys are lower case, so an agency's "SF" wins over a shipped "sf"."""
    return {key_of(key): table[key] for key in sorted(table, key=lambda key: key != key_of(key)) if key.strip()}


def _marked_patterns(marked: Sequence[str]) -> Iterator[str]:
    """Match the abbreviations that hold more than letters. One that ends in a colon is a prefix of the whole text."""
    for before, is_prefix in ((r"^\s*", True), (r"(?<![^\W_])", False)):
        if patterns := [_pattern(short) for short in marked if short.endswith(":") is is_prefix]:
            yield f"{before}(?:{'|'.join(patterns)})"


def _pattern(short: str) -> str:
    return r"\s+".join(map(re.escape, short.split())) + (r"(?![^\W_])" if short[-1].isalnum() else "")


class Splitter:
    """A policy's abbreviations and small words."""

    def __init__(self, policy: TriagePolicy) -> None:
        grammar = policy.grammar
        self.abbreviations = {short: key_of(full).split() for short, full in by_key(policy.abbreviations).items()}
        self._skipped = frozenset(map(key_of, grammar.skipped))
        self._gaps = _GAPS | {key_of(word): Gap.COMMA for word in grammar.breaks}
        marked = sorted((short for short in self.abbreviations if not short.isalpha()), key=len, reverse=True)
        self._tokens = re.compile("|".join([*_marked_patterns(marked), _PLAIN]), re.IGNORECASE)
        openings = {short.split()[0] for short in marked if " " in short}
        self.special = self._skipped | self._gaps.keys() | self.abbreviations.keys() | openings

    def split(self, text: str) -> list[Word]:
        words: list[Word] = []
        gap = Gap.NONE
        for token, start, end in self._spelled_out(text):
            if token in self._gaps:
                gap = max(gap, self._gaps[token])
            elif token not in self._skipped:
                words.append(Word(token, gap, start, end))
                gap = Gap.NONE
        return words

    def has_small_words(self, text: str) -> bool:
        """Whether it has the likes of "is" and "my", which a list of names does not."""
        return any(token in self._skipped and len(token) > 1 for token, _, _ in self._spelled_out(text))

    def _spelled_out(self, text: str) -> Iterator[tuple[str, int, int]]:
        for found in self._tokens.finditer(text):
            token = found[0].casefold()
            if not token.isalnum():
                token = (key_of(token) or token).translate(_NO_APOSTROPHES)
            start, end = found.span()
            for word in self.abbreviations.get(token, (token,)):
                yield word, start, end
