"""Requests for resources: making one, and following it until it is filled."""

import re
from typing import Annotated

from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.etas import eta_minutes, eta_words, required_eta, split_eta
from stormdesk.commands.incidents.lookups import contact_names
from stormdesk.commands.reading.denials import NOT_YET, refuse_if
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import Requested, RequestMoved
from stormdesk.model.incidents.incident import AWAITED, REQUEST_STATUSES, Incident
from stormdesk.model.incidents.requests import ResourceRequest, number_in
from stormdesk.model.incidents.resource_facts import REQUEST_PRIORITIES, RequestDetailed
from stormdesk.model.phrases import brief, joined, spoken

GROUP = "Incident"
# One stored status has a British spelling. It is shown the American way, and typed either way.
_STORED_STATUSES = {status.replace("cancelled", "canceled"): status for status in REQUEST_STATUSES}
_MOST = 99_999

Number = Annotated[str, Arg(word=True)]
Urgency = Annotated[str, Arg("Priority", word=True, choices=lambda _: REQUEST_PRIORITIES)]
EtaText = Annotated[str, Arg("ETA (minutes or time)")]


@command("request {what} [@ {source}]", label="Request a resource", group=GROUP)
def request(
    ctx: Context,
    incident: Incident,
    what: str,
    source: Annotated[str, Arg("From", choices=contact_names)] = "",
    quantity: int | None = None,
    priority: Urgency = "",
    eta: EtaText = "",
) -> Outcome:
    """Record a request for resources, and whom it went to. A number at the start is its quantity. A priority or an
    ETA may follow, as in "; urgent ; eta 20"."""
    details = _checked_details(ctx, incident.id, ctx.new_id(), quantity, priority, eta)
    what, details = _without_terms(ctx, what, details)
    source, details = _without_terms(ctx, source, details)
    number = ctx.op.ledger.highest[Requested] + 1
    parts = [f"Request R{number}: {brief(what)}"]
    if source:
        parts.append(f"from {brief(source)}")
    parts += _detail_words(ctx, details)
    center = eoc_of(ctx.op.incidents.values())
    if center.open:
        parts.append(f"through the EOC liaison {center.liaison}".strip())

    facts: list[Fact] = [Requested(incident.id, details.request, number, what, source)]
    if details.minutes is not None:  # whoever gives an ETA has confirmed it
        facts.append(RequestMoved(incident.id, details.request, "confirmed"))
    if details != RequestDetailed(incident.id, details.request):
        facts.append(details)
    return ctx.outcome(joined(*parts), *facts)


def _without_terms(ctx: Context, text: str, details: RequestDetailed) -> tuple[str, RequestDetailed]:
    """Takes a priority and an ETA off the end of the text. Anything else after a semicolon or a comma stays in it."""
    while True:
        last = re.fullmatch(r"(?s)(.*\S)\s*[;,]\s*([^;,]+)", text)
        if last is None:
            return text, details
        term = last[2].strip().casefold()
        priority = term.removeprefix("priority ").removesuffix(" priority")
        minutes = eta_minutes(ctx, term) if term.startswith("eta") else None
        if priority in REQUEST_PRIORITIES:
            details = replace(details, priority=priority)
        elif minutes is not None:
            details = replace(details, minutes=minutes)
        else:
            return text, details
        text = last[1]


@command(
    "resource {request} eta {eta}",
    "resource {request} priority {priority}",
    "resource {request} quantity {quantity}",
    "resource {request} partial {arrived}",
    label="A request's ETA and details",
    group=GROUP,
)
def request_details(
    ctx: Context,
    request: Number,
    eta: EtaText = "",
    priority: Urgency = "",
    quantity: int | None = None,
    arrived: Annotated[int | None, Arg("Arrived so far")] = None,
) -> Outcome:
    """Give a request its ETA, its priority (urgent, routine or low), its quantity, or how many have arrived so far."""
    incident, requested = _find_request(ctx, request)
    if arrived is not None and not 0 <= arrived <= _MOST:
        raise Refusal("Say how many have arrived so far, as in: resource R1 partial 4")
    details = replace(_checked_details(ctx, incident.id, requested.id, quantity, priority, eta), filled=arrived)
    if details == RequestDetailed(incident.id, requested.id):
        raise Refusal("Give an ETA, a priority, a quantity, or how many have arrived.")
    return _detailing(ctx, requested, details)


def _detailing(ctx: Context, requested: ResourceRequest, details: RequestDetailed) -> Outcome:
    """The status follows from the details: an ETA confirms a request, and the last arrival fills it."""
    parts = _detail_words(ctx, details)
    status = requested.status
    wanted = details.quantity or requested.quantity
    filled = requested.filled if details.filled is None else details.filled
    if (details.minutes is not None or details.filled) and status not in ("confirmed", "enroute"):
        status = "confirmed"
    is_recounted = details.filled is not None or details.quantity is not None
    if is_recounted and wanted and filled >= wanted:
        status = "arrived"
        parts.append("all have arrived")
    elif is_recounted and (filled or status == "arrived"):
        if status == "arrived":
            status = "confirmed"
            details = replace(details, filled=filled)
        of_wanted = f" of {wanted}" if wanted else ""
        parts.append(f"{filled}{of_wanted} arrived")
    elif details.filled == 0:
        parts.append("none has arrived")
    if details.filled and details.filled <= requested.filled:
        parts.append(ctx.warn(f"that is the total so far, and it was {requested.filled}", duty=None))

    facts: list[Fact] = [details]
    if status != requested.status:
        facts.insert(0, RequestMoved(details.incident, requested.id, status))
    return ctx.outcome(f"R{requested.number} {brief(requested.what)}: {joined(*parts)}", *facts)


@command("resource {request} {status} [{note}]", label="A request's status", group=GROUP)
def resource(
    ctx: Context,
    request: Number,
    status: Annotated[str, Arg(word=True, choices=lambda _: _STORED_STATUSES)],
    note: str = "",
) -> Outcome:
    """Say that a request, such as R2, is confirmed, enroute, arrived, unavailable or canceled. The note may give an
    ETA, or say that only some have come, as in "arrived 4 of 6"."""
    if status.casefold() in REQUEST_PRIORITIES and not note:
        return request_details(ctx, request, priority=status)
    status = _STORED_STATUSES.get(status.casefold(), status.casefold())
    if status not in REQUEST_STATUSES:
        raise Refusal(f"A request's status is one of: {', '.join(_STORED_STATUSES)}.")
    refuse_if(NOT_YET, note, f"it is {spoken(status)}")
    incident, requested = _find_request(ctx, request)
    if status == "arrived":
        part = _part_that_arrived(incident, requested, note)
        if part:
            return _detailing(ctx, requested, part)

    parts = [f"R{requested.number} {brief(requested.what)}: {spoken(status)}"]
    facts: list[Fact] = [RequestMoved(incident.id, requested.id, status, note)]
    minutes, _ = split_eta(ctx, note)
    if minutes is not None and status in AWAITED:
        parts.append(eta_words(ctx, minutes))
        facts.append(RequestDetailed(incident.id, requested.id, minutes=minutes))
    return ctx.outcome(joined(*parts), *facts)


def _part_that_arrived(incident: Incident, requested: ResourceRequest, note: str) -> RequestDetailed | None:
    """Reads "4", "4 of 6" or "2 more". It is None if the note does not say that some are still to come."""
    said = re.fullmatch(r"(?i)(?:only\s+)?(\w+)(?:\s*(?:of|/)\s*(?:the\s+)?(\w+)|\s+(more)|\s+so far)?", note.strip())
    count = number_in(said[1]) if said else None
    if not (said and count):
        return None
    wanted = number_in(said[2]) if said[2] else requested.quantity
    if said[3]:
        count += requested.filled
    if wanted is None or count >= wanted:
        return None
    quantity = None if wanted == requested.quantity else wanted
    return RequestDetailed(incident.id, requested.id, quantity=quantity, filled=count)


def _checked_details(
    ctx: Context, incident_id: str, request_id: str, quantity: int | None, priority: str, eta: str
) -> RequestDetailed:
    if quantity is not None and not 1 <= quantity <= _MOST:
        raise Refusal(f"A request's quantity is from 1 to {_MOST:,}.")
    if priority and priority.casefold() not in REQUEST_PRIORITIES:
        raise Refusal(f"A request's priority is one of: {', '.join(REQUEST_PRIORITIES)}.")
    minutes = required_eta(ctx, eta) if eta else None
    return RequestDetailed(incident_id, request_id, quantity, priority.casefold(), minutes)


def _detail_words(ctx: Context, details: RequestDetailed) -> list[str]:
    words = [details.priority]
    if details.quantity:
        words.append(f"quantity {details.quantity}")
    if details.minutes is not None:
        words.append(eta_words(ctx, details.minutes))
    return words


def _find_request(ctx: Context, text: str) -> tuple[Incident, ResourceRequest]:
    number = text.upper().removeprefix("R")
    for incident in ctx.op.incidents.values():
        for requested in incident.requests.values():
            if str(requested.number) == number:
                return incident, requested
    raise Refusal(f"There is no request {brief(text, 20)}.")
