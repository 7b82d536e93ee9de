"""Whether values look like addresses, phones, units or ids. A column is believed only if its values bear it out."""

import re
from collections.abc import Sequence

from stormdesk.importers.tables.cells import as_identifier, is_flag, is_point
from stormdesk.importers.tables.grid import is_stamp
from stormdesk.importers.tables.header_names import word_finder

_HOUSE_AND_NAME = re.compile(r"\d[\dxX]*(?:[A-Za-z]|-\d+| 1/2)? +(?:[^\W\d]|\d+[a-zA-Z]{0,2} )")
_ROAD_FORM = re.compile(
    r"\b(?:I|IH|US|SR|CR|FM|RT|RTE|HWY|SH|Interstate)[ -]?\d{1,4}\b|\d ?-?(?:block|blk)\b|^\d+ [NSEW]{1,2} \w",
    re.IGNORECASE,
)
_SHARE_THAT_NAME_A_STREET = 0.2
_FEWEST_HOUSE_NUMBERS = 8

_NORTH_AMERICAN_PHONE = re.compile(r"(?<![\d.])(?:\+?1\W{0,2})?(?:\(?[2-9]\d\d[\W_]{0,3})?[2-9]\d\d[-._ ]?\d{4}(?!\d)")
_OTHER_PHONE = re.compile(r"(?:\+|\b0)\d[\d ()./-]{6,16}\d")
_EXTENSION = re.compile(r"(?:x|ext\.?|extension) ?\d{2,6}", re.IGNORECASE)
_MEASURE = re.compile(r"-[\d.]+|\d{4,}\.\d+")
_GRID_REFERENCE = re.compile(r"\d\d?[C-X] ?[A-Z]{2} ?\d+ ?\d+")

_CALL_SIGN = re.compile(r"(?:[A-Z]{2,5}[-_])?\d{0,3}[A-Z]{1,6}-?\d{1,4}(?:-\d{1,2})?[A-Z]{0,2}", re.IGNORECASE)
_ZIP_CODE = re.compile(r"\d{5}(?:-\d{4})?")
_CODE = re.compile(r"\d+(-\d+)?|[a-zA-Z]+\W?\d+|\d+\W?[a-zA-Z]+\d*|\d\d-\d+-\d+")
_WORD_ALONE = re.compile(r"(?<!\S)[^\W\d]{4,}(?!\S)")
_LONGEST_ID = 64
_MOST_SPACES_IN_AN_ID = 2


def names_a_street(value: str) -> bool:
    """Whether it has a word such as "Road" after its start, a highway's number, or a hundred block."""
    return bool(word_finder("street").search(value, pos=2) or _ROAD_FORM.search(value))


def is_address(value: str) -> bool:
    """Whether it names a street, or starts as "100 Broadway" does. For a whole column, use `share_of_addresses`."""
    return bool(_HOUSE_AND_NAME.match(value)) or names_a_street(value)


def share_of_addresses(values: Sequence[str]) -> float:
    """A number and a word, as in "2009 Paramedic", counts only among plain streets or many different numbers."""
    if not values:
        return 0
    plain = sum(map(names_a_street, values)) / len(values)
    if plain < _SHARE_THAT_NAME_A_STREET and not _has_house_numbers(values):
        return plain
    return sum(map(is_address, values)) / len(values)


def _has_house_numbers(values: Sequence[str]) -> bool:
    """A code always goes with the same words, and those often name a call type. A street has many numbers."""
    numbered = {value for value in values if _HOUSE_AND_NAME.match(value)}
    numbers = {value.split()[0] for value in numbered}
    natures = [value for value in numbered if word_finder("nature").search(value)]
    are_varied = len(numbers) >= _FEWEST_HOUSE_NUMBERS and len(numbered) > len(values) * _SHARE_THAT_NAME_A_STREET
    return are_varied and len(natures) < len(numbered) * _SHARE_THAT_NAME_A_STREET


def is_phone(value: str) -> bool:
    """Whether it has a phone number or is an extension. A grid reference, a date or a coordinate has digits too."""
    value = as_identifier(value)
    if _GRID_REFERENCE.fullmatch(value) or _MEASURE.fullmatch(value) or is_moment(value) or is_point(value):
        return False
    return bool(_NORTH_AMERICAN_PHONE.search(value) or _OTHER_PHONE.search(value) or _EXTENSION.fullmatch(value))


def is_call_sign(value: str) -> bool:
    """Whether it is one unit's name, such as E5, 12M1, MED-3 or "Engine 4". A bare number could be anything."""
    if _CALL_SIGN.fullmatch(value):
        return True
    kind, _, number = value.rpartition(" ")
    return number[:1].isdigit() and bool(word_finder("unit_type").search(kind))


def is_zip_code(value: str) -> bool:
    return bool(_ZIP_CODE.fullmatch(as_identifier(value)))


def is_id(value: str) -> bool:
    """Whether it could be the number of a record: it has a digit, and is not a phrase, a date or a coordinate."""
    if len(value) > _LONGEST_ID or value.count(" ") > _MOST_SPACES_IN_AN_ID or not re.search(r"\d", value):
        return False
    is_a_phrase = " " in value and (len(_WORD_ALONE.findall(value)) > 1 or word_finder("nature").search(value))
    return not (is_a_phrase or is_moment(value) or is_flag(value))


def is_moment(value: str) -> bool:
    """Whether it is a date or time that could not also be a code such as 26-04-11 or MAR12."""
    return is_stamp(value) and not _CODE.fullmatch(value)
