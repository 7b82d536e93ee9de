"""The events that mattered, few enough to read."""

from collections.abc import Iterator
from datetime import datetime
from enum import IntEnum
from typing import NamedTuple

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.facts import POSTURE, ChannelSet, FallbackSet, PostFilled
from stormdesk.model.entry import story_order
from stormdesk.model.incidents.facts import Activated, Assessed, PatientSent, RingOpened
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.marks.facts import DistrictMarked, MarkKind
from stormdesk.model.narration import narrate
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS, brief, counted
from stormdesk.model.region.facts import ROADS, RoadClosed, RoadReopened
from stormdesk.rules.review.casualties import living_at_the_scene
from stormdesk.rules.review.finding import call_text
from stormdesk.rules.review.load import Steps, busiest_hour, peak

MOST_EVENTS = 45
_FEW_HIGH_CALLS = 12
_LONGEST = 200  # characters


class Weight(IntEnum):
    """When there are too many events, the last of these go first."""

    VITAL = 0
    MAJOR = 1
    NOTABLE = 2
    DETAIL = 3


class Event(NamedTuple):
    at: datetime
    text: str
    weight: Weight


def timeline(op: Operation, stack: Steps) -> tuple[list[Event], int]:
    """In order of time, with the number of lesser events left out."""
    events = [*_command(op), *_calls(op), *_maydays(op), *_load(op, stack)]
    events += [event for incident in op.incidents.values() for event in _incident(incident, op)]
    kept = sorted(enumerate(events), key=lambda pair: (pair[1].weight, pair[1].at))[:MOST_EVENTS]
    ordered = (event for _, event in sorted(kept, key=lambda pair: (pair[1].at, pair[0])))
    return [each._replace(text=brief(each.text, _LONGEST)) for each in ordered], len(events) - len(kept)


def _command(op: Operation) -> Iterator[Event]:
    for entry in op.storm.events:
        minor = isinstance(entry.fact, ChannelSet) or getattr(entry.fact, "post", "") == "aide"
        weight = Weight.DETAIL if minor else Weight.MAJOR if isinstance(entry.fact, PostFilled) else Weight.VITAL
        yield Event(entry.at, narrate(entry, op), weight)
    for entry in story_order(op.about(POSTURE)):
        fact = entry.fact
        order = isinstance(fact, DistrictMarked) and fact.what in (MarkKind.STANDBY, MarkKind.RECALL)
        if order or isinstance(fact, FallbackSet):
            yield Event(entry.at, narrate(entry, op), Weight.MAJOR)
    for entry in op.about(ROADS):
        if isinstance(entry.fact, RoadClosed | RoadReopened):
            yield Event(entry.at, narrate(entry, op), Weight.DETAIL)


def _named(call: Call) -> str:
    return call_text(call, "call")


def _calls(op: Operation) -> Iterator[Event]:
    calls = sorted(op.calls.values(), key=lambda call: (call.serial, call.number))
    high = [call for call in calls if call.priority is Priority.HIGH and call.status is not Status.REPEAT]
    for call in high if len(high) <= _FEW_HIGH_CALLS else ():
        at = next(phase.at for phase in call.phases if phase.priority is Priority.HIGH)
        raised = call.phases[0].priority is not Priority.HIGH
        yield Event(at, f"{'Raised to High' if raised else 'High call received'}: {_named(call)}", Weight.NOTABLE)
    for call in calls:
        alarms = [mark for mark in call.marks.of(MarkKind.ALARM) if mark.ref.isdecimal() and int(mark.ref)]
        for mark in alarms:
            alarm = ALARMS[min(int(mark.ref), len(ALARMS) - 1)]
            yield Event(mark.at, f"{alarm.capitalize()}: {_named(call)}", Weight.MAJOR)
        for mark in call.marks.of(MarkKind.EVACUATION):
            yield Event(mark.at, f"Evacuation ordered: {_named(call)}", Weight.VITAL)
        if alarms and (control := call.marks.last(MarkKind.CONTROL)):
            yield Event(control.at, f"Under control: {_named(call)}", Weight.NOTABLE)


def _maydays(op: Operation) -> Iterator[Event]:
    for each in op.maydays.values():
        where = f" at call {op.number_of(each.call)}" if each.call else ""
        yield Event(each.declared, f"{each.label} declared{where}" + f": {each.unit}" * bool(each.unit), Weight.VITAL)
        if each.ended:
            yield Event(each.ended, f"{each.label} over", Weight.VITAL)


def _load(op: Operation, stack: Steps) -> Iterator[Event]:
    if len(op.calls) < 2:
        return
    calls = sorted(op.calls.values(), key=lambda call: (call.received, call.serial))
    yield Event(calls[0].received, f"First call received: {_named(calls[0])}", Weight.MAJOR)
    yield Event(calls[-1].received, f"Last call received: {_named(calls[-1])}", Weight.MAJOR)
    if (hour := busiest_hour(op)) and 1 < hour[1] < len(calls):
        yield Event(hour[0], f"The busiest hour began: {counted(hour[1], 'call')} came in it", Weight.VITAL)
    if (deepest := peak(stack)) and deepest[1] > 1:
        yield Event(deepest[0], f"The stack was at its deepest: {deepest[1]:,} calls stacked or held", Weight.VITAL)


def _incident(incident: Incident, op: Operation) -> Iterator[Event]:
    label, story = incident.label, story_order(op.about(("incident", incident.id)))
    yield Event(incident.opened, f"{label} opened: {incident.summary}", Weight.VITAL)
    for entry in story:
        if isinstance(entry.fact, Assessed | Activated | RingOpened):
            yield Event(entry.at, narrate(entry, op), Weight.NOTABLE)
    # A patient who is redirected or sent on leaves the scene only once.
    left = {e.fact.patient: e.at for e in reversed(story) if isinstance(e.fact, PatientSent)}
    if left:
        yield Event(min(left.values()), f"{label}: first patient left the scene", Weight.MAJOR)
    if len(left) > 1 and not (incident.untriaged or living_at_the_scene(incident)):
        yield Event(max(left.values()), f"{label}: last patient left the scene", Weight.MAJOR)
    if incident.stood_down:
        yield Event(incident.stood_down, f"{label} stood down", Weight.VITAL)
