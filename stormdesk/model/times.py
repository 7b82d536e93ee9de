"""Times as people type and read them. Everything stored is UTC, in whole seconds."""

import re
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from stormdesk.model.errors import Refusal

_CLOCK = re.compile(r"(\d{1,2}):?(\d\d)(?::?(\d\d))?\s*(?:([ap])\.?m?\.?)?", re.IGNORECASE | re.ASCII)
_AGO = re.compile(r"-\s*(\d{1,4})\s*m?", re.IGNORECASE | re.ASCII)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_FORMS = "Write 1405, 14:05, -10 for ten minutes ago, or 2026-06-01 14:05:30."


def stored(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(microsecond=0)


def parse_time(text: str, zone: ZoneInfo, now: datetime, near: datetime | None = None) -> datetime:
    """A clock time means the most recent such time; a date and time with no offset is in the operation's zone.

    In the hour that happens twice it is the first, unless the second is closer to a `near` time of the same night.
    """
    text = text.strip()
    if ago := _AGO.fullmatch(text):
        return now - timedelta(minutes=int(ago[1]))
    try:
        if clock := _CLOCK.fullmatch(text):
            return _most_recent(_time_of_day(clock), zone, now)
        moment = datetime.fromisoformat(re.sub(r"\s+(?=[+-]\d\d:?\d*$|Z$)", "", text.upper()))
        if not 1900 < moment.year < 3000:
            raise ValueError
    except ValueError:
        raise Refusal(f'"{text}" is not a time. {_FORMS}') from None
    if moment.tzinfo:
        return stored(moment)
    if found := _readings(moment, zone):
        close = [each for each in found if near and abs(each - near) < timedelta(hours=2)]
        return min(close, key=lambda each: abs(each - (near or each)), default=found[0])
    raise Refusal(f"There was no {text} in {zone.key}: the clocks went forward past it.")


def _time_of_day(clock: re.Match[str]) -> time:
    hour, half = int(clock[1]), (clock[4] or "").lower()
    if half and not 1 <= hour <= 12:
        raise ValueError
    return time(hour % 12 + 12 * (half == "p") if half else hour, int(clock[2]), int(clock[3] or 0))


def _readings(wall: datetime, zone: ZoneInfo) -> list[datetime]:
    """The moments at which clocks showed `wall`: two on the night they go back, none in the hour they skip."""
    moments = {stored(wall.replace(tzinfo=zone, fold=fold)) for fold in (0, 1)}
    return sorted(m for m in moments if m.astimezone(zone).replace(tzinfo=None) == wall.replace(microsecond=0))


def _most_recent(clock: time, zone: ZoneInfo, now: datetime) -> datetime:
    today = now.astimezone(zone).date()
    walls = (datetime.combine(today - timedelta(days=back), clock) for back in range(3))
    return max(moment for wall in walls for moment in _readings(wall, zone) if moment <= now)


def iso(moment: datetime | None, zone: ZoneInfo) -> str | None:
    return moment.astimezone(zone).isoformat() if moment else None


def day_text(day: date, year: bool = False) -> str:
    return f"{day.day} {_MONTHS[day.month - 1]}" + (f" {day.year}" if year else "")


def clock_text(moment: datetime, zone: ZoneInfo, beside: datetime | None = None, seconds: bool = False) -> str:
    """The one way a time is shown.

    It has its date unless that is the day of `beside`, its year too when there is no `beside` or that is in another
    year, and the zone's abbreviation in the hour that happens twice.
    """
    local = moment.astimezone(zone)
    text = f"{local.hour:02}:{local.minute:02}" + (f":{local.second:02}" if seconds else "")
    if local.replace(fold=1 - local.fold).utcoffset() != local.utcoffset():
        text += f" {local.tzname()}"
    day = beside.astimezone(zone).date() if beside else None
    if day == local.date():
        return text
    return f"{day_text(local.date(), year=day is None or day.year != local.year)} {text}"


def span_text(span: timedelta) -> str:
    """Hours and minutes, as 2:14; whole days once there are two, and then whole years."""
    minutes = max(0, int(span.total_seconds()) // 60)
    if span.days >= 2:
        return f"{span.days // 365} y" if span.days >= 365 else f"{span.days} d"
    return f"{minutes // 60}:{minutes % 60:02}"


def span_words(span: timedelta) -> str:
    """With its units, as 2 h 14 min, for where 0:02 would be read as two seconds."""
    hours, minutes = divmod(max(0, int(span.total_seconds()) // 60), 60)
    return span_text(span) if span.days >= 2 else f"{hours} h {minutes} min".removeprefix("0 h ")
