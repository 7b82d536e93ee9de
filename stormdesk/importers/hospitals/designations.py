"""What a list's words say of a hospital: its trauma levels, and whether it takes casualties."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from stormdesk.importers.hospitals.glossary import finder_of, glossary, glossary_finder, plain_words
from stormdesk.model.region.hospital import Standing

_YES = {"yes", "y", "true", "t", "1", "1 0", "x", "open", "active", "24 7"}
_NO = {"no", "n", "false", "f", "0", "0 0", "none"}
_LEVEL = re.compile(r"\b(?:level|lvl|l|t)?(iv|v|i{1,3}|[1-5]|one|two|three|four|five)\b")
_NUMBERS = ("i ii iii iv v", "1 2 3 4 5", "one two three four five")
_NUMBER = {text: number for texts in _NUMBERS for number, text in enumerate(texts.split(), 1)}
_UNDESIGNATED = re.compile(r"(?:no|non|not|none|undesignated)\b")
_JOINED = re.compile(r" (?:hospital|center|centre|medical) and ")
NO_EMERGENCY = "listed with no emergency department"
UNGRADED = 3  # "a trauma centre", with no level: better than most, and not counted on as a major one


class Levels(NamedTuple):
    adult: int | None = None
    child: int | None = None


def flag(cell: str) -> bool | None:
    """Yes or no, even with a remark after it."""
    if cell in ("✓", "✔", "☑", "√"):
        return True
    text = plain_words(cell)
    first = text if text in _YES | _NO else text.partition(" ")[0]
    return True if first in _YES else False if first in _NO else None


@lru_cache(maxsize=256)
def levels(cell: str) -> Levels | None:
    """None if it is not understood. A rehabilitation level says nothing of emergency care."""
    text = plain_words(cell)
    if text in _NO or _UNDESIGNATED.match(text):
        return Levels(0)
    adult, child, understood = None, None, not cell
    for part in _parts(cell):
        level, young = _level(part), bool(glossary_finder("child_level").search(part))
        if "rehab" not in part:
            child = child or ((level or adult or 2) if young else None)
            adult = adult or (level if not young or "adult" in part else None)
        understood = understood or bool(level or young)
    return Levels(adult, child) if understood else None


def _parts(cell: str) -> list[str]:
    """One for each designation. "Adult and Pediatric Level I" is one, and "Adult I Pediatric II" is two."""
    parts = [plain_words(part) for part in re.split(r"[,;/+&]|\band\b", cell, flags=re.IGNORECASE)]
    if "adult" in parts:
        return [plain_words(cell)]
    if len(parts) == 1 and len(found := list(_LEVEL.finditer(text := parts[0]))) == 2:
        label_last = text[found[1].end() :].strip() and re.match(r"(?:level )?$", text[: found[0].start()])
        cut = found[1].start() if label_last else found[0].end()
        return [text[:cut], text[cut:]]
    return parts


def _level(part: str) -> int | None:
    found = _LEVEL.search(part)
    return _NUMBER[found[1]] if found else glossary().levels.get(re.sub(r" trauma.*", "", part))


def is_for_children(name: str, kind: str) -> bool:
    name = plain_words(name)
    return bool(glossary_finder("children").search(f"{name} {plain_words(kind)}")) and not glossary_finder(
        "all_ages"
    ).search(name)


def standing(
    name: str, kind: str, *, closed: bool, emergency: bool | None, level: int | None, chosen: bool
) -> tuple[Standing | None, str]:
    """`chosen` says that the agency has given it a ring or a first wave.

    A name is believed over a level, and a level over a type: lists give a tenant its host's level, and give a whole
    hospital the type of one ward.
    """
    name, annexe = _own_name(name)
    named, typed = _reason(name, glossary().excluded), _reason(plain_words(kind), glossary().excluded)
    if closed:
        return Standing.EXCLUDED, "closed"
    if emergency is not None:
        return _as_stated(emergency, named or typed, trusted=chosen or not (kind or level))
    if named or (typed and not level):
        return Standing.EXCLUDED, named or typed
    if chosen:
        return Standing.RECEIVING, ""
    doubt = _reason(name, glossary().doubtful)
    if not level:
        doubt = doubt or _reason(plain_words(kind), glossary().doubtful) or _reason(annexe, glossary().excluded)
    if doubt:
        return Standing.DOUBTFUL, f"probably no emergency department: {doubt}"
    if level in (1, 2):
        return Standing.RECEIVING, ""
    return (Standing.DOUBTFUL, f"listed as {typed}, but with a trauma level") if typed else (None, "")


def _own_name(name: str) -> tuple[str, str]:
    """A name, and what is joined on to it: a "Medical Center and Heart Institute" is a general hospital."""
    own, *joined = _JOINED.split(glossary_finder("harmless").sub("", plain_words(name)), maxsplit=1)
    return own, "".join(joined)


def _as_stated(emergency: bool, barred: str, *, trusted: bool) -> tuple[Standing, str]:
    """Medicare's list says no of many a busy emergency department, so a no that the row belies is only a doubt."""
    if emergency and barred == "psychiatric":
        return Standing.DOUBTFUL, "its emergency service is probably psychiatric"
    if emergency:
        return Standing.RECEIVING, ""
    return (
        Standing.EXCLUDED if barred or trusted else Standing.DOUBTFUL,
        barred or NO_EMERGENCY,
    )


def _reason(text: str, reasons: Mapping[str, tuple[str, ...]]) -> str:
    return next((reason for reason, words in reasons.items() if finder_of(words).search(text)), "") if text else ""
