"""Comparisons of words by their letters. An edit adds, drops or changes one letter, or swaps two that are adjacent.

rapidfuzz is slow to import, so it is imported only when a misspelling is looked for.
"""

from bisect import bisect_left
from collections.abc import Sequence
from sys import maxunicode

_MOST_NEAR_WORDS = 12


def is_subsequence(short: str, word: str) -> bool:
    """Whether the letters of `short` all come in `word`, in order, as those of an abbreviation do."""
    remaining = iter(word)
    return all(letter in remaining for letter in short)


def starting_with(words: list[str], start: str) -> list[str]:
    """Those of some sorted words that begin with these letters."""
    return words[bisect_left(words, start) : bisect_left(words, start + chr(maxunicode))]


def edits_between(a: str, b: str) -> int:
    from rapidfuzz.distance import OSA

    return OSA.distance(a, b)


def words_near(word: str, known: Sequence[str], edits: int, most: int | None = _MOST_NEAR_WORDS) -> list[str]:
    """The known words that are within some edits of a word, nearest first."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    near = process.extract(word, known, scorer=OSA.distance, score_cutoff=edits, limit=most)
    return [candidate for candidate, _, _ in near]
