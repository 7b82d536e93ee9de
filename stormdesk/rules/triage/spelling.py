"""Guesses what an unknown word was meant to be."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from stormdesk.rules.triage.phrases import PhraseBook
from stormdesk.rules.triage.typos import is_slip, is_squeezed, lacks_only_vowels, skeletons_of, uninflected
from stormdesk.rules.triage.words import stem

_SHORTEST, _LONGEST = 3, 30
_MOST_READINGS = 6
_LONG = 7  # letters; from here a slip is unlikely to be some other word


class Spelling(NamedTuple):
    """One word that was meant."""

    text: str
    perhaps: tuple[str, ...] = ()  # readings too weak to believe, unless one makes a phrase with the next word


Guess = tuple[Spelling, ...]


class Speller:
    """Knows a policy's words, and the ways in which people and CADs shorten them."""

    def __init__(
        self, book: PhraseBook, abbreviations: Mapping[str, Sequence[str]], endings: Mapping[str, str]
    ) -> None:
        self._book, self._abbreviations = book, abbreviations
        self._endings = {ending.casefold(): words.casefold().split() for ending, words in endings.items()}
        self._telling = _by_initial(book.words - book.idle_words)
        self._idle = _by_initial(book.idle_words)

    def guess(self, word: str, terse: bool) -> Guess:
        """The words meant, or none. `terse` text, a call's nature, is where words are cut short and squeezed."""
        if not _SHORTEST <= len(word) <= _LONGEST:
            return ()
        full = self._with_vowels(word)
        grave = next((each for each in full if self._book.is_grave(each)), "")
        # Three letters in a note are more often somebody's initials.
        if grave and (terse or len(word) > _SHORTEST or len(grave) <= len(word) + 1):
            return (Spelling(grave),)
        if len(word) > _SHORTEST and (meant := _agreed(full)):
            return (Spelling(meant),)
        if len(word) > _SHORTEST and (likely := self._likely(word, terse) or self._by_ending(word)):
            return tuple(map(Spelling, likely))
        if perhaps := (*map(stem, full), *self._perhaps(word, terse)):
            return (Spelling(word, perhaps),)
        return self._clipped_pair(word) if terse else ()

    def bold_guess(self, word: str) -> Sequence[str]:
        """A life threat that the word could stand for. It is only asked of a nature that nothing else explains."""
        if not _SHORTEST < len(word) <= _LONGEST:
            return ()
        if grave := [full for full in self._cut_from(word) if self._book.is_grave(full)]:
            return grave[:1]
        cuts = [(word[:cut], word[cut:]) for cut in range(1, len(word))]
        for head, tail in cuts:
            for first, second in product(self._readings(head), self._readings(tail)):
                if self._book.is_grave(*first, *second):
                    return (*first, *second)
        for piece, other in (*cuts[::-1], *(cut[::-1] for cut in cuts)):
            meant = self._spelled_out(piece, shortest=4)
            if meant and len(other) <= len(piece) and self._book.is_grave(*meant):
                return meant
        return ()

    def grave_form(self, word: str) -> Sequence[str]:
        """The life threat that a known word is with an ending, as SHOOT is "shooting"."""
        forms = (word.removesuffix("e") + ending for ending in ("ing", "ed", "ion"))
        return [form for form in forms if form in self._book.words and self._book.is_grave(form)][:1]

    def _cut_from(self, piece: str) -> list[str]:
        """The words that it is the beginning of, or is without some of their vowels."""
        known = self._telling.get(piece[0], [])
        return sorted((full for full in known if full.startswith(piece) or lacks_only_vowels(piece, full)), key=len)

    def _readings(self, piece: str) -> list[Sequence[str]]:
        whole = self._spelled_out(piece, shortest=2)
        if whole or len(piece) < _SHORTEST:
            return [whole] if whole else []
        return [(full,) for full in self._cut_from(piece)[:_MOST_READINGS]]

    @cached_property
    def _skeletons(self) -> dict[str, list[str]]:
        table: dict[str, list[str]] = defaultdict(list)
        for word in sorted(self._book.words - self._book.idle_words, key=lambda word: (len(word), word)):
            for skeleton in skeletons_of(word):
                table[skeleton].append(word)
        return table

    def _with_vowels(self, word: str) -> list[str]:
        """The words that it is without their vowels, as SCK is "sick"."""
        return self._skeletons.get(word) or self._skeletons.get(word.removesuffix("s"), [])

    def _by_ending(self, word: str) -> Sequence[str]:
        """Nobody lists every clinical word, but they end alike."""
        forms = (word, word.removesuffix("s"))
        fitting = (meant for end, meant in self._endings.items() for form in forms if form[2:].endswith(end))
        return next(fitting, ())

    def _likely(self, word: str, terse: bool) -> Sequence[str]:
        """A word that could raise a call is tried before one that means nothing."""
        if phrase := next((words for words in self._splits(word, 3) if self._is_phrase(words)), None):
            return phrase
        known = self._telling.get(word[0], [])
        meant = next((root for root in uninflected(word) if root in self._book.words), "")
        meant = meant or (terse and _cut_off(word, known)) or _mistyped(word, known, terse)
        meant = meant or (_squeezed(word, known) if terse else "")
        if not meant and len(word) >= _LONG:
            meant = _mistyped(word, self._idle.get(word[0], []), terse)
        if meant or not terse:
            return [meant] if meant else []
        return next(self._splits(word, 2, shortest=4), ())

    def _perhaps(self, word: str, terse: bool) -> tuple[str, ...]:
        known = self._telling.get(word[0], [])
        near = [full for form in {word, stem(word)} for full in _near(form, known, 1)]
        return tuple(sorted({stem(full) for full in (*near, *(_beginning(word, known) if terse else ()))}))

    def _splits(self, word: str, most: int, shortest: int = 2) -> Iterator[tuple[str, ...]]:
        """Each way to read it as two or more known words. Most are nonsense: a "carpet" is not a car and a pet."""
        for cut in range(2, len(word) - 1):
            if first := self._spelled_out(word[:cut], shortest):
                if last := self._spelled_out(word[cut:], shortest):
                    yield (*first, *last)
                if most > 2:
                    yield from ((*first, *rest) for rest in self._splits(word[cut:], most - 1, shortest))

    def _clipped_pair(self, word: str) -> Guess:
        """Two words run together with one of them cut short, as in DIFFBR."""
        for cut in range(3, len(word) - 1):
            head, tail = word[:cut], word[cut:]
            if len(tail) < _SHORTEST and head not in self._abbreviations:
                continue
            for pair in ((*self._whole(head), self._clipped(tail)), (self._clipped(head), *self._whole(tail))):
                if len(pair) > 1 and self._book.is_phrase([each.perhaps or (stem(each.text),) for each in pair]):
                    return pair
        return ()

    def _whole(self, piece: str) -> Guess:
        return tuple(map(Spelling, self._spelled_out(piece, shortest=4)))

    def _clipped(self, piece: str) -> Spelling:
        known = self._telling.get(piece[0], [])
        squeezed = (full for full in known if len(full) <= len(piece) + 2 and is_squeezed(piece, full))
        return Spelling(piece, tuple(map(stem, (*_beginning(piece, known), *squeezed))))

    def _spelled_out(self, piece: str, shortest: int) -> Sequence[str]:
        if piece in self._abbreviations:
            return self._abbreviations[piece] if len(piece) + 1 >= shortest else ()
        known = piece in self._book.words or stem(piece) in self._book.words
        return (piece,) if known and len(piece) >= shortest else ()

    def _is_phrase(self, words: Sequence[str]) -> bool:
        return self._book.is_phrase([(stem(word),) for word in words])


def _by_initial(words: Iterable[str]) -> dict[str, list[str]]:
    table: dict[str, list[str]] = defaultdict(list)
    for word in sorted(words):
        table[word[0]].append(word)
    return table


def _agreed(candidates: Sequence[str]) -> str:
    """The shortest candidate, if all are forms of one word."""
    if not candidates:
        return ""
    shortest = min(candidates, key=len)
    root = stem(shortest)[:6]
    return shortest if all(candidate.startswith(root) for candidate in candidates) else ""


def _beginning(word: str, known: Sequence[str]) -> list[str]:
    return [full for full in known if full.startswith(word)]


def _near(word: str, known: Sequence[str], edits: int) -> list[str]:
    """Nearest first."""
    return [full for full, _, _ in process.extract(word, known, scorer=OSA.distance, score_cutoff=edits, limit=12)]


def _cut_off(word: str, known: Sequence[str]) -> str:
    return _agreed(_beginning(word, known))


def _squeezed(word: str, known: Sequence[str]) -> str:
    return _agreed([full for full in known if is_squeezed(word, full)]) if len(word) >= 5 else ""


def _mistyped(word: str, known: Sequence[str], terse: bool) -> str:
    if word[-2] == "s" or word[-1] == "s":  # the policy lists few plurals
        known = [*known, *(full + "s" for full in known if full[-1] != "s")]
    slips = [full for full in _near(word, known, 2 if len(word) >= _LONG else 1) if is_slip(word, full, terse)]
    slips = [full for full in slips if OSA.distance(word, full) == OSA.distance(word, slips[0])]
    # A swapped or dropped letter is likelier than a wrong one.
    swapped = [full for full in slips if sorted(full) == sorted(word)]
    return _agreed(swapped) or _agreed([full for full in slips if len(full) > len(word)]) or _agreed(slips)
