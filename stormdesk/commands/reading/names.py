"""Which of several names some typed words fit."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

T = TypeVar("T")
_APOSTROPHES = re.compile("['\u2019\u2018`]")
# The words that a name answers to as well as its own. No "hosp" answers to "hospitals", which can tell two sites apart.
_ALSO = {
    **{short: (long,) for short, long in (("st", "saint"), ("mt", "mount"), ("ft", "fort"))},
    **{long: (short,) for short, long in (("st", "saint"), ("mt", "mount"), ("ft", "fort"))},
    "hosp": ("hospital",),
    "hospital": ("hosp",),
    "hospitals": ("hospital", "hosp"),
    "center": ("centre", "ctr"),
    "centre": ("center", "ctr"),
    "ctr": ("center", "centre"),
}
_NO_INITIAL = ("the", "of", "and", "at", "for")
_FEWEST_INITIALS = 3


def fitting(text: str, things: Iterable[T], name_of: Callable[[T], str]) -> list[T]:
    """The best fits, in their own order: the very name, else whole words, else their beginnings, else initials."""
    typed = _words(text[:200])
    if not typed:
        return []
    named = [(each, name_of(each)) for each in things]
    starts = [f" {word}" for word in typed]
    found = [pair for pair in named if all(start in _answers_to(pair[1]) for start in starts)]
    found = [pair for pair in found if all(f"{start} " in _answers_to(pair[1]) for start in starts)] or found
    found = [pair for pair in found if _words(pair[1]) == typed] or found
    return [each for each, _ in found or (pair for pair in named if _fits_by_initials(typed, pair[1]))]


def _words(text: str) -> list[str]:
    if not text.isascii():
        text = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.findall(r"\w+", _APOSTROPHES.sub("", text.casefold()))


@lru_cache(maxsize=20_000)  # a national list is read again at each keystroke
def _answers_to(name: str) -> str:
    """Its words between blanks, with their other spellings. Ann's is anns, and also ann."""
    words = _words(name) + (_words(_APOSTROPHES.sub(" ", name)) if _APOSTROPHES.search(name) else [])
    return f" {' '.join([*words, *(other for word in words for other in _ALSO.get(word, ()))])} "


@lru_cache(maxsize=20_000)
def _initials(name: str) -> str:
    return "".join(word[0] for word in _words(name) if word not in _NO_INITIAL)


def _fits_by_initials(typed: list[str], name: str) -> bool:
    """OSU East is The Ohio State University Hosp - East."""
    first, *rest = typed
    begins = len(first) >= _FEWEST_INITIALS and _initials(name).startswith(first)
    return begins and all(f" {word}" in _answers_to(name) for word in rest)
