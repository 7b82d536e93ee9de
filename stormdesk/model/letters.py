"""Comparisons of words by their letters. An edit adds, drops or changes one letter, or swaps two that are adjacent.

rapidfuzz is slow to import, so it is imported only when a misspelling is looked for.
"""

from collections.abc import Sequence

_MOST_NEAR_WORDS = 12


def is_subsequence(short: str, word: str) -> bool:
    """Whether the letters of `short` all come in `word`, in order, as those of an abbreviation do."""
    remaining = iter(word)
    return all(letter in remaining for letter in short)


def edits_between(a: str, b: str) -> int:
    from rapidfuzz.distance import OSA

    return OSA.distance(a, b)


def words_near(word: str, known: Sequence[str], edits: int) -> list[str]:
    """The known words that are within some edits of a word, nearest first."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    near = process.extract(word, known, scorer=OSA.distance, score_cutoff=edits, limit=_MOST_NEAR_WORDS)
    return [candidate for candidate, _, _ in near]
