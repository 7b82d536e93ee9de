"""An incident's loose ends: an EOC with no liaison, parties never told, and requests for resources."""

from collections.abc import Iterator
from datetime import timedelta

from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.incident import AWAITED
from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.casualty.calldown import EVERYONE
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, due_after
from stormdesk.rules.duties.rule import Rule

_PATIENCE = {"urgent": 1 / 3, "low": 2}  # the wait for word of a request, as a multiple of a routine one's


@Rule(
    "liaison",
    about=scopes.INCIDENT,
    title="Name an EOC liaison",
    timed_from="the EOC opens",
    wall_title="Liaison to name",
    command="liaison",
)
def _liaison(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for vacancy in eoc_of(op.incidents.values()).vacancies:
        if vacancy.incident == situation.incident.id:
            yield Owed(vacancy.since, due_after(vacancy.since, policy), met=vacancy.filled, lapsed=vacancy.closed)


@Rule(
    "never-told",
    about=scopes.INCIDENT,
    title="Parties were never told of an incident",
    timed_from="the stand-down",
    blanks=("parties", "names"),
    command="skip",
    asks=True,
    counted_separately=True,  # It only gathers calls that the review counts under call-down.
)
def _never_told(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """At a stand-down, the calls that were never made become one duty: to make them, or to say why not."""
    incident = situation.incident
    if incident.stood_down is None:
        return
    names = [party.title for party in situation.parties if party.untold]
    met = None
    if not names:
        calls = [party.settled for party in situation.parties if party.settled and not party.expecting]
        settled_afterward = [call for call in calls if call.said.notice == incident.notices[-1].said.notice]
        if not settled_afterward:
            return
        names = [call.said.name for call in settled_afterward]
        met = max(call.at for call in settled_afterward)
    parties = "1 party" if len(names) == 1 else f"{len(names):,} parties"
    yield Owed(
        incident.stood_down,
        due_after(incident.stood_down, policy),
        met=met,
        details={"parties": parties, "names": some(names, 3)},
        values={"party": EVERYONE},
    )


@Rule(
    "request",
    about=scopes.INCIDENT,
    title="Chase a request for resources",
    timed_from="it is made",
    blanks=("request", "what", "why"),
    command="resource",
    asks=True,
    subject_argument="request",
    is_timer=True,
)
def _request(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A request that nobody has answered is chased. After a stand-down, whatever is still coming is turned back."""
    stood_down = situation.incident.stood_down
    for request in situation.incident.requests.values():
        patience = timedelta(minutes=policy.minutes * _PATIENCE.get(request.priority, 1))
        if stood_down is None or (request.answered and request.answered < stood_down):
            owed = Owed(request.asked, request.asked + patience, met=request.answered, part=request.id)
            yield _about_request(owed, request, why="not confirmed")
        closed = None if request.status in AWAITED else request.since
        if request.part_filled and not (closed or stood_down or request.eta):
            since = request.deliveries[-1].at
            owed = Owed(since, since + patience, part=f"{request.id} rest")
            yield _about_request(owed, request, why=f"{request.part_filled}, and no ETA for the rest")
        if stood_down and (closed is None or closed > stood_down):
            since = max(stood_down, request.asked)
            owed = Owed(since, since, met=closed, part=f"{request.id} stood down")
            yield _about_request(owed, request, why="still coming after the stand-down")


def _about_request(owed: Owed, request: ResourceRequest, why: str) -> Owed:
    owed.subject = f"R{request.number}"
    owed.details = {"request": owed.subject, "what": brief(request.what, 40), "why": why}
    return owed
