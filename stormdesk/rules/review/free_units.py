"""How many of the agency's units were free over time."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime
from itertools import chain, zip_longest

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.units.facts import UnitElsewhere, UnitListed, UnitRemoved, UnitService
from stormdesk.rules.review.load import OpenPeriod, Steps, overlap_counts, running_total
from stormdesk.rules.review.workload import trips_by_vehicle


def free_units(op: Operation, start: datetime) -> tuple[Steps, int]:
    """The count of our units in service and on no call, trip or incident, and how many units there were in all.

    There are no steps if most runs lack their times.
    """
    runs = _runs_by_unit(op)
    keys = {key for key, unit in op.units.items() if unit.ours} | runs.keys()
    all_runs = list(chain.from_iterable(runs.values()))
    if not keys or 2 * sum(map(_is_timed, all_runs)) < len(all_runs):
        return [], len(keys)

    trips = {key: vehicle.trips for key, vehicle in trips_by_vehicle(op).items()}
    changes = Counter({start: len(keys)})
    for key in keys:
        absences = [
            *_off_duty(op, key, start),
            *_transporting(op, key, runs[key], trips.get(key, [])),
            *_on_hidden_calls(op, key),
            *_otherwise_held(op, key),
            *((run.since, run.ended) for run in runs[key]),
        ]
        was_away = False
        for at, reasons in overlap_counts(absences):
            is_away = reasons > 0
            changes[max(at, start)] += int(was_away) - int(is_away)
            was_away = is_away
    return running_total(changes), len(keys)


def _runs_by_unit(op: Operation) -> dict[str, list[Assignment]]:
    """Other agencies' units are left out. One that is not on the roster is taken to be ours."""
    others = {key for key, unit in op.units.items() if not unit.ours}
    runs = defaultdict(list)
    for call in op.calls.values():
        for run in call.assignments:
            if run.begun and run.unit and key_of(run.unit) not in others:
                runs[key_of(run.unit)].append(run)
    return runs


def _is_timed(run: Assignment) -> bool:
    return run.dispatched is not None and (run.cleared is not None or not run.from_cad)


def _transporting(op: Operation, key: str, runs: list[Assignment], trips: list[Trip]) -> Iterator[OpenPeriod]:
    """Each trip lasts until its arrival, or the next sign that the unit is back."""
    if not trips:
        return
    entries = op.about(("unit", key))
    signs_of_return: list[datetime | None] = [
        entry.at for entry in entries if isinstance(entry.fact, UnitService) and entry.fact.in_service
    ]
    for run in runs:
        signs_of_return += [run.since, run.cleared]
    for trip in trips:
        ends = (trip.ended, trip.followed, *signs_of_return)
        yield trip.left, min((at for at in ends if at and at >= trip.left), default=None)


def _otherwise_held(op: Operation, key: str) -> Iterator[OpenPeriod]:
    """The unit's time with the patients of ordinary calls, and held for an incident, staging included."""
    unit = op.units.get(key)
    if unit:
        yield from ((transport.since, transport.ended) for transport in unit.transports)
        yield from ((posting.began, posting.ended) for posting in unit.postings)


def _on_hidden_calls(op: Operation, key: str) -> Iterator[OpenPeriod]:
    """The unit's time on calls that the feed's filter kept off the board."""
    reports = [entry for entry in story_order(op.about(("unit", key))) if isinstance(entry.fact, UnitElsewhere)]
    for entry, next_report in zip_longest(reports, reports[1:]):
        if isinstance(entry.fact, UnitElsewhere) and entry.fact.call:
            yield entry.at, next_report.at if next_report else None


def _off_duty(op: Operation, key: str, start: datetime) -> Iterator[OpenPeriod]:
    """The unit's time off the roster, and its time out of service."""
    entries = story_order(op.about(("unit", key)))
    off_since: dict[str, datetime] = {}
    # An import lists a unit when the file is read, which says nothing of when it came on duty.
    was_imported = any(entry.via for entry in entries if isinstance(entry.fact, UnitListed))
    if entries and not was_imported:
        off_since["roster"] = start
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, UnitListed | UnitRemoved):
            cause = "roster"
            is_back = isinstance(fact, UnitListed)
        elif isinstance(fact, UnitService):
            cause = "service"
            is_back = fact.in_service
        else:
            continue
        if not is_back:
            off_since.setdefault(cause, entry.at)
        elif cause in off_since:
            yield off_since.pop(cause), entry.at
    for since in off_since.values():
        yield since, None
