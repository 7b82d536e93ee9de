"""The weather as it stands: each alert, which is a first message with its updates, and when it was in force."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.weather.facts import FLASH_FLOOD, FOR_CREWS, TORNADO, AlertIssued

EXPIRED = "expired"
ENDED = "ended by hand"

# How grave an alert is. Lower is graver.
EMERGENCY, TORNADO_WARNING, FLASH_FLOOD_WARNING, WARNING, WATCH, LESSER = range(6)


def gravity_of(said: AlertIssued) -> int:
    if said.emergency:
        return EMERGENCY
    if said.event == TORNADO:
        return TORNADO_WARNING
    if said.event == FLASH_FLOOD:
        return FLASH_FLOOD_WARNING
    if said.event.endswith(("Warning", "Immediate")):  # the second is an order to evacuate
        return WARNING
    if said.event.endswith("Watch"):
        return WATCH
    return LESSER


class Message(Struct, gc=False):
    """One message, and the time for which it was the latest word on its area."""

    said: AlertIssued
    entry: Entry  # the first that recorded it
    until: datetime
    ending: str = EXPIRED

    @property
    def came_late(self) -> bool:
        """Whether it was over before it got here, as when last night's alerts are imported for the report."""
        return self.said.ends <= self.entry.at

    @property
    def since(self) -> datetime:
        """When it was known here. One that came late was never known in time, so it goes by when it was sent."""
        return self.said.sent if self.came_late else self.entry.at


class Alert(Struct, frozen=True):
    """A warning, watch or advisory, with every message that has updated it, oldest first."""

    messages: tuple[Message, ...]

    @property
    def last(self) -> Message:
        """The message that is in force longest. Of several, it is the latest."""
        return max(reversed(self.messages), key=lambda message: message.until)

    @property
    def until(self) -> datetime:
        return self.last.until

    def standing(self, now: datetime) -> list[Message]:
        """The messages in force, the gravest first. There are several when parts of the area have their own."""
        messages = [message for message in reversed(self.messages) if now < message.until]
        return sorted(messages, key=lambda message: _gravest_first(message.said))


class InForce(Struct, frozen=True):
    """An alert that is in force, with the message that speaks for it."""

    alert: Alert
    said: AlertIssued


class Weather(Struct, frozen=True):
    """Every alert of an operation."""

    alerts: tuple[Alert, ...] = ()
    for_crews: tuple[Alert, ...] = ()  # those that are, or were, a tornado or flash flood warning
    recent_for_crews: tuple[Alert, ...] = ()  # the same, less those that are surely over

    def number_of(self, alert: Alert) -> int:
        """What tells it from another of the same title."""
        return self.alerts.index(alert) + 1

    def in_force(self, now: datetime) -> list[InForce]:
        """The gravest first, and those that are only nearby last."""
        found = []
        for alert in self.alerts:
            standing = alert.standing(now)
            if standing:
                found.append(InForce(alert, standing[0].said))
        return sorted(found, key=lambda each: _gravest_first(each.said))


def weather_of(alerts: list[Alert]) -> Weather:
    for_crews = [alert for alert in alerts if any(message.said.event in FOR_CREWS for message in alert.messages)]
    # Either clock may be wrong, so an alert is surely over only if both the service's and a station's have passed it.
    received = (message for alert in alerts for message in alert.messages if not message.said.typed)
    sent = [min(message.said.sent, message.entry.at) for message in received]
    recent = for_crews
    if sent:
        latest = max(sent)
        recent = [alert for alert in for_crews if any(message.said.ends > latest for message in alert.messages)]
    return Weather(tuple(alerts), tuple(for_crews), tuple(recent))


def _gravest_first(said: AlertIssued) -> tuple[bool, int, float]:
    return said.nearby, gravity_of(said), -said.ends.timestamp()
