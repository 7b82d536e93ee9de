"""Reads one text: which of the policy's phrases it holds, and which words nothing accounts for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import HUNDREDS, NAME, NUMBER, UNKNOWN, TriagePolicy
from stormdesk.rules.triage.codes import DispatchCodes
from stormdesk.rules.triage.denial import Denials
from stormdesk.rules.triage.matching import Match, Sifting
from stormdesk.rules.triage.phrases import PhraseBook, Role, Span, Starts, starts_of
from stormdesk.rules.triage.spelling import Guess, Speller, Spelling
from stormdesk.rules.triage.victims import victims_in
from stormdesk.rules.triage.words import Gap, Splitter, Word, stem, unaccented

_MOST_GUESSES = 500  # in one text. Guessing is the slow step, and only junk has more unknown words than this.
_SHORTEST_TRUSTED = 5  # letters; a shorter word is one slip away from too many others to make a call Low
_LONGEST_KEPT = 500  # characters
_MOST_BOLD_WORDS = 3
_MOST_POLICIES = 16


@dataclass(frozen=True, slots=True)
class ReadText:
    """One text, read. Every place in it is an index of `words`."""

    text: str  # with its dispatch codes spelled out
    words: Sequence[Word]
    starts: Starts
    spans: Sequence[Span]  # every phrase, denied or not
    matches: tuple[Match, ...]  # the best of each rule that stands
    typed: Sequence[tuple[str, int, int]]  # each mention of a call type, with its start and end
    harmless: Sequence[Span]
    unknown: tuple[int, ...]
    victims: int

    def written(self, at: int) -> str:
        return self.text[self.words[at].start : self.words[at].end]

    @property
    def joined(self) -> list[bool]:
        return _joined(self.words)


class Reader:
    """The one reader of a call's words, for its rank and for its procedures."""

    def __init__(self, policy: TriagePolicy) -> None:
        self.policy = policy
        self.splitter = Splitter(policy)
        self.denials = Denials(policy.grammar)
        self.place_words = frozenset(stem(key_of(word)) for word in policy.grammar.place_words)
        self._codes = DispatchCodes(policy.dispatch_codes)
        self._book = PhraseBook(policy, self.splitter)
        self._known = self._book.stems | self.denials.stems
        self._speller = Speller(self._book, self.splitter.abbreviations, policy.endings)
        self._guess = lru_cache(maxsize=16384)(self._speller.guess)
        self._kept = lru_cache(maxsize=512)(self._read)

    def read(self, text: str, is_nature: bool = False) -> ReadText:
        if len(text) > _LONGEST_KEPT:
            return self._read(text, is_nature)
        return self._kept(text, is_nature)

    def read_name(self, text: str) -> ReadText:
        """A place is full of names, which must not be taken for misspellings."""
        text = unaccented(text)
        return self._reading(text, self.splitter.split(text), is_nature=False)

    def read_boldly(self, nature: ReadText) -> ReadText:
        """A short nature again, with each word taken for any life threat that it could stand for."""
        if len(nature.words) > _MOST_BOLD_WORDS:
            return nature
        words = []
        for at, word in enumerate(nature.words):
            written = nature.written(at).casefold()
            if at in nature.unknown:
                meant = self._speller.bold_guess(word.text)
            elif word.guessed:
                meant = self._speller.bold_guess(written)
            else:
                meant = self._speller.grave_form(written) if len(nature.words) == 1 else ()
            words += _as_meant(word, [Spelling(each) for each in meant])
        return self._reading(nature.text, words, is_nature=True)

    def _read(self, text: str, is_nature: bool) -> ReadText:
        text = self._codes.spelled_out(unaccented(text), is_nature)
        return self._reading(text, self._respelled(self.splitter.split(text), is_nature), is_nature)

    def _reading(self, text: str, words: Sequence[Word], is_nature: bool) -> ReadText:
        symbols = [self._symbols(word) for word in words]
        starts = starts_of(symbols)
        spans = self._book.find(starts, _joined(words))
        if any(word.perhaps for word in words):
            spans = [span for span in spans if is_anchored(span, words)]
        sifting = Sifting(text, words, self.denials.standing(words, spans), is_nature)
        matches = sifting.matches()
        explained = {at for span in sifting.harmless for at in range(span.start, span.end)}
        unknown = tuple(at for at, word in enumerate(words) if at not in explained and _is_unknown(word, symbols[at]))
        victims = victims_in(text, words, sifting.counts())
        return ReadText(text, words, starts, spans, matches, sifting.typed, sifting.harmless, unknown, victims)

    def _respelled(self, words: Sequence[Word], is_nature: bool) -> list[Word]:
        respelled: list[Word] = []
        guesses = 0
        for word in words:
            meant: Guess = ()
            if guesses < _MOST_GUESSES and stem(word.text) not in self._known and word.text.isalpha():
                guesses += 1
                meant = self._guess(word.text, is_nature)
            respelled += _as_meant(word, meant)
        return respelled

    def _symbols(self, word: Word) -> tuple[str, ...]:
        root = stem(word.text)
        if root[0].isdigit():
            is_large = len(root.partition(".")[0].lstrip("0")) > 2
            return (root, NUMBER, HUNDREDS) if is_large else (root, NUMBER)
        if word.perhaps or root not in self._known:
            return *word.perhaps, UNKNOWN, NAME
        return (root, NAME) if word.guessed else (root,)


_READERS: dict[int, Reader] = {}


def reader_of(policy: TriagePolicy) -> Reader:
    """Built once for each policy. It holds the policy, so that the id stays that policy's."""
    if id(policy) not in _READERS and len(_READERS) >= _MOST_POLICIES:
        _READERS.clear()
    return _READERS.get(id(policy)) or _READERS.setdefault(id(policy), Reader(policy))


def is_anchored(span: Span, words: Sequence[Word]) -> bool:
    """A weak guess needs a sure word beside it, and more than "on": the Grand in "on Grand" is no grandmother."""
    within = words[span.start : span.end]
    if all(not word.perhaps for word in within) or any(not word.perhaps and len(word.text) > 2 for word in within):
        return True
    return span.size > 1 and bool(span.node.rules) and all(rule.role is Role.HARMLESS for rule in span.node.rules)


def _as_meant(word: Word, meant: Sequence[Spelling]) -> list[Word]:
    if not meant:
        return [word]
    return [
        Word(each.text, Gap.NONE if place else word.gap, word.start, word.end, True, each.perhaps)
        for place, each in enumerate(meant)
    ]


def _joined(words: Sequence[Word]) -> list[bool]:
    return [word.gap < Gap.COMMA for word in words]


def _is_unknown(word: Word, symbols: Sequence[str]) -> bool:
    length = word.end - word.start
    return length > 2 and (UNKNOWN in symbols or (word.guessed and length < _SHORTEST_TRUSTED))
