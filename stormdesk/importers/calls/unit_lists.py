"""The units named in one cell."""

import re
from functools import lru_cache

from stormdesk.importers.tables.cells import as_identifier, value_or_blank
from stormdesk.model.ids import key_of

_STATUS = re.compile(r"(?<=\w)\s*\([^()]{0,40}\)|(?<=\d):[A-Za-z]+\b")
_BETWEEN = re.compile(r"[,;|/\n&+>?*<!^~@\[\]{}()\"]|(?<!\w)'|'(?!\w)|\sand\s|\s-\s(?=[A-Za-z]+\d)")
_LONGEST = 4000  # hundreds of units: anything longer is prose in the wrong column
_DIGIT = re.compile(r"\d")
_NO_UNIT = {"unassigned", "not assigned", "pending", "no unit", "no units", "unknown", "tbd", "queued", "stacked"}
_NO_UNIT |= {"waiting", "holding", "held", "0", "none assigned", "no units assigned"}


@lru_cache(maxsize=4096)
def units_in(cell: str, channels: tuple[str, ...] = ()) -> tuple[str, ...]:
    """Without status marks such as >E1, and without radio channels, which some systems assign like units."""
    if not value_or_blank(cell):
        return ()
    cell = cell[:_LONGEST]
    pieces = _BETWEEN.split(_STATUS.sub(" ", as_identifier(cell) if "," not in cell else cell).replace("#", " "))
    names = (name.strip("-.:=$%") for piece in pieces for name in _names(piece.split()))
    radio = {key_of(channel) for channel in channels}
    units = (
        name for name in names if value_or_blank(name) and key_of(name) not in _NO_UNIT and not _is_channel(name, radio)
    )
    return tuple({key_of(name): name for name in units}.values())


def _names(words: list[str]) -> list[str]:
    """Spaces part E1 T1, but not Engine 1 or Mill Road Station."""
    names: list[str] = []
    last_number = max((place for place, word in enumerate(words) if _DIGIT.search(word)), default=0)
    for place, word in enumerate(words):
        if names and _continues(names[-1], word, place > last_number):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _continues(name: str, word: str, trailing: bool) -> bool:
    if _DIGIT.search(name):
        return trailing and " " in name
    return not (name.isupper() and re.match(r"[^\W\d]+-?\d", word))


def _is_channel(name: str, radio: set[str]) -> bool:
    found = re.fullmatch(r"(\D+?)[ -]?(?:\d+[a-z]?)?", key_of(name))
    return found is not None and found[1] in radio
