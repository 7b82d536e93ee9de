"""A duty: something owed, computed from the operation. There is no timer state to go stale."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import IntEnum, auto
from types import MappingProxyType
from typing import Generic, NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.facts import Subject
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Marks
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Case, DutyPolicy, Policy
from stormdesk.model.times import clock_text
from stormdesk.rules.dispatch.radio import fill

About = TypeVar("About")
DONE = "done"  # the command for a duty that is met by saying or doing what its words ask
MAYDAY = "mayday"  # the group of a duty that brings help to a Mayday, which makes it life safety


class Urgency(IntEnum):
    """The order of life-safety duties. Within a level, rules keep the order they are declared in."""

    MAYDAY = auto()
    EMERGENCY_BUTTON = auto()
    URGENT_TRAFFIC = auto()
    MAYDAY_HELP = auto()
    CREW = auto()  # a crew may be in danger, or must hear of someone who is
    WAITING = auto()  # a life threat has nobody going to it
    OTHER = auto()


class Owed(NamedTuple):
    """What a rule finds. `details` fill the blanks in the policy's words."""

    raised: datetime
    due: datetime
    met: datetime | None = None
    details: tuple[tuple[str, str], ...] = ()
    subject: str = ""  # these two are for a rule that finds several at once: which this is, in words and in its key
    part: str = ""
    lapsed: datetime | None = None  # when it stopped being owed, without being met
    case: Case | None = None  # words and a script in place of the rule's
    covers: tuple[str, ...] = ()  # what `done` records that it dealt with
    group: str = ""  # only duties of one group share a line
    command: str = ""  # in place of the rule's
    values: Mapping[str, str] = MappingProxyType({})  # for its command
    expires: datetime | None = None
    firm: bool = False
    turn: tuple[int, ...] = ()  # for a rule that `shows_first`: the order of those that are due


@dataclass(frozen=True)
class Rule(Generic[About]):
    name: str  # its key in a policy
    find: Callable[[About, DutyPolicy, Operation], Iterator[Owed]]
    command: str = DONE  # what a person does about it
    blanks: tuple[str, ...] = ()  # what its words may use, beyond the subject's own
    argument: str = ""  # the one of its command's that the duty's subject fills
    asks: bool = False  # its command always needs its form
    label: str = ""  # for its button, in place of the command's
    other: str = ""  # the command for the other thing that can happen, such as no answer
    other_label: str = ""
    shown: str = ""  # the rule that it is listed under, where two share a name
    marks: tuple[str, ...] = ()  # it finds nothing without one of these
    cases: tuple[str, ...] = ()  # those that a policy may give other words
    lengthy: bool = False  # it finds many, newest first, so the Due list stops at the first that is met
    in_turn: bool = False  # the Due list has only the first that is unmet
    outlasts: bool = False  # it is still owed when its call has ended
    counts_down: bool = False  # it is worth showing from the moment it is raised
    present: bool = False  # it says how things stand now, so it follows the policy now in force
    urgency: Urgency = Urgency.OTHER
    minor: bool = False  # its line says it all, so it follows other scripts and is never put in hand unasked
    shows_first: bool = False  # its duties are worked in turn, and the next keeps a line of its own


class Blanks:
    """What a subject puts into its duties' words. Most duties are never shown, so it waits until it is wanted."""

    __slots__ = ("_about", "_filled", "_policy", "_source")

    def __init__(self, source: Callable[[Subject, Policy], dict[str, str]], about: Subject, policy: Policy) -> None:
        self._source, self._about, self._policy = source, about, policy
        self._filled: dict[str, str] | None = None

    @property
    def filled(self) -> dict[str, str]:
        if self._filled is None:
            self._filled = self._source(self._about, self._policy)
        return self._filled

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blanks) and self.filled == other.filled


class Duty(Struct, frozen=True, kw_only=True, gc=False):
    """One thing owed, about one subject."""

    key: str  # stable, so that an entry can name it
    rule: str
    kind: str  # the key of its rule in a policy, which is `rule` unless two share that name
    about: Subject
    subject: str  # a call's number, a unit's name, a party or a patient
    raised: datetime
    due: datetime
    met: datetime | None
    lapsed: datetime | None
    dismissed: str  # why a person took it off the list. It then lapsed, and was not met.
    expires: datetime | None
    group: str
    firm: bool  # it cannot be snoozed
    covers: tuple[str, ...]
    command: str
    values: Mapping[str, str]
    policy: DutyPolicy  # as it was when the duty was raised
    wording: str  # its words and its script, with their blanks
    template: str
    blanks: Blanks
    own_details: tuple[tuple[str, str], ...]
    turn: tuple[int, ...] = ()

    @property
    def details(self) -> Mapping[str, str]:
        return self.blanks.filled | dict(self.own_details)

    @property
    def words(self) -> str:
        return fill(self.wording, self.details)

    @property
    def life_safety(self) -> bool:
        return self.policy.life_safety or self.group == MAYDAY

    def script(self, now: datetime, zone: ZoneInfo) -> str:
        """What to say, if it is said now."""
        times = {"time": clock_text(now, zone, now), "at": clock_text(self.raised, zone, now)}
        if began := self.details.get("began"):
            times["elapsed"] = str(int((max(now, self.due) - datetime.fromisoformat(began)).total_seconds() // 60))
        said = fill(self.template, {**self.details, **times})
        return said[:1].upper() + said[1:]

    def owed_at(self, time: datetime) -> bool:
        return self.raised <= time and not any(end and end <= time for end in (self.met, self.lapsed))


def after(since: datetime, policy: DutyPolicy) -> datetime:
    return since + timedelta(minutes=policy.minutes)


def earliest(*times: datetime | None) -> datetime | None:
    return min(filter(None, times), default=None)


def done_at(marks: Marks, rule: str, token: str) -> datetime | None:
    return next((m.at for m in marks if m.what == MarkKind.DONE and m.ref == rule and token in m.covers), None)


def until_done(marks: Marks, rule: str, token: str, since: datetime, policy: DutyPolicy, /, **details: str) -> Owed:
    """Owed from `since` until a person says that it is done. `token` names its cause, and survives a corrected time."""
    met = done_at(marks, rule, token)
    return Owed(since, after(since, policy), met, tuple(details.items()), part=token, covers=(token,))
