"""Folding weather entries into alerts. Messages may come twice, out of order, or with some between them missing."""

from datetime import datetime, timedelta
from itertools import product

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.weather.alerts import ENDED, Alert, Message, Weather, weather_of
from stormdesk.model.weather.facts import CANCELED, AlertEnded, AlertIssued

_UPDATED = "updated"
_ABOUT_THE_SAME = timedelta(minutes=5)


def fold_weather(entries: list[Entry], until: datetime | None) -> Weather:
    """`until` is the moment that the operation shows, if that is not the present."""
    messages: dict[str, Message] = {}
    endings: list[Entry] = []
    for entry in sorted(entries, key=lambda entry: (entry.at, logical_order(entry))):
        if isinstance(entry.fact, AlertIssued):
            message = Message(entry.fact, entry, entry.fact.ends)
            if until is None or message.since <= until:
                messages.setdefault(entry.fact.alert, message)
        elif until is None or entry.at <= until:
            endings.append(entry)

    in_order = sorted(messages.values(), key=lambda message: (message.said.sent, logical_order(message.entry)))
    for entry in endings:
        assert isinstance(entry.fact, AlertEnded)
        for alert_id in messages.keys() & entry.fact.alerts:
            _end(messages[alert_id], entry.at, ENDED)
    groups = _grouped(in_order)
    for group in groups:
        for message in group:
            _end_if_replaced(message, group)

    alerts = (Alert(tuple(message for message in group if not message.said.ending)) for group in groups)
    return weather_of([alert for alert in alerts if alert.messages])


def _grouped(messages: list[Message]) -> list[list[Message]]:
    """The messages of each alert. Two belong together if they share an id, a reference or a VTEC number."""
    leaders: dict[str, str] = {}

    def leader(name: str) -> str:
        while leaders.setdefault(name, name) != name:
            name = leaders[name]
        return name

    for message in messages:
        said = message.said
        for name in filter(None, (*said.replaces, said.series)):
            leaders[leader(said.alert)] = leader(name)
    typed = [message for message in messages if message.said.typed]
    for one, other in product(typed, messages):
        overlap = one.since < other.until and other.since < one.until
        if overlap and _heard_twice(one.said, other.said):
            leaders[leader(other.said.alert)] = leader(one.said.alert)

    groups: dict[str, list[Message]] = {}
    for message in messages:
        groups.setdefault(leader(message.said.alert), []).append(message)
    return list(groups.values())


def _heard_twice(typed: AlertIssued, other: AlertIssued) -> bool:
    """Whether one warning was typed at two stations, or was both typed and received."""
    if typed.event != other.event or other.ending or other.nearby:
        return False
    if other.typed and (typed.end_assumed or other.end_assumed):
        return abs(typed.sent - other.sent) <= _ABOUT_THE_SAME
    return abs(typed.ends - other.ends) <= _ABOUT_THE_SAME


def _end_if_replaced(message: Message, group: list[Message]) -> None:
    """A warning may be canceled for one county and go on in the next, so a cancellation must cover all of ours."""
    uncanceled = set(message.said.zones)
    for later in group:
        if not _replaces(later.said, message.said):
            continue
        if later.said.ending == CANCELED and later.said.zones:
            uncanceled -= set(later.said.zones)
            if uncanceled:
                continue
        at = later.said.sent if message.came_late else later.entry.at
        _end(message, at, later.said.ending or _UPDATED)


def _replaces(later: AlertIssued, earlier: AlertIssued) -> bool:
    """The VTEC number finds an update whose references name only messages that never got here."""
    if later is earlier:
        return False
    if earlier.alert in later.replaces:
        return later.sent > earlier.sent or later.alert not in earlier.replaces
    same_place = not set(later.zones).isdisjoint(earlier.zones)
    return bool(later.series) and later.series == earlier.series and later.sent > earlier.sent and same_place


def _end(message: Message, at: datetime, ending: str) -> None:
    if at < message.until:
        message.until = at
        message.ending = ending
