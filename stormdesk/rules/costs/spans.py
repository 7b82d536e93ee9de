"""Arithmetic on stretches of time, and on money."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise
from zoneinfo import ZoneInfo

Span = tuple[datetime, datetime]  # in UTC, so that its length is right across a clock change
Days = dict[date, Decimal]  # hours on each local day, in order

ZERO = Decimal("0.00")
_SECONDS_IN_AN_HOUR = 3600


def hundredths(amount: Decimal | float) -> Decimal:
    """Dollars to the cent, or hours to a hundredth. A half goes up, as it does in a spreadsheet."""
    return Decimal(str(amount)).quantize(ZERO, ROUND_HALF_UP)


def merged(spans: Iterable[Span]) -> list[Span]:
    """The same time, in order and with no overlaps."""
    whole: list[Span] = []
    for start, end in sorted(spans):
        if whole and start <= whole[-1][1]:
            whole[-1] = whole[-1][0], max(end, whole[-1][1])
        elif start < end:
            whole.append((start, end))
    return whole


def without(spans: Iterable[Span], holes: Iterable[Span]) -> list[Span]:
    """The time in the spans that is in none of the holes."""
    holes = merged(holes)
    left = []
    for start, end in merged(spans):
        for hole_start, hole_end in holes:
            if hole_start < end and start < hole_end:
                left.append((start, hole_start))
                start = hole_end
        left.append((start, end))
    return merged(left)


def cut(span: Span, moments: Iterable[datetime]) -> list[Span]:
    """The span in pieces, parted at those of the moments that fall within it."""
    start, end = span
    within = sorted({moment for moment in moments if start < moment < end})
    return list(pairwise([start, *within, end]))


def hours_in(spans: Iterable[Span]) -> Decimal:
    return _hours(sum((end - start for start, end in spans), timedelta()))


def hours_by_day(spans: Iterable[Span], zone: ZoneInfo) -> Days:
    """Overlapping spans each count. The running total is what is rounded, so that the days add up to the whole."""
    lengths: dict[date, timedelta] = defaultdict(timedelta)
    for span in spans:
        for day, length in _by_day(span, zone):
            lengths[day] += length
    days = {}
    so_far = timedelta()
    for day in sorted(lengths):
        days[day] = _hours(so_far + lengths[day]) - _hours(so_far)
        so_far += lengths[day]
    return days


def _by_day(span: Span, zone: ZoneInfo) -> Iterator[tuple[date, timedelta]]:
    start, end = span
    day = start.astimezone(zone).date()
    while start < end:
        next_day = day + timedelta(days=1)
        until = min(end, datetime.combine(next_day, time(), zone).astimezone(UTC))
        if until > start:
            yield day, until - start
            start = until
        day = next_day


def _hours(length: timedelta) -> Decimal:
    return hundredths(Decimal(round(length.total_seconds())) / _SECONDS_IN_AN_HOUR)
