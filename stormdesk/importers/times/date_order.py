"""Whether 03/04 is in March or April."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from zoneinfo import ZoneInfo

from stormdesk.importers.times.stamps import Day, as_date
from stormdesk.importers.times.zones import writes_day_first


@dataclass(frozen=True)
class DateOrder:
    day_first: bool
    sentence: str = ""
    warning: str = ""


def date_order(days: Collection[Day], zone: ZoneInfo, chosen: bool | None, today: date | None = None) -> DateOrder:
    """`days` are the different dates in a file that are written in figures with the year last.

    `today` is given for a live feed, whose newest call is likely to be from today.
    """
    if not days:
        return DateOrder(bool(chosen))
    if chosen is not None:
        return _because(chosen, "as you chose")
    proof = {
        True: sorted((day.first, day.second) for day in days if day.first > 12),
        False: sorted((day.first, day.second) for day in days if day.second > 12),
    }
    if len(proof[True]) != len(proof[False]):
        day_first = len(proof[True]) > len(proof[False])
        return _because(day_first, "because the file has the date {:02}/{:02}".format(*proof[day_first][0]))
    if all(day.dotted for day in days):
        return _because(True, "because the file writes them with dots")
    usual = writes_day_first(zone)
    order = _because(usual, f"as is usual in {zone.key}; the file does not show which")
    if today and _is_current(days, usual, today):
        return order
    if today and _is_current(days, not usual, today):
        return _because(not usual, "because that makes them today's")
    if _span(days, not usual) < len(days) + 2 and _span(days, usual) > 27:
        hint = f"The dates lie months apart, but would be days apart if read {_words(not usual)}. Check the date order."
        return DateOrder(usual, order.sentence, hint)
    if today and any(day.first != day.second for day in days):
        return DateOrder(usual, order.sentence, f"{order.sentence} To choose the order, import the file once.")
    return order


def _is_current(days: Collection[Day], day_first: bool, today: date) -> bool:
    dates = filter(None, (as_date(day, day_first, today.year) for day in days))
    return any(abs((each - today).days) <= 1 for each in dates)


def _because(day_first: bool, reason: str) -> DateOrder:
    return DateOrder(day_first, f"Dates were read {_words(day_first)}, {reason}.")


def _words(day_first: bool) -> str:
    return "day first" if day_first else "month first"


def _span(days: Collection[Day], day_first: bool) -> int:
    numbers = [found.toordinal() for day in days if (found := as_date(day, day_first, 2000))]
    return max(numbers, default=0) - min(numbers, default=0)
