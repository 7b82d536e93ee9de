"""What each kind of source provides: a reader that looks on a worker's thread, and what it hands to the desk."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import ClassVar, Protocol

from msgspec import Struct

from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined, what_and_where
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord
from stormdesk.model.sources.facts import SourceSettings
from stormdesk.model.times import clock_text


class Access(Struct, frozen=True):
    """What it takes to reach a source. It may be secret, so it is never stored in a file or shown."""

    address: str  # whole, with any token
    password: str = ""

    def __repr__(self) -> str:
        return "Access(hidden)"


class Outlook(Struct, frozen=True):
    """As much of the operation as a worker may read."""

    setup: Setup
    now: datetime
    units: frozenset[str]  # the keys of those on the board
    began: datetime  # when the operation was opened
    once: bool = False  # no look will follow, so this one must not wait for news or for a file to settle
    is_trial: bool = False  # it is a person's test, and nothing will be written


class Delivery(Protocol):
    """What a look has found, on its way into the journal."""

    @property
    def done(self) -> bool:
        """Whether all of it has been written."""

    def apply(self, desk: Desk, most: int | None = None) -> str:
        """Writes up to about `most` records, and says what was new. After a failed save it can be applied again."""


class Writing:
    """A delivery that is written in one action."""

    def __init__(self, plan: Callable[[Context], Outcome]) -> None:
        self.done = False
        self._plan = plan

    def apply(self, desk: Desk, most: int | None = None) -> str:
        news = desk.write(self._plan, FEED).message
        self.done = True
        return news


class Look(Struct, frozen=True, kw_only=True):
    """What one look at a source found."""

    summary: str  # in a few words, such as "12 calls"
    delivery: Delivery | None = None
    changed: datetime | None = None  # when the source last had news; None if its silence means nothing
    faults: Sequence[str] = ()  # what it holds that was not taken. Each needs a person.
    warnings: Sequence[str] = ()  # doubts, short of that
    sample: Sequence[str] = ()  # what a test shows of the things that it would take
    strangers: dict[str, int] = {}  # how many messages each sender who is not listed has sent
    earlier: int = 0  # how many messages or pages from before the operation are on offer
    was_cut_off: bool = False  # it ended with a lost connection, so it does not show that the source is sound


class Reader:
    """The reader of one source. It must reach for nothing until it is asked to look."""

    every: int = 30  # the usual seconds between looks
    least_every: ClassVar[int] = 1
    patience: ClassVar[int] = 60  # the seconds after which a look that has not ended is shown as trouble

    def __init__(self, settings: SourceSettings, access: Access) -> None:
        self.settings = settings
        self.access = access

    @classmethod
    def checked(cls, settings: SourceSettings, op: Operation) -> SourceSettings:
        """The settings as they will be kept. Raises Refusal if they cannot work. It opens no connection."""
        return settings

    @classmethod
    def usual_quiet_minutes(cls, policy: Policy) -> float:
        return policy.feed.quiet_minutes

    def prepare(self, op: Operation) -> None:
        """Runs on the desk's thread before each look, to copy whatever else the look needs of the operation."""

    def look(self, outlook: Outlook) -> Look:
        """Runs on a worker's thread, and never while a delivery is unfinished. Raises Refusal if the source is down."""
        raise NotImplementedError

    def close(self) -> None:
        """Lets go of any connection. It may be called during a look, and must not wait."""


def held_back_words(count: int, noun: str) -> str:
    return f"{counted(count, noun)} from before the operation not taken, until you ask"


def sample_line(record: CallRecord, outlook: Outlook) -> str:
    """One call, as a test shows it."""
    time = clock_text(record.received, outlook.setup.zone, outlook.now)
    units = " ".join(response.unit for response in record.responses)
    over = "over" if record.is_over else ""
    return joined(time, record.cad_id, what_and_where(record.nature, record.place, record.address), units, over)
