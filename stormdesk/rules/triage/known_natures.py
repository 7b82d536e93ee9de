"""Natures that are known whole: the policy's codes, and those that the agency has taught."""

import re
from collections.abc import Collection, Iterator

from stormdesk.model.ids import key_of

_LONGEST_CODE = 6  # words
_MOST_CLAUSES = 8
_BREAK = re.compile(r"[;,]|\s-\s|\.\s")


def parted(nature: str, codes: Collection[str]) -> tuple[str, str]:
    """The code that a nature holds, if any, and the rest of its words.

    A code of one word may be an everyday word, so it must be the whole of the first clause.
    """
    if key_of(nature) in codes:
        return key_of(nature), ""
    for start, end in _clauses(nature):
        code = key_of(nature[start:end])
        if code in codes and (not start or not code.isalpha()):
            return code, f"{nature[:start]}{nature[end + 1 :]}".strip(" -")
    return "", nature


def opening_code(nature: str, codes: Collection[str]) -> tuple[str, str]:
    """The same, for a code of several words that runs straight on into the rest."""
    words = nature.split(maxsplit=_LONGEST_CODE)
    for size in range(min(len(words) - 1, _LONGEST_CODE), 1, -1):
        code = key_of(" ".join(words[:size]))
        if code in codes:
            return code, " ".join(words[size:])
    return "", nature


def first_clause(nature: str) -> str:
    return _BREAK.split(nature, maxsplit=1)[0]


def _clauses(nature: str) -> Iterator[tuple[int, int]]:
    # A taught nature may have commas of its own.
    yield 0, len(nature.partition(";")[0])
    start = 0
    for _, found in zip(range(_MOST_CLAUSES), _BREAK.finditer(nature), strict=False):
        yield start, found.start()
        start = found.end()
    yield start, len(nature)
