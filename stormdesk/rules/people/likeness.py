"""How alike two accounts of a person are. It forgives much, because a person makes the decision."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct

from stormdesk.model.letters import edits_between
from stormdesk.model.people.people import Identity
from stormdesk.rules.people.reading import years_of
from stormdesk.rules.people.vocabulary import FILLERS, TITLES, colors, features, nickname_groups

# The letters that have no plain form in Unicode, and the marks that are dropped from within a name.
_PLAIN = {"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "\N{LATIN SMALL LETTER DOTLESS I}": "i"}
_APOSTROPHES = "'`\N{RIGHT SINGLE QUOTATION MARK}"
_SOUNDS = (
    (r"^mac", "mc"),
    (r"ph", "f"),
    (r"sch|sh|sz", "s"),
    (r"c(?=[eiy])|z", "s"),
    (r"ck|c|q", "k"),
    (r"x", "ks"),
    (r"(?<=.)[aeiouyhw]", ""),
    (r"(.)\1+", r"\1"),
)
_PARTICLES = frozenset(("de", "la", "del", "van", "von", "der", "da", "di", "el", "bin"))
_SAME = 1.0
_NEAR = 0.8
_INITIAL = 0.4
_MOST_WORDS = 40


class Likeness(Struct, frozen=True):
    """What two accounts of a person have in common."""

    score: float  # 0 if there is nothing; only for putting the likelier first
    likely: bool  # enough to put to a person unasked
    reasons: tuple[str, ...]  # for and against


class _Age(Struct, frozen=True):
    """How two ages compare. Neither is true if one is not known, or if they are only somewhat apart."""

    near: bool = False
    far: bool = False


def likeness(sought: Identity, known: Identity) -> Likeness:
    ours = _name_words(sought.name)
    theirs = _name_words(known.name)
    names = _matching_names(ours, theirs)
    age = _compare_ages(sought.age, known.age)
    same_sex = bool(sought.sex) and sought.sex == known.sex
    other_sex = bool(sought.sex and known.sex) and not same_sex
    looks = _shared_looks(sought.description, known.description)
    fits = not (age.far or other_sex)
    has_a_feature = any(word not in colors() for word in looks)

    if len(names) > 1:
        likely = True
    elif names and min(len(ours), len(theirs)) == 1:
        likely = fits
    elif names:  # a married name or a middle name, or else only a relative
        likely = fits and (age.near or (has_a_feature and len(looks) > 1))
    elif ours and theirs:
        likely = False
    else:
        likely = fits and (age.near + same_sex + has_a_feature + (len(looks) > 1)) > 1

    reasons = {
        _name_reason(names, ours, theirs): bool(names),
        "age fits": age.near,
        f"also {', '.join(looks[:3])}": bool(looks),
        "same sex": same_sex and not names,
        "AGE DIFFERS": age.far,
        "SEX DIFFERS": other_sex,
    }
    score = 10 * sum(names)
    if names or fits:
        score += 3 * age.near + same_sex + 2 * len(looks) - 2 * (age.far + other_sex)
    return Likeness(score, likely, tuple(words for words, holds in reasons.items() if holds))


def is_same_name(one: str, other: str) -> bool:
    """Whether one only adds to the other, or spells it another way."""
    ours = _name_words(one)
    theirs = _name_words(other)
    return len(_matching_names(ours, theirs)) >= min(len(ours), len(theirs))


@lru_cache(maxsize=2048)
def plain_words(text: str) -> tuple[str, ...]:
    """The words in lower case, with no accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    kept = (letter for letter in letters if not unicodedata.combining(letter) and letter not in _APOSTROPHES)
    return tuple(re.findall(r"[^\W\d_]+", "".join(_PLAIN.get(letter, letter) for letter in kept))[:_MOST_WORDS])


def _name_words(name: str) -> list[str]:
    return [word for word in plain_words(name) if word not in TITLES]


def _name_reason(names: list[float], ours: list[str], theirs: list[str]) -> str:
    if sorted(ours) == sorted(theirs):
        return "same name"
    return "similar name" if len(names) > 1 else "part of the name"


def _matching_names(ours: list[str], theirs: list[str]) -> list[float]:
    """How alike each pair of words is that match, in whichever order the names are. An initial is not enough alone."""
    left = _run_together(ours, theirs)
    right = _run_together(theirs, left)
    pairs = [
        (_word_likeness(one, other), our_place, their_place)
        for our_place, one in enumerate(left)
        for their_place, other in enumerate(right)
    ]
    scores = []
    ours_taken = set()
    theirs_taken = set()
    for score, our_place, their_place in sorted(pairs, reverse=True):
        if score and our_place not in ours_taken and their_place not in theirs_taken:
            scores.append(score)
            ours_taken.add(our_place)
            theirs_taken.add(their_place)
    return scores if scores and scores[0] > _INITIAL else []


def _run_together(words: list[str], others: list[str]) -> list[str]:
    """The words, with "de la cruz" made one if the other name has "delacruz"."""
    for length in (3, 2):
        for start in range(len(words) - length + 1):
            whole = "".join(words[start : start + length])
            if whole in others:
                return [*words[:start], whole, *words[start + length :]]
    return words


@lru_cache(maxsize=8192)
def _word_likeness(one: str, other: str) -> float:
    if one in _PARTICLES or other in _PARTICLES:
        return 0
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) == 1 and shorter.isascii():
        return _INITIAL if longer.startswith(shorter) else 0
    if one == other:
        return _SAME
    nicknames = nickname_groups()
    is_nickname = bool(nicknames.get(one, set()) & nicknames.get(other, set()))
    is_shortened = len(shorter) > 2 and longer.startswith(shorter)
    sounds_alike = len(shorter) > 3 and _sound(one) == _sound(other)
    if is_nickname or is_shortened or sounds_alike or _is_misspelling(one, other):
        return _NEAR
    return 0


def _is_misspelling(one: str, other: str) -> bool:
    longest = max(len(one), len(other))
    if longest < 3:
        return False
    if longest == 3:  # Lee and Lea, but not Kim and Tim
        return one[0] == other[0] and edits_between(one, other) <= 1
    return edits_between(one, other) <= (2 if longest > 6 else 1)


@lru_cache(maxsize=2048)
def _sound(word: str) -> str:
    """The word's consonants as they sound, so that Schmidt is near Shmit."""
    for spelling, sound in _SOUNDS:
        word = re.sub(spelling, sound, word)
    return word.replace("dt", "t")


def _compare_ages(one: str, other: str) -> _Age:
    """A stranger guesses an older person's age less well than a child's."""
    ours = years_of(one)
    theirs = years_of(other)
    if ours is None or theirs is None:
        return _Age()
    gap = max(ours[0] - theirs[1], theirs[0] - ours[1])
    older = max(ours[0], theirs[0])
    return _Age(near=gap <= max(2, older * 0.15), far=gap > max(5, older * 0.35))


def _shared_looks(one: str, other: str) -> list[str]:
    """The words of the first description that the second has, in some form. A blue coat is not a red one."""
    if not (one and other):
        return []
    ours = _looks(one)
    theirs = _looks(other)
    shared = []
    for meaning, word in ours.items():
        is_misspelled = len(meaning) > 5 and any(edits_between(meaning, their) <= 1 for their in theirs)
        if meaning in theirs or is_misspelled:
            shared.append(word)
    our_colors = _colored(one)
    their_colors = _colored(other)
    unlike = {thing for thing, color in our_colors.items() if their_colors.get(thing, color) != color}
    return [word for word in shared if features().get(word) not in unlike]


def _looks(description: str) -> dict[str, str]:
    """Each word that counts, by what it means."""
    words = (word for word in plain_words(description) if word not in FILLERS and len(word) > 2)
    return {features().get(word) or colors().get(word) or word.removesuffix("s"): word for word in words}


def _colored(description: str) -> dict[str, str]:
    """The color of each thing that is given one."""
    pairs = pairwise(plain_words(description))
    return {features()[thing]: colors()[color] for color, thing in pairs if color in colors() and thing in features()}
