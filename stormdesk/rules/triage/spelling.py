"""Guesses what an unknown word was meant to be.

A word is compared only with the policy's words that have the same first letter. The first of these to fit is taken:

1. A known word without its vowels: SCK is "sick".
2. A known phrase run together: TREEDOWN.
3. A known word with -ed or -ing, cut off (UNCONSC), mistyped ("siezure") or squeezed (UNRSPNSV).
4. A clinical word, known by its ending: "hyperkalemia".
5. Weak guesses: every known word that is close. One counts only if it makes a phrase with a sure word ("tre down").
6. Two words run together, with one cut short: DIFFBR.

People and CADs shorten words mostly in a call's nature, so some of these steps are skipped for a note.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product

from msgspec import Struct

from stormdesk.model.letters import words_near
from stormdesk.rules.triage.phrases import PhraseBook
from stormdesk.rules.triage.typos import (
    common_word,
    cut_off_from,
    is_squeezed,
    lacks_only_vowels,
    mistyped_from,
    skeletons_of,
    squeezed_from,
    uninflected,
    words_beginning,
)
from stormdesk.rules.triage.words import stem

# Lengths of words, in letters.
_SHORTEST = 3
_LONGEST = 30
_LONG = 7  # From this length, a mistyped word is unlikely to be some other word.

_MOST_READINGS = 6  # of one piece of a word


class Spelling(Struct, frozen=True):
    """One word that was meant."""

    text: str
    weak_guesses: tuple[str, ...] = ()  # stems too doubtful to believe, unless one makes a phrase with a sure word


Guess = tuple[Spelling, ...]


class Speller:
    """A guesser that knows a policy's words, and the ways in which people and CADs shorten them."""

    def __init__(
        self, book: PhraseBook, abbreviations: Mapping[str, Sequence[str]], endings: Mapping[str, str]
    ) -> None:
        self._book = book
        self._abbreviations = abbreviations
        self._endings = {ending.casefold(): words.casefold().split() for ending, words in endings.items()}

    def guess(self, word: str, is_nature: bool) -> Guess:
        """The words that were meant, or none."""
        if not _SHORTEST <= len(word) <= _LONGEST:
            return ()
        with_vowels = self._with_vowels(word)
        threat = self._first_life_threat(with_vowels)
        # Three letters in a note are more often somebody's initials.
        if threat and (is_nature or len(word) > _SHORTEST or len(threat) <= len(word) + 1):
            return (Spelling(threat),)

        if len(word) > _SHORTEST:
            full_word = common_word(with_vowels)
            if full_word:
                return (Spelling(full_word),)
            meant = self._likely_words(word, is_nature) or self._by_ending(word)
            if meant:
                return tuple(map(Spelling, meant))

        weak_guesses = (*map(stem, with_vowels), *self._close_stems(word, is_nature))
        if weak_guesses:
            return (Spelling(word, weak_guesses),)
        if is_nature:
            return self._clipped_pair(word)
        return ()

    def bold_guess(self, word: str) -> Sequence[str]:
        """Any life threat that the word could stand for. This is asked only of a nature that nothing else explains."""
        if not _SHORTEST < len(word) <= _LONGEST:
            return ()
        threat = self._first_life_threat(self._shortened_from(word))
        if threat:
            return (threat,)

        # Two pieces that make a threat together, as in TCINJ.
        cuts = [(word[:cut], word[cut:]) for cut in range(1, len(word))]
        for head, tail in cuts:
            for first, second in product(self._readings(head), self._readings(tail)):
                if self._book.is_life_threat(*first, *second):
                    return (*first, *second)

        # A threat that is at least half of the word. The longest head is tried first, and then the longest tail.
        heads = [head for head, _ in reversed(cuts)]
        tails = [tail for _, tail in cuts]
        for piece in heads + tails:
            meant = self._known_words(piece, shortest=4)
            if meant and 2 * len(piece) >= len(word) and self._book.is_life_threat(*meant):
                return meant
        return ()

    def threat_with_ending(self, word: str) -> Sequence[str]:
        """The life threat that a known word becomes with an ending, as SHOOT becomes "shooting". May be empty."""
        for ending in ("ing", "ed", "ion"):
            form = word.removesuffix("e") + ending
            if form in self._book.words and self._book.is_life_threat(form):
                return (form,)
        return ()

    def _first_life_threat(self, words: Iterable[str]) -> str:
        return next((word for word in words if self._book.is_life_threat(word)), "")

    def _with_vowels(self, word: str) -> list[str]:
        """The known words that are this one when their vowels are left out."""
        return self._by_skeleton.get(word) or self._by_skeleton.get(word.removesuffix("s"), [])

    def _likely_words(self, word: str, is_nature: bool) -> Sequence[str]:
        for words in self._splits(word, most_pieces=3, shortest=2):
            if self._book.is_ranking_phrase([(stem(piece),) for piece in words]):
                return words
        meant = self._likely_word(word, is_nature)
        if meant:
            return (meant,)
        if is_nature:
            return next(self._splits(word, most_pieces=2, shortest=4), ())
        return ()

    def _likely_word(self, word: str, is_nature: bool) -> str:
        """One known word that was meant. Words that could raise a call are tried before those that mean nothing."""
        for root in uninflected(word):
            if root in self._book.words:
                return root
        known = self._ranking_words_like(word)
        if is_nature:
            meant = cut_off_from(word, known) or mistyped_from(word, known, is_nature) or squeezed_from(word, known)
        else:
            meant = mistyped_from(word, known, is_nature)
        if not meant and len(word) >= _LONG:
            meant = mistyped_from(word, self._neutral_words.get(word[0], []), is_nature)
        return meant

    def _by_ending(self, word: str) -> Sequence[str]:
        """What the policy takes a word with this ending for. Nobody lists every clinical word, but they end alike."""
        tails = (word[2:], word.removesuffix("s")[2:])  # At least two letters must come before the ending.
        for ending, meant in self._endings.items():
            if any(tail.endswith(ending) for tail in tails):
                return meant
        return ()

    def _close_stems(self, word: str, is_nature: bool) -> list[str]:
        """The stems of the known words that are one edit away or, in a nature, that begin with this word."""
        known = self._ranking_words_like(word)
        close = []
        for form in {word, stem(word)}:
            close += words_near(form, known, edits=1)
        if is_nature:
            close += words_beginning(word, known)
        return sorted(set(map(stem, close)))

    def _splits(self, word: str, most_pieces: int, shortest: int) -> Iterator[tuple[str, ...]]:
        """Each way to read a word as several known ones. Most are nonsense: a "carpet" is not a car and a pet."""
        for cut in range(2, len(word) - 1):
            first = self._known_words(word[:cut], shortest)
            if not first:
                continue
            last = self._known_words(word[cut:], shortest)
            if last:
                yield (*first, *last)
            if most_pieces > 2:
                for rest in self._splits(word[cut:], most_pieces - 1, shortest):
                    yield (*first, *rest)

    def _clipped_pair(self, word: str) -> Guess:
        """Two words run together with one of them cut short, as in DIFFBR."""
        for cut in range(_SHORTEST, len(word) - 1):
            head, tail = word[:cut], word[cut:]
            if len(tail) < _SHORTEST and head not in self._abbreviations:
                continue
            clipped_tail = (*self._as_whole(head), self._as_clipped(tail))
            clipped_head = (self._as_clipped(head), *self._as_whole(tail))
            for pair in (clipped_tail, clipped_head):
                symbols = [spelling.weak_guesses or (stem(spelling.text),) for spelling in pair]
                if len(pair) > 1 and self._book.is_ranking_phrase(symbols):
                    return pair
        return ()

    def _as_whole(self, piece: str) -> Guess:
        return tuple(map(Spelling, self._known_words(piece, shortest=4)))

    def _as_clipped(self, piece: str) -> Spelling:
        known = self._ranking_words_like(piece)
        squeezed = [full for full in known if len(full) <= len(piece) + 2 and is_squeezed(piece, full)]
        return Spelling(piece, weak_guesses=tuple(map(stem, words_beginning(piece, known) + squeezed)))

    def _readings(self, piece: str) -> list[Sequence[str]]:
        """What a piece of a word could be: the known words that it is, or else each word that it is short for."""
        words = self._known_words(piece, shortest=2)
        if words:
            return [words]
        if len(piece) < _SHORTEST:
            return []
        return [(full,) for full in self._shortened_from(piece)[:_MOST_READINGS]]

    def _shortened_from(self, piece: str) -> list[str]:
        """The known words that begin with the piece, or are the piece with more vowels. The shortest is first."""
        known = self._ranking_words_like(piece)
        return sorted((full for full in known if full.startswith(piece) or lacks_only_vowels(piece, full)), key=len)

    def _known_words(self, piece: str, shortest: int) -> Sequence[str]:
        """The piece if it is known, or the words that it abbreviates. An abbreviation may be a letter shorter."""
        if piece in self._abbreviations:
            return self._abbreviations[piece] if len(piece) >= shortest - 1 else ()
        if len(piece) >= shortest and (piece in self._book.words or stem(piece) in self._book.words):
            return (piece,)
        return ()

    def _ranking_words_like(self, word: str) -> list[str]:
        """The words that can affect a rank and have the same first letter."""
        return self._ranking_words.get(word[0], [])

    @cached_property
    def _ranking_words(self) -> dict[str, list[str]]:
        return _by_initial(self._book.words - self._book.neutral_words)

    @cached_property
    def _neutral_words(self) -> dict[str, list[str]]:
        return _by_initial(self._book.neutral_words)

    @cached_property
    def _by_skeleton(self) -> dict[str, list[str]]:
        table: dict[str, list[str]] = defaultdict(list)
        for word in sorted(self._book.words - self._book.neutral_words, key=lambda word: (len(word), word)):
            for skeleton in skeletons_of(word):
                table[skeleton].append(word)
        return table


def _by_initial(words: Iterable[str]) -> dict[str, list[str]]:
    table: dict[str, list[str]] = defaultdict(list)
    for word in sorted(words):
        table[word[0]].append(word)
    return table
