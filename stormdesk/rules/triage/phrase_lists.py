"""Looks for the procedures' own lists of phrases in a text, with triage's spelling, groups and denials."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from msgspec import Struct

from stormdesk.model.policy.vocabulary import TriagePolicy
from stormdesk.rules.triage.matching import ExplainingSpans
from stormdesk.rules.triage.phrases import PhraseMeaning, PhraseTree, Role, Span, Starts
from stormdesk.rules.triage.reading import ReadText, reader_of
from stormdesk.rules.triage.words import stem

_MOST_PIECES = 4  # the most words that one written word is read as


class ListedPhrase(Struct, frozen=True):
    """A phrase of one list, found in a text."""

    key: str
    start: int  # in words
    end: int
    letters: int


class PhraseLists:
    """Lists of phrases by key. A phrase may use triage's groups, and `injur*` is any word that begins so."""

    def __init__(self, lists: Mapping[str, Sequence[str]], policy: TriagePolicy) -> None:
        self._keys = list(lists)
        self._reader = reader_of(policy)
        self._tree = PhraseTree(self._reader.splitter)
        for key, phrases in lists.items():
            self._tree.add(PhraseMeaning(Role.LISTED, heading=key), [phrase.replace("+", " ") for phrase in phrases])
        self._prefixes = tuple(word.removesuffix("*") for word in self._tree.stem_of if word.endswith("*"))
        self.found_in = lru_cache(maxsize=8192)(self._found_in)

    def first(self, *texts: str) -> str:
        """Of the keys found, the one listed first. Empty if none is found."""
        keys = self.keys_in(*texts)
        return keys[0] if keys else ""

    def keys_in(self, *texts: str) -> list[str]:
        """The keys whose phrases the texts hold, in the order that they are listed."""
        keys = {phrase.key for text in texts for phrase in self.found_in(text)}
        return sorted(keys, key=self._keys.index)

    def _found_in(self, text: str) -> tuple[ListedPhrase, ...]:
        return self.found(self._reader.read(text))

    def found(self, reading: ReadText) -> tuple[ListedPhrase, ...]:
        """The phrases that are not denied, or inside another: "unknown injury" is not "injury"."""
        spans = self._tree.find(self._starts(reading), reading.joined)
        if not spans:
            return ()
        longer = ExplainingSpans()
        for span in (*spans, *reading.harmless):
            longer.add(span)
        # Triage's own phrases are passed too, because they decide how far a denial reaches.
        not_denied = set(self._reader.denials.not_denied(reading.words, [*spans, *reading.spans]))

        phrases = []
        for span in reversed(spans):
            if span in not_denied and not longer.explains(span.start, span.end):
                for rule in span.node.rules:
                    phrases.append(ListedPhrase(rule.heading, span.start, span.end, _letters(span, reading)))
        return tuple(phrases)

    def _starts(self, reading: ReadText) -> Starts:
        """What each word can stand for: what triage made of it, the word as written, and any prefix that it has."""
        starts = []
        for at, word in enumerate(reading.words):
            here = [] if word.weak_guesses else list(reading.starts[at])
            forms = {word.text: at + 1}
            if word.guessed:
                # A list may hold a word that triage does not know, and has taken for a misspelling.
                pieces = sum(piece.start == word.start for piece in reading.words[at : at + _MOST_PIECES])
                forms[reading.written(at).casefold()] = at + pieces
            for form, end in forms.items():
                if (stem(form), end) not in here:
                    here.append((stem(form), end))
                if form.startswith(self._prefixes):
                    here += [(f"{prefix}*", end) for prefix in self._prefixes if form.startswith(prefix)]
            starts.append(here)
        return starts


def _letters(span: Span, reading: ReadText) -> int:
    return sum(len(word.text) + 1 for word in reading.words[span.start : span.end])
