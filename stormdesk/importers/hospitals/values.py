"""Reading single cells of a list of hospitals or contacts: counts, rings, towns and phones."""

import re

from stormdesk.importers.hospitals.glossary import plain_words
from stormdesk.importers.looks import is_moment, is_phone, is_zip_code
from stormdesk.importers.tables.cells import as_identifier

_COUNT = re.compile(r"(?P<count>\d{1,5})(?:[.,]0+)?(?: ?[-–] ?\d+|\+| [^\W\d].*)?")  # of "3-5", the cautious end
_RING = re.compile(r"(?:ring|tier|zone|r)? ?(?P<ring>\d\d?|[a-z]+)(?: 0+|st|nd|rd|th)?(?: ring| tier)?")
_RING_SPELLINGS = (
    "one two three four five",
    "first second third fourth fifth",
    "i ii iii iv v",
    "inner",
    "primary secondary",
)
_RING_NUMBERS = {word: number for words in _RING_SPELLINGS for number, word in enumerate(words.split(), 1)}
_THOUSANDS = re.compile(r"(\d)[. '](?!000)(\d{3})")
_STATE_AND_ZIP_CODE = re.compile(r"[, ]+(?:[A-Z]{2}[, ]+)?\d{5}(?:-\d{4})?$")
_USUAL_PHONE = re.compile(r"\(?[2-8]\d\d[-) ]{1,2}\d{3}-\d{4}")
_PARTED_DIGITS = re.compile(r"\(?(?:\d[ ()/–-]{0,2}){6,14}\d")


def count_in(cell: str) -> int | None:
    if not cell:
        return None
    found = _COUNT.fullmatch(as_identifier(_THOUSANDS.sub(r"\1\2", cell)))
    return int(found["count"]) if found else None


def ring_in(cell: str) -> int | None:
    found = _RING.fullmatch(plain_words(cell))
    text = found["ring"] if found else ""
    return int(text) if text.isdecimal() else _RING_NUMBERS.get(text)


def town_in(cell: str) -> str:
    """The town, without a state and ZIP code after it."""
    return _STATE_AND_ZIP_CODE.sub("", cell)


def is_dialable(cell: str) -> bool:
    """Under a phone's header, any 7 to 15 digits will do. Lists put zeros or nines for a number that they lack."""
    if _USUAL_PHONE.fullmatch(cell):  # the quick answer, for the thousands in a national list
        return True
    if len(set(re.findall(r"\d", cell))) == 1 and not re.search(r"[1-8]", cell):
        return False
    if re.fullmatch(r"-\d[\d.]*|\d{5,}\.\d*[1-9]\d*", cell):  # a coordinate in feet or meters
        return False
    if is_phone(cell):
        return True
    return bool(_PARTED_DIGITS.fullmatch(as_identifier(cell))) and not (is_zip_code(cell) or is_moment(cell))


def is_written_as_a_phone(cell: str) -> bool:
    """For a column whose header says nothing, where bare digits could be any number."""
    return is_phone(cell) and is_dialable(cell) and not as_identifier(cell).isdecimal()
