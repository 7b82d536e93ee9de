"""Stretches of time in which something was so. Duties are made of them, and so keep their past."""

from collections.abc import Callable
from datetime import datetime
from itertools import zip_longest
from typing import NamedTuple

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.incident import Census, Incident
from stormdesk.model.region.facts import Door
from stormdesk.model.region.region import HospitalNews


class Spell(NamedTuple):
    """`until` is None while it lasts."""

    since: datetime
    until: datetime | None = None

    def within(self, other: "Spell") -> "Spell | None":
        """The time that the two share."""
        since = max(self.since, other.since)
        until = min(filter(None, (self.until, other.until)), default=None)
        return None if until and until <= since else Spell(since, until)


class SceneSpell(NamedTuple):
    """A time when the scene was in some state."""

    since: datetime
    last: Census  # the latest in that state
    after: Census | None  # the one that ended it

    @property
    def spell(self) -> Spell:
        return Spell(self.since, self.after.at if self.after else None)


def scene_spells(incident: Incident, holds: Callable[[Census], object]) -> list[SceneSpell]:
    spells: list[SceneSpell] = []
    for census in incident.census:
        lasting = bool(spells) and spells[-1].after is None
        if not holds(census):
            if lasting:
                spells[-1] = spells[-1]._replace(after=census)
        elif lasting:
            spells[-1] = spells[-1]._replace(last=census)
        else:
            spells.append(SceneSpell(census.at, census, None))
    return spells


def door_spells(news: HospitalNews | None, door: Door) -> list[tuple[Spell, Entry]]:
    """Each time that a hospital had this status, with the entry that began it."""
    changes = news.doors if news else ()
    return [
        (Spell(change.said.at, later.said.at if later else None), change.said)
        for change, later in zip_longest(changes, changes[1:])
        if change.door is door
    ]
