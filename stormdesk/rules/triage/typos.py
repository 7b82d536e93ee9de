"""Whether one word is a believable way to write another.

The tests are cautious, because most unknown words are spelled correctly. They are looser for a long word, which is
unlikely to be some other word, and in a nature, which is typed in haste.
"""

import re
from collections.abc import Sequence

from stormdesk.model.letters import edits_between, is_subsequence, words_near
from stormdesk.rules.triage.words import stem

_VOWELS = "aeiouy"
_KEYBOARD_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_SOUNDS_ALIKE = (_VOWELS, "csz", "ck", "gj")
_TO_SOUNDS = str.maketrans("czk", "sss", _VOWELS + "h")
_WITHOUT_AEIOU = str.maketrans("", "", "aeiou")
_DOUBLED_LETTER = re.compile(r"(.)\1+")

# The length, in letters, from which each kind of slip is believed.
_ANY_ONE_EDIT = 9
_TWO_EDITS = 7
_ADDED_OR_DROPPED_LETTER = 6
_WRONG_LETTER = 7
_WRONG_LETTER_IN_NATURE = 5
_SQUEEZED = 5

_SHORTEST_ROOT = 4  # letters
_SHARED_ROOT = 6  # Words that begin with this many of the same letters are taken for forms of one word.


def common_word(candidates: Sequence[str]) -> str:
    """The shortest candidate, if all are forms of one word. Otherwise empty."""
    if not candidates:
        return ""
    shortest = min(candidates, key=len)
    root = stem(shortest)[:_SHARED_ROOT]
    if all(candidate.startswith(root) for candidate in candidates):
        return shortest
    return ""


def words_beginning(word: str, known: Sequence[str]) -> list[str]:
    return [full for full in known if full.startswith(word)]


def cut_off_from(word: str, known: Sequence[str]) -> str:
    """The one known word that begins with this one, or empty."""
    return common_word(words_beginning(word, known))


def squeezed_from(word: str, known: Sequence[str]) -> str:
    """The one known word that is this one with its vowels put back, or empty."""
    if len(word) < _SQUEEZED:
        return ""
    return common_word([full for full in known if is_squeezed(word, full)])


def mistyped_from(word: str, known: Sequence[str], is_nature: bool) -> str:
    """The one known word that this is a slip for, or empty."""
    if "s" in word[-2:]:
        # The policy lists few plurals.
        plurals = [full + "s" for full in known if not full.endswith("s")]
        known = [*known, *plurals]
    edits = 2 if len(word) >= _TWO_EDITS else 1
    slips = [full for full in words_near(word, known, edits) if _is_slip(word, full, is_nature)]
    nearest = [full for full in slips if edits_between(word, full) == edits_between(word, slips[0])]
    # A swapped or dropped letter is likelier than a wrong one.
    swapped = [full for full in nearest if sorted(full) == sorted(word)]
    dropped = [full for full in nearest if len(full) > len(word)]
    return common_word(swapped) or common_word(dropped) or common_word(nearest)


def _is_slip(word: str, meant: str, is_nature: bool) -> bool:
    """Whether a word within two edits of `meant` is a slip. Among short words, one edit usually makes another word."""
    if edits_between(word, meant) > 1:
        if _undoubled(word) == _undoubled(meant):
            return True
        return len(word) >= _ANY_ONE_EDIT and _sound(word) == _sound(meant)

    has_swapped_letters = sorted(word) == sorted(meant)
    if len(word) >= _ANY_ONE_EDIT or has_swapped_letters:
        return True
    if len(word) < len(meant):
        return is_nature or len(word) >= _ADDED_OR_DROPPED_LETTER
    at = _first_difference(word, meant)
    if len(word) > len(meant):
        has_doubled_letter = word[at] == word[at - 1]
        return len(meant) >= _ADDED_OR_DROPPED_LETTER or has_doubled_letter
    shortest = _WRONG_LETTER_IN_NATURE if is_nature else _WRONG_LETTER
    return len(word) >= shortest and _are_confusable(word[at], meant[at])


def is_squeezed(word: str, meant: str) -> bool:
    """Whether a word is `meant` with most of its vowels, and perhaps one other letter, left out."""
    if len(word) >= len(meant) or not is_subsequence(word, meant):
        return False
    has_few_vowels = _vowels(word[1:]) * 4 <= len(word)
    return has_few_vowels and _consonants(meant) - _consonants(word) <= 1


def lacks_only_vowels(word: str, meant: str) -> bool:
    return is_subsequence(word, meant) and _consonants(meant) == _consonants(word)


def skeletons_of(word: str) -> set[str]:
    """A word's forms with no vowel after the first letter: with or without a y, doubled letters and the n of -ing."""
    first = word[0]
    rest = word[1:].translate(_WITHOUT_AEIOU)
    forms = {first + rest, first + rest.replace("y", "")}
    if word.endswith("ing"):
        forms |= {form.removesuffix("ng") + "g" for form in forms}
    return forms | set(map(_undoubled, forms))


def uninflected(word: str) -> list[str]:
    """What a word that ends in -ed or -ing may be without that ending, or with the other."""
    if word.endswith("ing"):
        root = word.removesuffix("ing")
    elif word.endswith("ed"):
        root = word.removesuffix("ed")
    else:
        return []
    if len(root) < _SHORTEST_ROOT:
        return []
    forms = [root, root + "e", root + "ed", root + "ing"]
    if root[-1] == root[-2]:
        forms.append(root[:-1])
    return forms


def _first_difference(word: str, other: str) -> int:
    shorter = min(len(word), len(other))
    for at in range(shorter):
        if word[at] != other[at]:
            return at
    return shorter


def _vowels(word: str) -> int:
    return sum(letter in _VOWELS for letter in word)


def _consonants(word: str) -> int:
    return len(word) - _vowels(word)


def _sound(word: str) -> str:
    """A rough spelling by ear, which words that sound alike share."""
    return _undoubled(word.translate(_TO_SOUNDS))


def _undoubled(word: str) -> str:
    if not _DOUBLED_LETTER.search(word):  # Most words have none, and looking is much quicker than replacing.
        return word
    return _DOUBLED_LETTER.sub(r"\1", word)


def _are_confusable(letter: str, other: str) -> bool:
    side_by_side = any(letter + other in row or other + letter in row for row in _KEYBOARD_ROWS)
    return side_by_side or any(letter in alike and other in alike for alike in _SOUNDS_ALIKE)
