"""Finds, within a nature, one of the policy's codes or a nature that the agency has taught."""

import re
from collections.abc import Collection, Iterator
from itertools import islice

from stormdesk.model.ids import key_of

_LONGEST_CODE = 6  # words
_MOST_CLAUSES = 8
_CLAUSE_BREAK = re.compile(r"[;,]|\s-\s|\.\s")


def split_clause_code(nature: str, codes: Collection[str]) -> tuple[str, str]:
    """A code that is a whole clause of the nature, and the rest of the words. The code is empty if there is none."""
    if key_of(nature) in codes:
        return key_of(nature), ""
    for start, end in _clauses(nature):
        code = key_of(nature[start:end])
        # A code of one word may also be an everyday word, so it counts only as the first clause.
        if code in codes and (start == 0 or not code.isalpha()):
            rest = nature[:start] + nature[end + 1 :]
            return code, rest.strip(" -")
    return "", nature


def split_opening_code(nature: str, codes: Collection[str]) -> tuple[str, str]:
    """A code of several words that opens the nature with no punctuation after it, and the rest of the words."""
    words = nature.split(maxsplit=_LONGEST_CODE)
    longest = min(len(words) - 1, _LONGEST_CODE)
    for size in range(longest, 1, -1):
        code = key_of(" ".join(words[:size]))
        if code in codes:
            return code, " ".join(words[size:])
    return "", nature


def first_clause(nature: str) -> str:
    return _CLAUSE_BREAK.split(nature, maxsplit=1)[0]


def _clauses(nature: str) -> Iterator[tuple[int, int]]:
    """The start and end of each clause, in characters."""
    # A taught nature may have commas of its own, so everything before a semicolon is tried first.
    yield 0, len(nature.partition(";")[0])
    start = 0
    for clause_break in islice(_CLAUSE_BREAK.finditer(nature), _MOST_CLAUSES):
        yield start, clause_break.start()
        start = clause_break.end()
    yield start, len(nature)
