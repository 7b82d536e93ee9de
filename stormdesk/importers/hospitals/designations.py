"""Reading what a list's words say of a hospital: its trauma levels, and whether it takes casualties."""

import re
from collections.abc import Mapping
from functools import lru_cache

from msgspec import Struct

from stormdesk.importers.hospitals.glossary import finder_of, glossary, glossary_finder, plain_words
from stormdesk.model.region.hospital import Standing

NO_EMERGENCY = "listed with no emergency department"
MAJOR_LEVELS = (1, 2)
UNGRADED_LEVEL = 3  # a trauma center with no level is better than most, but is not counted on as a major one
UNGRADED_CHILD_LEVEL = 2  # pediatric trauma centers are Level I or II, so one with no level is given the lesser

_CHECK_MARKS = ("✓", "✔", "☑", "√")
# As `plain_words` leaves them, so "1.0" is "1 0".
_YES = {"yes", "y", "true", "t", "1", "1 0", "x", "open", "active", "24 7"}
_NO = {"no", "n", "false", "f", "0", "0 0", "none"}
_LEVEL = re.compile(r"\b(?:level|lvl|l|t)?(?P<number>iv|v|i{1,3}|[1-5]|one|two|three|four|five)\b")
_LEVEL_SPELLINGS = ("i ii iii iv v", "1 2 3 4 5", "one two three four five")
_LEVEL_NUMBERS = {word: number for words in _LEVEL_SPELLINGS for number, word in enumerate(words.split(), 1)}
_UNDESIGNATED = re.compile(r"(?:no|non|not|none|undesignated)\b")
_BEFORE_AN_ANNEX = re.compile(r" (?:hospital|center|centre|medical) and ")


class TraumaLevels(Struct, frozen=True):
    """A hospital's trauma levels. 0 means that it has none, and None that the list does not say."""

    adult: int | None = None
    child: int | None = None


def flag_in(cell: str) -> bool | None:
    """Yes or no, even with a remark after it."""
    if cell in _CHECK_MARKS:
        return True
    text = plain_words(cell)
    for answer in (text, text.partition(" ")[0]):
        if answer in _YES:
            return True
        if answer in _NO:
            return False
    return None


@lru_cache(maxsize=256)
def trauma_levels_in(cell: str) -> TraumaLevels | None:
    """None if the cell is not understood."""
    text = plain_words(cell)
    if text in _NO or _UNDESIGNATED.match(text):
        return TraumaLevels(adult=0)
    adult = None
    child = None
    understood = not cell
    for designation in _designations(cell):
        level = _level_in(designation)
        is_pediatric = bool(glossary_finder("child_level").search(designation))
        if level or is_pediatric:
            understood = True
        if "rehab" in designation:  # a rehabilitation level says nothing of emergency care
            continue
        if is_pediatric and not child:
            child = level or adult or UNGRADED_CHILD_LEVEL
        if not adult:
            is_for_adults = not is_pediatric or "adult" in designation
            adult = level if is_for_adults else None
    if not understood:
        return None
    return TraumaLevels(adult, child)


def _designations(cell: str) -> list[str]:
    """The cell in parts. "Adult and Pediatric Level I" is one designation, and "Adult I Pediatric II" is two."""
    parts = [plain_words(part) for part in re.split(r"[,;/+&]|\band\b", cell, flags=re.IGNORECASE)]
    if "adult" in parts:
        return [plain_words(cell)]
    if len(parts) > 1:
        return parts
    text = parts[0]
    levels = list(_LEVEL.finditer(text))
    if len(levels) != 2:
        return parts
    first, second = levels
    # In "I Adult II Pediatric" each label follows its level.
    labels_follow = text[: first.start()] in ("", "level ") and text[second.end() :].strip()
    cut = second.start() if labels_follow else first.end()
    return [text[:cut], text[cut:]]


def _level_in(designation: str) -> int | None:
    found = _LEVEL.search(designation)
    if found:
        return _LEVEL_NUMBERS[found["number"]]
    return glossary().levels.get(re.sub(r" trauma.*", "", designation))


def is_for_children(name: str, kind: str) -> bool:
    name = plain_words(name)
    if glossary_finder("all_ages").search(name):
        return False
    return bool(glossary_finder("children").search(f"{name} {plain_words(kind)}"))


def standing_of(
    name: str, kind: str, *, closed: bool, emergency: bool | None, level: int | None, chosen: bool
) -> tuple[Standing | None, str]:
    """Whether a site takes casualties, and why not. `chosen` means that the agency gave it a ring or a capacity.

    A name is believed over a trauma level, and a level over a type, since lists give a tenant its host's level, and
    give a whole hospital the type of one ward.
    """
    if closed:
        return Standing.EXCLUDED, "closed"
    name, annex = _name_and_annex(name)
    kind_words = plain_words(kind)
    excluded_by_name = _reason_in(name, glossary().excluded)
    excluded_by_type = _reason_in(kind_words, glossary().excluded)
    if emergency is not None:
        trusted = chosen or not (kind or level)
        return _standing_as_stated(emergency, excluded_by_name or excluded_by_type, trusted=trusted)
    if excluded_by_name:
        return Standing.EXCLUDED, excluded_by_name
    if excluded_by_type and not level:
        return Standing.EXCLUDED, excluded_by_type
    if chosen:
        return Standing.RECEIVING, ""

    doubt = _reason_in(name, glossary().doubtful)
    if not doubt and not level:
        doubt = _reason_in(kind_words, glossary().doubtful) or _reason_in(annex, glossary().excluded)
    if doubt:
        return Standing.DOUBTFUL, f"probably no emergency department: {doubt}"
    if level in MAJOR_LEVELS:
        return Standing.RECEIVING, ""
    if excluded_by_type:
        return Standing.DOUBTFUL, f"listed as {excluded_by_type}, but with a trauma level"
    return None, ""


def _name_and_annex(name: str) -> tuple[str, str]:
    """A name, and what is joined on to it. A "Medical Center and Heart Institute" is a general hospital."""
    name = glossary_finder("harmless").sub("", plain_words(name))
    joint = _BEFORE_AN_ANNEX.search(name)
    if not joint:
        return name, ""
    return name[: joint.start()], name[joint.end() :]


def _standing_as_stated(emergency: bool, excluded_by: str, *, trusted: bool) -> tuple[Standing, str]:
    """For a list that says whether there is an emergency department.

    Medicare's list says no of many a busy one. So a no is only a doubt, unless the site's name or type agrees, or the
    list is trusted.
    """
    if emergency and excluded_by == "psychiatric":
        return Standing.DOUBTFUL, "its emergency service is probably psychiatric"
    if emergency:
        return Standing.RECEIVING, ""
    if excluded_by:
        return Standing.EXCLUDED, excluded_by
    if trusted:
        return Standing.EXCLUDED, NO_EMERGENCY
    return Standing.DOUBTFUL, NO_EMERGENCY


def _reason_in(text: str, reasons: Mapping[str, tuple[str, ...]]) -> str:
    """The first reason that has one of its words in the text."""
    if not text:
        return ""
    return next((reason for reason, words in reasons.items() if finder_of(words).search(text)), "")
