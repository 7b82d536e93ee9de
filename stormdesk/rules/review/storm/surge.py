"""The hours in which calls came much faster than in the rest of the record."""

from collections import Counter
from datetime import datetime, timedelta
from statistics import median_high

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.rules.review.load import busiest_hour

_HOUR = timedelta(hours=1)
_FEWEST_AT_THE_PEAK = 10  # calls in an hour
_PEAK_TIMES_USUAL = 3
_SURGE_TIMES_USUAL = 2


class Surge(Struct, frozen=True):
    """The unbroken run of busy hours around the busiest."""

    start: datetime
    end: datetime
    calls: int
    high: int
    peak: int  # calls in the busiest hour
    usual: int  # calls in the middle hour, by how busy, of those that had any


def surge_of(op: Operation) -> Surge | None:
    """None if no hour stands out."""
    busiest = busiest_hour(op)
    if busiest is None or busiest.calls < _FEWEST_AT_THE_PEAK:
        return None
    hours = Counter((call.received - busiest.at) // _HOUR for call in op.calls.values())
    usual = median_high(hours.values())
    if busiest.calls < _PEAK_TIMES_USUAL * usual:
        return None
    first = last = 0
    while hours[first - 1] >= _SURGE_TIMES_USUAL * usual:
        first -= 1
    while hours[last + 1] >= _SURGE_TIMES_USUAL * usual:
        last += 1
    start = busiest.at + first * _HOUR
    end = busiest.at + (last + 1) * _HOUR
    calls = [call for call in op.calls.values() if start <= call.received < end]
    high = sum(call.priority is Priority.HIGH for call in calls)
    return Surge(start, end, len(calls), high, busiest.calls, usual)
