"""Reads one text: which of the policy's phrases it holds, and which words nothing accounts for."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from stormdesk.model.vocabulary import NAME, NUMBER, UNKNOWN, TriagePolicy
from stormdesk.triage.codes import DispatchCodes
from stormdesk.triage.denial import Denials
from stormdesk.triage.phrases import PhraseBook, Role, Span
from stormdesk.triage.sifting import Match, Sifting
from stormdesk.triage.spelling import Speller
from stormdesk.triage.victims import victims_in
from stormdesk.triage.words import Gap, Splitter, Word, stem, unaccented

_MOST_GUESSES = 500  # in one text. Guessing is the slow step, and only junk has more unknown words than this.
_SHORTEST_TRUSTED = 5  # letters; a shorter word is one slip away from too many others to make a call Low


class Reading(NamedTuple):
    matches: tuple[Match, ...]
    unknown: tuple[str, ...]
    victims: int


class Reader:
    def __init__(self, policy: TriagePolicy) -> None:
        self._codes = DispatchCodes(policy.dispatch_codes)
        self._splitter = Splitter(policy)
        self._book = PhraseBook(policy, self._splitter)
        self._denials = Denials(policy.grammar)
        self._known = self._book.stems | self._denials.stems
        self._guess = lru_cache(maxsize=16384)(Speller(self._book, self._splitter.abbreviations).guess)

    def read(self, text: str, *, is_nature: bool) -> Reading:
        text = self._codes.spelt_out(unaccented(text), is_nature)
        words = self._respelt(self._splitter.split(text), is_nature)
        symbols = [self._symbols(word) for word in words]
        spans = self._book.find(symbols, [word.gap < Gap.COMMA for word in words])
        if any(word.perhaps for word in words):
            spans = [span for span in spans if _is_anchored(span, words)]
        sifting = Sifting(text, words, self._denials.standing(words, spans), is_nature)
        matches, explained = sifting.result()
        unknown = (
            text[word.start : word.end]
            for at, word in enumerate(words)
            if at not in explained and _is_unaccounted(word, symbols[at])
        )
        return Reading(matches, tuple(unknown) if is_nature else (), victims_in(text, words, sifting.counts()))

    def _respelt(self, words: Sequence[Word], is_nature: bool) -> list[Word]:
        respelt: list[Word] = []
        guesses = 0
        for word in words:
            meant = None
            if guesses < _MOST_GUESSES and stem(word.text) not in self._known and word.text.isalpha():
                guesses += 1
                meant = self._guess(word.text, is_nature)
            for place, each in enumerate(meant or ()):
                respelt.append(
                    Word(each.text, Gap.NONE if place else word.gap, word.start, word.end, True, each.perhaps)
                )
            if not meant:
                respelt.append(word)
        return respelt

    def _symbols(self, word: Word) -> tuple[str, ...]:
        root = stem(word.text)
        if root[0].isdigit():
            return root, NUMBER
        if word.perhaps or root not in self._known:
            return *word.perhaps, UNKNOWN, NAME
        return (root, NAME) if word.guessed else (root,)


def _is_anchored(span: Span, words: Sequence[Word]) -> bool:
    """A weak guess needs a sure word beside it, and more than "on": the Grand in "on Grand" is no grandmother."""
    within = words[span.start : span.end]
    if all(not word.perhaps for word in within) or any(not word.perhaps and len(word.text) > 2 for word in within):
        return True
    return span.size > 1 and bool(span.node.rules) and all(rule.role is Role.HARMLESS for rule in span.node.rules)


def _is_unaccounted(word: Word, symbols: Sequence[str]) -> bool:
    length = word.end - word.start
    return length > 2 and (UNKNOWN in symbols or (word.guessed and length < _SHORTEST_TRUSTED))
