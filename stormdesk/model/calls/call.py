"""A call as it stands."""

from datetime import datetime
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.facts import Stage
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.marks import NO_MARKS, Marks
from stormdesk.model.phrases import what_and_where
from stormdesk.model.region.places import Point

# The fields of a call that it is taken with, and that can be corrected.
DETAILS = ("nature", "address", "point", "caller", "phone", "cad_id", "cad_priority", "place")

TIMED_STAGES = (Stage.DISPATCHED, Stage.ENROUTE, Stage.ONSCENE, Stage.CLEARED)  # each is a field of an assignment

# Values of `Assignment.ending`
CALL_ENDED = "call ended"  # the call's end cut the assignment short
GONE = "the call left the CAD feed"  # CAD had made the assignment
MOVED = "moved to call"  # followed by a number: the call was a repeat, and the unit carries on under the first report


class Status(StrEnum):
    """Where a call stands."""

    STACKED = "stacked"
    HELD = "held"
    ACTIVE = "active"
    CLOSED = "closed"
    CANCELED = "cancelled"
    REPEAT = "repeat"


WAITING = (Status.STACKED, Status.HELD)
OPEN = (*WAITING, Status.ACTIVE)


class Assignment(Struct, kw_only=True, omit_defaults=True, gc=False):
    """One unit's part in one call. The four times are None where nobody recorded them."""

    id: str
    call: str
    unit: str
    ids: tuple[str, ...]  # its own id, and those of CAD's or another station's record of the same response
    from_cad: bool
    since: datetime  # when it was queued or, once it has, when it began
    order: tuple[int, str, int]  # the logical order of that step, which settles equal times
    by_person: bool = False  # a person sent or queued the unit, whether or not CAD lists it too
    begun: bool = False  # false while the unit is only queued
    in_run: bool = False  # it was queued as one stop of a run
    dispatched: datetime | None = None
    enroute: datetime | None = None
    onscene: datetime | None = None
    cleared: datetime | None = None
    ended: datetime | None = None
    ending: str = ""  # why it ended, if not by the unit's own report
    contacts: tuple[datetime, ...] = ()  # when each step was reported
    untimed: tuple[Stage, ...] = ()  # the steps whose time is only when CAD's status was read

    @property
    def entry_id(self) -> str:
        """The id of the entry that queued it or, once it has begun, that began it."""
        _clock, writer, seq = self.order
        return f"{writer}:{seq}"

    @property
    def working(self) -> bool:
        return self.begun and self.ended is None

    @property
    def queued(self) -> bool:
        return not self.begun and self.ended is None

    @property
    def moved(self) -> bool:
        """Whether it carries on under another call, and is counted there."""
        return self.ending.startswith(MOVED)

    @property
    def stage(self) -> Stage:
        """The furthest step reached, so that filling in an earlier time moves nothing backward."""
        if self.ended:
            return Stage.CLEARED
        if not self.begun:
            return Stage.QUEUED
        if self.onscene:
            return Stage.ONSCENE
        if self.enroute:
            return Stage.ENROUTE
        return Stage.DISPATCHED

    @property
    def responded(self) -> datetime | None:
        """When the unit was first known to be responding."""
        if self.enroute and self.onscene:
            return min(self.enroute, self.onscene)
        return self.enroute or self.onscene

    def time_of(self, stage: Stage) -> datetime | None:
        if stage not in TIMED_STAGES:
            return None
        time: datetime | None = getattr(self, stage)
        return time

    @property
    def as_measured(self) -> "Assignment":
        """The assignment without the times that nobody measured, for statistics and exports."""
        if not self.untimed:
            return self
        return replace(self, **{stage.value: None for stage in self.untimed})


class Note(Struct, frozen=True, gc=False):
    """A note on a call."""

    id: str
    at: datetime
    text: str
    aside: bool = False  # a page's detail, such as its city, which is no remark on the call


class Phase(Struct, frozen=True, gc=False):
    """A stretch of a call's life at one status and priority. It lasts from `at` until the next phase."""

    at: datetime
    status: Status
    priority: Priority


class Prompt(Struct, frozen=True, gc=False):
    """A request to look at the priority again."""

    at: datetime
    why: str
    suggests: Priority | None
    met: datetime | None  # when it was answered


class Call(Struct, kw_only=True, omit_defaults=True, gc=False):
    """A call for help. Only the fold builds one, and any change to its entries replaces it whole."""

    id: str
    serial: int  # the number that it was given
    number: str  # for the radio: the serial, with a letter if two stations gave the same one
    received: datetime
    since: datetime  # its age counts from here: the earliest report, its repeats' included
    typed: bool  # by a person, and not imported
    matched: bool  # typed, and since tied to CAD's record of it
    nature: str = ""
    address: str = ""
    point: Point | None = None
    placed_by: str = ""  # how it got its point: one of `model/calls/placed_by.py`
    placed_at: str = ""  # what its address was understood as, if the point was worked out from that
    taken_off_map: bool = False  # a person has emptied its coordinates
    caller: str = ""
    phone: str = ""
    cad_id: str = ""
    cad_priority: str = ""
    place: str = ""  # the name of the building or business
    priority: Priority
    reason: str  # for the priority
    call_type: str
    ranked_by_person: bool = False
    status: Status = Status.STACKED
    hold: str = ""  # why it is held
    held_at: datetime | None = None
    covered: bool = False  # dispatch is handling it
    outcome: str = ""
    closed_at: datetime | None = None  # None also for a closed call whose source gave no time
    history: bool = False  # it came from a finished storm's export, and raises no duties
    repeat_of: str = ""  # the id of the call that it is a further report of
    repeats: tuple[str, ...] = ()  # the ids of its own further reports
    separate_from: tuple[str, ...] = ()  # the ids of the calls that a person has said it does not repeat
    in_feed: bool = False
    left_feed: datetime | None = None
    cad_ended: bool = False  # CAD has closed or canceled it, though it may be open here
    cad_done: bool = False  # a whole export has shown that it left the feed
    closed_as_gone: bool = False  # it is closed only because it left the feed
    kept: str = ""  # of a call that has left the feed: why only a person may close it
    notes: tuple[Note, ...] = ()
    assignments: tuple[Assignment, ...] = ()
    phases: tuple[Phase, ...] = ()
    prompts: tuple[Prompt, ...] = ()
    marks: Marks = NO_MARKS
    rivals: tuple[str, ...] = ()  # if two stations ranked it differently: the ids of the higher and lower entries
    readdressed: bool = False  # it may have had another address than the one it has
    address_doubted: bool = False  # dispatch has at some time put its address in doubt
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
        if self.cad_done and self.open and not self.kept:
            return self.left_feed
        return None

    @property
    def where(self) -> str:
        """The address, after the name of the place if it has one."""
        if self.place.casefold() in self.address.casefold():
            return self.address
        if not self.address:
            return self.place
        return f"{self.place}, {self.address}"

    @property
    def working(self) -> list[Assignment]:
        return [assignment for assignment in self.assignments if assignment.working and assignment.unit]

    @property
    def queued(self) -> list[Assignment]:
        return [assignment for assignment in self.assignments if assignment.queued]

    @property
    def ended(self) -> datetime | None:
        """When it last changed, if it is not open. Unlike `closed_at`, every such call has one."""
        return None if self.open else self.phases[-1].at

    @property
    def prompt(self) -> Prompt | None:
        """The gravest prompt that has not been answered."""
        if self.prompts and not self.prompts[-1].met:
            return self.prompts[-1]
        return None

    @property
    def summary(self) -> str:
        return what_and_where(self.nature or "Unknown call", self.where)
