"""The units that an incident holds, and how each stands, in words."""

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.resource_facts import PostStage
from stormdesk.model.operation import Operation
from stormdesk.model.units.postings import Posting
from stormdesk.model.units.unit import Unit


def posted_units(incident_id: str, op: Operation) -> list[tuple[Unit, Posting]]:
    """In the order they were assigned."""
    # Each is looked up by its key, so that whatever reads it is not made stale by every other unit.
    posted = []
    for key, unit in op.units.items():
        posting = unit.posting
        if posting and posting.incident == incident_id:
            posted.append((op.units[key], posting))
    return sorted(posted, key=lambda pair: (pair[1].began, key_of(pair[1].unit)))


def incident_label(posting: Posting, op: Operation) -> str:
    incident = op.incidents.get(posting.incident)
    return incident.label if incident else "an incident"


def stage_now(posting: Posting, op: Operation) -> PostStage:
    """A unit that has left with patients since it was staged is no longer there, until it says that it is back."""
    rides = op.rides.get(squeezed(posting.unit), ())
    if any((ride.left, ride.order) > (posting.since, posting.order) for ride in rides):
        return PostStage.ASSIGNED
    return posting.stage


def posting_words(posting: Posting, op: Operation) -> str:
    """Such as "staged at MCI 1"."""
    return f"{stage_now(posting, op).words} {incident_label(posting, op)}"
