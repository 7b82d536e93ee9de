"""Reading and wording the hours and days of a run card."""

import re

from msgspec import Struct

from stormdesk.importers.tables.cells import as_identifier
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.boxes import Card

Hours = tuple[int, int]  # the start and the end, in minutes after midnight

MINUTES_IN_A_DAY = 24 * 60
_TWELVE_HOURS = 12 * 60
_ONE_PM = 13 * 60

SHIFT = re.compile(r"\b(day|night)(?:s|[ -]?time)?\b", re.IGNORECASE)
_SHIFT_HOURS = {"day": (6 * 60, 18 * 60), "night": (18 * 60, 6 * 60)}
_SHIFT_AND_WEEKEND = re.compile(
    r"(?:\bday|night)s?\s*(?:and|&|\+|/|,)\s*weekend|weekends?\s*(?:and|&|\+|/|,)\s*(?:day|night)"
)

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEKDAYS = [0, 1, 2, 3, 4]
_WEEKEND = [5, 6]
_DAY = r"(?:mon|tues?|wed(?:s|nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?|mo|tu|we|th|fr|sa|su|(?<![ap]\.)m|w|f"
_UNTIL = r"\s*(?:[-–—]|to|thru|through|until|till)\s*"
_DAY_SPAN = re.compile(
    rf"\b(?P<first>{_DAY})\b\.?(?:{_UNTIL}(?P<last>{_DAY})\b)?|\bweek ?(?P<part_of_week>day|night|end)s?\b"
)

_TIME = r"\d{1,4}(?:[:.h]\d\d){0,2}(?:\s*[ap]\.?m?\b\.?)?|noon|midnight"
_TIME_SPAN = re.compile(rf"(?P<start>{_TIME})\s*(?:hrs|h)?{_UNTIL}(?P<end>{_TIME})")
_CLOCK = re.compile(r"(?P<hour>\d{1,2}?)(?:[:.h]?(?P<minute>\d\d)(?::\d\d)?)?\s*(?:(?P<half>[ap])\.?m?\.?)?")
_NAMED_TIMES = {"noon": "1200", "midnight": "0000"}
_MORNING_OR_EVENING = re.compile(r"(?:[1-9]|1[0-2])(?:[:.]\d\d)?")  # "5" or "5:30", with no am or pm

_ALWAYS_WORDS = re.compile(
    r"\b(?:24 ?[/x] ?7|24 ?(?:hours?|hrs?|h)|^24$|7 days"
    r"|(?:all|any|every|other)(?: other)? ?(?:days?|times?|hours|week)?"
    r"|always|daily|default|otherwise|normal|standard)\b"
)
_FILLER = re.compile(r"\b(?:and|from|hrs|hours|h|only|shift|on)\b|[\W_]")


class When(Struct, frozen=True):
    """When a card applies."""

    hours: Hours | None = None  # None for all day
    days: tuple[int, ...] = ()  # Monday is 0; none for every day


ALWAYS = When()


def whens_in(text: str) -> tuple[list[When], bool]:
    """A `When` for each span of hours, and whether the hours of "day" or "night" had to be assumed.

    Each part that is understood is cut from the text, and anything but filler that remains is refused.
    """
    rest = _ALWAYS_WORDS.sub(" ", text.casefold().strip())
    spans = [_hours_between(span["start"], span["end"]) for span in _TIME_SPAN.finditer(rest)]
    rest = _TIME_SPAN.sub(" ", rest).replace("weeknight", "weekday night")

    days = tuple(sorted({day for span in _DAY_SPAN.finditer(rest) for day in _days_in(span)}))
    if len(days) == len(_DAYS):
        days = ()
    if _SHIFT_AND_WEEKEND.search(rest):
        raise Refusal(f'"{brief(text)}" needs a row for its hours and another for its days')
    rest = _DAY_SPAN.sub(" ", rest)

    shifts = []
    if not spans:
        shifts = [_SHIFT_HOURS[shift] for shift in SHIFT.findall(rest)]
    if _FILLER.sub("", SHIFT.sub(" ", rest)):
        raise Refusal(f'"{brief(text)}" is not hours or days, such as 0600-1800 or Mon-Fri')
    whens = [_when(hours, days) for hours in spans or shifts]
    return whens or [When(None, days)], bool(shifts)


def span_text(start: str, end: str) -> str:
    """A from cell and a to cell as one span of hours."""
    if not start and not end:
        return ""
    if not start or not end:
        raise Refusal(f'its hours have only one end ("{brief(start or end)}")')
    return f"{_clock_text(start)}-{_clock_text(end)}"


def when_text(card: Card) -> str:
    hours = "-".join(f"{minute // 60:02}{minute % 60:02}" for minute in card.hours or ())
    names = [_DAYS[day][:3].title() for day in card.days]
    is_a_run_of_days = len(names) > 2 and card.days[-1] - card.days[0] == len(names) - 1
    days = f"{names[0]}-{names[-1]}" if is_a_run_of_days else ", ".join(names)
    return joined(days, hours) or "any time"


def _clock_text(cell: str) -> str:
    """Spreadsheets keep a time as a fraction of a day, or on a day in 1899, and drop the zeros of 0030."""
    if re.fullmatch(r"0[.,]\d+", cell):
        minutes = round(float(cell.replace(",", ".")) * MINUTES_IN_A_DAY)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    cell = re.sub(r"^(?:1899|1900|1904)-\d\d-\d\d[ T]?", "", as_identifier(cell)) or "0000"
    if not cell.isdecimal():
        return cell
    is_an_hour = 0 < int(cell) <= 24
    if is_an_hour:
        return cell
    return cell.zfill(4)


def _hours_between(start_text: str, end_text: str) -> Hours:
    start = _minute_of_day(start_text)
    end = _minute_of_day(end_text)
    end_may_be_pm = _MORNING_OR_EVENING.fullmatch(end_text) and end <= start < _ONE_PM  # 8-5
    start_may_be_pm = _MORNING_OR_EVENING.fullmatch(start_text) and "p" in end_text and start + _TWELVE_HOURS < end
    if start_may_be_pm or end_may_be_pm:
        raise Refusal(f'"{start_text}-{end_text}" could be morning or evening: add am and pm, or write it as 0800-1700')
    # 0600-1759 and 1801-0600 are not meant to leave a minute with no card.
    if start % 30 == 1:
        start -= 1
    if end % 30 == 29:
        end += 1
    return start % MINUTES_IN_A_DAY, end


def _minute_of_day(text: str) -> int:
    clock = _CLOCK.fullmatch(_NAMED_TIMES.get(text, text))
    if clock:
        hour = int(clock["hour"])
        minute = int(clock["minute"] or 0)
        if clock["half"] and hour <= 12:
            hour %= 12
            if clock["half"] == "p":
                hour += 12
        if minute < 60 and hour * 60 + minute <= MINUTES_IN_A_DAY:
            return hour * 60 + minute
    raise Refusal(f'"{text}" is not a time of day')


def _when(hours: Hours, days: tuple[int, ...]) -> When:
    """0700-0700 is all day, unless it is a tour of duty that begins on certain days."""
    start, end = hours
    is_a_tour = days and start != 0
    if start == end % MINUTES_IN_A_DAY and not is_a_tour:
        return When(None, days)
    return When((start, end or MINUTES_IN_A_DAY), days)


def _days_in(span: re.Match[str]) -> list[int]:
    if span["part_of_week"]:
        if span["part_of_week"] == "end":
            return _WEEKEND
        return _WEEKDAYS
    first = _day_named(span["first"])
    last = _day_named(span["last"] or span["first"])
    length = (last - first) % 7 + 1  # Fri-Mon runs over the weekend
    return [(first + step) % 7 for step in range(length)]


def _day_named(word: str) -> int:
    return next(day for day, name in enumerate(_DAYS) if name.startswith(word[:2]))
