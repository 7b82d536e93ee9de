"""Comparisons of words by their letters."""


def is_subsequence(short: str, word: str) -> bool:
    """Whether the letters of `short` all come in `word`, in order, as those of an abbreviation do."""
    remaining = iter(word)
    return all(letter in remaining for letter in short)


def is_one_edit_apart(a: str, b: str) -> bool:
    """Whether at most one letter was added, dropped, changed, or swapped with the next."""
    from rapidfuzz.distance import OSA  # It is slow to import, and launch does not need it.

    return OSA.distance(a, b, score_cutoff=1) <= 1
