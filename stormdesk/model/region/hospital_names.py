"""Hospital names cut down to what tells them apart."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from stormdesk.model.region.hospital import Hospital

_MOST = 24
_COMMON = re.compile(
    r"\b((medical|health ?care|health|care|hospitals?) (cent(er|re)s?|network|system)"
    r"|the|inc|llc|hospitals?|hosp)\b\.?",
    re.IGNORECASE,
)
_WORD = re.compile(r"\b(?!(NYU|UPMC|OSF|OSU|UNC|UC|VA)\b)([A-Z']*[AEIOUY][A-Z']*|ST|MT)\b")  # others are initials
_JOINS = ("-", ",", "&", "and", "of", "at")


def short_names(hospitals: Sequence[Hospital], room: int = 0) -> list[str]:
    """A name of up to `room` letters stays whole. Any that come out alike are told apart by their towns, or in full."""
    names = [_cased(each.name) if len(each.name) <= room else _short(each.name) for each in hospitals]
    for longer in (_with_town, _whole):
        uses = Counter(names)
        names = [longer(each) if uses[name] > 1 else name for each, name in zip(hospitals, names, strict=True)]
    return names


def _with_town(hospital: Hospital) -> str:
    return f"{_short(hospital.name)}, {_cased(hospital.town)}".strip(", ")


def _whole(hospital: Hospital) -> str:
    return _cased(hospital.name)[:70]


def _cased(name: str) -> str:
    """National lists are in capitals, which take a third more room."""
    return _WORD.sub(lambda word: word[0].capitalize(), name) if name.isupper() else name


@lru_cache(maxsize=1000)
def _short(name: str) -> str:
    """Hospitals of one group differ at the end of their names, so it is the middle that gives way."""
    name = _cased(name[:200]).replace("University", "Univ.")
    words = [word for word in _COMMON.sub("", name).split() if word not in ("-", ",")]
    while words and words[-1].casefold() in _JOINS:
        words.pop()
    if not words or words[0].casefold() in _JOINS:
        words = name.split()
    if len(whole := " ".join(words).strip(",")) <= _MOST or len(words) < 3:
        return whole[: _MOST + 6]
    *head, last = words
    while len(head) > 1 and (len(" ".join((*head, last))) > _MOST or head[-1].casefold() in _JOINS):
        head.pop()
    return f"{' '.join(head)}…{last}"[: _MOST + 6]
