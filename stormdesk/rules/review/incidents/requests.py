"""What became of a request for resources."""

from datetime import datetime, timedelta

from stormdesk.model.incidents.incident import AWAITED
from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.rules.review.finding import length_text

GRACE = timedelta(minutes=15)


def is_filled(request: ResourceRequest) -> bool:
    return request.status == "arrived"


def first_came(request: ResourceRequest) -> datetime | None:
    times = [delivery.at for delivery in request.deliveries if delivery.filled]
    if is_filled(request):
        times.append(request.since)
    return min(times, default=None)


def overdue(request: ResourceRequest, end: datetime) -> timedelta:
    """How long it was awaited after the time that was first promised."""
    if not request.etas:
        return timedelta()
    until = request.since
    if request.status in AWAITED:
        until = end
    elif not is_filled(request):
        until = min(until, end)
    return max(until - request.etas[0].due, timedelta())


def fell_short(request: ResourceRequest, end: datetime) -> bool:
    """Whether it was refused, or was late. One that was canceled before it was due was no longer wanted."""
    return request.status == "unavailable" or overdue(request, end) > GRACE


def outcome_words(request: ResourceRequest, end: datetime) -> str:
    if is_filled(request):
        words = f"filled in {length_text(max(request.since - request.asked, timedelta()))}"
        late = overdue(request, end)
        if late >= timedelta(minutes=1):
            words += f", {length_text(late)} later than first promised"
        return words
    ending = {"unavailable": "unavailable", "cancelled": "canceled"}.get(request.status, "not recorded as arrived")
    if request.part_filled:
        return f"{request.part_filled}; the rest {ending}"
    return ending
