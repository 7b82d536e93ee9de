"""The after-action report's timeline: the events that mattered, few enough to read."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from enum import IntEnum
from typing import NamedTuple

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.facts import POSTURE, ChannelSet, FallbackSet, PostFilled
from stormdesk.model.entry import Entry, story_order
from stormdesk.model.incidents.facts import Activated, Assessed, PatientSent, RingOpened
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.marks.facts import DistrictMarked, MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import MISSING, TRAPPED
from stormdesk.model.phrases import ALARMS, brief, counted
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.facts import ROADS, Door, RoadClosed, RoadReopened
from stormdesk.model.region.hospital import Category
from stormdesk.model.sources.facts import DOWN, UNREAD
from stormdesk.model.times import clock_text, exact_span_words
from stormdesk.model.weather.alerts import EXPIRED, FLASH_FLOOD_WARNING, WATCH, Alert, gravity_of
from stormdesk.model.weather.facts import AlertIssued
from stormdesk.rules.messages.privacy import without_full_names
from stormdesk.rules.narration import narrate
from stormdesk.rules.review.casualties import living_at_the_scene
from stormdesk.rules.review.finding import call_text
from stormdesk.rules.review.incidents.scene import clearings
from stormdesk.rules.review.load import Steps, busiest_hour, peak

MOST_EVENTS = 45
_MOST_HIGH_CALLS = 12  # With more than this, none is an event of its own.
_LONGEST_TEXT = 200  # characters
_OUTAGE_WORDS = {DOWN: "was down", UNREAD: "was not being read"}
_DOOR_WORDS = {Door.OPEN: "opened again", Door.DIVERSION: "went on diversion", Door.CLOSED: "closed"}
_NEAR_THE_NIGHT = timedelta(hours=3)
_AT_ONCE = timedelta(minutes=3)  # An alert that took longer than this to get here also has the time that it did.


class Weight(IntEnum):
    """How much an event matters. When there are too many, details are the first to be left out."""

    VITAL = 0
    MAJOR = 1
    NOTABLE = 2
    DETAIL = 3


class Event(NamedTuple):
    """One line of the timeline."""

    at: datetime
    text: str
    weight: Weight


def timeline(op: Operation, stack: Steps) -> tuple[list[Event], int]:
    """The events in order of time, and the number of lesser ones that were left out."""
    events = [*_command(op), *_calls(op), *_maydays(op), *_load(op, stack)]
    if op.weather.alerts:
        events += _weather(op, [event.at for event in events])
    events += _outages(op)
    for incident in op.incidents.values():
        events += _incident(incident, op)
        events += _at_the_scene(incident, op)
    if op.incidents:
        events += _hospital_doors(op)
    weightiest_first = sorted(range(len(events)), key=lambda index: (events[index].weight, events[index].at))
    kept = [events[index] for index in sorted(weightiest_first[:MOST_EVENTS])]
    kept.sort(key=lambda event: event.at)
    shortened = [event._replace(text=brief(without_full_names(event.text, op), _LONGEST_TEXT)) for event in kept]
    return shortened, len(events) - len(kept)


def _command(op: Operation) -> Iterator[Event]:
    for entry in op.storm.events:
        yield Event(entry.at, narrate(entry, op), _weight_of_storm_event(entry))
    for entry in story_order(op.about(POSTURE)):
        fact = entry.fact
        calls_members_in = isinstance(fact, DistrictMarked) and fact.what in (MarkKind.STANDBY, MarkKind.RECALL)
        if calls_members_in or isinstance(fact, FallbackSet):
            yield Event(entry.at, narrate(entry, op), Weight.MAJOR)
    for entry in op.about(ROADS):
        if isinstance(entry.fact, RoadClosed | RoadReopened):
            yield Event(entry.at, narrate(entry, op), Weight.DETAIL)


def _weather(op: Operation, others: list[datetime]) -> Iterator[Event]:
    """An alert from another day is left out. `others` are the times of the night's other events."""
    times = [*others, *(entry.at for entry in op.ledger.entries if not entry.via)]
    if not times:
        return
    first = min(times) - _NEAR_THE_NIGHT
    last = max(times) + _NEAR_THE_NIGHT
    for alert in op.weather.alerts:
        if alert.until > first and alert.messages[0].said.sent < last:
            yield from _alert(alert, op)


def _alert(alert: Alert, op: Operation) -> Iterator[Event]:
    """Its first message, any that changed what it is or extended it, and its end. Other updates are in the log."""
    ends: dict[tuple[str, bool], datetime] = {}  # the latest so far, by title and whether it is only nearby
    weight = Weight.DETAIL
    for message in alert.messages:
        said = message.said
        earlier_end = ends.get((said.title, said.nearby))
        if earlier_end and (said.end_assumed or said.ends - earlier_end < timedelta(minutes=1)):
            continue
        ends[said.title, said.nearby] = said.ends
        weight = _weight_of_alert(said)
        words = f"{said.title} nearby" if said.nearby else said.title
        if earlier_end:
            words += " extended"
        if not said.end_assumed:
            words += f" until {clock_text(said.ends, op.zone, said.sent)}"
        if message.came_late:
            words += " (recorded afterward)"
        elif message.since - said.sent > _AT_ONCE:
            words += f" (received {clock_text(message.since, op.zone, said.sent)})"
        least = Weight.MAJOR if earlier_end else Weight.VITAL
        yield Event(min(said.sent, message.since), words, max(weight, least))
    last = alert.last
    ran_out = last.until <= op.ledger.last.at and not last.said.end_assumed
    if weight <= Weight.MAJOR and (ran_out or last.ending != EXPIRED):
        yield Event(last.until, f"{last.said.title} {last.ending}", Weight.NOTABLE)


def _weight_of_alert(said: AlertIssued) -> Weight:
    if said.nearby or gravity_of(said) > WATCH:
        return Weight.DETAIL
    if gravity_of(said) <= FLASH_FLOOD_WARNING:
        return Weight.VITAL
    return Weight.NOTABLE if gravity_of(said) == WATCH else Weight.MAJOR


def _outages(op: Operation) -> Iterator[Event]:
    for outage in op.sources.outages:
        if outage.fact.trouble not in _OUTAGE_WORDS:
            continue
        words = f"{outage.fact.name} {_OUTAGE_WORDS[outage.fact.trouble]} on {outage.station}"
        if outage.given_up:
            lasted = exact_span_words(outage.given_up - outage.since)
            yield Event(outage.since, f"{words}, and was paused or removed after {lasted}", Weight.MAJOR)
            continue
        if outage.recovered is None:
            yield Event(outage.since, f"{words}, and did not return", Weight.MAJOR)
            continue
        span = outage.recovered - outage.since
        weight = Weight.MAJOR if span > _AT_ONCE else Weight.DETAIL
        yield Event(outage.since, f"{words} for {exact_span_words(span)}", weight)


def _weight_of_storm_event(entry: Entry) -> Weight:
    if isinstance(entry.fact, ChannelSet):
        return Weight.DETAIL
    if isinstance(entry.fact, PostFilled):
        return Weight.DETAIL if entry.fact.post == "aide" else Weight.MAJOR
    return Weight.VITAL


def _named(call: Call) -> str:
    return call_text(call, "call")


def _calls(op: Operation) -> Iterator[Event]:
    calls = sorted(op.calls.values(), key=lambda call: (call.serial, call.number))
    high_calls = [call for call in calls if call.priority is Priority.HIGH and call.status is not Status.REPEAT]
    if len(high_calls) <= _MOST_HIGH_CALLS:
        yield from map(_became_high, high_calls)
    for call in calls:
        yield from _alarms_and_evacuations(call)


def _became_high(call: Call) -> Event:
    at = next(phase.at for phase in call.phases if phase.priority is Priority.HIGH)
    if call.phases[0].priority is Priority.HIGH:
        return Event(at, f"High call received: {_named(call)}", Weight.NOTABLE)
    return Event(at, f"Raised to High: {_named(call)}", Weight.NOTABLE)


def _alarms_and_evacuations(call: Call) -> Iterator[Event]:
    alarms = [mark for mark in call.marks.of(MarkKind.ALARM) if mark.ref.isdecimal() and int(mark.ref)]
    for mark in alarms:
        alarm = ALARMS[min(int(mark.ref), len(ALARMS) - 1)]
        yield Event(mark.at, f"{alarm.capitalize()}: {_named(call)}", Weight.MAJOR)
    for mark in call.marks.of(MarkKind.EVACUATION):
        yield Event(mark.at, f"Evacuation ordered: {_named(call)}", Weight.VITAL)
    control = call.marks.last(MarkKind.CONTROL)
    if alarms and control:
        yield Event(control.at, f"Under control: {_named(call)}", Weight.NOTABLE)


def _maydays(op: Operation) -> Iterator[Event]:
    for mayday in op.maydays.values():
        declared = f"{mayday.label} declared"
        if mayday.call:
            declared += f" at call {op.number_of(mayday.call)}"
        if mayday.unit:
            declared += f": {mayday.unit}"
        yield Event(mayday.declared, declared, Weight.VITAL)
        if mayday.ended:
            yield Event(mayday.ended, f"{mayday.label} over", Weight.VITAL)


def _load(op: Operation, stack: Steps) -> Iterator[Event]:
    if len(op.calls) < 2:
        return
    calls = sorted(op.calls.values(), key=lambda call: (call.received, call.serial))
    yield Event(calls[0].received, f"First call received: {_named(calls[0])}", Weight.MAJOR)
    yield Event(calls[-1].received, f"Last call received: {_named(calls[-1])}", Weight.MAJOR)
    hour = busiest_hour(op)
    if hour and 1 < hour.calls < len(calls):
        yield Event(hour.at, f"The busiest hour began: {counted(hour.calls, 'call')} came in it", Weight.VITAL)
    deepest = peak(stack)
    if deepest and deepest.calls > 1:
        yield Event(deepest.at, f"The stack was at its deepest: {deepest.calls:,} calls stacked or held", Weight.VITAL)


def _incident(incident: Incident, op: Operation) -> Iterator[Event]:
    label = incident.label
    entries = story_order(op.about(("incident", incident.id)))
    yield Event(incident.opened, f"{label} opened: {incident.summary}", Weight.VITAL)
    for entry in entries:
        if isinstance(entry.fact, Assessed | Activated | RingOpened):
            yield Event(entry.at, narrate(entry, op), Weight.NOTABLE)
    # A patient who is redirected or sent on leaves the scene only once, so the first sending counts.
    left = {entry.fact.patient: entry.at for entry in reversed(entries) if isinstance(entry.fact, PatientSent)}
    if left:
        yield Event(min(left.values()), f"{label}: first patient left the scene", Weight.MAJOR)
    if len(left) > 1 and not (incident.untriaged or living_at_the_scene(incident)):
        yield Event(max(left.values()), f"{label}: last patient left the scene", Weight.MAJOR)
    if incident.stood_down:
        yield Event(incident.stood_down, f"{label} stood down", Weight.VITAL)


def _at_the_scene(incident: Incident, op: Operation) -> Iterator[Event]:
    label = incident.label
    first = next((census for census in incident.census if census.counted), None)
    if first:
        yield Event(first.at, f"{label}: first count, {counted(first.counted, 'patient')}", Weight.NOTABLE)
    for state in (TRAPPED, MISSING):
        before = 0
        for census in incident.census:
            now = census.unreached.now(state)
            if now and not before:
                yield Event(census.at, f"{label}: {now:,} reported {state}", Weight.MAJOR)
            elif before and not now:
                yield Event(census.at, f"{label}: nobody {state} any longer", Weight.MAJOR)
            before = now
    immediate = clearings(incident, op).get(Category.IMMEDIATE)
    if immediate and immediate.cleared:
        yield Event(immediate.cleared, f"{label}: last Immediate patient left the scene", Weight.VITAL)


def _hospital_doors(op: Operation) -> Iterator[Event]:
    for key, news in op.hospital_news.items():
        for change in news.doors:
            words = f"{ordinary_capitals(op.hospital_name(key))} {_DOOR_WORDS[change.door]}"
            yield Event(change.said.at, words, Weight.DETAIL if change.door is Door.OPEN else Weight.MAJOR)
