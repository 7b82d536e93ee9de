"""Duties toward what an incident has called on: requests that are late, and units that are no longer needed."""

from collections.abc import Iterator
from itertools import zip_longest

from stormdesk.model.entry import story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.incident import AWAITED
from stormdesk.model.incidents.resource_facts import UnitPosted
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.times import clock_text
from stormdesk.model.units.postings import Posting, postings_in
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, due_after
from stormdesk.rules.duties.rule import Rule

RELEASE_UNITS = "release-units"


@Rule(
    "request-eta",
    about=scopes.INCIDENT,
    title="Chase a request that is past its ETA",
    timed_from="its ETA",
    wall_title="Request overdue",
    blanks=("request", "what", "eta", "filled", "source"),
    command="request-details",
    label="New ETA",
    asks=True,
    subject_argument="request",
    other="resource",
    other_label="It has arrived",
    is_timer=True,
)
def _past_its_eta(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It is met by a new ETA, or by word that the request has been filled or will not be."""
    for request in situation.incident.requests.values():
        closed = None if request.status in AWAITED else request.since
        for eta, next_eta in zip_longest(request.etas, request.etas[1:]):
            if closed and closed < eta.given:
                continue
            number = f"R{request.number}"
            details = {
                "request": number,
                "what": brief(request.what, 40),
                "eta": clock_text(eta.due, op.zone, eta.given),
                "filled": request.part_filled,
                "source": brief(request.source, 30),
            }
            yield Owed(
                eta.given,
                due_after(eta.due, policy),
                met=next_eta.given if next_eta else closed,
                details=details,
                part=eta.entry,
                subject=number,
                values={"status": "arrived"},
            )


@Rule(
    RELEASE_UNITS,
    about=scopes.INCIDENT,
    title="Release an incident's units",
    timed_from="the stand-down",
    wall_title="Units to release",
    blanks=("units",),
    command="unstage",
    label="Release them",
)
def _release_units(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Until they are released they sit in staging, and are offered to no call."""
    stood_down = situation.incident.stood_down
    if stood_down is None:
        return
    postings = postings_at(situation.incident.id, op)
    held = [posting for posting in postings if posting.ended is None]
    afterward = held or [posting for posting in postings if posting.ended and posting.ended > stood_down]
    if not afterward:
        return
    since = max(stood_down, min(posting.began for posting in afterward))
    yield Owed(
        since,
        due_after(since, policy),
        met=max((posting.ended for posting in afterward if posting.ended), default=None),
        details={"units": some(list(dict.fromkeys(posting.unit for posting in afterward)), 8)},
        values={"units": "all"},
    )


def postings_at(incident_id: str, op: Operation) -> list[Posting]:
    """Past ones too. Another agency's unit leaves the board when it is released, so its entries are read."""
    facts = (entry.fact for entry in story_order(op.about(("incident", incident_id))))
    postings: list[Posting] = []
    for key in dict.fromkeys(key_of(fact.unit) for fact in facts if isinstance(fact, UnitPosted)):
        unit = op.units.get(key)
        if unit:
            postings += unit.postings
        else:
            postings += postings_in(story_order(op.about(("unit", key))), op.assignments_of(key))
    return [posting for posting in postings if posting.incident == incident_id]
