"""A row's dates and times of day, as moments."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo

from stormdesk.importers.reading import Doubts
from stormdesk.importers.times.stamps import MIDNIGHT, Day, Stamp, as_date
from stormdesk.importers.times.zones import zone_meant

Moments = list[datetime | None]

_DAY = timedelta(days=1)
_BACKWARD = timedelta(hours=4)  # a time of day this far before the last is a recording error, not tomorrow
_SLIP = timedelta(minutes=10)  # the same, for the hour that happens twice
_AHEAD = timedelta(hours=1)  # how fast CAD's clock may be


class Timeline:
    """Places the times of one row after another. Each row's stamps are in the order they should have happened."""

    def __init__(self, zone: ZoneInfo, now: datetime, day_first: bool, doubts: Doubts) -> None:
        self._zone, self.now, self._day_first, self._doubts = zone, now, day_first, doubts
        self._today = now.astimezone(zone).date()
        self._line = 0
        self._last: datetime | None = None
        self._rising = 0  # above zero while the file runs oldest first

    def place(
        self, line: int, day: Day | None, stamps: Sequence[Stamp | None], after: datetime | None = None
    ) -> Moments:
        """`day` is the row's date column. `after` is when the call began, for a row that does not say."""
        self._line = line
        first = next((stamp for stamp in stamps if stamp), None)
        if first is None:
            return [None] * len(stamps)
        if after and not (first.day or day):
            return self._chain(stamps, self._following(first, after))
        starts = self._starts(first, day, stamps)
        chains = [self._chain(stamps, start) for start in starts]
        chosen = self._likelier(starts, chains) if len(starts) > 1 else 0
        if self._last and starts[chosen] != self._last:
            self._rising += 1 if starts[chosen] > self._last else -1
        self._last = starts[chosen]
        return chains[chosen]

    def _starts(self, first: Stamp, day: Day | None, stamps: Sequence[Stamp | None]) -> list[datetime]:
        if first.clock is None:
            self._doubts.add("A date with no time of day was taken as midnight", self._line)
        if known := first.day or day:
            return self._readings(self._date(known), first)
        if dated := next((stamp for stamp in stamps if stamp and stamp.day), None):
            return self._latest_before(first, self._starts(dated, None, ())[0] + _BACKWARD)
        self._doubts.add("A time with no date was taken as the most recent such time", self._line)
        return self._latest_before(first, self.now + _AHEAD)

    def _latest_before(self, stamp: Stamp, limit: datetime) -> list[datetime]:
        day = limit.astimezone(self._zone).date() + _DAY
        while (readings := self._readings(day, stamp))[0] > limit:
            day -= _DAY
        return readings

    def _likelier(self, starts: list[datetime], chains: list[Moments]) -> int:
        """For a call in the hour that happens twice: the row's own times decide, else its place in the file."""
        spans = [
            max((abs(t - s) for t in chain[:4] if t), default=_DAY) for s, chain in zip(starts, chains, strict=True)
        ]
        if spans[0] != spans[1]:
            return spans.index(min(spans))
        if self._last is None:
            return 0
        if self._rising >= 0:
            return int(starts[0] + _SLIP < self._last < starts[1] + _SLIP)
        return int(starts[1] - _SLIP <= self._last)

    def _chain(self, stamps: Sequence[Stamp | None], start: datetime) -> Moments:
        moments: Moments = []
        latest = None
        for stamp in stamps:
            moment = stamp and (self._next(stamp, latest) if latest else start)
            moments.append(moment)
            if moment and (latest is None or moment > latest):
                latest = moment
        return moments

    def _next(self, stamp: Stamp, latest: datetime) -> datetime | None:
        if stamp.day:
            readings = self._readings(self._date(stamp.day), stamp)
            moment = readings[0] if readings[0] >= latest - _SLIP else readings[-1]
            return moment if stamp.clock else max(moment, latest)
        moment = self._following(stamp, latest)
        if stamp.clock == MIDNIGHT and abs(moment - latest) > _AHEAD:
            # Some systems write 00:00 for "not yet", and believing it would close a call that is open.
            self._doubts.add("A time of exactly 00:00 was taken as blank", self._line)
            return None
        return moment

    def _following(self, stamp: Stamp, latest: datetime) -> datetime:
        day = (latest - _BACKWARD).astimezone(self._zone_of(stamp, latest.year)).date()
        readings = self._readings(day, stamp)
        if readings[-1] < latest - _BACKWARD:
            readings = self._readings(day + _DAY, stamp)
        return readings[0] if readings[0] >= latest - _SLIP else readings[-1]

    def _date(self, day: Day) -> date:
        """A date with no year is the most recent such date."""
        years = (day.year,) if day.year else range(self._today.year + 1, self._today.year - 9, -1)
        for day_first in (self._day_first, not self._day_first):
            for year in years:
                if (found := as_date(day, day_first, year)) and (day.year or found <= self._today + _DAY):
                    if day_first != self._day_first:
                        self._doubts.add("A date that is impossible in that order was read the other way", self._line)
                    return found
        return self._today

    def _zone_of(self, stamp: Stamp, year: int) -> tzinfo:
        zone = zone_meant(stamp.zone, self._zone, year) if stamp.zone else self._zone
        if zone is None:
            self._doubts.add(f"The unknown zone {stamp.zone} was taken as {self._zone.key}", self._line)
        return zone or self._zone

    def _readings(self, day: date, stamp: Stamp) -> list[datetime]:
        """The moments at which clocks showed this time: two on the night they go back, unless a suffix says which."""
        clock: time = stamp.clock or MIDNIGHT
        early = datetime.combine(day, clock, self._zone_of(stamp, day.year))
        moment = early.astimezone(UTC)
        if 3 < clock.hour < 22:  # no zone changes its clocks by day
            return [moment]
        late = early.replace(fold=1)
        if (second := late.astimezone(UTC)) <= moment:
            return [moment]
        named = [each.astimezone(UTC) for each in (early, late) if each.tzname() == stamp.zone]
        return named or [moment, second]
