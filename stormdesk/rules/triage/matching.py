"""Turns the phrases found in one text into matches, one for each rule that the text meets.

A rule is met by one phrase, by several close together ("this + that"), or by several far apart ("this ++ that").
A phrase is dropped if a longer one around it explains it: the "smoke" in "smoke alarm" is not smoke.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.phrases import COUNTS, FINDINGS, RANKING, TYPES, Node, PhraseMeaning, Role, Span
from stormdesk.rules.triage.words import Gap, Word

_NEAR = 8  # how many words apart the parts of "this + that" may begin
_FAR = 30  # the same for "this ++ that"
_MATCHED_ROLES = frozenset((*RANKING, *FINDINGS, Role.HINT, Role.SIGN))

_Candidate = tuple[PhraseMeaning, list[Span]]  # a rule, and the phrases that meet it
_SpansByNode = dict[Node, list[Span]]


class Match(Struct, frozen=True):
    """A rule that a text meets."""

    rule: PhraseMeaning
    quote: str
    start: int
    size: int  # in words
    guess: str  # how a misspelled word in it was read, or empty if none was


class TypeMention(NamedTuple):
    """A place where a text names a call type, in words."""

    call_type: str
    start: int
    end: int


class ExplainingSpans:
    """The phrases of a text that explain any shorter phrase inside them."""

    def __init__(self) -> None:
        self._over_word: dict[int, list[Span]] = {}

    def add(self, span: Span) -> None:
        if span.size > 1:
            for at in range(span.start, span.end):
                self._over_word.setdefault(at, []).append(span)

    def explains(self, start: int, end: int) -> bool:
        if start not in self._over_word:
            return False
        return any(end <= span.end and span.size > end - start for span in self._over_word[start])


class Matcher:
    """The search for matches among one text's phrases. Denied phrases must already have been dropped."""

    def __init__(self, text: str, words: Sequence[Word], spans: Sequence[Span], is_nature: bool) -> None:
        self._text = text
        self._words = words
        self._is_nature = is_nature
        self._spans = spans[::-1]  # They were found from the last word to the first.
        self._harmless = ExplainingSpans()
        self._harmless_or_types = ExplainingSpans()
        self.harmless: list[Span] = []
        self.type_mentions: list[TypeMention] = []  # filled in by `matches`
        for span in spans:
            for rule in span.node.rules:
                if rule.role is Role.HARMLESS:
                    self._harmless.add(span)
                    self.harmless.append(span)
                if rule.role is Role.HARMLESS or rule.role in TYPES:
                    self._harmless_or_types.add(span)

    def matches(self) -> tuple[Match, ...]:
        """The best match of each rule: one that needed no guess, and then the longest."""
        best_of: dict[PhraseMeaning, Match] = {}
        for rule, parts in chain(self._whole_phrases(), self._near_phrases(), self._far_phrases()):
            start = min(part.start for part in parts)
            end = max(part.end for part in parts)
            if not self._counts_here(rule, end) or self._is_explained(rule, start, end):
                continue
            if rule.role in TYPES:
                self.type_mentions.append(TypeMention(rule.call_type, start, end))
            best = best_of.get(rule)
            if best and not best.guess and best.size >= sum(part.size for part in parts):
                continue
            match = self._match(rule, parts, start, end)
            if best is None or _quality(match) > _quality(best):
                best_of[rule] = match
        return tuple(best_of.values())

    def victim_counts(self) -> list[Span]:
        """The phrases that count victims."""
        counts = []
        for span in self._spans:
            for rule in span.node.rules:
                if rule.role in COUNTS and not self._harmless.explains(span.start, span.end):
                    counts.append(span)
        return counts

    def _counts_here(self, rule: PhraseMeaning, end: int) -> bool:
        """Some roles count only in a nature, or only at certain places in a text."""
        words = self._words
        if rule.role is Role.NATURE_TYPE:
            return self._is_nature
        if rule.role is Role.HINT:
            # A last word that follows a code says too little about what the code means.
            alphabetic = sum(word.text.isalpha() for word in words)
            return end < len(words) or alphabetic > 2 or alphabetic == len(words)
        if rule.role is Role.LAST_FINDING:
            return end == len(words) or words[end].gap is not Gap.NONE
        return True

    def _is_explained(self, rule: PhraseMeaning, start: int, end: int) -> bool:
        """A harmless phrase explains anything. A call type explains no finding, and no High phrase of several words."""
        makes_high = rule.priority is Priority.HIGH and rule.role not in TYPES
        if rule.role in FINDINGS or (makes_high and end - start > 1):
            return self._harmless.explains(start, end)
        return self._harmless_or_types.explains(start, end)

    def _whole_phrases(self) -> Iterator[_Candidate]:
        for span in self._spans:
            for rule in span.node.rules:
                if rule.role in _MATCHED_ROLES:
                    yield rule, [span]

    def _near_phrases(self) -> Iterator[_Candidate]:
        """The "this + that" rules."""
        parts = self._parts(unless_in=self._harmless)
        for node, firsts in parts.items():
            for rule, others in node.near_rules:
                if others[0] in parts:  # A quick test, since a common word begins hundreds of rules.
                    yield from _combinations(rule, firsts, others, parts, self._near_part)

    def _far_phrases(self) -> Iterator[_Candidate]:
        """The "this ++ that" rules. Their parts may be sentences apart, so a part inside a call type does not count."""
        parts = self._parts(unless_in=self._harmless_or_types)
        for node, firsts in parts.items():
            for rule, others in node.far_rules:
                yield from _combinations(rule, firsts, others, parts, _far_part)

    def _parts(self, unless_in: ExplainingSpans) -> _SpansByNode:
        """Where each phrase stands that is a part of some rule."""
        parts: _SpansByNode = defaultdict(list)
        for span in self._spans:
            if span.node.is_part and not unless_in.explains(span.start, span.end):
                parts[span.node].append(span)
        return parts

    def _near_part(self, first: Span, candidates: Sequence[Span]) -> Span | None:
        """The earliest candidate that is close to `first` and in the same sentence."""
        for index in range(_first_from(first.start - _NEAR, candidates), len(candidates)):
            other = candidates[index]
            if other.start > first.start + _NEAR:
                break
            between = self._words[min(first.start, other.start) + 1 : max(first.start, other.start) + 1]
            if not first.overlaps(other) and all(word.gap < Gap.SENTENCE for word in between):
                return other
        return None

    def _match(self, rule: PhraseMeaning, parts: Sequence[Span], start: int, end: int) -> Match:
        words = [word for part in parts for word in self._words[part.start : part.end]]
        written = self._text[self._words[start].start : self._words[end - 1].end]
        quote = " ".join(written.lower().split())
        return Match(rule, quote, start, size=len(words), guess=self._guess_in(words))

    def _guess_in(self, words: Sequence[Word]) -> str:
        """Describes a guess that these words rest on, for the reason. A weak guess is told before a strong one."""
        for word in words:
            if word.weak_guesses:
                return f'guessed from "{self._written(word)}"'
        for word in words:
            if word.guessed:
                meant = " ".join(piece.text for piece in words if piece.start == word.start)
                return f'read "{self._written(word)}" as "{meant}"'
        return ""

    def _written(self, word: Word) -> str:
        return self._text[word.start : word.end].lower()


def _combinations(
    rule: PhraseMeaning,
    firsts: Sequence[Span],
    others: Sequence[Node],
    parts: _SpansByNode,
    find_part: Callable[[Span, Sequence[Span]], Span | None],
) -> Iterator[_Candidate]:
    """Each place where a rule's first part has all of its other parts within reach."""
    if rule.role not in _MATCHED_ROLES or any(other not in parts for other in others):
        return
    for first in firsts:
        nearest = (find_part(first, parts[other]) for other in others)
        rest = [span for span in nearest if span is not None]
        if len(rest) == len(others):
            yield rule, [first, *rest]


def _far_part(first: Span, candidates: Sequence[Span]) -> Span | None:
    """The earliest candidate within reach of `first`, in any sentence."""
    low = _first_from(first.start - _FAR, candidates)
    high = _first_from(first.start + _FAR, candidates)
    for other in candidates[low:high]:
        if not first.overlaps(other):
            return other
    return None


def _first_from(at: int, spans: Sequence[Span]) -> int:
    """The index of the first span that starts at this word or later."""
    return bisect_left(spans, at, key=lambda span: span.start)


def _quality(match: Match) -> tuple[bool, int]:
    return not match.guess, match.size
