"""Folding weather entries into alerts. Messages may come twice, out of order, or with some between them missing."""

from datetime import datetime, timedelta
from itertools import combinations

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.weather.alerts import ENDED, Alert, Message, Weather, weather_of
from stormdesk.model.weather.facts import CANCELED, AlertEnded, AlertIssued

_UPDATED = "updated"
_SAME_END = timedelta(minutes=5)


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
    groups = _grouped(in_order)
    for group in groups:
        for message in group:
            _end_if_replaced(message, group)
    for entry in endings:
        assert isinstance(entry.fact, AlertEnded)
        for alert_id in messages.keys() & entry.fact.alerts:
            _end(messages[alert_id], entry.at, ENDED)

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
    if any(message.said.typed for message in messages):
        for one, other in combinations([message.said for message in messages], 2):
            if _heard_twice(one, other):
                leaders[leader(other.alert)] = leader(one.alert)

    groups: dict[str, list[Message]] = {}
    for message in messages:
        groups.setdefault(leader(message.said.alert), []).append(message)
    return list(groups.values())


def _heard_twice(one: AlertIssued, other: AlertIssued) -> bool:
    """Whether one warning was typed at two stations, or was both typed and received."""
    if not (one.typed or other.typed) or one.event != other.event or one.ending or other.ending:
        return False
    if one.nearby or other.nearby:
        return False
    if one.typed and other.typed and (one.end_assumed or other.end_assumed):
        return one.sent < other.ends and other.sent < one.ends
    return abs(one.ends - other.ends) <= _SAME_END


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
