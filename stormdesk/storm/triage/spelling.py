"""Guesses what an unknown word was meant to be. Cautious, since most unknown words are spelt correctly."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

from stormdesk.storm.triage.words import stem

Guess = tuple[str, ...]

_VOWELS = "aeiouy"
_KEY_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_SOUNDS_ALIKE = (_VOWELS, "csz", "ck", "gj")
_SHORTEST, _LONGEST = 4, 30


class Speller:
    def __init__(
        self, words: Iterable[str], abbreviations: Mapping[str, Sequence[str]], is_phrase: Callable[[Guess], bool]
    ) -> None:
        self._abbreviations = abbreviations
        self._is_phrase = is_phrase
        self._by_initial: dict[str, list[str]] = defaultdict(list)
        for word in sorted(words):
            self._by_initial[word[0]].append(word)

    def guess(self, word: str, terse: bool) -> Guess:
        """The words meant, or none. `terse` text, a call's nature, is where words are cut short and squeezed."""
        if not _SHORTEST <= len(word) <= _LONGEST:
            return ()
        known = self._by_initial.get(word[0], [])
        meant = _mistyped(word, known, terse)
        if terse:
            meant = _cut_off(word, known) or meant or _squeezed(word, known)
        return (meant,) if meant else self._run_together(word)

    def _run_together(self, word: str) -> Guess:
        """Two words that make a phrase of the policy. Any two known words would turn "carpet" into a car and a pet."""
        for cut in range(2, len(word) - 1):
            pair = (*self._spelt_out(word[:cut]), *self._spelt_out(word[cut:]))
            if self._is_phrase(pair):
                return pair
        return ()

    def _spelt_out(self, word: str) -> Sequence[str]:
        return self._abbreviations.get(word) or (word,)


def _agreed(candidates: Sequence[str]) -> str:
    """The shortest candidate, if all are forms of one word."""
    if not candidates:
        return ""
    shortest = min(candidates, key=len)
    root = stem(shortest)[:6]
    return shortest if all(candidate.startswith(root) for candidate in candidates) else ""


def _cut_off(word: str, known: Sequence[str]) -> str:
    return _agreed([candidate for candidate in known if candidate.startswith(word)])


def _squeezed(word: str, known: Sequence[str]) -> str:
    """A word written with most of its vowels, and perhaps one other letter, left out."""
    if len(word) < 5 or sum(letter in _VOWELS for letter in word[1:]) * 4 > len(word):
        return ""
    bones = len(_consonants(word))
    return _agreed(
        [full for full in known if len(full) > len(word) and _within(word, full) and len(_consonants(full)) - bones < 2]
    )


def _consonants(word: str) -> list[str]:
    return [letter for letter in word if letter not in _VOWELS]


def _within(short: str, full: str) -> bool:
    letters = iter(full)
    return all(letter in letters for letter in short)


def _mistyped(word: str, known: Sequence[str], terse: bool) -> str:
    near = process.extract(word, known, scorer=OSA.distance, score_cutoff=2 if len(word) >= 9 else 1, limit=8)
    slips = [full for full, distance, _ in near if distance == near[0][1] and _is_slip(word, full, terse)]
    # A swapped or dropped letter is likelier than a wrong one.
    return _agreed([full for full in slips if sorted(full) == sorted(word)]) or (
        _agreed([full for full in slips if len(full) > len(word)]) or _agreed(slips)
    )


def _is_slip(word: str, meant: str, terse: bool) -> bool:
    """Whether fingers would make this mistake. Among short words, one letter's difference is usually another word."""
    if len(word) >= 9 or sorted(word) == sorted(meant):
        return True
    at = next((i for i, (a, b) in enumerate(zip(word, meant, strict=False)) if a != b), min(len(word), len(meant)))
    if len(word) < len(meant):
        return terse or len(word) >= 6
    if len(word) > len(meant):
        return len(meant) >= 6 or word[at] == word[at - 1]
    return len(word) >= (5 if terse else 7) and _confusable(word[at], meant[at])


def _confusable(one: str, other: str) -> bool:
    side_by_side = any(one + other in row or other + one in row for row in _KEY_ROWS)
    return side_by_side or any(one in letters and other in letters for letters in _SOUNDS_ALIKE)
