"""How far the wall can be trusted to show the present."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.phrases import joined
from stormdesk.views.clocks import BoardAt


class HubContact(Struct, frozen=True):
    """How things stand with the hub. Its own account of any trouble is left out, since that names a host and a role."""

    last_heard: datetime | None
    age: str  # how long ago that was, in words
    well: bool
    needs_person: bool


class Freshness(Struct, frozen=True):
    """What the wall says of its own news."""

    words: str  # for the foot of the screen
    trouble: str  # why the wall may be out of date, if it may be


def freshness(at: BoardAt, newest_entry: datetime | None, hub: HubContact | None, file_trouble: str) -> Freshness:
    last_entry = ""
    if newest_entry:
        last_entry = f"Last entry {at.time(newest_entry)}"
    if hub is None:
        return Freshness(joined(last_entry, "following this file, with no hub"), file_trouble)
    if hub.last_heard:
        heard = f"hub heard {hub.age} ago"
    else:
        heard = "hub not yet heard"
    return Freshness(joined(last_entry, heard), file_trouble or _hub_trouble(hub, at))


def _hub_trouble(hub: HubContact, at: BoardAt) -> str:
    if hub.well:
        return ""
    if hub.needs_person:
        return "the link to the hub needs a person (File > Hub, in StormDesk)"
    if hub.last_heard:
        return f"no hub since {at.time(hub.last_heard)}"
    return "the hub has not answered"
