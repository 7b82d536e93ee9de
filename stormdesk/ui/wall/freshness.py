"""How far the wall can be trusted to show the present."""

from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from stormdesk.model.phrases import joined
from stormdesk.model.times import clock_text
from stormdesk.storage.hub.status import HubStatus
from stormdesk.ui.sharing.words import age_of, is_well


class Freshness(NamedTuple):
    words: str
    trouble: str


def freshness(newest: datetime | None, hub: HubStatus | None, fault: str, now: datetime, zone: ZoneInfo) -> Freshness:
    """The hub's own account of its trouble is left out, since it names a host and a role."""
    entry = f"Last entry {clock_text(newest, zone, now)}" if newest else ""
    if hub is None:
        return Freshness(joined(entry, "following this file, with no hub"), fault)
    heard = f"hub heard {age_of(hub, now)} ago" if hub.exchanged else "hub not yet heard"
    lost = f"no hub since {clock_text(hub.exchanged, zone, now)}" if hub.exchanged else "the hub has not answered"
    if hub.needs_person:
        lost = "the link to the hub needs a person (File > Hub, in StormDesk)"
    return Freshness(joined(entry, heard), fault or lost * (not is_well(hub, now)))
