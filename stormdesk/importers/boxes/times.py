"""The hours and days of a run card, from the ways that people write them."""

import re
from typing import NamedTuple

from stormdesk.importers.tables.cells import as_identifier
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.boxes import Card

Hours = tuple[int, int]

SHIFT = re.compile(r"\b(day|night)(?:s|[ -]?time)?\b", re.IGNORECASE)
_SHIFTS = {"day": (360, 1080), "night": (1080, 360)}
_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY = r"(?:mon|tues?|wed(?:s|nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?|mo|tu|we|th|fr|sa|su|(?<![ap]\.)m|w|f"
_UNTIL = r"\s*(?:[-–—]|to|thru|through|until|till)\s*"
_DAY_SPAN = re.compile(rf"\b({_DAY})\b\.?(?:{_UNTIL}({_DAY})\b)?|\bweek ?(day|night|end)s?\b")
_TIME = r"\d{1,4}(?:[:.h]\d\d){0,2}(?:\s*[ap]\.?m?\b\.?)?|noon|midnight"
_SPAN = re.compile(rf"({_TIME})\s*(?:hrs|h)?{_UNTIL}({_TIME})")
_CLOCK = re.compile(r"(\d{1,2}?)(?:[:.h]?(\d\d)(?::\d\d)?)?\s*(?:([ap])\.?m?\.?)?")
_ALWAYS = re.compile(
    r"\b(?:24 ?[/x] ?7|24 ?(?:hours?|hrs?|h)|^24$|7 days"
    r"|(?:all|any|every|other)(?: other)? ?(?:days?|times?|hours|week)?"
    r"|always|daily|default|otherwise|normal|standard)\b"
)
_FILLER = re.compile(r"\b(?:and|from|hrs|hours|h|only|shift|on)\b|[\W_]")


class When(NamedTuple):
    hours: Hours | None = None
    days: tuple[int, ...] = ()


def whens_in(text: str) -> tuple[list[When], bool]:
    """One for each span of hours, and whether the hours of "day" or "night" had to be assumed."""
    rest = _ALWAYS.sub(" ", text.casefold().strip())
    hours = [_hours(*found.groups()) for found in _SPAN.finditer(rest)]
    rest = _SPAN.sub(" ", rest).replace("weeknight", "weekday night")
    days = tuple(sorted({day for found in _DAY_SPAN.finditer(rest) for day in _days(found)}))
    if re.search(r"(?:\bday|night)s?\s*(?:and|&|\+|/|,)\s*weekend|weekends?\s*(?:and|&|\+|/|,)\s*(?:day|night)", rest):
        raise Refusal(f'"{brief(text)}" needs a row for its hours and another for its days')
    rest = _DAY_SPAN.sub(" ", rest)
    shifts = [] if hours else [_SHIFTS[word] for word in SHIFT.findall(rest)]
    if _FILLER.sub("", SHIFT.sub(" ", rest)):
        raise Refusal(f'"{brief(text)}" is not hours or days, such as 0600-1800 or Mon-Fri')
    days = days if len(days) < 7 else ()
    return [When(_unless_always(span, days), days) for span in hours or shifts] or [When(None, days)], bool(shifts)


def span_text(start: str, end: str) -> str:
    """A from and a to cell as one span."""
    if bool(start) != bool(end):
        raise Refusal(f'its hours have only one end ("{brief(start or end)}")')
    return f"{_clock_text(start)}-{_clock_text(end)}" if start else ""


def when_text(card: Card) -> str:
    hours = "-".join(f"{minute // 60:02}{minute % 60:02}" for minute in card.hours or ())
    names = [_DAYS[day][:3].title() for day in card.days]
    unbroken = len(names) > 2 and card.days[-1] - card.days[0] == len(names) - 1
    return joined(f"{names[0]}-{names[-1]}" if unbroken else ", ".join(names), hours) or "any time"


def _clock_text(cell: str) -> str:
    """Spreadsheets keep a time as a fraction of a day, or on a day in 1899, and drop the zeros of 0030."""
    if re.fullmatch(r"0[.,]\d+", cell):
        return "{:02}:{:02}".format(*divmod(round(float(cell.replace(",", ".")) * 1440), 60))
    cell = re.sub(r"^(?:1899|1900|1904)-\d\d-\d\d[ T]?", "", as_identifier(cell)) or "0000"
    return cell.zfill(4) if cell.isdecimal() and not 0 < int(cell) <= 24 else cell


def _hours(start: str, end: str) -> Hours:
    first, last = _minute(start), _minute(end)
    loose = [bool(re.fullmatch(r"(?:[1-9]|1[0-2])(?:[:.]\d\d)?", each)) for each in (start, end)]
    if (loose[1] and last <= first < 780) or (loose[0] and "p" in end and first + 720 < last):
        raise Refusal(f'"{start}-{end}" could be morning or evening: add am and pm, or write it as 0800-1700')
    # 0600-1759 and 1801-0600 are not meant to leave a minute with no card.
    return (first - (first % 30 == 1)) % 1440, last + (last % 30 == 29)


def _minute(text: str) -> int:
    found = _CLOCK.fullmatch({"noon": "1200", "midnight": "0000"}.get(text, text))
    if found:
        hour, minute = int(found[1]), int(found[2] or 0)
        if found[3] and hour <= 12:
            hour = hour % 12 + 12 * (found[3] == "p")
        if minute < 60 and hour * 60 + minute <= 1440:
            return hour * 60 + minute
    raise Refusal(f'"{text}" is not a time of day')


def _unless_always(hours: Hours, days: tuple[int, ...]) -> Hours | None:
    """0700-0700 is all the time, unless it is a tour that begins on certain days."""
    start, end = hours
    return None if start == end % 1440 and not (days and start) else (start, end or 1440)


def _days(found: re.Match[str]) -> list[int]:
    if found[3]:
        return [5, 6] if found[3] == "end" else [0, 1, 2, 3, 4]
    first, last = (
        next(n for n, name in enumerate(_DAYS) if name.startswith(word[:2]))
        for word in (found[1], found[2] or found[1])
    )
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]
