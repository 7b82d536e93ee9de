"""Reads one text: which of the policy's phrases it holds, less those denied or explained by a longer phrase."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from stormdesk.model.vocabulary import TriagePolicy
from stormdesk.storm.triage.denial import Denials
from stormdesk.storm.triage.phrases import Node, PhraseBook, Role, Rule, Span
from stormdesk.storm.triage.spelling import Guess, Speller
from stormdesk.storm.triage.words import Gap, Splitter, Word, stem, unaccented

NUMBER, UNKNOWN, NAME = "{number}", "{unknown}", "{name}"
NEAR = 8  # how many words apart the parts of "this + that" may begin
_TYPES = (Role.TYPE, Role.NATURE_TYPE)


class Finding(NamedTuple):
    rule: Rule
    quote: str
    start: int
    size: int  # in words
    guess: str  # how a misspelt word in it was read


class Reading(NamedTuple):
    findings: tuple[Finding, ...]
    unknown: tuple[str, ...]  # words that nothing accounts for


class Reader:
    def __init__(self, policy: TriagePolicy) -> None:
        self._splitter = Splitter(policy)
        self._book = PhraseBook(policy, self._splitter)
        self._denials = Denials(policy.grammar)
        self._known = self._book.stems | self._denials.stems
        speller = Speller(self._book.words, self._splitter.abbreviations, self._is_phrase)
        self._guess = lru_cache(maxsize=16384)(speller.guess)

    def read(self, text: str, *, is_nature: bool) -> Reading:
        text = unaccented(text)
        words = self._respelt(self._splitter.split(text), text, is_nature)
        symbols = [self._symbols(word, text, is_nature) for word in words]
        spans = self._book.find(symbols, [word.gap < Gap.COMMA for word in words])
        denied = self._denials.denied(words, spans)
        if denied:
            spans = [span for span in spans if not _is_denied(span, denied)]
        findings, explained = _Sifting(text, words, spans, is_nature).result()
        unknown = (
            text[word.start : word.end]
            for at, word in enumerate(words)
            if (word.guessed or UNKNOWN in symbols[at]) and len(word.text) > 2 and at not in explained
        )
        return Reading(findings, tuple(unknown) if is_nature else ())

    def _respelt(self, words: Sequence[Word], text: str, is_nature: bool) -> list[Word]:
        respelt: list[Word] = []
        for word in words:
            sure = stem(word.text) in self._known or (not is_nature and respelt and _is_name(word, text))
            meant = () if sure else self._guess(word.text, is_nature)
            for place, spelling in enumerate(meant):
                respelt.append(Word(spelling, Gap.NONE if place else word.gap, word.start, word.end, guessed=True))
            if not meant:
                respelt.append(word)
        return respelt

    def _symbols(self, word: Word, text: str, is_nature: bool) -> tuple[str, ...]:
        root = stem(word.text)
        if root[0].isdigit():
            return root, NUMBER
        if root in self._known and not word.guessed:
            return (root,)
        # A guessed word is still unknown, so that it can be taken for the name of a street.
        return (root, UNKNOWN, NAME) if not is_nature and _is_name(word, text) else (root, UNKNOWN)

    def _is_phrase(self, words: Guess) -> bool:
        if not all(stem(word) in self._known for word in words):
            return False
        spans = self._book.find([(stem(word),) for word in words], [True] * len(words))
        return any(span.end - span.start == len(words) for span in spans)


def _is_name(word: Word, text: str) -> bool:
    return text[word.start : word.end].istitle()


def _is_denied(span: Span, denied: dict[int, int]) -> bool:
    """A phrase that holds its own denial, such as "not breathing", stands."""
    return any(at in denied and not span.start <= denied[at] < span.end for at in range(span.start, span.end))


class _Cover:
    """Stretches of a text that explain whatever shorter phrase lies inside them."""

    def __init__(self) -> None:
        self._over: dict[int, list[Span]] = {}

    def add(self, span: Span) -> None:
        if span.end - span.start > 1:
            for at in range(span.start, span.end):
                self._over.setdefault(at, []).append(span)

    def hides(self, start: int, end: int) -> bool:
        return start in self._over and any(
            end <= span.end and span.end - span.start > end - start for span in self._over[start]
        )


class _Sifting:
    """Turns the phrases found in one text into findings."""

    def __init__(self, text: str, words: Sequence[Word], spans: Sequence[Span], is_nature: bool) -> None:
        self._text, self._words, self._is_nature = text, words, is_nature
        self._spans = spans[::-1]
        self._longer, self._harmless = _Cover(), _Cover()
        self._explained: set[int] = set()
        for span in spans:
            for rule in span.node.rules:
                if rule.role is Role.HARMLESS:
                    self._harmless.add(span)
                    self._explained.update(range(span.start, span.end))
                if rule.role is Role.HARMLESS or rule.role in _TYPES:
                    self._longer.add(span)

    def result(self) -> tuple[tuple[Finding, ...], set[int]]:
        findings: dict[Rule, Finding] = {}
        for rule, parts in (*self._whole_phrases(), *self._joined_phrases()):
            if rule.role is Role.HARMLESS or (rule.role is Role.NATURE_TYPE and not self._is_nature):
                continue
            start, end = min(part.start for part in parts), max(part.end for part in parts)
            if self._longer.hides(start, end):
                continue
            found = self._finding(rule, parts, start, end)
            best = findings.setdefault(rule, found)
            if (not found.guess, found.size) > (not best.guess, best.size):
                findings[rule] = found
        return tuple(findings.values()), self._explained

    def _whole_phrases(self) -> Iterator[tuple[Rule, list[Span]]]:
        return ((rule, [span]) for span in self._spans for rule in span.node.rules)

    def _joined_phrases(self) -> Iterator[tuple[Rule, list[Span]]]:
        places: dict[Node, list[Span]] = defaultdict(list)
        for span in self._spans:
            if span.node.is_part and not self._harmless.hides(span.start, span.end):
                places[span.node].append(span)
        for node, firsts in places.items():
            for rule, others in node.joined:
                if all(other in places for other in others):
                    for first in firsts:
                        rest = [near for other in others if (near := self._near(first, places[other]))]
                        if len(rest) == len(others):
                            yield rule, [first, *rest]

    def _near(self, first: Span, candidates: Sequence[Span]) -> Span | None:
        for at in range(bisect_left(candidates, first.start - NEAR, key=lambda span: span.start), len(candidates)):
            other = candidates[at]
            if other.start > first.start + NEAR:
                break
            between = self._words[min(first.start, other.start) + 1 : max(first.start, other.start) + 1]
            apart = other.end <= first.start or first.end <= other.start
            if apart and all(word.gap < Gap.SENTENCE for word in between):
                return other
        return None

    def _finding(self, rule: Rule, parts: Sequence[Span], start: int, end: int) -> Finding:
        words = [word for part in parts for word in self._words[part.start : part.end]]
        quote = self._text[self._words[start].start : self._words[end - 1].end]
        return Finding(rule, " ".join(quote.lower().split()), start, len(words), self._guess(words))

    def _guess(self, words: Sequence[Word]) -> str:
        for word in words:
            if word.guessed:
                meant = " ".join(other.text for other in words if other.start == word.start)
                return f'read "{self._text[word.start : word.end].lower()}" as "{meant}"'
        return ""
