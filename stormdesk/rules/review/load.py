"""The load over time: calls coming in, calls waiting, and units free to take them."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import accumulate, count, zip_longest
from typing import NamedTuple
from zoneinfo import ZoneInfo

from stormdesk.model.calls.call import WAITING, Assignment, Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.units.facts import UnitElsewhere, UnitListed, UnitRemoved, UnitService
from stormdesk.rules.review.workload import trips_by_vehicle

Period = tuple[datetime, datetime]
Steps = list[tuple[datetime, int]]  # each count holds until the next
_Spell = tuple[datetime, datetime | None]
_MINUTES = (1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


class Arrivals(NamedTuple):
    edges: list[datetime]  # one more than the counts
    minutes: int  # from one to the next, on the wall clock
    counts: list[Counter[Priority]]


def round_times(period: Period, zone: ZoneInfo, most: int, least: int = 1) -> tuple[list[datetime], int]:
    """Round local times that enclose the period in about `most` steps or fewer, and the step in minutes."""
    needed = max(least, (period[1] - period[0]) / timedelta(minutes=most))
    step = next((each for each in _MINUTES if each >= needed), -int(-needed // 1440) * 1440)
    local = period[0].astimezone(zone)
    past = (local.hour * 60 + local.minute) % step
    first = (local - timedelta(minutes=past)).replace(second=0, microsecond=0, fold=local.fold)
    # Hours are counted as they pass, so that the one that happens twice has two bars. Longer steps keep to the clock.
    first = first.astimezone(UTC) if step <= 60 else first
    times: list[datetime] = []
    for place in count():
        times.append((first + timedelta(minutes=step * place)).astimezone(UTC))
        if times[-1] > period[1]:
            break
    return times, step


def arrivals(op: Operation, most: int = 72) -> Arrivals | None:
    """By the hour, or by longer steps when there would be more than `most` hours."""
    if not op.calls:
        return None
    times = [call.received for call in op.calls.values()]
    edges, minutes = round_times((min(times), max(times)), op.zone, most, 60)
    counts = [Counter[Priority]() for _ in edges[1:]]
    for call in op.calls.values():
        counts[max(0, bisect_right(edges, call.received) - 1)][call.priority] += 1
    return Arrivals(edges, minutes, counts)


def busiest_hour(op: Operation) -> tuple[datetime, int] | None:
    """The clock hour in which most calls came, and how many."""
    local = (call.received.astimezone(op.zone) for call in op.calls.values())
    hours = Counter(each.replace(minute=0, second=0).astimezone(UTC) for each in local)
    return min(hours.items(), key=lambda pair: (-pair[1], pair[0]), default=None)


def stack_depth(calls: Iterable[Call]) -> Steps:
    """How many of these calls were stacked or held."""
    return _overlap(
        (phase.at, after.at if after else None)
        for call in calls
        for phase, after in zip(call.phases, (*call.phases[1:], None), strict=True)
        if phase.status in WAITING
    )


def free_units(op: Operation, start: datetime) -> tuple[Steps, int]:
    """Ours in service and on no call or trip, and how many there were. No steps if most runs have no times."""
    runs: dict[str, list[Assignment]] = defaultdict(list)
    for each in (each for call in op.calls.values() for each in call.assignments if each.begun and each.unit):
        runs[key_of(each.unit)].append(each)
    others = {key for key, unit in op.units.items() if not unit.ours}
    runs = defaultdict(list, {key: each for key, each in runs.items() if key not in others})
    trips = {key: each for key, (_, each) in trips_by_vehicle(op).items()}
    known = [each.dispatched is not None and (each.cleared or not each.from_cad) for r in runs.values() for each in r]
    keys = {*op.units, *runs} - others
    if not keys or 2 * sum(map(bool, known)) < len(known):
        return [], len(keys)
    changes = Counter({start: len(keys)})
    for key in keys:
        away = [
            *_off_duty(op, key, start),
            *_transports(op, key, runs[key], trips.get(key, [])),
            *_elsewhere(op, key),
            *((each.since, each.ended) for each in runs[key]),
        ]
        was = False
        for at, reasons in _overlap(away):
            changes[max(at, start)] += was - (reasons > 0)
            was = reasons > 0
    return _running(changes), len(keys)


def _transports(op: Operation, key: str, runs: list[Assignment], trips: list[Trip]) -> Iterator[_Spell]:
    """Until the arrival, or the next sign that the unit is back."""
    if not trips:
        return
    back = [e.at for e in op.about(("unit", key)) if isinstance(e.fact, UnitService) and e.fact.in_service]
    back += [at for each in runs for at in (each.since, each.cleared) if at]
    for trip in trips:
        signs = (trip.ended, trip.followed, *back)
        yield trip.left, min((at for at in signs if at and at >= trip.left), default=None)


def _elsewhere(op: Operation, key: str) -> Iterator[_Spell]:
    """On calls that the feed's filter kept off the board."""
    reports = [entry for entry in story_order(op.about(("unit", key))) if isinstance(entry.fact, UnitElsewhere)]
    for entry, following in zip_longest(reports, reports[1:]):
        if isinstance(entry.fact, UnitElsewhere) and entry.fact.call:
            yield entry.at, following.at if following else None


def _off_duty(op: Operation, key: str, start: datetime) -> Iterator[_Spell]:
    """An import lists a unit when the file is read, which says nothing of when it came on duty."""
    story = story_order(op.about(("unit", key)))
    typed = not any(entry.via for entry in story if isinstance(entry.fact, UnitListed))
    since: dict[str, datetime] = {"roster": start} if typed and story else {}
    for entry in story:
        match fact := entry.fact:
            case UnitListed() | UnitRemoved():
                why, back = "roster", isinstance(fact, UnitListed)
            case UnitService():
                why, back = "service", fact.in_service
            case _:
                continue
        if not back:
            since.setdefault(why, entry.at)
        elif why in since:
            yield since.pop(why), entry.at
    yield from ((at, None) for at in since.values())


def _overlap(spells: Iterable[_Spell]) -> Steps:
    changes = Counter[datetime]()
    for start, end in spells:
        if end is None or end > start:
            changes[start] += 1
            if end:
                changes[end] -= 1
    return _running(changes)


def _running(changes: Counter[datetime]) -> Steps:
    times = sorted(changes)
    return list(zip(times, accumulate(changes[each] for each in times), strict=True))


def peak(steps: Steps) -> tuple[datetime, int] | None:
    """The first time that the count was at its highest."""
    return max((each for each in steps if each[1]), key=lambda each: each[1], default=None)
