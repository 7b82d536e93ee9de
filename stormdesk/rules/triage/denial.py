"""Which words a "no" reaches. The reach is short, because denying too much would hide a threat."""

from collections.abc import Iterator, Sequence

from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import Grammar, Phrases
from stormdesk.rules.triage.phrases import Span
from stormdesk.rules.triage.words import Gap, Word, stem

_LONGEST_QUESTION = 4  # words


def _stems(words: Phrases) -> frozenset[str]:
    return frozenset(stem(key_of(word)) for word in words)


class Denials:
    """A policy's ways to say no."""

    def __init__(self, grammar: Grammar) -> None:
        self._denials = _stems(grammar.denials)
        self._answers = _stems(grammar.denial_answers)
        self._fillers = _stems(grammar.denial_fillers) - self._denials
        self._joins = _stems(grammar.denial_joins) - self._denials
        self.stems = self._denials | self._fillers | self._joins

    def denied(self, words: Sequence[Word], spans: Sequence[Span]) -> dict[int, int]:
        """The index of each denied word, with that of its denial."""
        denials = [at for at, word in enumerate(words) if not word.guessed and stem(word.text) in self._denials]
        if not denials:
            return {}
        phrase_ends: dict[int, int] = {}
        for span in spans:
            phrase_ends[span.start] = max(span.end, phrase_ends.get(span.start, 0))
        denied = {at: denial for denial in denials for at in self._reach(denial, words, phrase_ends)}
        longest = {span.start: span for span in spans if span.node.groups and span.end == phrase_ends[span.start]}
        for denial in denials:
            # "Not alert" is a finding of its own, and opens no list.
            if phrase_ends.get(denial, 0) <= denial + 1 and denial + 1 in denied:
                denied.update(dict.fromkeys(self._listed(denial + 1, words, longest), denial))
        return denied

    def _listed(self, start: int, words: Sequence[Word], phrases: dict[int, Span]) -> range:
        """A list of things of one kind that ends in "or", as after "denies" in "denies headache, cough or nausea"."""
        if start not in phrases:
            return range(0)
        kinds, at = set(phrases[start].node.groups), phrases[start].end
        while at < len(words) and words[at].gap in (Gap.NONE, Gap.COMMA):
            is_last = stem(words[at].text) in self._joins
            item = phrases.get(at + 1 if is_last else at)
            if item is None or kinds.isdisjoint(item.node.groups) or stem(words[item.start].text) in self._denials:
                break
            if is_last:
                return range(start, item.end)
            at = item.end
        return range(0)

    def standing(self, words: Sequence[Word], spans: list[Span]) -> list[Span]:
        """The phrases not denied. One that holds its own denial, such as "not breathing", stands."""
        denied_by = self.denied(words, spans)
        if not denied_by:
            return spans
        # Only the last word counts, so "no fire house full of smoke" loses the fire and keeps the smoke.
        return [span for span in spans if span.start <= denied_by.get(span.end - 1, span.start) < span.end]

    def _reach(self, denial: int, words: Sequence[Word], phrase_ends: dict[int, int]) -> Iterator[int]:
        if self._is_answer(denial, words):
            yield denial - 1
            return
        at = denial + 1
        while True:
            while _runs_on(words, at) and stem(words[at].text) in self._fillers:
                yield at
                at += 1
            if not _runs_on(words, at) or stem(words[at].text) in self._denials:
                return
            end = phrase_ends.get(at, at + 1)
            while at < end and _runs_on(words, at):
                yield at
                at += 1
            if not _runs_on(words, at) or stem(words[at].text) not in self._joins:
                return
            at += 1

    def _is_answer(self, denial: int, words: Sequence[Word]) -> bool:
        """Whether it denies the word before it, as in "injuries none" and "Smoke: no Trapped: yes"."""
        word, last = words[denial], not _runs_on(words, denial + 1)
        if word.gap is Gap.ANSWER:
            gaps = (later.gap for later in words[denial + 2 : denial + 2 + _LONGEST_QUESTION] if later.gap)
            return last or next(gaps, None) is Gap.ANSWER
        return last and word.gap < Gap.ANSWER and stem(word.text) in self._answers


def _runs_on(words: Sequence[Word], at: int) -> bool:
    return at < len(words) and words[at].gap is Gap.NONE
