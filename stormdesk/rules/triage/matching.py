"""Turns the phrases found in one text into matches, dropping those that a longer phrase explains."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.phrases import COUNTS, FINDINGS, RANKING, TYPES, Node, PhraseMeaning, Role, Span
from stormdesk.rules.triage.words import Gap, Word

NEAR = 8  # how many words apart the parts of "this + that" may begin
_SIFTED = frozenset((*RANKING, *FINDINGS, Role.HINT, Role.SIGN))
_FAR = 30  # the same for "this ++ that"


class Match(NamedTuple):
    """A rule that a text meets."""

    rule: PhraseMeaning
    quote: str
    start: int
    size: int  # in words
    guess: str  # how a misspelled word in it was read


class ExplainedSpans:
    """Stretches of a text that explain whatever shorter phrase lies inside them."""

    def __init__(self) -> None:
        self._over: dict[int, list[Span]] = {}

    def add(self, span: Span) -> None:
        if span.size > 1:
            for at in range(span.start, span.end):
                self._over.setdefault(at, []).append(span)

    def hides(self, start: int, end: int) -> bool:
        return start in self._over and any(end <= span.end and span.size > end - start for span in self._over[start])


class Sifting:
    """The phrases of one text that were not denied."""

    def __init__(self, text: str, words: Sequence[Word], spans: Sequence[Span], is_nature: bool) -> None:
        self._text, self._words, self._is_nature = text, words, is_nature
        self._spans = spans[::-1]
        self._longer, self._harmless = ExplainedSpans(), ExplainedSpans()
        self.harmless: list[Span] = []
        self.typed: list[tuple[str, int, int]] = []  # each mention of a call type, once `matches` has run
        for span in spans:
            for rule in span.node.rules:
                if rule.role is Role.HARMLESS:
                    self._harmless.add(span)
                    self.harmless.append(span)
                if rule.role is Role.HARMLESS or rule.role in TYPES:
                    self._longer.add(span)

    def matches(self) -> tuple[Match, ...]:
        """The best match of each rule."""
        matches: dict[PhraseMeaning, Match] = {}
        for rule, parts in (*self._whole_phrases(), *self._joined_phrases(), *self._scattered_phrases()):
            start, end = min(part.start for part in parts), max(part.end for part in parts)
            if not self._counts_here(rule, end) or self._cover_for(rule, end - start).hides(start, end):
                continue
            if rule.role in TYPES:
                self.typed.append((rule.call_type, start, end))
            best = matches.get(rule)
            if best and not best.guess and best.size >= sum(part.size for part in parts):
                continue
            found = self._match(rule, parts, start, end)
            if not best or (not found.guess, found.size) > (not best.guess, best.size):
                matches[rule] = found
        return tuple(matches.values())

    def _counts_here(self, rule: PhraseMeaning, end: int) -> bool:
        if rule.role is Role.NATURE_TYPE:
            return self._is_nature
        if rule.role is Role.HINT:
            # One word after a code says too little of what the code means.
            letters = sum(word.text.isalpha() for word in self._words)
            return end < len(self._words) or letters > 2 or letters == len(self._words)
        if rule.role is Role.LAST_FINDING:
            return end == len(self._words) or self._words[end].gap is not Gap.NONE
        return True

    def counts(self) -> list[Span]:
        """The phrases that count victims."""
        counting = (span for span in self._spans for rule in span.node.rules if rule.role in COUNTS)
        return [span for span in counting if not self._harmless.hides(span.start, span.end)]

    def _cover_for(self, rule: PhraseMeaning, size: int) -> ExplainedSpans:
        """A call type explains one word ("smoke" in "smoke alarm"), but never a whole phrase that makes it High."""
        if rule.role in FINDINGS:
            return self._harmless
        raises = rule.priority is Priority.HIGH and rule.role not in TYPES
        return self._harmless if raises and size > 1 else self._longer

    def _whole_phrases(self) -> Iterator[tuple[PhraseMeaning, list[Span]]]:
        return ((rule, [span]) for span in self._spans for rule in span.node.rules if rule.role in _SIFTED)

    def _joined_phrases(self) -> Iterator[tuple[PhraseMeaning, list[Span]]]:
        places: dict[Node, list[Span]] = defaultdict(list)
        for span in self._spans:
            if span.node.is_part and not self._harmless.hides(span.start, span.end):
                places[span.node].append(span)
        for node, firsts in places.items():
            for rule, others in node.joined:
                if others[0] in places and rule.role in _SIFTED and all(other in places for other in others):
                    for first in firsts:
                        rest = [near for other in others if (near := self._near(first, places[other]))]
                        if len(rest) == len(others):
                            yield rule, [first, *rest]

    def _scattered_phrases(self) -> Iterator[tuple[PhraseMeaning, list[Span]]]:
        """Their parts may be sentences apart, so only those count that no longer phrase explains."""
        places: dict[Node, list[Span]] = defaultdict(list)
        for span in self._spans:
            if span.node.is_part and not self._longer.hides(span.start, span.end):
                places[span.node].append(span)
        for node, firsts in places.items():
            for rule, others in node.scattered:
                if rule.role in _SIFTED and all(other in places for other in others):
                    for first in firsts:
                        rest = [found for other in others if (found := _within_reach(first, places[other]))]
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

    def _match(self, rule: PhraseMeaning, parts: Sequence[Span], start: int, end: int) -> Match:
        words = [word for part in parts for word in self._words[part.start : part.end]]
        quote = self._text[self._words[start].start : self._words[end - 1].end]
        return Match(rule, " ".join(quote.lower().split()), start, len(words), self._guess(words))

    def _guess(self, words: Sequence[Word]) -> str:
        for word in sorted(words, key=lambda word: not word.perhaps):
            written = self._text[word.start : word.end].lower()
            if word.perhaps:
                return f'guessed from "{written}"'
            if word.guessed:
                meant = " ".join(other.text for other in words if other.start == word.start)
                return f'read "{written}" as "{meant}"'
        return ""


def _within_reach(first: Span, candidates: Sequence[Span]) -> Span | None:
    low, high = (bisect_left(candidates, first.start + by, key=lambda span: span.start) for by in (-_FAR, _FAR))
    return next((other for other in candidates[low:high] if other.end <= first.start or first.end <= other.start), None)
