"""An incident's story in a few lines."""

from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.entry import Entry, story_order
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
from stormdesk.model.incidents.narration import narrate_casualty
from stormdesk.model.operation import Operation
from stormdesk.model.region.facts import BEDS, ROADS, DoorSet, RoadClosed, RoadReopened
from stormdesk.rules.review.casualties import living_at_the_scene

Event = tuple[datetime, str]

_MOST = 12


def significant_events(incident: Incident, op: Operation) -> tuple[list[Event], int]:
    """How it began and the latest of the rest, with the number left out between."""
    story = story_order(op.about(("incident", incident.id)))
    events = sorted(
        [*_decisions(story, op), *_movements(incident, story), *_obstacles(incident, op)], key=lambda event: event[0]
    )
    left_out = max(0, len(events) - _MOST)
    return events[:2] + events[2 + left_out :], left_out


def _decisions(story: list[Entry], op: Operation) -> Iterator[Event]:
    counts = [entry for entry in story if isinstance(entry.fact, Counted) and entry.fact.group == "all"]
    told = IncidentOpened | Assessed | Activated | RingOpened | Announced
    for entry in story:
        if isinstance(entry.fact, told) or entry in counts[-1:]:
            # The page is headed by the incident's label, with which the log's words begin.
            words = narrate_casualty(entry.fact, op).partition(": ")[2]
            yield entry.at, words[:1].upper() + words[1:]


def _obstacles(incident: Incident, op: Operation) -> Iterator[Event]:
    """Hospitals and roads belong to no one incident, so these are the changes made while it ran."""
    for entry in story_order([*op.about(BEDS), *op.about(ROADS)]):
        ran = incident.opened <= entry.at <= (incident.stood_down or entry.at)
        if ran and isinstance(entry.fact, DoorSet | RoadClosed | RoadReopened):
            yield entry.at, narrate_casualty(entry.fact, op)


def _movements(incident: Incident, story: list[Entry]) -> Iterator[Event]:
    # A patient who is redirected or sent on leaves the scene only once.
    left = {each.fact.patient: each.at for each in reversed(story) if isinstance(each.fact, PatientSent)}
    if left:
        yield min(left.values()), "First patient left the scene"
    if len(left) > 1 and not (incident.untriaged or living_at_the_scene(incident)):
        yield max(left.values()), "Last patient left the scene"
