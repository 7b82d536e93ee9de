"""What a page's dates and times mean, given when it was sent."""

import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from stormdesk.importers.pages import looks
from stormdesk.importers.reading import Doubts
from stormdesk.importers.times.stamps import MIDNIGHT, UTC_OFFSET, Day, Stamp, read_stamp
from stormdesk.importers.times.timeline import Timeline
from stormdesk.importers.times.zones import writes_day_first

_FAST_CLOCK = timedelta(minutes=15)  # how far CAD's clock may be ahead of the mail server's
_HALF_A_DAY = timedelta(hours=12)
_RECENT = timedelta(days=3)
_OLDEST = timedelta(days=31)  # before the mail that tells of it
_LONGEST_STAMP = 80  # characters
_NOISE = re.compile(r"(?i)\s*@\s*|\s+at\s+|^(?:at|on|approx\w*\.?|about)\s+|\s+-\s+|[()\[\]]")
_DIGITS_THEN_DATE = re.compile(r"(?i)^([01]\d|2[0-3])([0-5]\d)(?: ?hrs?)?,? +(?:on )?(\d+[-/]\d+[-/]\d+)$")
_NEVER = datetime(9000, 1, 1, tzinfo=UTC)


class PageClock:
    """The time of one page. `sent` is None for a text that has no date of its own."""

    def __init__(self, zone: ZoneInfo, sent: datetime | None, now: datetime) -> None:
        self._zone = zone
        self.sent = sent
        self.latest = sent or now

    def moment(self, stamp: Stamp, day: Day | None = None) -> datetime | None:
        """None if the stamp cannot be a time before the page was sent. `day` is for a stamp that has none."""
        if stamp.clock is None:
            return None
        stamp = stamp._replace(day=stamp.day or day)
        day_first = writes_day_first(self._zone)
        usual = self._read(stamp, day_first)
        unusual = self._unusual_reading(stamp, usual)
        if unusual:
            return unusual
        for moment in (usual, self._read(stamp, not day_first)):
            if -_FAST_CLOCK <= self.latest - moment <= _RECENT:
                return moment
        if usual <= self.latest and (self.sent is None or self.sent - usual <= _OLDEST):
            return usual
        return None

    def after(self, stamp: Stamp, received: datetime | None) -> datetime | None:
        """The moment of a later step of the call, such as a unit's arrival."""
        if stamp.clock == MIDNIGHT:  # Some systems write it for "not yet".
            return None
        moment = self.moment(stamp)
        if received is None:
            return moment
        if self.sent is None and stamp.day is None and stamp.clock is not None:
            timeline = Timeline(self._zone, self.latest, False, Doubts())
            moment = timeline.moments_of(0, None, [stamp], after=received)[0]
        if moment is None or not received - _FAST_CLOCK <= moment <= self.latest + _FAST_CLOCK:
            return None
        return max(moment, received)

    def delay(self, moment: datetime) -> timedelta | None:
        """How long after a moment the page was sent, if that is known."""
        if self.sent is None:
            return None
        return self.sent - moment

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self._zone)

    def is_ahead(self, day: Day) -> bool:
        """Whether a day begins after the page was sent, in the order of day and month that is usual here."""
        return self._read(Stamp(day, MIDNIGHT), writes_day_first(self._zone)) > self.latest + _HALF_A_DAY

    def _unusual_reading(self, stamp: Stamp, usual: datetime) -> datetime | None:
        """A time that makes no sense may lack its "PM", or be in the mail server's zone, or in UTC."""
        if self.sent is None or stamp.zone or -_FAST_CLOCK <= self.sent - usual < _HALF_A_DAY - _FAST_CLOCK:
            return None
        readings = [self._read(stamp._replace(zone=zone), False) for zone in (f"{self.sent:%z}"[:5], UTC_OFFSET)]
        if stamp.clock and stamp.clock.hour < 12:
            readings.append(usual + _HALF_A_DAY)
        return next((moment for moment in readings if abs(self.sent - moment) <= _FAST_CLOCK), None)

    def _read(self, stamp: Stamp, day_first: bool) -> datetime:
        try:
            moment = Timeline(self._zone, self.latest, day_first, Doubts()).moments_of(0, None, [stamp])[0] or _NEVER
            again = moment.astimezone(self._zone).replace(fold=1).astimezone(UTC)
        except (OverflowError, ValueError):
            return _NEVER
        # In the hour that happens twice, the later reading is the nearer to the mail.
        is_later = self.sent is not None and not stamp.zone and again <= self.sent + _FAST_CLOCK
        if is_later:
            return again
        return moment


def stamp_of(text: str) -> Stamp | None:
    """The date or time that a value is, or begins with."""
    text = _NOISE.sub(" ", text[:_LONGEST_STAMP]).strip()
    text = _DIGITS_THEN_DATE.sub(r"\3 \1:\2", text)
    found = looks.STAMP.match(text)
    if found:
        return read_stamp(_with_a_space(text)) or read_stamp(_with_a_space(found[0]))
    is_a_count = re.fullmatch(r"\d{1,3}|\d{5}", text)
    if is_a_count:
        return None
    return read_stamp(text)


def _with_a_space(text: str) -> str:
    """Some sites put a slash or a dash between the date and the time."""
    return re.sub(r"^([^:]{5,})[/@_-](?=\d\d?:\d\d)", r"\1 ", text)
