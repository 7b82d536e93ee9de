"""The procedures' own lists of phrases, looked for in what the one reader made of a text."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from stormdesk.model.policy.vocabulary import TriagePolicy
from stormdesk.rules.triage.matching import ExplainedSpans
from stormdesk.rules.triage.phrases import PhraseMeaning, PhraseTree, Role, Span, Starts
from stormdesk.rules.triage.reading import ReadText, reader_of
from stormdesk.rules.triage.words import stem


class ListedPhrase(NamedTuple):
    """One phrase of one list."""

    key: str
    start: int  # in words
    end: int
    letters: int


class PhraseLists:
    """Lists of phrases by key. A phrase may use triage's groups, and `injur*` is any word that begins so."""

    def __init__(self, lists: Mapping[str, Sequence[str]], policy: TriagePolicy) -> None:
        self._order, self._reader = list(lists), reader_of(policy)
        self._tree = PhraseTree(self._reader.splitter)
        for key, phrases in lists.items():
            self._tree.add(PhraseMeaning(Role.LISTED, heading=key), [phrase.replace("+", " ") for phrase in phrases])
        self._beginnings = tuple(word[:-1] for word in self._tree.stem_of if word.endswith("*"))
        self.found_in = lru_cache(maxsize=8192)(self._found_in)

    def first(self, *texts: str) -> str:
        """Of the keys found, the one listed first."""
        return next(iter(self.keys_in(*texts)), "")

    def keys_in(self, *texts: str) -> list[str]:
        """In the order they are listed."""
        return sorted({found.key for text in texts for found in self.found_in(text)}, key=self._order.index)

    def _found_in(self, text: str) -> tuple[ListedPhrase, ...]:
        return self.found(self._reader.read(text))

    def found(self, reading: ReadText) -> tuple[ListedPhrase, ...]:
        """What is said and not denied. One within another does not count: "unknown injury" is not "injury"."""
        spans = self._tree.find(self._starts(reading), reading.joined)
        if not spans:
            return ()
        longer = ExplainedSpans()
        for span in (*spans, *reading.harmless):
            longer.add(span)
        # Triage's phrases tell how far a denial reaches.
        standing = set(self._reader.denials.standing(reading.words, [*spans, *reading.spans]))
        return tuple(
            ListedPhrase(rule.heading, span.start, span.end, _letters(span, reading))
            for span in reversed(spans)
            if span in standing and not longer.hides(span.start, span.end)
            for rule in span.node.rules
        )

    def _starts(self, reading: ReadText) -> Starts:
        """A word that triage does not know, and may have guessed at, is also tried as it was written."""
        words, starts = reading.words, []
        for at, word in enumerate(words):
            here = [] if word.perhaps else list(reading.starts[at])
            forms = {word.text: at + 1}
            if word.guessed:
                pieces = sum(other.start == word.start for other in words[at : at + 4])
                forms[reading.written(at).casefold()] = at + pieces
            for form, end in forms.items():
                if (stem(form), end) not in here:
                    here.append((stem(form), end))
                if form.startswith(self._beginnings):
                    here += [(f"{each}*", end) for each in self._beginnings if form.startswith(each)]
            starts.append(here)
        return starts


def _letters(span: Span, reading: ReadText) -> int:
    return sum(len(word.text) + 1 for word in reading.words[span.start : span.end])
