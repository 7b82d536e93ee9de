"""The list of resources that have been asked for, and how far each request has got."""

from stormdesk.model.incidents.incident import AWAITED, REQUEST_STATUSES, Incident
from stormdesk.model.incidents.requests import ResourceRequest, leading_quantity
from stormdesk.model.phrases import joined
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.actions import Action
from stormdesk.views.casualties.parts import no_action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("No.", ems=2.2),
    ListColumn("Asked", ems=5.2),
    ListColumn("What", share=1.3),
    ListColumn("From", share=1),
    ListColumn("ETA", ems=4.2),
    ListColumn("Status", share=1.5),
)
EMPTY = "Nothing has been requested. The Directory says who has what."

# Both are keyed by a status as it is stored.
_STATUS_WORDS = {"enroute": "en route", "cancelled": "canceled"}
_STATUS_TONES = {"requested": "warn", "arrived": "good", "unavailable": "warn", "cancelled": "dim"}


def request_number(request: ResourceRequest) -> str:
    """The request as a list shows it and as a command takes it: "R2"."""
    return f"R{request.number}"


def status_words(status: str) -> str:
    """A request's stored status as a person reads it."""
    return _STATUS_WORDS.get(status, status)


def what_words(request: ResourceRequest) -> str:
    """What was asked for, with its quantity unless the words begin with that."""
    if request.quantity == leading_quantity(request.what):
        return request.what
    if leading_quantity(request.what):
        return joined(request.what, f"changed to {request.quantity}")
    return joined(request.what, f"quantity {request.quantity}")


def awaited_count(incident: Incident) -> int:
    return sum(request.status in AWAITED for request in incident.requests.values())


def request_rows(incident: Incident, at: BoardAt) -> dict[str, ListRow]:
    return {key: _row(request, at) for key, request in incident.requests.items()}


def request_actions(situation: Situation | None, key: str) -> list[Action]:
    """A new request, the details of the selected one, and then each status that it can be given."""
    request = None
    if situation:
        request = situation.incident.requests.get(key)
    actions = [Action("+ Request", "request", asks=True, enabled=situation is not None, tone="accent")]
    values = {"request": request_number(request)} if request else {}
    actions.append(Action("ETA, details…", "request-details", values, asks=True, enabled=request is not None))
    for status in REQUEST_STATUSES:
        if status != "requested":
            actions.append(_status_action(request, status))
    return actions


def _status_action(request: ResourceRequest | None, status: str) -> Action:
    label = status_words(status).capitalize()
    if request is None:
        return no_action(label)
    return Action(label, "resource", {"request": request_number(request), "status": status})


def _row(request: ResourceRequest, at: BoardAt) -> ListRow:
    status = joined(f"{status_words(request.status)} {at.time(request.since)}", request.note)
    priority = "" if request.priority == "routine" else request.priority.upper()
    return ListRow(
        (
            Cell(request_number(request), bold=True),
            Cell(at.time(request.asked), "dim"),
            Cell(what_words(request), tag=priority, tag_tone="warn" if request.priority == "urgent" else "dim"),
            Cell(request.source),
            _eta(request, at),
            Cell(status, _STATUS_TONES.get(request.status, "text"), tag=request.part_filled),
        )
    )


def _eta(request: ResourceRequest, at: BoardAt) -> Cell:
    if request.eta is None or request.status not in AWAITED:
        return Cell()
    if request.eta <= at.now:
        return Cell(f"! {at.time(request.eta)}", "danger", bold=True)
    return Cell(at.time(request.eta))
