"""Whether one word is a believable way to write another. Cautious, since most unknown words are spelled correctly."""

import re

from rapidfuzz.distance import OSA

_VOWELS = "aeiouy"
_KEY_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_SOUNDS_ALIKE = (_VOWELS, "csz", "ck", "gj")
_SOUNDS = str.maketrans("czk", "sss", _VOWELS + "h")


def is_slip(word: str, meant: str, terse: bool) -> bool:
    """Among short words, one letter's difference is usually another word."""
    if OSA.distance(word, meant) > 1:
        return _undoubled(word) == _undoubled(meant) or (len(word) >= 9 and _sound(word) == _sound(meant))
    if len(word) >= 9 or sorted(word) == sorted(meant):
        return True
    at = next((i for i, (a, b) in enumerate(zip(word, meant, strict=False)) if a != b), min(len(word), len(meant)))
    if len(word) < len(meant):
        return terse or len(word) >= 6
    if len(word) > len(meant):
        return len(meant) >= 6 or word[at] == word[at - 1]
    return len(word) >= (5 if terse else 7) and _confusable(word[at], meant[at])


def is_squeezed(word: str, meant: str) -> bool:
    """Written with most of its vowels, and perhaps one other letter, left out."""
    letters = iter(meant)
    if len(word) >= len(meant) or not all(letter in letters for letter in word):
        return False
    return _vowels(word[1:]) * 4 <= len(word) and len(meant) - _vowels(meant) - len(word) + _vowels(word) < 2


def lacks_only_vowels(word: str, meant: str) -> bool:
    letters = iter(meant)
    return all(letter in letters for letter in word) and len(meant) - _vowels(meant) == len(word) - _vowels(word)


def skeletons_of(word: str) -> set[str]:
    """Its forms with no vowel after the first letter: with or without a y, doubled letters and the n of -ing."""
    bare = word[0] + re.sub("[aeiou]", "", word[1:])
    forms = {bare, bare[0] + bare[1:].replace("y", "")}
    if word.endswith("ing"):
        forms |= {form.removesuffix("ng") + "g" for form in forms}
    return forms | set(map(_undoubled, forms))


def uninflected(word: str) -> tuple[str, ...]:
    """What the word may be without its -ed or -ing."""
    root = word.removesuffix("ing") if word.endswith("ing") else word.removesuffix("ed")
    if root == word or len(root) < 4:
        return ()
    return (root, root + "e", root + "ed", root + "ing", *([root[:-1]] if root[-1] == root[-2] else []))


def _vowels(word: str) -> int:
    return sum(letter in _VOWELS for letter in word)


def _sound(word: str) -> str:
    return _undoubled(word.translate(_SOUNDS))


def _undoubled(word: str) -> str:
    return re.sub(r"(.)\1+", r"\1", word)


def _confusable(one: str, other: str) -> bool:
    side_by_side = any(one + other in row or other + one in row for row in _KEY_ROWS)
    return side_by_side or any(one in letters and other in letters for letters in _SOUNDS_ALIKE)
