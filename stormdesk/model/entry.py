"""A fact with who recorded it, and when."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.facts import Fact

TYPED, IMPORT, FEED = "", "import", "feed"  # how an entry came in


class Draft(NamedTuple):
    """A fact on its way into the journal, and when it happened."""

    fact: Fact
    at: datetime


class Entry(Struct, frozen=True, gc=False):
    writer: str
    seq: int
    action: int  # the sequence number of the first entry of the same command or import
    clock: int
    at: datetime
    recorded: datetime
    station: str
    operator: str
    via: str
    fact: Fact
    digest: int = 0  # the start of its hash, and of each parent's
    parents: tuple[int, ...] = ()

    @property
    def id(self) -> str:
        return f"{self.writer}:{self.seq}"

    @property
    def action_id(self) -> str:
        return f"{self.writer}:{self.action}"

    @property
    def live(self) -> bool:
        """Whether its time was read off the writer's clock, and not stated by a person or by CAD."""
        return self.at == self.recorded and self.via == TYPED


def logical_order(entry: Entry) -> tuple[int, str, int]:
    return entry.clock, entry.writer, entry.seq


def story_order(entries: Iterable[Entry]) -> list[Entry]:
    """The order in which things happened.

    A live entry follows everything that is logically before it, whatever the two clocks said. Only an entry with a
    stated time moves back, to just after the last thing that had happened by then.
    """
    story: list[Entry] = []
    for entry in sorted(entries, key=logical_order):
        place = len(story)
        if not entry.live:
            while place and story[place - 1].at > entry.at:
                place -= 1
        story.insert(place, entry)
    return story


@dataclass(frozen=True)
class Author:
    station: str
    operator: str
