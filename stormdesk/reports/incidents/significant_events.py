"""The situation report's significant events: an incident's story in a few lines."""

from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry, story_order
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import (
    Activated,
    Announced,
    Assessed,
    Counted,
    IncidentOpened,
    PatientSent,
    RingOpened,
)
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import PeopleCounted, ResponderHurt, RespondersCounted
from stormdesk.model.region.facts import BEDS, ROADS, DoorSet, RoadClosed, RoadReopened
from stormdesk.reports.document import Block, Text
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.narration import narrate
from stormdesk.rules.review.casualties import living_at_the_scene

_MOST_EVENTS = 12
_OPENING_EVENTS = 2  # these are always kept; of the rest, the latest are
_DECISIONS = (
    IncidentOpened,
    Assessed,
    Activated,
    RingOpened,
    Announced,
    PeopleCounted,
    RespondersCounted,
    ResponderHurt,
)
_OBSTACLES = (DoorSet, RoadClosed, RoadReopened)


class _Event(Struct, frozen=True):
    """One line of the story."""

    at: datetime
    words: str


def events_section(sheet: Sheet, incident: Incident) -> list[Block]:
    op = sheet.op
    story = story_order(op.about(("incident", incident.id)))
    events = [*_decisions(story, op), *_departures(incident, story), *_obstacles(incident, op)]
    events.sort(key=lambda event: event.at)
    left_out = max(0, len(events) - _MOST_EVENTS)
    del events[_OPENING_EVENTS : _OPENING_EVENTS + left_out]

    fields: Fields[_Event] = {
        "time": lambda event: [Text(sheet.clock(event.at))],
        "event": lambda event: [Text(event.words)],
    }
    remark = ""
    if left_out:
        remark = f"{left_out:,} more are in the log"
    return sheet.section("events", fields, events, remark=remark)


def _decisions(story: list[Entry], op: Operation) -> Iterator[_Event]:
    """What was decided and announced, and the latest count of the patients."""
    counts = [entry for entry in story if _is_a_whole_count(entry.fact)]
    latest_count = counts[-1] if counts else None
    for entry in story:
        if isinstance(entry.fact, _DECISIONS) or entry is latest_count:
            # The log's words begin with the incident's label, which already heads the page.
            _label, _, words = narrate(entry, op).partition(": ")
            yield _Event(entry.at, words[:1].upper() + words[1:])


def _is_a_whole_count(fact: Fact) -> bool:
    """A rescue raises the count of one category only."""
    return isinstance(fact, Counted) and fact.group == "all" and len(fact.counts) > 1


def _obstacles(incident: Incident, op: Operation) -> Iterator[_Event]:
    """Hospitals and roads belong to no one incident, so these are the changes made to them while this one ran."""
    stood_down = incident.stood_down
    for entry in story_order([*op.about(BEDS), *op.about(ROADS)]):
        if entry.at < incident.opened or (stood_down and entry.at > stood_down):
            continue
        if isinstance(entry.fact, _OBSTACLES):
            yield _Event(entry.at, narrate(entry, op))


def _departures(incident: Incident, story: list[Entry]) -> Iterator[_Event]:
    """When the first patient left the scene, and when the last did if the scene is now clear."""
    left_at: dict[str, datetime] = {}
    for entry in story:
        if isinstance(entry.fact, PatientSent):
            # A patient who is redirected or sent on leaves the scene only once.
            left_at.setdefault(entry.fact.patient, entry.at)
    if left_at:
        yield _Event(min(left_at.values()), "First patient left the scene")
    if len(left_at) > 1 and not (incident.untriaged or incident.unreached.anyone or living_at_the_scene(incident)):
        yield _Event(max(left_at.values()), "Last patient left the scene")
