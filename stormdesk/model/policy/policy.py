"""An agency's procedures as data."""

from typing import Annotated

from msgspec import Meta, Struct, field

from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.dispatch import CancelPolicy, Notification, RadioPolicy, Step
from stormdesk.model.policy.plan import PlanPolicy, RingPolicy
from stormdesk.model.policy.responses import Nature, ResponsePolicy
from stormdesk.model.policy.review import ReviewPolicy
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.policy.vocabulary import TriagePolicy

Minutes = Annotated[float, Meta(ge=0, le=100_000)]


class Case(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A duty's words and script in one case of it. What is left out is as usual."""

    words: str = ""
    script: str = ""


class DutyPolicy(Struct, frozen=True, kw_only=True):
    """One duty rule's switch, numbers and words."""

    on: bool = True
    minutes: Minutes = 0
    minutes_by_priority: dict[str, Minutes] = {}
    words: str = ""
    group_words: str = ""
    grouped: bool = False  # always one line for all of its subjects
    life_safety: bool = False  # listed first, and cannot be snoozed
    script: str = ""  # what to say
    cases: dict[str, Case] = {}
    expires: Minutes = 0  # this long after it is due, it is too late to be of use; 0 for never
    tries: Annotated[int, Meta(ge=1, le=20)] = 1  # the unanswered hails that raise it
    types: tuple[str, ...] = ()  # the unit types or call types that it turns on
    except_types: tuple[str, ...] = ()  # the unit types that it leaves out
    questions: tuple[str, ...] = ()  # asked of every caller
    last_questions: tuple[str, ...] = ()  # likewise, after those of the call's nature


class RepeatPolicy(Struct, frozen=True, kw_only=True):
    meters: Annotated[float, Meta(ge=0, le=1000)] = field(default=100, name="metres")
    hours: Annotated[float, Meta(ge=0, le=100_000)] = 72


class UnitType(Struct, frozen=True, kw_only=True):
    prefixes: tuple[str, ...] = ()  # how call signs of this type begin
    names: tuple[str, ...] = ()  # what else rosters call the type
    equipment: tuple[str, ...] = ()  # what every unit of the type has


class UnitPolicy(Struct, frozen=True, kw_only=True):
    types: dict[str, UnitType] = {}
    general: tuple[str, ...] = ()  # what suits a call whose type names nothing, best first
    channels: tuple[str, ...] = ()  # how radio channels begin, where CAD lists them among the units


class FeedPolicy(Struct, frozen=True, kw_only=True):
    quiet_minutes: Minutes = 10


class PartyPolicy(Struct, frozen=True, kw_only=True):
    """A kind of party on the call-down list."""

    name: str
    tier: Annotated[int, Meta(ge=0, le=9)] = 1  # 0 leaves it off the list
    names: tuple[str, ...] = ()  # what else a contact list may call the role
    ask: str = ""  # ends the words read to it
    ask_with_eoc: str = ""  # in its place, while the EOC is open


class IncidentPolicy(Struct, frozen=True, kw_only=True):
    least_victims: Annotated[int, Meta(ge=1)] = 5
    retry_minutes: Minutes = 5
    growth_victims: Annotated[int, Meta(ge=1)] = 5  # this many more victims than parties were told is news for them,
    growth_share: Annotated[float, Meta(ge=0, le=10)] = 0.25  # if it is also this share more
    parties: dict[str, PartyPolicy] = {}  # in calling order; "hospitals" stands for the open rings
    first_words: str = ""
    update_words: str = ""
    stand_down_words: str = ""
    closes_road: tuple[str, ...] = ()  # the call types that offer to close their road


class Policy(Struct, frozen=True, kw_only=True):
    name: str = ""
    about: str = ""
    # Whether this desk does dispatch's work for CAD's calls too, or only follows them. A policy stored before it could
    # say has None: its timers run on CAD's calls, but CAD has taken them, read them out and filled them.
    dispatches: bool | None = None
    triage: TriagePolicy = field(default_factory=TriagePolicy)
    duties: dict[str, DutyPolicy] = {}
    repeats: RepeatPolicy = field(default_factory=RepeatPolicy)
    units: UnitPolicy = field(default_factory=UnitPolicy)
    feed: FeedPolicy = field(default_factory=FeedPolicy)
    incident: IncidentPolicy = field(default_factory=IncidentPolicy)
    travel: TravelPolicy = field(default_factory=TravelPolicy)
    rings: RingPolicy = field(default_factory=RingPolicy)
    plan: PlanPolicy = field(default_factory=PlanPolicy)
    natures: dict[str, Nature] = {}
    responses: ResponsePolicy = field(default_factory=ResponsePolicy)
    notifications: dict[str, Notification] = {}
    questions: dict[str, str] = {}
    milestones: dict[str, str] = {}
    canceling: CancelPolicy = field(default_factory=CancelPolicy, name="cancelling")
    radio: RadioPolicy = field(default_factory=RadioPolicy)
    mayday: dict[str, Step] = {}  # the checklist, in order
    review: ReviewPolicy = field(default_factory=ReviewPolicy)
    priority_numbers: dict[str, Priority] = {}  # where the agency says "priority 1"

    @property
    def need_keys(self) -> list[str]:
        """All that a response can ask for: each unit type, and each need of the policy's own."""
        return list(dict.fromkeys((*self.units.types, *self.responses.needs)))

    def is_on(self, rule: str) -> bool:
        return rule in self.duties and self.duties[rule].on
