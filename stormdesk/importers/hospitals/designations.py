"""Reading what a list's words say of a hospital: its trauma levels, its emergency department and its status."""

import re
from functools import lru_cache

from msgspec import Struct

from stormdesk.importers.hospitals.glossary import glossary, glossary_finder, plain_words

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
_UNDESIGNATED = re.compile(r"(?:no|non|not|none|(?:un|non)designated)\b|.*\b(?:pursuit|pursuing|seeking|pending)\b")


class TraumaLevels(Struct, frozen=True):
    """A hospital's trauma levels. 0 means that it has none, and None that the list does not say."""

    adult: int | None = None
    child: int | None = None


@lru_cache(maxsize=256)
def flag_in(cell: str) -> bool | None:
    """Yes or no, even with a remark after it."""
    if cell in _CHECK_MARKS:
        return True
    text = plain_words(cell)
    before_a_remark = re.sub(r" \D.*|(?<=\D) .*", "", text)  # so that 1,204 is not a yes
    for answer in (text, before_a_remark):
        if answer in _YES:
            return True
        if answer in _NO:
            return False
    return None


def emergency_in(cell: str) -> bool | None:
    """Whether there is an emergency department. Some states give its grade, such as "Emergency - Basic"."""
    text = plain_words(cell)
    if glossary_finder("no_emergency").search(text):
        return False
    flag = flag_in(cell)
    if flag is None and glossary_finder("emergency").search(text):
        return True
    return flag


def is_status(cell: str) -> bool:
    text = plain_words(cell)
    return flag_in(cell) is not None or any(glossary_finder(words).search(text) for words in ("open", "closed"))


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


def is_an_age_group(cell: str) -> bool:
    """Whether it says only whom a hospital treats: "Adult", "Pediatric" or both."""
    words = set(plain_words(cell).split()) - {"and", "only"}
    return bool(words) and words <= {"adult", "adults", "both", *glossary().words["child_level"], "peds"}


def is_children_alone(cell: str) -> bool:
    return is_an_age_group(cell) and not re.search("adult|both", cell, re.IGNORECASE)
