"""Hospital names cut down to what tells them apart."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.hospital import Hospital

# Lengths of a name, in letters.
_WANTED = 24
_LONGEST_SHORTENED = 30
_LONGEST_WHOLE = 70
_LONGEST_READ = 200

_GENERIC_WORDS = (
    r"\b((medical|health ?care|health|care|hospitals?) (cent(er|re)s?|network|system)"
    r"|the|inc|llc|hospitals?|hosp)\b\.?"
)
_JOINING_WORDS = ("-", ",", "&", "and", "of", "at")


def short_names(hospitals: Sequence[Hospital], room: int = 0) -> list[str]:
    """A name of up to `room` letters stays whole. Any that come out alike are told apart by their towns, or in full."""
    names = []
    for hospital in hospitals:
        fits = len(hospital.name) <= room
        names.append(ordinary_capitals(hospital.name) if fits else _short(hospital.name))
    for longer_name in (_with_town, _whole):
        uses = Counter(names)
        for index, hospital in enumerate(hospitals):
            if uses[names[index]] > 1:
                names[index] = longer_name(hospital)
    return names


def _with_town(hospital: Hospital) -> str:
    return f"{_short(hospital.name)}, {ordinary_capitals(hospital.town)}".strip(", ")


def _whole(hospital: Hospital) -> str:
    return ordinary_capitals(hospital.name)[:_LONGEST_WHOLE]


@lru_cache(maxsize=1000)
def _short(name: str) -> str:
    words = _telling_words(ordinary_capitals(name[:_LONGEST_READ]).replace("University", "Univ."))
    whole = " ".join(words).strip(",")
    if len(whole) <= _WANTED or len(words) < 3:
        return whole[:_LONGEST_SHORTENED]
    # Hospitals of one group differ at the end of their names, so words are dropped from the middle.
    *head, last = words
    while len(head) > 1 and (len(" ".join((*head, last))) > _WANTED or _is_joining(head[-1])):
        head.pop()
    return f"{' '.join(head)}…{last}"[:_LONGEST_SHORTENED]


def _telling_words(name: str) -> list[str]:
    """The name's words without the likes of "Medical Center", unless what is left would make no sense."""
    remainder = re.sub(_GENERIC_WORDS, "", name, flags=re.IGNORECASE)
    words = [word for word in remainder.split() if word not in ("-", ",")]
    while words and _is_joining(words[-1]):
        words.pop()
    if not words or _is_joining(words[0]):
        return name.split()
    return words


def _is_joining(word: str) -> bool:
    return word.casefold() in _JOINING_WORDS
