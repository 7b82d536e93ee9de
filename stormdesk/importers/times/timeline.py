"""Turning a row's dates and times of day into moments."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

from stormdesk.importers.reading import Doubts
from stormdesk.importers.times.stamps import MIDNIGHT, Day, Stamp, as_date
from stormdesk.importers.times.zones import zone_meant

Moments = list[datetime | None]

_DAY = timedelta(days=1)
_BACKWARD = timedelta(hours=4)  # a time of day up to this far before the last is a recording error, not tomorrow
_SLIP = timedelta(minutes=10)  # the same allowance, within the hour that happens twice
_AHEAD = timedelta(hours=1)  # how fast CAD's clock may be
_DAYTIME_HOURS = range(4, 22)  # no zone changes its clocks in these
_YEARS_SEARCHED = 10  # for a date with no year; February 29 may be eight years back
_EARLY_TIMES = 4  # from received to on scene; a call's later times may be hours away


class Timeline:
    """A pass down a file that gives each row's stamps their moments, in the order that they should have happened."""

    def __init__(self, zone: ZoneInfo, now: datetime, day_first: bool, doubts: Doubts) -> None:
        self.now = now
        self._zone = zone
        self._day_first = day_first
        self._doubts = doubts
        self._today = now.astimezone(zone).date()
        self._line = 0  # of the row in hand, for warnings
        self._last_start: datetime | None = None
        self._direction = 0  # not below zero while the file runs oldest first

    def moments_of(
        self, line: int, day: Day | None, stamps: Sequence[Stamp | None], after: datetime | None = None
    ) -> Moments:
        """`day` is the row's date column. `after` is when the call began, for a row that does not say."""
        self._line = line
        first = next(filter(None, stamps), None)
        if first is None:
            return [None] * len(stamps)
        if after and not (first.day or day):
            return self._moments_from(self._next_with_no_date(first, after), stamps)

        starts = self._possible_starts(first, day, stamps)
        start = starts[0]
        if len(starts) > 1:
            start = self._likelier_start(starts[0], starts[1], stamps)
        if self._last_start and start != self._last_start:
            self._direction += 1 if start > self._last_start else -1
        self._last_start = start
        return self._moments_from(start, stamps)

    def _possible_starts(self, first: Stamp, day: Day | None, stamps: Sequence[Stamp | None]) -> list[datetime]:
        """The moment of a row's first stamp; two of them, in the hour that happens twice."""
        if first.clock is None:
            self._doubts.add("A date with no time of day was taken as midnight", self._line)
        day = first.day or day
        if day:
            return self._moments_showing(self._date(day), first)
        dated = next((stamp for stamp in stamps if stamp and stamp.day), None)
        if dated:
            dated_moment = self._possible_starts(dated, None, ())[0]
            return self._latest_before(dated_moment + _BACKWARD, first)
        self._doubts.add("A time with no date was taken as the most recent such time", self._line)
        return self._latest_before(self.now + _AHEAD, first)

    def _latest_before(self, limit: datetime, stamp: Stamp) -> list[datetime]:
        day = limit.astimezone(self._zone).date() + _DAY
        while True:
            moments = self._moments_showing(day, stamp)
            if moments[0] <= limit:
                return moments
            day -= _DAY

    def _likelier_start(self, early: datetime, late: datetime, stamps: Sequence[Stamp | None]) -> datetime:
        """For a call in the hour that happens twice. The row's own times decide, or else its place in the file."""
        early_span = self._early_span(early, stamps)
        late_span = self._early_span(late, stamps)
        if early_span != late_span:
            return early if early_span < late_span else late
        if self._last_start is None:
            return early
        if self._direction >= 0:
            is_late = early + _SLIP < self._last_start < late + _SLIP
        else:
            is_late = late - _SLIP <= self._last_start
        return late if is_late else early

    def _early_span(self, start: datetime, stamps: Sequence[Stamp | None]) -> timedelta:
        moments = self._moments_from(start, stamps)[:_EARLY_TIMES]
        return max((abs(moment - start) for moment in moments if moment), default=_DAY)

    def _moments_from(self, start: datetime, stamps: Sequence[Stamp | None]) -> Moments:
        """The first stamp is at `start`, and each other is placed after the latest so far."""
        moments: Moments = []
        latest = None
        for stamp in stamps:
            if stamp is None:
                moments.append(None)
                continue
            moment = start if latest is None else self._next(stamp, latest)
            moments.append(moment)
            if moment and (latest is None or moment > latest):
                latest = moment
        return moments

    def _next(self, stamp: Stamp, latest: datetime) -> datetime | None:
        if stamp.day:
            moment = _first_not_before(latest, self._moments_showing(self._date(stamp.day), stamp))
            if stamp.clock:
                return moment
            return max(moment, latest)
        moment = self._next_with_no_date(stamp, latest)
        if stamp.clock == MIDNIGHT and abs(moment - latest) > _AHEAD:
            # Some systems write 00:00 for "not yet", and believing it would close a call that is open.
            self._doubts.add("A time of exactly 00:00 was taken as blank", self._line)
            return None
        return moment

    def _next_with_no_date(self, stamp: Stamp, latest: datetime) -> datetime:
        earliest = latest - _BACKWARD
        day = earliest.astimezone(self._zone_of(stamp, latest.year)).date()
        moments = self._moments_showing(day, stamp)
        if moments[-1] < earliest:
            moments = self._moments_showing(day + _DAY, stamp)
        return _first_not_before(latest, moments)

    def _date(self, day: Day) -> date:
        found = self._date_in_order(day, self._day_first)
        if found:
            return found
        found = self._date_in_order(day, not self._day_first)
        if found:
            self._doubts.add("A date that is impossible in that order was read the other way", self._line)
            return found
        return self._today

    def _date_in_order(self, day: Day, day_first: bool) -> date | None:
        """A date with no year is the most recent such date, up to tomorrow."""
        if day.year:
            return as_date(day, day_first, day.year)
        next_year = self._today.year + 1
        for year in range(next_year, next_year - _YEARS_SEARCHED, -1):
            found = as_date(day, day_first, year)
            if found and found <= self._today + _DAY:
                return found
        return None

    def _zone_of(self, stamp: Stamp, year: int) -> tzinfo:
        if not stamp.zone:
            return self._zone
        zone = zone_meant(stamp.zone, self._zone, year)
        if zone is None:
            self._doubts.add(f"The unknown zone {stamp.zone} was taken as {self._zone.key}", self._line)
            return self._zone
        return zone

    def _moments_showing(self, day: date, stamp: Stamp) -> list[datetime]:
        """The moments at which clocks showed this time: two on the night they go back, unless a suffix says which."""
        clock = stamp.clock or MIDNIGHT
        early = datetime.combine(day, clock, self._zone_of(stamp, day.year))
        early_utc = early.astimezone(UTC)
        if clock.hour in _DAYTIME_HOURS:
            return [early_utc]
        late = early.replace(fold=1)
        late_utc = late.astimezone(UTC)
        if late_utc <= early_utc:
            return [early_utc]
        named = [local.astimezone(UTC) for local in (early, late) if local.tzname() == stamp.zone]
        return named or [early_utc, late_utc]


def _first_not_before(latest: datetime, moments: list[datetime]) -> datetime:
    """Of the two moments of an hour that happens twice, the earlier, unless time would then run backward."""
    if moments[0] >= latest - _SLIP:
        return moments[0]
    return moments[-1]
