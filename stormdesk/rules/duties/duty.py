"""A duty, and the `Owed` record that a rule makes one from.

Duties are computed from the operation whenever it changes, so there is no timer state to go stale.
"""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from enum import IntEnum, auto
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.facts import Subject
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Marks
from stormdesk.model.policy.policy import Case, DutyPolicy, Policy
from stormdesk.model.times import clock_text
from stormdesk.rules.dispatch.radio import fill

DONE = "done"  # the command for a duty that is met by saying or doing what its words ask
MAYDAY = "mayday"  # the group of a duty that brings help to a Mayday, which makes it life safety

Worder = Callable[[Subject, Policy], dict[str, str]]  # gives the text for each of a subject's blanks


class Urgency(IntEnum):
    """The order of life-safety duties. Within a level, rules keep the order they are declared in."""

    MAYDAY = auto()
    EMERGENCY_BUTTON = auto()
    URGENT_TRAFFIC = auto()
    MAYDAY_HELP = auto()
    CREW = auto()  # a crew may be in danger, or must hear of someone who is
    WAITING = auto()  # a life threat has nobody going to it
    OTHER = auto()


class Owed(Struct):
    """One thing that a rule finds to be owed, now or in the past."""

    raised: datetime
    due: datetime
    met: datetime | None = None
    lapsed: datetime | None = None  # when it stopped being owed without being met
    expires: datetime | None = None  # when it is too late to be of use, in place of the policy's limit
    details: dict[str, str] = {}  # the text for the rule's own blanks
    case: Case | None = None  # words and a script in place of the usual ones

    # For a rule that finds several at once.
    part: str = ""  # goes into the duty's key, to tell it from the others
    subject: str = ""  # names this one, in place of the call, unit or incident
    group: str = ""  # only duties of one group share a line
    turn: tuple[int, ...] = ()  # for a rule that `shows_first`, the order of those that are due

    command: str = ""  # in place of the rule's
    values: dict[str, str] = {}  # arguments for the command
    covers: tuple[str, ...] = ()  # the tokens that `done` records, by which `done_at` later finds it met
    cannot_snooze: bool = False
    urgency: Urgency | None = None  # in place of the rule's
    done_under: str = ""  # the rule's name as `until_done` was given it, which the collector checks

    def unmet_at(self, time: datetime) -> bool:
        ended = earliest(self.met, self.lapsed)
        return ended is None or ended > time


class Blanks:
    """The text that a subject puts into its duties' words. Most duties are never shown, so it is made on demand."""

    __slots__ = ("_about", "_filled", "_worder", "policy")

    def __init__(self, worder: Worder, about: Subject, policy: Policy) -> None:
        self._worder = worder
        self._about = about
        self.policy = policy
        self._filled: dict[str, str] | None = None

    @property
    def filled(self) -> dict[str, str]:
        if self._filled is None:
            self._filled = self._worder(self._about, self.policy)
        return self._filled

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blanks) and self.filled == other.filled


class Duty(Struct, frozen=True, kw_only=True, gc=False):
    """One thing owed about one subject, with all that is needed to show it and to act on it."""

    key: str  # stable, so that an entry can name it
    kind: str  # its rule's name
    rule: str  # the name that it is listed under, which is `kind` unless several rules share one
    about: Subject
    subject: str  # a call's number, a unit's name, a party or a patient
    raised: datetime
    due: datetime
    met: datetime | None
    lapsed: datetime | None
    dismissed: str  # why a person took it off the list. It then lapsed, and was not met.
    expires: datetime | None
    group: str
    cannot_snooze: bool
    covers: tuple[str, ...]
    command: str
    values: Mapping[str, str]
    policy: DutyPolicy  # as it was when the duty was raised
    wording: str  # its words, with the blanks unfilled
    template: str  # its script, with the blanks unfilled
    blanks: Blanks
    own_details: tuple[tuple[str, str], ...]  # the text for its rule's own blanks
    turn: tuple[int, ...] = ()
    urgency: Urgency | None = None  # in place of its rule's

    @property
    def details(self) -> Mapping[str, str]:
        """The text for every blank."""
        return self.blanks.filled | dict(self.own_details)

    @property
    def words(self) -> str:
        return fill(self.wording, self.details)

    @property
    def life_safety(self) -> bool:
        return self.policy.life_safety or self.group == MAYDAY

    def script(self, now: datetime, zone: ZoneInfo) -> str:
        """What to say, if it is said now."""
        details = dict(self.details)
        details["time"] = clock_text(now, zone, now)
        details["at"] = clock_text(self.raised, zone, now)
        if details.get("began"):
            elapsed = max(now, self.due) - datetime.fromisoformat(details["began"])
            details["elapsed"] = str(elapsed // timedelta(minutes=1))
        script = fill(self.template, details)
        return script[:1].upper() + script[1:]

    def owed_at(self, time: datetime) -> bool:
        ended = earliest(self.met, self.lapsed)
        return self.raised <= time and (ended is None or ended > time)


def due_after(since: datetime, policy: DutyPolicy) -> datetime:
    """When the policy's minutes, counted from `since`, run out."""
    return since + timedelta(minutes=policy.minutes)


def earliest(*times: datetime | None) -> datetime | None:
    return min(filter(None, times), default=None)


def done_at(marks: Marks, rule: str, token: str) -> datetime | None:
    """When a person first said that the rule's duty with this token was done."""
    for mark in marks:
        if mark.what == MarkKind.DONE and mark.ref == rule and token in mark.covers:
            return mark.at
    return None


def until_done(marks: Marks, rule: str, token: str, since: datetime, policy: DutyPolicy, /, **details: str) -> Owed:
    """What is owed from `since` until a person says that it is done.

    `rule` is the name of the rule that yields it, under which `done` records it.
    `token` names its cause, such as an entry's id. Unlike a time, that does not change when the entry is corrected.
    """
    met = done_at(marks, rule, token)
    return Owed(since, due_after(since, policy), met=met, details=details, part=token, covers=(token,), done_under=rule)
