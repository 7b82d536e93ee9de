"""Reading a date, a time of day, or both from one cell. `Timeline` settles which day and zone are meant."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple


class Day(NamedTuple):
    """A date as it is written."""

    year: int | None
    first: int  # the month, unless `either_order`
    second: int
    either_order: bool = False  # written in figures with the year last, so either figure may be the month
    dotted: bool = False  # written as 01.06.2026


class Stamp(NamedTuple):
    """What one cell says of a moment."""

    day: Day | None
    clock: time | None
    zone: str = ""  # an abbreviation, or an offset as +hhmm


BLANK = Stamp(None, None)  # a database's "no time yet", such as 1900-01-01 00:00
MIDNIGHT = time()
UTC_OFFSET = "+0000"
A_LEAP_YEAR = 2000  # stands in for a missing year, so that February 29 is a date

_MONTHS = ["january", "february", "march", "april", "may", "june", "july"]
_MONTHS += ["august", "september", "october", "november", "december"]
_NO_DATE = {"0000-00-00", "00/00/0000", "00/00/00", "1900-01-00", "1/0/1900", "1/0/00", "00/01/1900"}
_LONGEST_STAMP = 80
_FIRST_REAL_YEAR = 1971  # earlier ones are some program's day zero
_FIRST_ENDLESS_YEAR = 9000  # databases write 9999-12-31 for "never"
_FIRST_SHORT_YEAR_OF_THE_1900S = 69
_MOST_HOURS_FROM_UTC = 14
_EXCEL_DAY_0 = datetime(1899, 12, 30)
_EXCEL_DAYS = range(30_001, 60_000)  # from 1982 to 2064
_UNIX_DAY_0 = datetime(1970, 1, 1)

# The two patterns for a time of day have the same groups.
_CLOCK = re.compile(  # 14:05, 14h05, 2:05:30.123 pm
    r"(?<![\d+])(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,:]\d+)?)?"
    r"(?:\s*(?P<half>[ap])\.?\s?m?\b\.?)?(?!\d)"
)
_LOOSE_CLOCK = re.compile(  # 1405, 14.05, 2 pm
    r"(?:^|(?<=[\st_]))(?P<hour>\d\d?)(?:[.-]?(?P<minute>\d\d)(?:[.-]?(?P<second>\d\d)(?:\.\d+)?)?)?"
    r"\s*(?:(?P<half>[ap])\.?m\b\.?|h[a-z]*)?(?=$|\s*[a-z+])"
)
_ZONE = re.compile(  # -05:00, GMT-0500 (CDT), CDT
    r"\s*(?:(?:gmt|utc)?\s*(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?\b(?:\s*[a-z]{1,4}$|\s*[(\[].*)?"
    r"|\(?(?P<letters>[a-z]{1,4})\b\)?)"
)
_ZONE_IN_WORDS = re.compile(
    r"\s*\(?(?P<region>eastern|central|mountain|pacific|atlantic)(?: (?P<season>standard|daylight))?(?: time)?\)?"
)
_PACKED_WITH_ZONE = re.compile(r"(\d{8})(\d\d)(\d\d)(\d\d)([aecmp][sd]|u)t?")  # 20260614140500CD, for CDT
_JSON_DATE = re.compile(r"^/date\((\d+)[-+\d]*\)/$")  # /Date(1781463900000-0500)/
_NUMBER = re.compile(r"(?P<whole>\d+)(?:[.,](?P<fraction>\d+))?")
_DATE_IN_FIGURES = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d\d?)(?: ?\2 ?(\d{1,4}))?")
_FILLER = re.compile(r"\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|at|of|on)\b\.?|(?<=\d)(?:st|nd|rd|th|t)\b|[,@_]")


@lru_cache(maxsize=4096)
def read_stamp(cell: str) -> Stamp | None:
    """None if the cell is not a date or time."""
    if len(cell) > _LONGEST_STAMP:
        return None
    try:
        return _stamp_in(cell.lower().strip("'#"))
    except (ValueError, OverflowError):
        return None


def month_number(word: str) -> int | None:
    """The month that a name of at least three letters starts."""
    if len(word) < 3:
        return None
    word = word.lower()
    return next((number for number, name in enumerate(_MONTHS, 1) if name.startswith(word)), None)


@lru_cache(maxsize=4096)
def as_date(day: Day, day_first: bool, this_year: int) -> date | None:
    """None if there is no such date."""
    year = day.year or this_year
    try:
        if day.either_order and day_first:
            return date(year, day.second, day.first)
        return date(year, day.first, day.second)
    except (ValueError, OverflowError):
        return None


def _stamp_in(text: str) -> Stamp | None:
    clock = _CLOCK.search(text)
    if clock:
        return _stamp_around(clock, text)
    number = _NUMBER.fullmatch(_JSON_DATE.sub(r"\1", text))
    if number:
        return _stamp_from_number(number["whole"], number["fraction"] or "")
    packed = _PACKED_WITH_ZONE.fullmatch(text)
    if packed:
        return read_stamp("{} {}:{}:{} {}t".format(*packed.groups()))
    day = _day_in(text)
    if day:
        return _real_stamp(day, None)
    return _stamp_with_a_loose_clock(text)


def _stamp_with_a_loose_clock(text: str) -> Stamp | None:
    for clock in _LOOSE_CLOCK.finditer(text):
        if not clock["minute"] and not clock["half"]:  # a bare hour is not enough
            continue
        try:
            stamp = _stamp_around(clock, text)
        except ValueError:
            continue
        if stamp:
            return stamp
    return None


def _stamp_around(clock: re.Match[str], text: str) -> Stamp | None:
    """The stamp with this time of day in it. A zone may follow the time, and whatever is left must be a date."""
    zone, after = _zone_and_rest(text[clock.end() :])
    rest = f"{text[: clock.start()]} {after}".strip()
    day = _day_in(rest) if rest else None
    if rest and not day:
        return None

    hour = int(clock["hour"])
    minute = int(clock["minute"] or 0)
    second = int(clock["second"] or 0)
    if clock["half"] and hour <= 12:
        hour %= 12
        if clock["half"] == "p":
            hour += 12
    if hour == 24:
        return _real_stamp(day and _day_after(day), time(0, minute, second), zone)
    return _real_stamp(day, time(hour, minute, min(second, 59)), zone)


def _day_after(day: Day) -> Day:
    """For 24:00, which ends a day. With figures in either order, there is no telling which one to raise."""
    if day.either_order or not day.year:
        raise ValueError
    return _day_of(date(day.year, day.first, day.second) + timedelta(days=1))


@lru_cache(maxsize=256)
def _zone_and_rest(text: str) -> tuple[str, str]:
    """The zone that the text starts with, if any, and the text after it."""
    in_words = _ZONE_IN_WORDS.match(text)
    if in_words:
        season = in_words["season"] or ""
        initials = in_words["region"][0] + season[:1] + "t"
        return initials.upper(), text[in_words.end() :]
    found = _ZONE.match(text)
    if not found:
        return "", text
    rest = text[found.end() :]

    letters = found["letters"]
    if letters in ("h", "hr", "hrs"):
        return "", rest
    if letters:
        is_part_of_the_date = month_number(letters) or _FILLER.fullmatch(letters)
        if is_part_of_the_date:
            return "", text
        return letters.upper(), rest
    hours = int(found["hours"])
    if hours > _MOST_HOURS_FROM_UTC:
        return "", text
    return f"{found['sign']}{hours:02}{found['minutes'] or '00'}", rest


def _real_stamp(day: Day | None, clock: time | None, zone: str = "") -> Stamp:
    """Databases and spreadsheets put a bare time of day on their day zero, and write that day alone for no time."""
    if day is None or day.year is None or _FIRST_REAL_YEAR <= day.year < _FIRST_ENDLESS_YEAR:
        return Stamp(day, clock, zone)
    # Unix's zero, shown in a local zone, has a time of day that means nothing.
    is_unix_zero = day.year == 1969 or (day.year == 1970 and bool(zone))
    if clock in (None, MIDNIGHT) or is_unix_zero or day.year >= _FIRST_ENDLESS_YEAR:
        return BLANK
    return Stamp(None, clock)


def _day_of(day: date) -> Day:
    return Day(day.year, day.month, day.day)


@lru_cache(maxsize=4096)
def _day_in(text: str) -> Day | None:
    text = " ".join(_FILLER.sub(" ", text).split()).strip(" -:.")
    if text in _NO_DATE:
        return Day(0, 1, 1)
    day = _written_day(text)
    if day and (as_date(day, False, A_LEAP_YEAR) or as_date(day, True, A_LEAP_YEAR)):
        return day
    return None


def _written_day(text: str) -> Day | None:
    if re.fullmatch(r"(19|20)\d{6}", text):
        return Day(int(text[:4]), int(text[4:6]), int(text[6:]))
    if re.fullmatch(r"\d{4}20\d\d", text):
        return Day(int(text[4:]), int(text[:2]), int(text[2:4]), either_order=True)
    figures = _DATE_IN_FIGURES.fullmatch(text)
    if figures:
        return _day_in_figures(*figures.groups())
    return _day_in_words(re.findall(r"[^\W\d]+|\d+", text))


def _day_in_figures(first: str, separator: str, second: str, third: str | None) -> Day | None:
    if third is None:
        if separator != "/":  # 6-14 and 6.14 are more often a range and a number
            return None
        return Day(None, int(first), int(second), either_order=True)
    if len(first) == 4 or int(first) > 31:
        return Day(_year(first), int(second), int(third))
    if len(third) in (2, 4):
        return Day(_year(third), int(first), int(second), either_order=True, dotted=separator == ".")
    return None


def _day_in_words(words: list[str]) -> Day | None:
    figures = [word for word in words if word.isdecimal()]
    names = [word for word in words if not word.isdecimal()]
    if len(names) != 1 or len(figures) not in (1, 2):
        return None
    month = month_number(names[0])
    if not month:
        return None
    if len(figures) == 1:
        return Day(None, month, int(figures[0]))
    if len(figures[0]) == 4:
        figures.reverse()
    day, year = figures
    return Day(_year(year), month, int(day))


def _year(figures: str) -> int:
    year = int(figures)
    if len(figures) > 2:
        return year
    century = 2000 if year < _FIRST_SHORT_YEAR_OF_THE_1900S else 1900
    return century + year


def _stamp_from_number(whole: str, decimals: str) -> Stamp | None:
    """The count of digits tells the forms apart."""
    digits = len(whole)
    fraction = float(f"0.{decimals}0")
    if int(whole) == 0 and fraction == 0:
        if digits in (4, 6):
            return Stamp(None, MIDNIGHT)
        return BLANK
    if digits in (12, 14, 17) and whole.startswith("20"):  # yyyymmddhhmm, perhaps with seconds and milliseconds
        day = _day_in(whole[:8])
        if day:
            return Stamp(day, time(int(whole[8:10]), int(whole[10:12]), int(whole[12:14] or 0)))
    if digits in (11, 12) and re.fullmatch(r"\d{3,4}20[0-4]\d{5}", whole):  # NFIRS's mmddyyyyhhmm
        day = _day_in(whole[:-4].zfill(8))
        if day:
            return Stamp(day._replace(either_order=day.first > 12), time(int(whole[-4:-2]), int(whole[-2:])))
    if digits in (10, 13, 16, 19) and whole[0] in "12":  # Unix time, from seconds down to nanoseconds
        return _stamp_of(_UNIX_DAY_0 + timedelta(seconds=int(whole[:10])), UTC_OFFSET)
    if digits == 8:
        day = _day_in(whole)
        if day:
            return _real_stamp(day, None)
        return None
    if (digits == 5 and int(whole) in _EXCEL_DAYS) or whole == "0":  # a spreadsheet's count of days
        stamp = _stamp_of(_EXCEL_DAY_0 + timedelta(days=int(whole), seconds=round(fraction * 86400)))
        if fraction:
            return stamp
        return Stamp(stamp.day, None)
    if digits <= 2 and len(decimals) == 2:  # 14.05
        return Stamp(None, time(int(whole), int(decimals)))
    if digits <= 6 and not fraction:  # hhmm or hhmmss, perhaps without its leading zeros
        if digits <= 4:
            whole += "00"
        hhmmss = whole.zfill(6)
        return Stamp(None, time(int(hhmmss[:2]), int(hhmmss[2:4]), int(hhmmss[4:])))
    return None


def _stamp_of(moment: datetime, zone: str = "") -> Stamp:
    return _real_stamp(_day_of(moment), moment.time(), zone)
