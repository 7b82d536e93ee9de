"""Reads one text: which of the policy's phrases it holds, and which words nothing accounts for."""

from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import HUNDREDS, NAME, NUMBER, UNKNOWN, TriagePolicy
from stormdesk.rules.triage.codes import DispatchCodes
from stormdesk.rules.triage.denial import Denials
from stormdesk.rules.triage.matching import Match, Matcher, TypeMention
from stormdesk.rules.triage.phrases import PhraseBook, Role, Span, Starts, starts_of
from stormdesk.rules.triage.spelling import Guess, Speller, Spelling
from stormdesk.rules.triage.victims import victims_in
from stormdesk.rules.triage.words import Gap, Splitter, Word, stem, unaccented

_MOST_GUESSES = 500  # in one text. Guessing is the slow step, and only junk has more unknown words than this.
_SHORTEST_TRUSTED = 5  # letters; a shorter word is one slip away from too many others to make a call Low
_TINY_WORD = 2  # letters; a word as short as "on" tells nothing
_LONGEST_CACHED = 500  # characters
_MOST_BOLD_WORDS = 3
_MOST_POLICIES = 16


class ReadText(Struct, frozen=True):
    """All that was found in one text. Every position in it is an index of `words`."""

    text: str  # with its dispatch codes spelled out
    words: Sequence[Word]
    starts: Starts
    spans: Sequence[Span]  # every phrase, denied or not
    matches: tuple[Match, ...]  # the best match of each rule that the text meets
    typed: Sequence[TypeMention]
    harmless: Sequence[Span]
    unknown: tuple[int, ...]
    victims: int

    def written(self, at: int) -> str:
        """A word as it was written."""
        return self.text[self.words[at].start : self.words[at].end]

    @property
    def joined(self) -> list[bool]:
        """For each word, whether a phrase may run on into it."""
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
        self._known_stems = self._book.stems | self.denials.stems
        self._speller = Speller(self._book, self.splitter.abbreviations, policy.endings)
        self._cached_guess = lru_cache(maxsize=16384)(self._speller.guess)
        self._cached_read = lru_cache(maxsize=512)(self._read)

    def read(self, text: str, is_nature: bool = False) -> ReadText:
        if len(text) > _LONGEST_CACHED:
            return self._read(text, is_nature)
        return self._cached_read(text, is_nature)

    def read_name(self, text: str) -> ReadText:
        """Reads a place. It is full of names, so no word of it is taken for a misspelling."""
        text = unaccented(text)
        return self._read_words(text, self.splitter.split(text), is_nature=False)

    def read_boldly(self, nature: ReadText) -> ReadText:
        """Reads a short nature again, with each word taken for any life threat that it could stand for."""
        if len(nature.words) > _MOST_BOLD_WORDS:
            return nature
        words = []
        for at, word in enumerate(nature.words):
            written = nature.written(at).casefold()
            meant: Sequence[str] = ()
            if at in nature.unknown:
                meant = self._speller.bold_guess(word.text)
            elif word.guessed:
                meant = self._speller.bold_guess(written)
            elif len(nature.words) == 1:
                meant = self._speller.threat_with_ending(written)
            words += _as_meant(word, [Spelling(text) for text in meant])
        return self._read_words(nature.text, words, is_nature=True)

    def _read(self, text: str, is_nature: bool) -> ReadText:
        text = self._codes.spelled_out(unaccented(text), is_nature)
        words = self._respelled(self.splitter.split(text), is_nature)
        return self._read_words(text, words, is_nature)

    def _read_words(self, text: str, words: Sequence[Word], is_nature: bool) -> ReadText:
        symbols = [self._symbols(word) for word in words]
        starts = starts_of(symbols)
        spans = self._book.find(starts, _joined(words))
        if any(word.weak_guesses for word in words):
            spans = [span for span in spans if _is_believable(span, words)]

        matcher = Matcher(text, words, self.denials.not_denied(words, spans), is_nature)
        matches = matcher.matches()
        harmless = {at for span in matcher.harmless for at in range(span.start, span.end)}
        unknown = [at for at, word in enumerate(words) if at not in harmless and _is_unknown(word, symbols[at])]
        return ReadText(
            text=text,
            words=words,
            starts=starts,
            spans=spans,
            matches=matches,
            typed=matcher.type_mentions,
            harmless=matcher.harmless,
            unknown=tuple(unknown),
            victims=victims_in(text, words, matcher.victim_counts()),
        )

    def _respelled(self, words: Sequence[Word], is_nature: bool) -> list[Word]:
        """The words, with each unknown one replaced by what it was probably meant to be."""
        respelled: list[Word] = []
        guesses = 0
        for word in words:
            meant: Guess = ()
            if guesses < _MOST_GUESSES and stem(word.text) not in self._known_stems and word.text.isalpha():
                guesses += 1
                meant = self._cached_guess(word.text, is_nature)
            respelled += _as_meant(word, meant)
        return respelled

    def _symbols(self, word: Word) -> tuple[str, ...]:
        """What a word can stand for in a phrase: stems, and the built-in groups."""
        root = stem(word.text)
        if root[0].isdigit():
            whole_digits = root.partition(".")[0].lstrip("0")
            if len(whole_digits) > 2:
                return root, NUMBER, HUNDREDS
            return root, NUMBER
        if word.weak_guesses or root not in self._known_stems:
            return *word.weak_guesses, UNKNOWN, NAME
        if word.guessed:
            return root, NAME
        return (root,)


_READERS: dict[int, Reader] = {}  # by the policy's id, which cannot be reused while the reader holds the policy


def reader_of(policy: TriagePolicy) -> Reader:
    """The policy's reader, which is built only once."""
    reader = _READERS.get(id(policy))
    if reader is not None:
        return reader
    if len(_READERS) >= _MOST_POLICIES:
        _READERS.clear()
    return _READERS.setdefault(id(policy), Reader(policy))


def _is_believable(span: Span, words: Sequence[Word]) -> bool:
    """A phrase with a weak guess needs a sure word too, and not a tiny one: "on Grand" tells of no grandmother."""
    sure_words = [word for word in words[span.start : span.end] if not word.weak_guesses]
    if len(sure_words) == span.size or any(len(word.text) > _TINY_WORD for word in sure_words):
        return True
    rules = span.node.rules
    return span.size > 1 and bool(rules) and all(rule.role is Role.HARMLESS for rule in rules)


def _as_meant(word: Word, meant: Sequence[Spelling]) -> list[Word]:
    """The words that one written word is read as. They all keep its place in the text."""
    if not meant:
        return [word]
    words = []
    gap = word.gap
    for spelling in meant:
        words.append(Word(spelling.text, gap, word.start, word.end, guessed=True, weak_guesses=spelling.weak_guesses))
        gap = Gap.NONE
    return words


def _joined(words: Sequence[Word]) -> list[bool]:
    return [word.gap < Gap.COMMA for word in words]


def _is_unknown(word: Word, symbols: Sequence[str]) -> bool:
    length = word.end - word.start
    if length <= _TINY_WORD:
        return False
    return UNKNOWN in symbols or (word.guessed and length < _SHORTEST_TRUSTED)
