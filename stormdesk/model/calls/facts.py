"""What an entry can say of a call. Kind names and field names are the file format."""

from datetime import datetime
from enum import StrEnum

from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.region.places import Point

MATCHES: Subject = ("matches", "")


class CallFact(Fact, frozen=True):
    call: str

    def subjects(self) -> tuple[Subject, ...]:
        return (("call", self.call),)


class Taken(CallFact, frozen=True):
    kind = "call.taken"
    number: int  # 0 for CAD's record of a typed call, which has one already
    verdict: Verdict
    nature: str = ""
    address: str = ""
    point: Point | None = None
    caller: str = ""
    phone: str = ""
    cad_id: str = ""
    cad_priority: str = ""
    place: str = ""  # the name of the building or business

    def subjects(self) -> tuple[Subject, ...]:
        return (("call", self.call), ("number", str(self.number))) if self.number else (("call", self.call),)


class Corrected(CallFact, frozen=True):
    kind = "call.corrected"
    field: str  # one of Taken's details
    value: str | Point | None


class Noted(CallFact, frozen=True):
    kind = "call.noted"
    note: str  # an id, so that a note imported on two laptops shows once
    text: str


class Ranked(CallFact, frozen=True):
    kind = "call.ranked"
    verdict: Verdict
    by_person: bool


class Flagged(CallFact, frozen=True):
    """A person is asked to look at the priority again."""

    kind = "call.flagged"
    why: str
    suggests: Priority | None = None
    raised: bool = False  # the rules have already raised it


class Stage(StrEnum):
    QUEUED = "queued"
    LISTED = "listed"  # on the call, but the source does not say since when
    DISPATCHED = "dispatched"
    ENROUTE = "enroute"
    ONSCENE = "onscene"
    CLEARED = "cleared"
    WITHDRAWN = "withdrawn"  # taken off before the work was done
    DELISTED = "delisted"  # off the call, but the source does not say since when


class Staged(CallFact, frozen=True):
    """One step of one assignment. The first step that names an assignment begins it."""

    kind = "call.unit-stage"
    assignment: str
    unit: str
    stage: Stage
    why: str = ""


class Held(CallFact, frozen=True):
    kind = "call.held"
    reason: str


class Covered(CallFact, frozen=True):
    kind = "call.covered"


class Restacked(CallFact, frozen=True):
    """Reopened, released from a hold, or no longer covered by dispatch."""

    kind = "call.restacked"
    why: str = ""


class Closed(CallFact, frozen=True):
    kind = "call.closed"
    outcome: str = ""
    history: bool = False  # from a finished storm's export: it raises no duties
    timed: bool = True  # false when the source does not say when it ended
    gone: bool = False  # only because it left the feed, so it holds only until the call returns


class Canceled(CallFact, frozen=True):
    kind = "call.cancelled"
    reason: str


class InFeed(CallFact, frozen=True):
    kind = "call.in-feed"
    present: bool
    finished: bool = False  # it is absent from a whole export, so CAD is done with it and with CAD's units on it


class PairFact(CallFact, frozen=True):
    other: str

    def subjects(self) -> tuple[Subject, ...]:
        return ("call", self.call), ("call", self.other)


class Joined(PairFact, frozen=True):
    """`call` is a further report of `other`, which takes over its age if it is the older."""

    kind = "call.joined"
    since: datetime
    reopens: bool = False


class Parted(PairFact, frozen=True):
    """The two are separate incidents, whether they had been joined or only suspected."""

    kind = "call.parted"


class Matched(PairFact, frozen=True):
    """An alias: `call` is CAD's record of the typed call `other`, and their entries fold as one."""

    kind = "call.matched"

    def subjects(self) -> tuple[Subject, ...]:
        return ("call", self.call), ("call", self.other), MATCHES
