"""Deciding whether a file's 03/04 is in March or in April."""

from collections.abc import Collection
from datetime import date
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.importers.times.stamps import A_LEAP_YEAR, Day, as_date
from stormdesk.importers.times.zones import writes_day_first

_DAYS_IN_THE_SHORTEST_MONTH = 28


class DateOrder(Struct, frozen=True):
    """Which way round a file's dates are read, with a sentence that says why."""

    day_first: bool
    sentence: str = ""
    warning: str = ""


def date_order(days: Collection[Day], zone: ZoneInfo, chosen: bool | None, today: date | None = None) -> DateOrder:
    """`days` are the file's different dates that could be in either order. `chosen` is a person's choice of day first.

    `today` is given for a live feed, whose newest call is likely to be from today.
    """
    if not days:
        return DateOrder(bool(chosen))
    if chosen is not None:
        return _because(chosen, "as you chose")

    only_day_first = [(day.first, day.second) for day in days if day.first > 12]
    only_month_first = [(day.first, day.second) for day in days if day.second > 12]
    if len(only_day_first) != len(only_month_first):
        day_first = len(only_day_first) > len(only_month_first)
        first, second = min(only_day_first if day_first else only_month_first)
        return _because(day_first, f"because the file has the date {first:02}/{second:02}")
    if all(day.dotted for day in days):
        return _because(True, "because the file writes them with dots")
    return _unproven_order(days, zone, today)


def _unproven_order(days: Collection[Day], zone: ZoneInfo, today: date | None) -> DateOrder:
    usual = writes_day_first(zone)
    other = not usual
    as_usual = _because(usual, f"as is usual in {zone.key}; the file does not show which")
    if today and _includes_today(days, usual, today):
        return as_usual
    if today and _includes_today(days, other, today):
        return _because(other, "because that makes them today's")

    are_nearly_consecutive = _days_spanned(days, other) <= len(days) + 1
    if are_nearly_consecutive and _days_spanned(days, usual) >= _DAYS_IN_THE_SHORTEST_MONTH:
        warning = f"The dates lie months apart, but would be days apart if read {_words(other)}. Check the date order."
        return DateOrder(usual, as_usual.sentence, warning)
    if today and any(day.first != day.second for day in days):
        return DateOrder(usual, as_usual.sentence, f"{as_usual.sentence} To choose the order, import the file once.")
    return as_usual


def _because(day_first: bool, reason: str) -> DateOrder:
    return DateOrder(day_first, f"Dates were read {_words(day_first)}, {reason}.")


def _words(day_first: bool) -> str:
    return "day first" if day_first else "month first"


def _dates(days: Collection[Day], day_first: bool, this_year: int) -> list[date]:
    dates = (as_date(day, day_first, this_year) for day in days)
    return list(filter(None, dates))


def _includes_today(days: Collection[Day], day_first: bool, today: date) -> bool:
    """Give or take a day."""
    return any(abs((day - today).days) <= 1 for day in _dates(days, day_first, today.year))


def _days_spanned(days: Collection[Day], day_first: bool) -> int:
    dates = _dates(days, day_first, A_LEAP_YEAR)
    if not dates:
        return 0
    return (max(dates) - min(dates)).days
