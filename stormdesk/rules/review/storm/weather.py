"""The weather alerts that were in force, against how fast the calls came."""

from bisect import bisect_left
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.operation import Operation
from stormdesk.model.weather.alerts import WARNING, Alert, gravity_of
from stormdesk.rules.review.load import Period

_SHORTEST_FOR_A_RATE = timedelta(minutes=10)


class CallRate(Struct, frozen=True):
    """How many calls came in a length of time."""

    calls: int
    length: timedelta

    @property
    def hourly(self) -> float | None:
        """None if the time is too short for a rate to mean anything."""
        if self.length < _SHORTEST_FOR_A_RATE:
            return None
        return self.calls / (self.length / timedelta(hours=1))


class AlertSpell(Struct, frozen=True):
    """One alert's time in force over the district."""

    title: str
    start: datetime
    end: datetime
    is_warning: bool  # and not a watch or an advisory
    end_assumed: bool
    rate: CallRate  # for as much of it as lies within the record


class WeatherRecord(Struct, frozen=True):
    """The alerts that touch the record, and the calls with and without a warning in force."""

    spells: list[AlertSpell]
    warned: CallRate
    unwarned: CallRate


def weather_record(op: Operation, period: Period) -> WeatherRecord:
    times = sorted(call.received for call in op.calls.values())
    first, last = period
    spells = [spell for alert in op.weather.alerts for spell in _spell(alert, period, times)]
    spells.sort(key=lambda spell: (spell.start, spell.title))

    calls = 0
    length = timedelta()
    counted_to = first  # Warnings overlap, and no minute is counted twice.
    for spell in spells:
        if spell.is_warning and spell.end > counted_to:
            rate = _rate(max(spell.start, counted_to), spell.end, period, times)
            calls += rate.calls
            length += rate.length
            counted_to = spell.end
    return WeatherRecord(spells, CallRate(calls, length), CallRate(len(times) - calls, last - first - length))


def _spell(alert: Alert, period: Period, times: list[datetime]) -> list[AlertSpell]:
    """Nothing for an alert that missed the district, or the record."""
    messages = [message for message in alert.messages if not message.said.nearby]
    if not messages:
        return []
    start = min(message.said.begins or message.said.sent for message in messages)
    latest = max(reversed(messages), key=lambda message: message.until)
    first, last = period
    if latest.until <= max(start, first) or start > last:
        return []
    gravest = min((message.said for message in messages), key=gravity_of)
    assumed = latest.said.end_assumed and latest.until == latest.said.ends
    rate = _rate(start, latest.until, period, times)
    return [AlertSpell(gravest.title, start, latest.until, gravity_of(gravest) <= WARNING, assumed, rate)]


def _rate(start: datetime, end: datetime, period: Period, times: list[datetime]) -> CallRate:
    first, last = period
    length = max(min(end, last) - max(start, first), timedelta())
    return CallRate(bisect_left(times, end) - bisect_left(times, start), length)
