"""How things stand with the hub, in words."""

from datetime import datetime, timedelta

from stormdesk.model.phrases import brief, joined
from stormdesk.model.times import span_text
from stormdesk.storage.hub.status import HubStatus
from stormdesk.storage.journal.merge import entries

_STALE = timedelta(seconds=10)  # several heartbeats, so the link is hanging though it has not yet been given up


def is_well(status: HubStatus, now: datetime) -> bool:
    return status.connected and status.exchanged is not None and now - status.exchanged < _STALE


def short(status: HubStatus, unsent: int, now: datetime) -> str:
    """For the strip, which has little room."""
    well, age = is_well(status, now), age_of(status, now)
    if not (status.connected or status.trouble):
        return joined("Hub…", f"{unsent:,} unsent" * bool(unsent))
    state = "! No hub" if not well else "View only" if status.viewer else "Hub"
    return joined(f"{state} {age}".strip(), f"{unsent:,} unsent" if unsent else _company(status, well))


def _company(status: HubStatus, well: bool) -> str:
    if status.pooled or not well:
        return ""
    if not status.others:
        return "alone"
    first, *rest = status.others
    return f"{brief(first, 8)} +{len(rest)}" if rest else brief(first, 8)


def _also_connected(status: HubStatus) -> str:
    if not status.connected:
        return ""
    if status.pooled:
        return "It is behind a connection pooler, so who else is connected cannot be seen."
    return f"Also connected: {', '.join(status.others) or 'nobody'}"


def full(url: str, status: HubStatus, unsent: int, now: datetime) -> str:
    lines = [
        status.trouble or f"{'Connected' if status.connected else 'Connecting'} to {url}",
        "This role is a viewer: it reads, and cannot send." * status.viewer,
        f"Last exchange: {age_of(status, now)} ago" if status.exchanged else "No exchange yet",
        _also_connected(status),
        f"Unsent: {entries(unsent)}, saved on this computer" if unsent else "Everything has been sent",
        set_aside(status.set_aside),
    ]
    return "\n".join(filter(None, lines))


def notice(status: HubStatus, unsent: int, saving: bool = True) -> str:
    """What needs a banner. A network that is down does not: that is the usual state of a storm."""
    if status.needs_person and not saving:
        return "Until saving works, the other stations' entries cannot arrive either."
    if status.needs_person:
        return f"{status.trouble} Work is saved here, and is not being shared."
    kept = f" Only on this computer so far: {entries(unsent)}." * bool(unsent)
    viewer = f"VIEW ONLY. Nothing entered at this desk reaches the other stations.{kept}" * status.viewer
    return joined(viewer, set_aside(status.set_aside))


def set_aside(reports: tuple[str, ...] | list[str]) -> str:
    more = f" So were {len(reports) - 1:,} more." if len(reports) > 1 else ""
    return f"{reports[-1]}{more} All else was taken in." if reports else ""


def age_of(status: HubStatus, now: datetime) -> str:
    if status.exchanged is None:
        return ""
    age = max(now - status.exchanged, timedelta())
    if age < timedelta(hours=1):
        return f"{age.seconds} s" if age.seconds < 60 else f"{age.seconds // 60} min"
    return span_text(age)
