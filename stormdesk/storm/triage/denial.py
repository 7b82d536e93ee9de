"""Which words a "no" reaches. The reach is short, because denying too much would hide a threat."""

from collections.abc import Iterator, Sequence

from stormdesk.model.ids import key_of
from stormdesk.model.vocabulary import Grammar, Phrases
from stormdesk.storm.triage.phrases import Span
from stormdesk.storm.triage.words import Gap, Word, stem


def _stems(words: Phrases) -> frozenset[str]:
    return frozenset(stem(key_of(word)) for word in words)


class Denials:
    def __init__(self, grammar: Grammar) -> None:
        self._denials = _stems(grammar.denials)
        self._fillers = _stems(grammar.denial_fillers) - self._denials
        self._joins = _stems(grammar.denial_joins) - self._denials
        self.stems = self._denials | self._fillers | self._joins

    def denied(self, words: Sequence[Word], spans: Sequence[Span]) -> dict[int, int]:
        """The place of each denied word, with the place of the word that denies it."""
        denials = [at for at, word in enumerate(words) if not word.guessed and stem(word.text) in self._denials]
        if not denials:
            return {}
        phrase_ends: dict[int, int] = {}
        for span in spans:
            phrase_ends[span.start] = max(span.end, phrase_ends.get(span.start, 0))
        return {at: denial for denial in denials for at in self._reach(denial, words, phrase_ends)}

    def _reach(self, denial: int, words: Sequence[Word], phrase_ends: dict[int, int]) -> Iterator[int]:
        at = denial + 1
        if words[denial].gap is Gap.ANSWER and not _runs_on(words, at):
            yield denial - 1  # "Injuries: none"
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


def _runs_on(words: Sequence[Word], at: int) -> bool:
    return at < len(words) and words[at].gap is Gap.NONE
