"""Which of several names some typed words fit."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

T = TypeVar("T")
_APOSTROPHES = re.compile("['\u2019\u2018`]")
# For a word in a name, the other words that may be typed for it.
_OTHER_SPELLINGS = {
    "st": ("saint",),
    "saint": ("st",),
    "mt": ("mount",),
    "mount": ("mt",),
    "ft": ("fort",),
    "fort": ("ft",),
    # Typing "hospitals" fits no other spelling, because the plural can tell two sites apart.
    "hosp": ("hospital",),
    "hospital": ("hosp",),
    "hospitals": ("hospital", "hosp"),
    "center": ("centre", "ctr"),
    "centre": ("center", "ctr"),
    "ctr": ("center", "centre"),
}
_WORDS_WITHOUT_INITIAL = ("the", "of", "and", "at", "for")
_FEWEST_INITIALS = 3
_LONGEST_TEXT = 200
_MOST_CACHED = 20_000  # a national list of hospitals is read again at each keystroke


def fitting(text: str, things: Iterable[T], name_of: Callable[[T], str]) -> list[T]:
    """The best fits, in their own order: the very name, else whole words, else their beginnings, else initials."""
    typed = _words(text[:_LONGEST_TEXT])
    if not typed:
        return []
    things = list(things)
    beginnings = [f" {word}" for word in typed]
    by_beginnings = [thing for thing in things if _has_all(beginnings, name_of(thing))]
    if not by_beginnings:
        return [thing for thing in things if _fits_by_initials(typed, name_of(thing))]
    whole_words = [f" {word} " for word in typed]
    found = [thing for thing in by_beginnings if _has_all(whole_words, name_of(thing))] or by_beginnings
    return [thing for thing in found if _words(name_of(thing)) == typed] or found


def _words(text: str) -> list[str]:
    """In lower case, without accents or apostrophes."""
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.findall(r"\w+", _APOSTROPHES.sub("", text.casefold()))


def _has_all(fragments: list[str], name: str) -> bool:
    spellings = _spellings(name)
    return all(fragment in spellings for fragment in fragments)


@lru_cache(maxsize=_MOST_CACHED)
def _spellings(name: str) -> str:
    """The name's words and their other spellings, with a space on each side of each. "Ann's" is anns, and also ann."""
    words = _words(name)
    if _APOSTROPHES.search(name):
        words += _words(_APOSTROPHES.sub(" ", name))
    others = [other for word in words for other in _OTHER_SPELLINGS.get(word, ())]
    return f" {' '.join(words + others)} "


@lru_cache(maxsize=_MOST_CACHED)
def _initials(name: str) -> str:
    return "".join(word[0] for word in _words(name) if word not in _WORDS_WITHOUT_INITIAL)


def _fits_by_initials(typed: list[str], name: str) -> bool:
    """For example, "OSU East" fits The Ohio State University Hosp - East."""
    first, *rest = typed
    if len(first) < _FEWEST_INITIALS or not _initials(name).startswith(first):
        return False
    return _has_all([f" {word}" for word in rest], name)
