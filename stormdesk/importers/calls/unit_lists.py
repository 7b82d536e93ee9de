"""Reading the units that are named in one cell."""

import html
import re
from functools import lru_cache

from stormdesk.importers.tables.cells import as_identifier, tidy, value_or_blank
from stormdesk.model.ids import key_of

_STATUS = re.compile(  # E1 (on scene), E1:ENR, or E1: On Scene
    r"(?<=\w)\s*\([^()]{0,40}\)|(?<=\d):(?: ?[A-Za-z][A-Za-z ]{0,30}?(?=[,;|\n]|$| +[\w-]*\d\w*:)|[A-Za-z]+\b)"
)
_TIME_AFTER_A_NAME = re.compile(r"(?<=\w) ?(?:[=@] ?|: )(?:[\d/-]{3,10}[ T])?\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm]\b)?")
_BETWEEN_UNITS = re.compile(r"[,;|/\n&+>?*<!^~@\[\]{}()\"]|(?<!\w)'|'(?!\w)|\sand\s|\s-\s(?=[A-Za-z]+\d)")
_AGENCY = re.compile(r"\b[A-Z]{0,4}(?:FD|FR|PD)/(?=[A-Z]+\d)")  # OFD/E1 is one unit
_LINE_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_CHARACTER_CODE = re.compile(r"&(?:amp|nbsp|quot|apos|lt|gt|#[0-9]{2,5});")
_DIGIT = re.compile(r"\d")
_LONGEST_CELL = 4000  # room for hundreds of units; anything longer is prose in the wrong column
_NO_UNIT = {"unassigned", "not assigned", "pending", "no unit", "no units", "unknown", "tbd", "queued", "stacked"}
_NO_UNIT |= {"waiting", "holding", "held", "0", "none assigned", "no units assigned"}


@lru_cache(maxsize=4096)
def units_in(cell: str, channels: tuple[str, ...] = ()) -> tuple[str, ...]:
    """The names, without status marks such as >E1, and without radio channels, which some systems assign like units."""
    if not value_or_blank(cell):
        return ()
    cell = without_markup(cell[:_LONGEST_CELL])
    if "," not in cell:  # with a comma, 101,102 is two units and not one number
        cell = as_identifier(cell)
    cell = _TIME_AFTER_A_NAME.sub(",", cell)
    cell = _AGENCY.sub("", _STATUS.sub(" ", cell)).replace("#", " ")

    channel_keys = {key_of(channel) for channel in channels}
    units = {}
    for piece in _BETWEEN_UNITS.split(cell):
        for name in _split_at_spaces(piece.split()):
            name = name.strip("-.:=$%")
            if value_or_blank(name) and key_of(name) not in _NO_UNIT and not _is_channel(name, channel_keys):
                units[key_of(name)] = name
    return tuple(units.values())


@lru_cache(maxsize=4096)
def unit_remarks(cell: str) -> dict[str, str]:
    """What the cell says after a unit's name, which is most often its status. It is by the unit's key."""
    cell = without_markup(cell[:_LONGEST_CELL])
    remarks = {}
    start = 0
    for found in _STATUS.finditer(cell):
        for unit in units_in(cell[start : found.start()])[-1:]:
            remarks[key_of(unit)] = found[0].strip(" :()")
        start = found.end()
    return remarks


def without_markup(cell: str) -> str:
    """Feeds that were made for a web page have its line breaks and character codes in their cells."""
    if "<" in cell:
        cell = _LINE_BREAK.sub("\n", cell)
    if "&" in cell:
        cell = tidy(_CHARACTER_CODE.sub(lambda code: html.unescape(code[0]), cell))
    return cell.replace("\N{NON-BREAKING HYPHEN}", "-")


def _split_at_spaces(words: list[str]) -> list[str]:
    """Spaces part "E1 T1", but not "Engine 1" or "Mill Road Station"."""
    last_numbered = max((place for place, word in enumerate(words) if _DIGIT.search(word)), default=0)
    names: list[str] = []
    for place, word in enumerate(words):
        if names and _continues(names[-1], word, numbers_follow=place <= last_numbered):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _continues(name: str, word: str, *, numbers_follow: bool) -> bool:
    """Whether the word is more of the name before it."""
    if _DIGIT.search(name):
        return " " in name and not numbers_follow  # "Engine 1 North"
    starts_a_call_sign = re.match(r"[^\W\d]+-?\d", word)
    return not (name.isupper() and starts_a_call_sign)  # "CHIEF E1" is two units


def _is_channel(name: str, channel_keys: set[str]) -> bool:
    found = re.fullmatch(r"(?P<word>\D+?)[ -]?(?:\d+[a-z]?)?", key_of(name))
    return found is not None and found["word"] in channel_keys
