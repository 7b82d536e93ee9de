"""Periods in which a scene or a hospital was in some state. A duty arises for each, so past duties are kept."""

from collections.abc import Callable
from datetime import datetime
from itertools import zip_longest
from typing import NamedTuple

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.incident import Census, Incident
from stormdesk.model.region.facts import Door
from stormdesk.model.region.region import HospitalNews


class Period(NamedTuple):
    """A period of time. `until` is None while it lasts."""

    since: datetime
    until: datetime | None = None

    def within(self, other: "Period") -> "Period | None":
        """The time that the two share, or None."""
        since = max(self.since, other.since)
        until = min(filter(None, (self.until, other.until)), default=None)
        if until and until <= since:
            return None
        return Period(since, until)


class ScenePeriod(NamedTuple):
    """A period in which the scene was in some state."""

    since: datetime
    last: Census  # the latest in that state
    after: Census | None  # the one that ended it

    @property
    def period(self) -> Period:
        return Period(self.since, self.after.at if self.after else None)


def scene_periods(incident: Incident, holds: Callable[[Census], object]) -> list[ScenePeriod]:
    """Each period in which `holds` was true of the scene's census."""
    periods: list[ScenePeriod] = []
    for census in incident.census:
        is_open = bool(periods) and periods[-1].after is None
        if holds(census):
            if is_open:
                periods[-1] = periods[-1]._replace(last=census)
            else:
                periods.append(ScenePeriod(census.at, last=census, after=None))
        elif is_open:
            periods[-1] = periods[-1]._replace(after=census)
    return periods


def door_periods(news: HospitalNews | None, door: Door) -> list[tuple[Period, Entry]]:
    """Each period in which a hospital had this status, with the entry that began it."""
    if news is None:
        return []
    periods = []
    for change, next_change in zip_longest(news.doors, news.doors[1:]):
        if change.door is door:
            until = next_change.said.at if next_change else None
            periods.append((Period(change.said.at, until), change.said))
    return periods
