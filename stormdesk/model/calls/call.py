"""A call as it stands."""

from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from stormdesk.model.calls.facts import Stage
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.marks import NO_MARKS, Marks
from stormdesk.model.region.places import Point

DETAILS = ("nature", "address", "point", "caller", "phone", "cad_id", "cad_priority", "place")
CALL_ENDED = "call ended"  # the ending of an assignment that its call's end cut short
GONE = "the call left the CAD feed"  # the ending of one that CAD had made
MOVED = "moved to call"  # begins the ending of one that carries on under the call that its own repeats
TIMED_STAGES = (Stage.DISPATCHED, Stage.ENROUTE, Stage.ONSCENE, Stage.CLEARED)


class Status(StrEnum):
    STACKED = "stacked"
    HELD = "held"
    ACTIVE = "active"
    CLOSED = "closed"
    CANCELED = "cancelled"
    REPEAT = "repeat"


WAITING = (Status.STACKED, Status.HELD)
OPEN = (*WAITING, Status.ACTIVE)


class Assignment(Struct, kw_only=True, gc=False):
    """One unit's part in one call. The four times are None where nobody recorded them."""

    id: str
    call: str
    unit: str
    ids: tuple[str, ...]  # with those of CAD's or another station's record of the same response
    from_cad: bool
    since: datetime  # when it was queued or, once it has, when it began
    rank: tuple[int, str, int]  # the logical order of that step, which settles equal times
    by_person: bool = False  # a person sent or queued the unit, whether or not CAD lists it too
    begun: bool = False
    dispatched: datetime | None = None
    enroute: datetime | None = None
    onscene: datetime | None = None
    cleared: datetime | None = None
    ended: datetime | None = None
    ending: str = ""  # why it ended, if not by the unit's own report
    contacts: tuple[datetime, ...] = ()

    @property
    def working(self) -> bool:
        return self.begun and self.ended is None

    @property
    def queued(self) -> bool:
        return not self.begun and self.ended is None

    @property
    def moved(self) -> bool:
        """It carries on under another call, and is counted there."""
        return self.ending.startswith(MOVED)

    @property
    def stage(self) -> Stage:
        """The furthest step reached, so that filling in an earlier time moves nothing backward."""
        if self.ended:
            return Stage.CLEARED
        if not self.begun:
            return Stage.QUEUED
        return Stage.ONSCENE if self.onscene else Stage.ENROUTE if self.enroute else Stage.DISPATCHED

    @property
    def responded(self) -> datetime | None:
        """When it was first known to be going."""
        return min(self.enroute, self.onscene) if self.enroute and self.onscene else self.enroute or self.onscene

    def time_of(self, stage: Stage) -> datetime | None:
        time: datetime | None = getattr(self, stage) if stage in TIMED_STAGES else None
        return time


class Note(Struct, frozen=True, gc=False):
    id: str
    at: datetime
    text: str


class Phase(Struct, frozen=True, gc=False):
    """From `at` until the next phase, the call had this status and priority."""

    at: datetime
    status: Status
    priority: Priority


class Prompt(Struct, frozen=True, gc=False):
    """A request to look at the priority again."""

    at: datetime
    why: str
    suggests: Priority | None
    met: datetime | None


class Call(Struct, kw_only=True, gc=False):
    """Built only by the fold, and replaced whole when its entries change."""

    id: str
    serial: int
    number: str  # the label for the radio
    received: datetime
    since: datetime  # its age counts from here: the earliest report, its repeats' included
    typed: bool
    matched: bool  # typed, and since tied to CAD's record of it
    nature: str = ""
    address: str = ""
    point: Point | None = None
    caller: str = ""
    phone: str = ""
    cad_id: str = ""
    cad_priority: str = ""
    place: str = ""  # the name of the building or business
    priority: Priority
    reason: str
    call_type: str
    ranked_by_person: bool = False
    status: Status = Status.STACKED
    hold: str = ""
    held_at: datetime | None = None
    covered: bool = False
    outcome: str = ""
    closed_at: datetime | None = None  # None also for a closed call whose source gave no time
    history: bool = False
    repeat_of: str = ""
    repeats: tuple[str, ...] = ()
    separate_from: tuple[str, ...] = ()
    in_feed: bool = False
    left_feed: datetime | None = None
    cad_done: bool = False  # a whole export has shown that it left the feed
    closed_as_gone: bool = False
    kept: str = ""  # of a call that has left the feed: why only a person may close it
    notes: tuple[Note, ...] = ()
    assignments: tuple[Assignment, ...] = ()
    phases: tuple[Phase, ...] = ()
    prompts: tuple[Prompt, ...] = ()
    marks: Marks = NO_MARKS
    rivals: tuple[str, ...] = ()  # the entries of the higher and the lower rank, where two stations gave them apart
    earlier_natures: tuple[str, ...] = ()
    retyped: datetime | None = None  # when its nature or call type last changed
    restacked: tuple[datetime, ...] = ()
    joins: tuple[datetime, ...] = ()  # when each of `repeats` was joined to it

    @property
    def waiting(self) -> bool:
        return self.status in WAITING

    @property
    def open(self) -> bool:
        return self.status in OPEN

    @property
    def finished(self) -> datetime | None:
        """When CAD finished a call that is still open here, unless a person has a stake in it. It needs no unit."""
        return self.left_feed if self.cad_done and self.open and not self.kept else None

    @property
    def where(self) -> str:
        """The address, after the name of the place if it has one."""
        if self.place.casefold() in self.address.casefold():
            return self.address
        return ", ".join(filter(None, (self.place, self.address)))

    @property
    def working(self) -> list[Assignment]:
        return [assignment for assignment in self.assignments if assignment.working and assignment.unit]

    @property
    def queued(self) -> list[Assignment]:
        return [assignment for assignment in self.assignments if assignment.queued]

    @property
    def ended(self) -> datetime | None:
        return None if self.open else self.phases[-1].at

    @property
    def prompt(self) -> Prompt | None:
        return self.prompts[-1] if self.prompts and not self.prompts[-1].met else None

    @property
    def summary(self) -> str:
        return " at ".join(filter(None, (self.nature or "Unknown call", self.where)))
