"""A policy: an agency's procedures as data.

Each field is a key of a policy file, and is stored. Where a field has a `name`, that is its key as it was released.
"""

from typing import Annotated

from msgspec import Meta, Struct, field

from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.dispatch import CancelPolicy, Notification, RadioPolicy, Step
from stormdesk.model.policy.plan import PlanPolicy, RingPolicy
from stormdesk.model.policy.responses import Nature, ResponsePolicy
from stormdesk.model.policy.review import ReviewPolicy
from stormdesk.model.policy.runs import RunPolicy
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.policy.vehicles import AirPolicy
from stormdesk.model.policy.vocabulary import TriagePolicy

Minutes = Annotated[float, Meta(ge=0, le=100_000)]


class Case(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Other words or another script, for one case of a duty. Whichever is left empty is as usual."""

    words: str = ""
    script: str = ""


class DutyPolicy(Struct, frozen=True, kw_only=True):
    """One duty rule's switch, numbers and words."""

    on: bool = True
    minutes: Minutes = 0
    minutes_by_priority: dict[str, Minutes] = {}
    words: str = ""  # its line on the Due list
    group_words: str = ""  # the line that several of them share
    grouped: bool = False  # its duties always share one line
    life_safety: bool = False  # listed first, and cannot be snoozed
    script: str = ""  # what to say
    cases: dict[str, Case] = {}
    expires: Minutes = 0  # this long after it is due, it is too late to be of use; 0 for never
    tries: Annotated[int, Meta(ge=1, le=20)] = 1  # the unanswered hails that raise it
    types: tuple[str, ...] = ()  # unit types or call types; the rule says what it does with them
    except_types: tuple[str, ...] = ()  # the unit types that it leaves out
    questions: tuple[str, ...] = ()  # asked of every caller
    last_questions: tuple[str, ...] = ()  # also asked of every caller, but after those of the call's nature


class RepeatPolicy(Struct, frozen=True, kw_only=True):
    """How near, and how recent, an earlier call must be for a new one to be offered as its repeat."""

    meters: Annotated[float, Meta(ge=0, le=1000)] = field(default=100, name="metres")
    hours: Annotated[float, Meta(ge=0, le=100_000)] = 72


class UnitType(Struct, frozen=True, kw_only=True):
    """A type of unit, such as an engine."""

    prefixes: tuple[str, ...] = ()  # how call signs of this type begin
    names: tuple[str, ...] = ()  # what else rosters call the type
    equipment: tuple[str, ...] = ()  # what every unit of the type has


class UnitPolicy(Struct, frozen=True, kw_only=True):
    """The agency's unit types, and how to tell them by their call signs."""

    types: dict[str, UnitType] = {}
    general: tuple[str, ...] = ()  # the types that suit a call whose own type names none, best first
    channels: tuple[str, ...] = ()  # how radio channels begin, where CAD lists them among the units


class FeedPolicy(Struct, frozen=True, kw_only=True):
    """How long the CAD feed may bring nothing before it is shown as quiet."""

    quiet_minutes: Minutes = 10


class PartyPolicy(Struct, frozen=True, kw_only=True):
    """A kind of party on the call-down list."""

    name: str
    tier: Annotated[int, Meta(ge=0, le=9)] = 1  # 0 leaves it off the list
    names: tuple[str, ...] = ()  # what else a contact list may call the role
    ask: str = ""  # the question that ends what is read to it
    ask_with_eoc: str = ""  # in place of `ask`, while the EOC is open


class IncidentPolicy(Struct, frozen=True, kw_only=True):
    """What makes a multiple-victim incident, who is told of one, and in what words."""

    least_victims: Annotated[int, Meta(ge=1)] = 5
    retry_minutes: Minutes = 5  # before a party that did not answer is tried again
    silent_minutes: Minutes = 2  # before a party that was sent a message, and has not answered, is phoned
    stale_minutes: Annotated[float, Meta(ge=1, le=600)] = 15  # after which a message that has not left is dropped
    # Parties are given an update when the victims outgrow what they were told by both this number and this share.
    growth_victims: Annotated[int, Meta(ge=1)] = 5
    growth_share: Annotated[float, Meta(ge=0, le=10)] = 0.25
    parties: dict[str, PartyPolicy] = {}  # in calling order; "hospitals" stands for the open rings
    first_words: str = ""
    update_words: str = ""
    stand_down_words: str = ""
    closes_road: tuple[str, ...] = ()  # the call types that offer to close their road


class Policy(Struct, frozen=True, kw_only=True):
    """A whole policy. An operation stores it, so a new field needs a default that suits the policies already stored."""

    name: str = ""
    about: str = ""
    # Whether this desk does dispatch's work for CAD's calls too, or only follows them. It is None in a policy stored
    # before this key existed: timers then run on CAD's calls, but CAD has taken, read out and filled those calls.
    dispatches: bool | None = None
    triage: TriagePolicy = field(default_factory=TriagePolicy)
    duties: dict[str, DutyPolicy] = {}
    repeats: RepeatPolicy = field(default_factory=RepeatPolicy)
    units: UnitPolicy = field(default_factory=UnitPolicy)
    feed: FeedPolicy = field(default_factory=FeedPolicy)
    incident: IncidentPolicy = field(default_factory=IncidentPolicy)
    travel: TravelPolicy = field(default_factory=TravelPolicy)
    runs: RunPolicy = field(default_factory=RunPolicy)
    rings: RingPolicy = field(default_factory=RingPolicy)
    plan: PlanPolicy = field(default_factory=PlanPolicy)
    air: AirPolicy = field(default_factory=AirPolicy)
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
