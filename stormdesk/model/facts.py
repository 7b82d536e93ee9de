"""What an entry can say. Kind names and field names are the file format: add to them, never change them."""

from datetime import datetime
from enum import StrEnum
from typing import Any, ClassVar

from msgspec import Struct

from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.ids import key_of
from stormdesk.model.policy.policy import Policy
from stormdesk.model.region.places import Point

Subject = tuple[str, str]  # the sort of thing an entry is about, and which one

SETUP: Subject = ("setup", "")
STORM: Subject = ("storm", "")
MATCHES: Subject = ("matches", "")
REMARKS: Subject = ("remarks", "")
ANSWERS: Subject = ("answers", "")

LEFT_FEED = "left-feed"  # the duty to settle a call that is gone from the CAD feed

KINDS: dict[str, type["Fact"]] = {}


class Fact(Struct, frozen=True, omit_defaults=True, gc=False):
    kind: ClassVar[str] = ""

    def __init_subclass__(cls) -> None:
        if cls.kind:
            KINDS[cls.kind] = cls

    def subjects(self) -> tuple[Subject, ...]:
        """What must be folded again when this fact is added or struck."""
        return ()


class Unknown(Fact, frozen=True):
    """A kind from a later release. Its bytes stay in the file untouched."""

    name: str


# Corrections to the journal itself


class Undone(Fact, frozen=True):
    kind = "journal.undone"
    action: str


class Retimed(Fact, frozen=True):
    kind = "journal.retimed"
    entry: str
    to: datetime


class ClockShifted(Fact, frozen=True):
    kind = "journal.clock-shifted"
    writer: str
    through: int  # the last sequence number it applies to
    seconds: int


# Set-up


class SetupFact(Fact, frozen=True):
    def subjects(self) -> tuple[Subject, ...]:
        return (SETUP,)


class Opened(SetupFact, frozen=True):
    kind = "operation.opened"
    operation: str
    name: str
    zone: str
    drill: bool = False
    setup_only: bool = False  # a set-up file, which operations start from and nobody works in


class Configured(SetupFact, frozen=True):
    kind = "operation.configured"
    setting: str  # name, agency, paper, or logo (a blob's hash)
    value: str


class PolicySet(SetupFact, frozen=True):
    kind = "policy.set"
    policy: Policy
    preset: str = ""
    changes: dict[str, Any] = {}  # the agency's own tables, to lay over a later release's preset


class Taught(SetupFact, frozen=True):
    kind = "policy.taught"
    nature: str
    priority: Priority  # untriaged forgets the lesson


class MappingSaved(SetupFact, frozen=True):
    kind = "import.mapping"
    layout: str  # a digest of what is imported and the file's headers
    mapping: dict[str, str]
    day_first: bool | None = None


class FeedSet(SetupFact, frozen=True):
    kind = "import.feed"
    path: str  # on the entry's station; empty stops watching
    only: str = ""
    close_gone: bool = False  # the feed lists open calls only, so one that leaves it is closed


# Storm status


class StormFact(Fact, frozen=True):
    def subjects(self) -> tuple[Subject, ...]:
        return (STORM,)


class StormDeclared(StormFact, frozen=True):
    kind = "storm.declared"


class DispatchResumed(StormFact, frozen=True):
    kind = "storm.dispatch-resumed"


class CompaniesNormal(StormFact, frozen=True):
    kind = "storm.companies-normal"


class PostFilled(StormFact, frozen=True):
    kind = "storm.post"
    post: str  # spoc or aide
    name: str
    relieves: str = ""


class ChannelSet(StormFact, frozen=True):
    kind = "storm.channel"
    channel: str


class Logged(Fact, frozen=True):
    kind = "log.remark"
    text: str

    def subjects(self) -> tuple[Subject, ...]:
        return (REMARKS,)


class DutyAnswered(Fact, frozen=True):
    kind = "duty.answered"
    key: str  # one duty's, or a rule's name to snooze all of its duties
    words: str
    until: datetime | None = None  # snoozed until then; met when there is none
    dismissed: str = ""  # why a person took it off the list without doing it

    def subjects(self) -> tuple[Subject, ...]:
        rule, _, rest = self.key.partition("/")
        if rule == LEFT_FEED and not (self.until or self.dismissed):
            return ANSWERS, ("call", rest.partition("/")[0])  # keeping a call open is a decision about the call
        return (ANSWERS,)


# Units


class UnitFact(Fact, frozen=True):
    unit: str

    def subjects(self) -> tuple[Subject, ...]:
        return (("unit", key_of(self.unit)),)


class UnitListed(UnitFact, frozen=True):
    kind = "unit.listed"
    type: str = ""
    station: str = ""
    point: Point | None = None


class UnitRemoved(UnitFact, frozen=True):
    kind = "unit.removed"


class UnitService(UnitFact, frozen=True):
    kind = "unit.service"
    in_service: bool
    reason: str = ""


class UnitHeard(UnitFact, frozen=True):
    kind = "unit.heard"


class UnitElsewhere(UnitFact, frozen=True):
    """CAD has the unit on a call that the feed's filter keeps off this board, or no longer has."""

    kind = "unit.elsewhere"
    call: str = ""  # the id that the call would have; empty when the unit is on none
    stage: str = ""  # dispatched, enroute or onscene
    nature: str = ""
    address: str = ""


# Calls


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


class Cancelled(CallFact, frozen=True):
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
