"""Which of the address files' towns a typed one means."""

import re
from collections.abc import Iterable
from functools import lru_cache

from stormdesk.model.calls.address_words import STATE_NAMES, STATES
from stormdesk.model.calls.street_names import is_mistyped, unmarked
from stormdesk.model.letters import is_subsequence

_LONGEST_CODE = 4  # letters, as in a CAD's MPV for Mapleview
_LONGEST_TOWN = 4  # words
_SHORT_WORDS = (("saint", "st"), ("mount", "mt"), ("fort", "ft"), ("heights", "hts"))
_SHORT_STARTS = (("north", "n"), ("south", "s"), ("east", "e"), ("west", "w"))
_STATE_NAMES = "|".join(sorted(STATE_NAMES))
_TRIMMINGS = re.compile(
    rf"^(?:city|township|town|village|borough)(?:of)?(?=...)|(?<=...)(?:township|twp|village|borough|boro)?(?:{_STATE_NAMES})?$"
)


@lru_cache(maxsize=4096)
def letters_of(town: str) -> str:
    """A town as `Place.town` has it."""
    return "".join(filter(str.isalpha, unmarked(town).replace(" of ", " ").replace(" the ", " ").replace(" and ", " ")))


@lru_cache(maxsize=4096)
def _core(letters: str) -> str:
    """The letters that the spellings of one town share."""
    core = _TRIMMINGS.sub("", letters)
    for word, short in _SHORT_WORDS:
        core = core.replace(word, short)
    for start, short in _SHORT_STARTS:
        if core.startswith(start):
            return short + core.removeprefix(start)
    return core


def _may_be(typed: str, listed: str) -> bool:
    short, long = sorted((typed, listed), key=len)
    is_code = 2 <= len(short) <= _LONGEST_CODE and short[0] == long[0] and is_subsequence(short, long)
    return is_code or _core(typed) == _core(listed) or is_mistyped(typed, listed)


class Towns:
    """Every town that the address files name."""

    def __init__(self, towns: Iterable[str]) -> None:
        self._shown = {letters_of(town): town for town in sorted(towns) if letters_of(town)}
        self._cores = set(map(_core, self._shown))

    def __len__(self) -> int:
        return len(self._cores)

    def has(self, text: str) -> bool:
        return _core(letters_of(text)) in self._cores

    def starting(self, start: str) -> list[str]:
        return [town for letters, town in self._shown.items() if letters.startswith(letters_of(start))]

    def is_meant(self, typed: str, town: str) -> bool:
        """Whether typed letters mean this town. A code or a slip will do only if they are no town's own name."""
        listed = letters_of(town)
        if listed and _core(typed) in self._cores:
            return _core(typed) == _core(listed) or _is_code_pair(typed, listed)
        return bool(listed) and _may_be(typed, listed)

    def parted(self, text: str) -> str:
        """The text with a comma before a known town that ends it, or empty if none does."""
        words = text.split()
        end = len(words)
        while end and (words[end - 1][0].isdigit() or unmarked(words[end - 1]) in STATES):
            end -= 1
        for start in range(max(2, end - _LONGEST_TOWN), end):
            town = " ".join(words[start:end])
            if not any(map(str.isdigit, town)) and self.has(town):
                return f"{' '.join(words[:start])}, {' '.join(words[start:])}"
        return ""


def _is_code_pair(a: str, b: str) -> bool:
    """One file may have a town's name and another its code."""
    short, long = sorted((a, b), key=len)
    return len(short) <= 3 < len(long) and _may_be(short, long)
