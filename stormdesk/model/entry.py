"""An entry of the journal, which is a fact with who recorded it and when, and the two ways to order entries."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.facts import Fact

# The values of `Entry.via`, which says how an entry came in. TYPED is empty, so `not entry.via` means "by a person".
TYPED = ""
IMPORT = "import"
FEED = "feed"


class Draft(NamedTuple):
    """A fact on its way into the journal, and when it happened."""

    fact: Fact
    at: datetime


@dataclass(frozen=True)
class Author:
    """The station and the person who are writing entries."""

    station: str
    operator: str


class Entry(Struct, frozen=True, gc=False):
    """One record of the journal. It is never changed or deleted."""

    writer: str  # the id of one station's run of entries in one copy of the file
    seq: int  # its place in that run
    action: int  # the sequence number of the first entry of the same command or import
    clock: int  # a logical clock: higher than that of every entry that the writer had seen
    at: datetime  # when it happened
    recorded: datetime  # when it was written, by the writer's own clock
    station: str
    operator: str
    via: str
    fact: Fact
    digest: int = 0  # the start of its hash
    parents: tuple[int, ...] = ()  # the digests of the latest entries that the writer had seen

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


# A sort key that is the same at every station, and puts an entry after all that its writer had seen.
logical_order: Callable[[Entry], tuple[int, str, int]] = attrgetter("clock", "writer", "seq")


def in_one_action(entries: Sequence[Entry]) -> bool:
    """Whether one command or one import wrote them all."""
    first = entries[0]
    for entry in entries:  # noqa: SIM110  (a loop is quicker, and this is asked of every call at launch)
        if entry.action != first.action or entry.writer != first.writer:
            return False
    return True


def story_order(entries: Iterable[Entry]) -> list[Entry]:
    """The entries in the order in which things happened.

    A live entry follows everything that is logically before it, whatever the two clocks said. Only an entry with a
    stated time moves back, to just after the last thing that had happened by then.
    """
    story: list[Entry] = []
    for entry in sorted(entries, key=logical_order):
        if not story or story[-1].at <= entry.at or entry.live:
            story.append(entry)
            continue
        place = len(story)
        while place and story[place - 1].at > entry.at:
            place -= 1
        story.insert(place, entry)
    return story
