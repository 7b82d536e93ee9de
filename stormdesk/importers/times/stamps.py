"""A date, a time of day, or both, as one cell writes them. Which day and which zone is settled later."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple


class Day(NamedTuple):
    year: int | None
    first: int  # the month, unless `open`
    second: int
    open: bool = False  # written in figures with the year last, so either figure may be the month
    dotted: bool = False


class Stamp(NamedTuple):
    day: Day | None
    clock: time | None
    zone: str = ""  # an abbreviation, or an offset as +hhmm


BLANK = Stamp(None, None)  # a database's "no time yet", such as 1900-01-01 00:00
MIDNIGHT = time()
_MONTHS = ["january", "february", "march", "april", "may", "june", "july"]
_MONTHS += ["august", "september", "october", "november", "december"]
_NO_DATE = {"0000-00-00", "00/00/0000", "00/00/00", "1900-01-00", "1/0/1900", "1/0/00", "00/01/1900"}
_CLOCK = re.compile(r"(?<![\d+])(\d\d?)[:h](\d\d)(?:[:.](\d\d)(?:[.,:]\d+)?)?(?:\s*([ap])\.?\s?m?\b\.?)?(?!\d)")
_LOOSE_CLOCK = re.compile(
    r"(?:^|(?<=[\st_]))(\d\d?)(?:[.-]?(\d\d)(?:[.-]?(\d\d)(?:\.\d+)?)?)?\s*(?:([ap])\.?m\b\.?|h[a-z]*)?(?=$|\s*[a-z+])"
)
_ZONE = re.compile(r"\s*(?:(?:gmt|utc)?\s*([+-])(\d\d?):?(\d\d)?\b(?:\s*[a-z]{1,4}$|\s*[(\[].*)?|\(?([a-z]{1,4})\b\)?)")
_NAMED_ZONE = re.compile(r"\s*\(?(eastern|central|mountain|pacific|atlantic)(?: (standard|daylight))?(?: time)?\)?")
_PACKED = re.compile(r"(\d{8})(\d\d)(\d\d)(\d\d)([aecmp][sd]|u)t?")  # 20260614140500CD, for CDT
_NUMBER = re.compile(r"(\d+)(?:[.,](\d+))?")
_FIGURES = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d\d?)(?: ?\2 ?(\d{1,4}))?")
_FILLER = re.compile(r"\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|at|of|on)\b\.?|(?<=\d)(?:st|nd|rd|th|t)\b|[,@_]")
_EXCEL_DAY_0, _UNIX_DAY_0 = datetime(1899, 12, 30), datetime(1970, 1, 1)


@lru_cache(maxsize=4096)
def read_stamp(cell: str) -> Stamp | None:
    """None if the cell is not a date or time."""
    if len(cell) > 80:
        return None
    text = cell.lower().strip("'#")
    try:
        if found := _CLOCK.search(text):
            return _around(found, text)
        if number := _NUMBER.fullmatch(re.sub(r"^/date\((\d+)[-+\d]*\)/$", r"\1", text)):
            return _from_number(number[1], number[2] or "")
        if packed := _PACKED.fullmatch(text):
            return read_stamp("{} {}:{}:{} {}t".format(*packed.groups()))
        if day := _day(text):
            return _stamp(day, None)
        return next((stamp for found in _LOOSE_CLOCK.finditer(text) if (stamp := _loosely(found, text))), None)
    except (ValueError, OverflowError):
        return None


def month_number(word: str) -> int | None:
    word = word.lower()
    return next((n for n, name in enumerate(_MONTHS, 1) if len(word) >= 3 and name.startswith(word)), None)


def _loosely(found: re.Match[str], text: str) -> Stamp | None:
    """1405, 14.05 or 2 pm. A bare hour is not enough."""
    try:
        return _around(found, text) if found[2] or found[4] else None
    except ValueError:
        return None


def _around(found: re.Match[str], text: str) -> Stamp | None:
    """The stamp whose time of day is `found`: a zone may follow it, and the date is whatever is left."""
    hour, minute, second, half = found.groups()
    zone, after = _zone(text[found.end() :])
    rest = (text[: found.start()] + " " + after).strip()
    day = _day(rest) if rest else None
    if rest and not day:
        return None
    hours = int(hour) % 12 + 12 * (half == "p") if half and int(hour) <= 12 else int(hour)
    if hours == 24:
        return _stamp(day and _next_day(day), time(0, int(minute or 0), int(second or 0)), zone)
    return _stamp(day, time(hours, int(minute or 0), min(int(second or 0), 59)), zone)


def _next_day(day: Day) -> Day:
    """24:00 ends a day. With figures in an open order there is no telling which one to raise."""
    if day.open or not day.year:
        raise ValueError
    return _plain(date(day.year, day.first, day.second) + timedelta(days=1))


@lru_cache(maxsize=256)
def _zone(text: str) -> tuple[str, str]:
    if named := _NAMED_ZONE.match(text):
        return (named[1][0] + (named[2] or "")[:1] + "t").upper(), text[named.end() :]
    found = _ZONE.match(text)
    if not found or (found[4] and (month_number(found[4]) or _FILLER.fullmatch(found[4]))):
        return "", text
    if found[4]:
        return "" if found[4] in ("h", "hr", "hrs") else found[4].upper(), text[found.end() :]
    if int(found[2]) > 14:
        return "", text
    return f"{found[1]}{int(found[2]):02}{found[3] or '00'}", text[found.end() :]


def _stamp(day: Day | None, clock: time | None, zone: str = "") -> Stamp:
    """Databases and spreadsheets put a bare time of day on their day zero, and write that day alone for no time."""
    if day and day.year is not None and not 1970 < day.year < 9000:
        epoch = day.year in (1969, 1970) and bool(zone or day.year == 1969)
        return Stamp(None, clock) if clock and clock != MIDNIGHT and day.year < 9000 and not epoch else BLANK
    return Stamp(day, clock, zone)


def _plain(day: date) -> Day:
    return Day(day.year, day.month, day.day)


@lru_cache(maxsize=4096)
def _day(text: str) -> Day | None:
    text = " ".join(_FILLER.sub(" ", text).split()).strip(" -:.")
    if text in _NO_DATE:
        return Day(0, 1, 1)
    if re.fullmatch(r"(19|20)\d{6}", text):
        day: Day | None = Day(int(text[:4]), int(text[4:6]), int(text[6:]))
    elif re.fullmatch(r"\d{4}20\d\d", text):
        day = Day(int(text[4:]), int(text[:2]), int(text[2:4]), open=True)
    elif found := _FIGURES.fullmatch(text):
        day = _in_figures(*found.groups())
    else:
        day = _in_words(re.findall(r"[^\W\d]+|\d+", text))
    return day if day and (as_date(day, False, 2000) or as_date(day, True, 2000)) else None


def _in_figures(first: str, mark: str, second: str, third: str | None) -> Day | None:
    if third is None:
        return Day(None, int(first), int(second), open=True) if mark == "/" else None
    if len(first) == 4 or int(first) > 31:
        return Day(_year(first), int(second), int(third))
    return Day(_year(third), int(first), int(second), True, mark == ".") if len(third) in (2, 4) else None


def _in_words(words: list[str]) -> Day | None:
    figures = [word for word in words if word.isdecimal()]
    names = [word for word in words if not word.isdecimal()]
    month = month_number(names[0]) if len(names) == 1 else None
    if not month or len(figures) not in (1, 2):
        return None
    if len(figures[0]) == 4:
        figures.reverse()
    return Day(_year(figures[1]) if figures[1:] else None, month, int(figures[0]))


def _year(figures: str) -> int:
    year = int(figures)
    return year if len(figures) > 2 else year + (2000 if year < 69 else 1900)


@lru_cache(maxsize=4096)
def as_date(day: Day, day_first: bool, this_year: int) -> date | None:
    month, number = (day.second, day.first) if day.open and day_first else (day.first, day.second)
    try:
        return date(day.year or this_year, month, number)
    except (ValueError, OverflowError):
        return None


def _from_number(whole: str, fraction: str) -> Stamp | None:
    """The count of digits tells the forms apart."""
    size, part = len(whole), float(f"0.{fraction}0")
    if not int(whole) and not part:
        return Stamp(None, MIDNIGHT) if size in (4, 6) else BLANK
    if size in (12, 14, 17) and whole.startswith("20") and (day := _day(whole[:8])):
        return Stamp(day, time(int(whole[8:10]), int(whole[10:12]), int(whole[12:14] or 0)))
    if size in (10, 13, 16, 19) and whole[0] in "12":
        return _from_moment(_UNIX_DAY_0 + timedelta(seconds=int(whole[:10])), "+0000")
    if size == 8:
        return _stamp(day, None) if (day := _day(whole)) else None
    if (size == 5 and 30_000 < int(whole) < 60_000) or whole == "0":
        stamp = _from_moment(_EXCEL_DAY_0 + timedelta(days=int(whole), seconds=round(part * 86400)))
        return stamp if part else Stamp(stamp.day, None)
    if size <= 2 and len(fraction) == 2:
        return Stamp(None, time(int(whole), int(fraction)))
    if size <= 6 and not part:
        figures = whole.zfill(4).ljust(6, "0") if size <= 4 else whole.zfill(6)
        return Stamp(None, time(int(figures[:2]), int(figures[2:4]), int(figures[4:])))
    return None


def _from_moment(moment: datetime, zone: str = "") -> Stamp:
    return _stamp(_plain(moment), moment.time(), zone)
