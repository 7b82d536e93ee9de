"""What an entry can say of dispatch procedures. Kind names, field names and `MarkKind` are the file format."""

from enum import StrEnum

from stormdesk.model.calls.facts import CallFact
from stormdesk.model.district.facts import PostureFact
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.units.facts import UnitFact


class MarkKind(StrEnum):
    """What a mark says. docs/file-format.md gives each one's use of `text`, `unit` and `ref`."""

    DONE = "done"
    # On a call
    ALARM = "alarm"
    SPECIAL = "special"
    BALANCE = "balance"
    REDUCED = "reduced"
    BOX = "box"
    CROSS = "cross"
    ADDED = "added"
    BACKUP = "backup"
    RELEASED = "released"
    CANCEL_ASKED = "cancel-asked"
    CONFIRMED = "confirmed"
    HAS_CALL = "has-call"
    AWAITING = "awaiting"
    MUTUAL_AID = "mutual-aid"
    SECOND_MEDICAL = "second-medical"
    CONTROL = "control"
    TIMER = "timer"
    SIZE_UP = "size-up"
    PROGRESS = "progress"
    MILESTONE = "milestone"
    STAGING = "staging"
    CHANNEL = "channel"
    JURISDICTION = "jurisdiction"
    ORDER = "order"
    INFO = "info"
    SAFETY = "safety"
    RUN_NUMBER = "run-number"
    ANSWER = "answer"
    NOTIFIED = "notified"
    REQUESTED = "requested"
    MEDEVAC = "medevac"
    URGENT = "urgent"
    EVACUATION = "evacuation"
    PAR = "par"
    ACCOUNTED = "accounted"
    MISSING = "missing"
    DEVIATION = "deviation"
    REASON = "reason"
    SAFE = "safe"
    TONED = "toned"
    TURNED_BACK = "turned-back"
    TRANSFERRED = "transferred"
    RATE = "rate"
    # On a unit, and the first also on a call or a Mayday
    NO_ANSWER = "no-answer"
    HEARD = "heard"
    LOST = "lost"
    EMERGENCY = "emergency"
    ON_AIR = "on-air"
    # On a Mayday
    DECLARED = "declared"
    DETAIL = "detail"
    LINKED = "linked"
    ACKNOWLEDGED = "acknowledged"
    ENDED = "ended"
    # On the whole district
    STANDBY = "standby"
    RECALL = "recall"
    COVER = "cover"


REDUCED_RATE, EMERGENCY_RATE = "reduced", "emergency"  # the `ref` of a rate


class CallMarked(CallFact, frozen=True):
    kind = "call.marked"
    what: str  # a string, so that a later release's marks are kept and shown
    text: str = ""
    unit: str = ""
    ref: str = ""
    covers: tuple[str, ...] = ()  # of a duty done: what it dealt with


class UnitMarked(UnitFact, frozen=True):
    kind = "unit.marked"
    what: str
    text: str = ""
    ref: str = ""
    covers: tuple[str, ...] = ()


class MaydayMarked(Fact, frozen=True):
    kind = "mayday.marked"
    mayday: str
    what: str
    text: str = ""
    unit: str = ""
    ref: str = ""

    def subjects(self) -> tuple[Subject, ...]:
        return (("mayday", self.mayday),)


class DistrictMarked(PostureFact, frozen=True):
    kind = "district.marked"
    what: str
    text: str = ""  # empty ends a standby, a recall or a cover
    unit: str = ""
    ref: str = ""
    covers: tuple[str, ...] = ()


Marked = CallMarked | UnitMarked | MaydayMarked | DistrictMarked
