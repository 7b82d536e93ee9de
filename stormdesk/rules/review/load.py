"""The load over time: the calls coming in, and the calls waiting."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from itertools import accumulate, zip_longest
from typing import NamedTuple
from zoneinfo import ZoneInfo

from stormdesk.model.calls.call import WAITING, Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation

Period = tuple[datetime, datetime]
OpenPeriod = tuple[datetime, datetime | None]  # the end is None if it has not come
Steps = list[tuple[datetime, int]]  # each count holds until the next

_MINUTES_IN_A_DAY = 1440
_ROUND_MINUTES = (1, 5, 10, 15, 30, 60, 120, 180, 360, 720, _MINUTES_IN_A_DAY)


class Arrivals(NamedTuple):
    """How many calls of each priority came in, step by step."""

    edges: list[datetime]  # one more than the counts
    minutes: int  # from one edge to the next, on the wall clock
    counts: list[Counter[Priority]]


class Peak(NamedTuple):
    """The highest that a count reached, and when it first did."""

    at: datetime
    calls: int


def round_times(period: Period, zone: ZoneInfo, most: int, least: int = 1) -> tuple[list[datetime], int]:
    """Round local times that enclose the period in about `most` steps or fewer, and the step in minutes."""
    start, end = period
    needed = max(least, (end - start) / timedelta(minutes=most))
    whole_days = math.ceil(needed / _MINUTES_IN_A_DAY) * _MINUTES_IN_A_DAY
    step = next((minutes for minutes in _ROUND_MINUTES if minutes >= needed), whole_days)

    local = start.astimezone(zone)
    minutes_past = (local.hour * 60 + local.minute) % step
    first = (local - timedelta(minutes=minutes_past)).replace(second=0, microsecond=0, fold=local.fold)
    # Hours are counted as they pass, so that the one that happens twice has two bars. Longer steps keep to the clock.
    if step <= 60:
        first = first.astimezone(UTC)
    times: list[datetime] = []
    while not times or times[-1] <= end:
        times.append((first + timedelta(minutes=step * len(times))).astimezone(UTC))
    return times, step


def arrivals(op: Operation, most: int = 72, least: int = 60) -> Arrivals | None:
    """In steps of `least` minutes, or in longer ones when there would be more than `most`."""
    if not op.calls:
        return None
    times = [call.received for call in op.calls.values()]
    edges, minutes = round_times((min(times), max(times)), op.zone, most, least)
    counts = [Counter[Priority]() for _ in range(len(edges) - 1)]
    for call in op.calls.values():
        step = max(0, bisect_right(edges, call.received) - 1)
        counts[step][call.priority] += 1
    return Arrivals(edges, minutes, counts)


def busiest_hour(op: Operation) -> Peak | None:
    """The clock hour in which the most calls came."""
    local_times = (call.received.astimezone(op.zone) for call in op.calls.values())
    hours = Counter(time.replace(minute=0, second=0).astimezone(UTC) for time in local_times)
    return peak(sorted(hours.items()))


def stack_depth(calls: Iterable[Call]) -> Steps:
    """How many of these calls were stacked or held."""
    waits: list[OpenPeriod] = []
    for call in calls:
        for phase, next_phase in zip_longest(call.phases, call.phases[1:]):
            if phase.status in WAITING:
                waits.append((phase.at, next_phase.at if next_phase else None))
    return overlap_counts(waits)


def overlap_counts(periods: Iterable[OpenPeriod]) -> Steps:
    """How many of the periods were running at each moment."""
    changes = Counter[datetime]()
    for start, end in periods:
        if end is None or end > start:
            changes[start] += 1
            if end:
                changes[end] -= 1
    return running_total(changes)


def running_total(changes: Counter[datetime]) -> Steps:
    times = sorted(changes)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))


def peak(steps: Steps) -> Peak | None:
    """None if the count was always zero."""
    return max((Peak(at, count) for at, count in steps if count), key=lambda step: step.calls, default=None)
