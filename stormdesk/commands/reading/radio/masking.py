"""Finding the streets in a line before anything else, so that no word of "New Hope Rd" is taken for a wish."""

from stormdesk.commands.reading.radio.line import NAME_MEANINGS, Line
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.commands.reading.radio.name_words import is_listed, is_suffix

_MOST_WORDS = 4  # of a name


def mask_streets(line: Line) -> None:
    found = []
    for at in range(1, line.size):
        if is_suffix(line, at):
            found.append(_name_before(line, at))
        elif line.is_digits(at - 1):
            found.append(_name_after(line, at))
    for name in filter(None, found):
        line.mask(name)


def _name_before(line: Line, suffix: int) -> range:
    """The longest name before a suffix that is a known street's, or is between it and a house's number."""
    first = suffix
    while first > suffix - _MOST_WORDS and line.typed(first - 1).isalpha() and not line.breaks(first):
        first -= 1
    for start in range(first, suffix):
        name = range(start, suffix)
        if not _has_another_meaning(line, name):
            break
        if line.typed(start) != "the" and not line.means(start, "link") and is_listed(line, start, suffix + 1):
            return name
        house = location_at(line, start - 1) if line.is_digits(start - 1) else None
        if house and house.kind is Kind.HOUSE and house.end > suffix and not line.op.numbered(line.typed(start - 1)):
            return name
    return range(0)


def _name_after(line: Line, start: int) -> range:
    """A known street of several words that follows a number, though its suffix is left off."""
    if line.means(start, "link", "joiner", "filler", "counted"):
        return range(0)
    for end in range(min(start + _MOST_WORDS - 1, line.next_break(start)), start + 1, -1):
        name = range(start, end)
        if _has_another_meaning(line, name) and line.board.places.is_street(line.words(start, end)):
            return name
    return range(0)


def _has_another_meaning(line: Line, name: range) -> bool:
    return any(not NAME_MEANINGS.issuperset(line.phrase(at)[0]) for at in name)
