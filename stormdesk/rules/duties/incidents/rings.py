"""Duties to give an incident enough hospitals: open the next ring, or fix the scene's place or the hospital list."""

from collections.abc import Iterator

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.casualty.shortage import ring_wanted_since, unplaced_since
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, due_after, until_done
from stormdesk.rules.duties.rule import Rule

NEXT_RING = "next-ring"
CONFIRM_HOSPITALS = "confirm-hospitals"
_MOST_SITES_NAMED = 2


@Rule(
    "unplaced",
    about=scopes.INCIDENT,
    title="Patients have no hospital",
    timed_from="the beds ran short",
    wall_title="Patients with no hospital",
    blanks=("patients",),
    command="beds",
    keeps_past=False,
)
def _unplaced(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """With no rings at all, no-rings names the thing to fix, so this stays quiet."""
    count = sum(situation.plan.unplaced.values())
    if count and situation.outlook.rings:
        since = unplaced_since(situation, op)
        yield Owed(since, due_after(since, policy), details={"patients": counted(count, "patient")})


@Rule(
    NEXT_RING,
    about=scopes.INCIDENT,
    title="Open the next hospital ring",
    timed_from="it is needed",
    wall_title="Hospital ring to open",
    blanks=("ring",),
    command="ring",
    counted_separately=True,  # by `review.rings`, which can tell when each ring was needed
)
def _next_ring(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    if situation.wants_next_ring:
        since = ring_wanted_since(situation, op)
        yield Owed(since, due_after(since, policy), details={"ring": str(situation.incident.open_ring + 1)})


@Rule(
    "no-rings",
    about=scopes.INCIDENT,
    title="An incident has no hospital rings",
    timed_from="it has multiple victims",
    wall_title="No hospital rings",
    blanks=("lack",),
    command="scene",
)
def _no_rings(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    if not incident.major_since or not incident.needs_hospitals or situation.outlook.rings:
        return
    if situation.unconfirmed and op.policy.is_on(CONFIRM_HOSPITALS):  # That duty names the thing to fix.
        return
    if not op.hospitals:
        lack = "import a hospital list"
    elif not incident.point:
        lack = "place the scene"
    else:
        lack = "no hospital has coordinates or a fixed ring"
    yield Owed(incident.major_since, due_after(incident.major_since, policy), details={"lack": lack})


@Rule(
    CONFIRM_HOSPITALS,
    about=scopes.INCIDENT,
    title="Sites near an incident wait to be confirmed",
    timed_from="it has multiple victims",
    wall_title="Hospitals to confirm",
    blanks=("hospitals", "sites"),
    command="confirm",
    asks=True,
    other=DONE,
    other_label="Leave as listed",
)
def _confirm_hospitals(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    waiting = situation.unconfirmed
    if not incident.major_since or not incident.needs_hospitals or not waiting:
        return
    details = {
        "hospitals": counted(len(situation.outlook.rings), "hospital"),
        "sites": some([site.name for site in waiting], _MOST_SITES_NAMED),
    }
    # It is asked again if the last hospital goes.
    token = f"{incident.id} {bool(situation.outlook.rings)}"
    owed = until_done(op.posture.marks, CONFIRM_HOSPITALS, token, incident.major_since, policy, **details)
    owed.values = {"hospital": waiting[0].id}
    yield owed


@Rule(
    "check-place",
    about=scopes.INCIDENT,
    title="Check a scene that is far from every hospital",
    timed_from="it is placed",
    blanks=("why",),
    command="scene",
    asks=True,
    other=DONE,
    other_label="It is right",
)
def _check_place(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A scene is also in doubt if an earlier incident is at the same place."""
    incident = situation.incident
    if situation.far and incident.point:
        latitude, longitude = incident.point
        token = f"{incident.id} {latitude:.2f} {longitude:.2f}"
        yield until_done(op.posture.marks, "check-place", token, incident.opened, policy, why=situation.far)
    for other in op.incidents.values():
        both_running = not (incident.stood_down or other.stood_down)
        if other.number < incident.number and both_running and other.is_at(incident.place, incident.point):
            why = f"{other.label} is there too, and may be the same incident"
            token = f"{incident.id} {other.id}"
            yield until_done(op.posture.marks, "check-place", token, incident.opened, policy, why=why)


@Rule(
    "ring-list",
    about=scopes.INCIDENT,
    title="A fixed ring names an unknown hospital",
    timed_from="the incident has multiple victims",
    blanks=("names",),
    command="add-hospital",
)
def _unknown_in_fixed_ring(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    since = situation.incident.major_since
    if since and situation.incident.needs_hospitals and situation.outlook.unknown and op.hospitals:
        yield Owed(since, due_after(since, policy), details={"names": some(situation.outlook.unknown)})
