"""A unit's crew over time: how many were aboard, and who."""

from collections.abc import Iterable
from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.units.facts import UnitCrewed

MOST_IN_A_CREW = 40  # a hand crew has about twenty


class Crew(Struct, frozen=True, gc=False):
    """Who is aboard a unit, from one entry until the next."""

    count: int | None = None  # None if it is not known
    names: tuple[str, ...] = ()  # of all, some or none of them
    since: datetime | None = None  # None for the roster's usual size, which nobody has confirmed
    entry: str = ""  # the id of the entry that gave it

    @property
    def is_usual(self) -> bool:
        return self.count is not None and self.since is None

    @property
    def words(self) -> str:
        """Such as "crew 4", "crew 4 (usual)" or "crew unknown"."""
        if self.count is None:
            return "crew unknown"
        if self.is_usual:
            return f"crew {self.count} (usual)"
        return f"crew {self.count}"

    @property
    def roster(self) -> str:
        """The names, and how many have none. Empty if nobody is named."""
        unnamed = (self.count or 0) - len(self.names)
        if self.names and unnamed > 0:
            return f"{', '.join(self.names)} and {unnamed} more"
        return ", ".join(self.names)


def crews_in(story: Iterable[Entry]) -> tuple[Crew, ...]:
    """Each crew that some entries give, which are in the order they happened."""
    crews = []
    for entry in story:
        if isinstance(entry.fact, UnitCrewed):
            crews.append(Crew(entry.fact.count, entry.fact.names, entry.at, entry.id))
    return tuple(crews)
