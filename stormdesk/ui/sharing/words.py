"""How things stand with the hub, in words."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from stormdesk.model.phrases import brief, joined
from stormdesk.model.times import span_text
from stormdesk.storage.hub.status import HubStatus
from stormdesk.storage.journal.merge import counted_entries

_STALE = timedelta(seconds=10)  # several heartbeats, so the link is hanging though it has not yet been given up


def is_well(status: HubStatus, now: datetime) -> bool:
    """Whether the hub is connected, and has answered lately."""
    return status.connected and status.exchanged is not None and now - status.exchanged < _STALE


def short(status: HubStatus, unsent: int, now: datetime) -> str:
    """The status for the strip, which has little room."""
    waiting = f"{unsent:,} unsent" if unsent else ""
    still_connecting = not (status.connected or status.trouble)
    if still_connecting:
        return joined("Hub…", waiting)
    well = is_well(status, now)
    if not well:
        state = "! No hub"
    elif status.viewer:
        state = "View only"
    else:
        state = "Hub"
    return joined(f"{state} {age_of(status, now)}".strip(), waiting or _other_stations(status, well))


def _other_stations(status: HubStatus, well: bool) -> str:
    if status.pooled or not well:
        return ""
    if not status.others:
        return "alone"
    first, *rest = status.others
    name = brief(first, 8)
    return f"{name} +{len(rest)}" if rest else name


def _also_connected(status: HubStatus) -> str:
    if not status.connected:
        return ""
    if status.pooled:
        return "It is behind a connection pooler, so who else is connected cannot be seen."
    return f"Also connected: {', '.join(status.others) or 'nobody'}"


def full(url: str, status: HubStatus, unsent: int, now: datetime) -> str:
    """The status in several lines, for a tooltip or the dialog."""
    state = "Connected" if status.connected else "Connecting"
    lines = [status.trouble or f"{state} to {url}"]
    if status.viewer:
        lines.append("This role is a viewer: it reads, and cannot send.")
    if status.exchanged:
        lines.append(f"Last exchange: {age_of(status, now)} ago")
    else:
        lines.append("No exchange yet")
    lines.append(_also_connected(status))
    if unsent:
        lines.append(f"Unsent: {counted_entries(unsent)}, saved on this computer")
    else:
        lines.append("Everything has been sent")
    lines.append(set_aside(status.set_aside))
    return "\n".join(line for line in lines if line)


def notice(status: HubStatus, unsent: int, saving: bool = True) -> str:
    """What needs a banner. A network that is down does not: that is the usual state of a storm."""
    if status.needs_person and not saving:
        return "Until saving works, the other stations' entries cannot arrive either."
    if status.needs_person:
        return f"{status.trouble} Work is saved here, and is not being shared."
    view_only = ""
    if status.viewer:
        view_only = "VIEW ONLY. Nothing entered at this desk reaches the other stations."
        if unsent:
            view_only += f" Only on this computer so far: {counted_entries(unsent)}."
    return joined(view_only, set_aside(status.set_aside))


def set_aside(reports: Sequence[str]) -> str:
    """The latest report of an entry that was not taken in, and how many more there were."""
    if not reports:
        return ""
    words = reports[-1]
    if len(reports) > 1:
        words += f" So were {len(reports) - 1:,} more."
    return f"{words} All else was taken in."


def age_of(status: HubStatus, now: datetime) -> str:
    """How long ago the last exchange was. Empty if there has been none."""
    if status.exchanged is None:
        return ""
    age = max(now - status.exchanged, timedelta())
    if age < timedelta(minutes=1):
        return f"{age.seconds} s"
    if age < timedelta(hours=1):
        return f"{age.seconds // 60} min"
    return span_text(age)
