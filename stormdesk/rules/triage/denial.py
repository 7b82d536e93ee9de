"""Which words a "no" reaches. The reach is short, because denying too much would hide a threat."""

from collections.abc import Iterator, Sequence

from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import Grammar, Phrases
from stormdesk.rules.triage.phrases import Span
from stormdesk.rules.triage.words import Gap, Word, stem

_LONGEST_QUESTION = 4  # words


class Denials:
    """A policy's ways to say no."""

    def __init__(self, grammar: Grammar) -> None:
        self._denials = _stems(grammar.denials)
        self._answers = _stems(grammar.denial_answers)
        self._fillers = _stems(grammar.denial_fillers) - self._denials
        self._joins = _stems(grammar.denial_joins) - self._denials
        self.stems = self._denials | self._fillers | self._joins

    def not_denied(self, words: Sequence[Word], spans: list[Span]) -> list[Span]:
        """The phrases that no denial reaches. One that holds its own denial, such as "not breathing", is kept."""
        denied_by = self.denied(words, spans)
        if not denied_by:
            return spans
        kept = []
        for span in spans:
            # Only a phrase's last word counts, so "no fire house full of smoke" loses the fire and keeps the smoke.
            denial = denied_by.get(span.end - 1)
            if denial is None or span.start <= denial < span.end:
                kept.append(span)
        return kept

    def denied(self, words: Sequence[Word], spans: Sequence[Span]) -> dict[int, int]:
        """Maps the index of each denied word to the index of the word that denies it."""
        denials = [at for at, word in enumerate(words) if not word.guessed and stem(word.text) in self._denials]
        if not denials:
            return {}

        phrase_ends: dict[int, int] = {}  # where the longest phrase that starts at each word ends
        for span in spans:
            phrase_ends[span.start] = max(span.end, phrase_ends.get(span.start, 0))
        list_items = {span.start: span for span in spans if span.node.groups and span.end == phrase_ends[span.start]}

        denied_by = {}
        for denial in denials:
            for at in self._reach(denial, words, phrase_ends):
                denied_by[at] = denial
        for denial in denials:
            # "Not alert" is a finding of its own, and opens no list.
            opens_a_phrase = phrase_ends.get(denial, 0) > denial + 1
            if not opens_a_phrase and denial + 1 in denied_by:
                for at in self._list_from(denial + 1, words, list_items):
                    denied_by[at] = denial
        return denied_by

    def _reach(self, denial: int, words: Sequence[Word], phrase_ends: dict[int, int]) -> Iterator[int]:
        """The words that one denial covers: any fillers and one phrase, and the same again after each "or"."""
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

    def _list_from(self, start: int, words: Sequence[Word], items: dict[int, Span]) -> range:
        """The words of a list of like things that ends in "or", such as "headache, cough or nausea". May be empty."""
        if start not in items:
            return range(0)
        groups = set(items[start].node.groups)
        at = items[start].end
        while at < len(words) and words[at].gap in (Gap.NONE, Gap.COMMA):
            is_last = stem(words[at].text) in self._joins
            if is_last:
                at += 1
            item = items.get(at)
            if item is None or groups.isdisjoint(item.node.groups) or stem(words[at].text) in self._denials:
                break
            if is_last:
                return range(start, item.end)
            at = item.end
        return range(0)

    def _is_answer(self, denial: int, words: Sequence[Word]) -> bool:
        """Whether the denial is of the word before it, as in "injuries none" and "Smoke: no Trapped: yes"."""
        word = words[denial]
        ends_the_clause = not _runs_on(words, denial + 1)
        if word.gap is Gap.ANSWER:
            return ends_the_clause or _is_question(words, denial + 1)
        return ends_the_clause and word.gap < Gap.ANSWER and stem(word.text) in self._answers


def _stems(words: Phrases) -> frozenset[str]:
    return frozenset(stem(key_of(word)) for word in words)


def _runs_on(words: Sequence[Word], at: int) -> bool:
    """Whether there is a word at this index, with no punctuation before it."""
    return at < len(words) and words[at].gap is Gap.NONE


def _is_question(words: Sequence[Word], start: int) -> bool:
    """Whether the few words from `start` end in a colon or a question mark."""
    for word in words[start + 1 : start + 1 + _LONGEST_QUESTION]:
        if word.gap is not Gap.NONE:
            return word.gap is Gap.ANSWER
    return False
