"""Times as people type and read them. Everything stored is UTC, in whole seconds."""

import re
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from stormdesk.model.errors import Refusal

_CLOCK = re.compile(
    r"(?P<hour>\d{1,2}):?(?P<minute>\d\d)(?::?(?P<second>\d\d))?\s*(?:(?P<half>[ap])\.?m?\.?)?",
    re.IGNORECASE | re.ASCII,
)
_AGO = re.compile(r"-\s*(\d{1,4})\s*m?", re.IGNORECASE | re.ASCII)
_SPACE_BEFORE_OFFSET = re.compile(r"\s+(?=[+-]\d\d:?\d*$|Z$)")
_SAME_NIGHT = timedelta(hours=2)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_FORMS = "Write 1405, 14:05, -10 for ten minutes ago, or 2026-06-01 14:05:30."


def stored(moment: datetime) -> datetime:
    """A moment as the journal holds it."""
    return moment.astimezone(UTC).replace(microsecond=0)


def parse_time(text: str, zone: ZoneInfo, now: datetime, near: datetime | None = None) -> datetime:
    """A clock time means the most recent such time; a date and time with no offset is in the operation's zone.

    In the hour that happens twice it is the first, unless the second is closer to a `near` time of the same night.
    """
    text = text.strip()
    ago = _AGO.fullmatch(text)
    if ago:
        return now - timedelta(minutes=int(ago[1]))
    clock = _CLOCK.fullmatch(text)
    try:
        if clock:
            return _most_recent(_time_of_day(clock), zone, now)
        moment = _date_and_time(text)
    except ValueError:
        raise Refusal(f'"{text}" is not a time. {_FORMS}') from None
    if moment.tzinfo:
        return stored(moment)

    readings = _readings(moment, zone)
    if not readings:
        raise Refusal(f"There was no {text} in {zone.key}: the clocks went forward past it.")
    if near:
        closest = min(readings, key=lambda reading: abs(reading - near))
        if abs(closest - near) < _SAME_NIGHT:
            return closest
    return readings[0]


def _date_and_time(text: str) -> datetime:
    moment = datetime.fromisoformat(_SPACE_BEFORE_OFFSET.sub("", text.upper()))
    if not 1900 < moment.year < 3000:
        raise ValueError
    return moment


def _time_of_day(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError
        hour %= 12
        if clock["half"].lower() == "p":
            hour += 12
    return time(hour, int(clock["minute"]), int(clock["second"] or 0))


def _readings(wall: datetime, zone: ZoneInfo) -> list[datetime]:
    """The moments at which clocks showed `wall`: two on the night they go back, none in the hour they skip."""
    wall = wall.replace(microsecond=0)
    moments = {stored(wall.replace(tzinfo=zone, fold=fold)) for fold in (0, 1)}
    return sorted(moment for moment in moments if moment.astimezone(zone).replace(tzinfo=None) == wall)


def _most_recent(clock: time, zone: ZoneInfo, now: datetime) -> datetime:
    today = now.astimezone(zone).date()
    moments = []
    for days_back in range(3):  # yesterday may have skipped that time
        wall = datetime.combine(today - timedelta(days=days_back), clock)
        moments += _readings(wall, zone)
    return max(moment for moment in moments if moment <= now)


def iso(moment: datetime | None, zone: ZoneInfo) -> str | None:
    if not moment:
        return None
    return moment.astimezone(zone).isoformat()


def day_text(day: date, year: bool = False) -> str:
    """Such as "1 Jun", or "1 Jun 2026"."""
    text = f"{day.day} {_MONTHS[day.month - 1]}"
    return f"{text} {day.year}" if year else text


def clock_text(moment: datetime, zone: ZoneInfo, beside: datetime | None = None, seconds: bool = False) -> str:
    """The one way a time is shown.

    It has its date unless that is the day of `beside`, its year too when there is no `beside` or that is in another
    year, and the zone's abbreviation in the hour that happens twice.
    """
    local = moment.astimezone(zone)
    text = f"{local.hour:02}:{local.minute:02}"
    if seconds:
        text += f":{local.second:02}"
    happens_twice = local.replace(fold=1 - local.fold).utcoffset() != local.utcoffset()
    if happens_twice:
        text += f" {local.tzname()}"
    if not beside:
        return f"{day_text(local.date(), year=True)} {text}"
    day = beside.astimezone(zone).date()
    if day == local.date():
        return text
    return f"{day_text(local.date(), year=day.year != local.year)} {text}"


def span_text(span: timedelta) -> str:
    """Hours and minutes, as 2:14; whole days once there are two, and then whole years."""
    if span.days >= 365:
        return f"{span.days // 365} y"
    if span.days >= 2:
        return f"{span.days} d"
    hours, minutes = _hours_and_minutes(span)
    return f"{hours}:{minutes:02}"


def span_words(span: timedelta) -> str:
    """A span with its units, as 2 h 14 min, for where 0:02 would be read as two seconds."""
    if span.days >= 2:
        return span_text(span)
    hours, minutes = _hours_and_minutes(span)
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min"


def exact_span_words(span: timedelta) -> str:
    """As `span_words`, but with the seconds of a short span, so that it is never understated or given as 0 min."""
    minutes, seconds = divmod(max(0, int(span.total_seconds())), 60)
    if not minutes:
        return f"{seconds} s"
    if minutes < 10 and seconds:
        return f"{minutes} min {seconds} s"
    return span_words(span)


def _hours_and_minutes(span: timedelta) -> tuple[int, int]:
    minutes = max(0, int(span.total_seconds()) // 60)
    return divmod(minutes, 60)
