"""An operation's setup (its name, time zone and policy), and the fold that makes it."""

from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from msgspec import Struct, field
from msgspec.structs import replace

from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.policy.amendments import amended, type_key, with_later_duties
from stormdesk.model.policy.facts import (
    CallTypesSet,
    Configured,
    DispatchingSet,
    FeedSet,
    MappingSaved,
    Opened,
    OwnType,
    PolicySet,
    Taught,
    Timer,
    TimersSet,
)
from stormdesk.model.policy.later_types import with_later_types
from stormdesk.model.policy.policy import Policy

SETTINGS = ("name", "agency", "logo", "paper")
PAPERS = ("letter", "a4")

_PolicyChange = PolicySet | TimersSet | CallTypesSet | DispatchingSet


class Setup(Struct, kw_only=True):
    """What an operation is called, where it is, and the rules that it runs by."""

    id: str = ""
    name: str = ""
    zone: ZoneInfo = field(default_factory=lambda: ZoneInfo("UTC"))
    drill: bool = False
    setup_only: bool = False
    agency: str = ""
    logo: str = ""  # a blob's hash
    paper: str = ""  # one of PAPERS, or empty for what is usual in the zone
    policy_set: PolicySet = field(default_factory=lambda: PolicySet(Policy()))
    # The agency's own amendments to that policy.
    timers: dict[str, Timer] = {}  # by name
    call_types: dict[str, OwnType] = {}  # by `type_key`
    dispatches: bool | None = None  # whether this desk dispatches; None if the agency has not said
    policy: Policy = field(default_factory=Policy)  # the policy in force, with the amendments applied
    # Each policy and when it was set. The first holds from the start.
    policy_periods: list[tuple[datetime, Policy]] = []
    ever_on: frozenset[str] = frozenset()  # the duties that are switched on in any of those policies
    taught: dict[str, Priority] = {}
    mappings: dict[str, MappingSaved] = {}
    feeds: dict[str, FeedSet] = {}  # by station, since a path means something on one machine only

    @property
    def ranks(self) -> dict[str, Priority]:
        """The priority of each whole nature that a person has given one."""
        policy_types = self.policy_set.policy.triage.types
        ranks = {}
        for key, call_type in self.call_types.items():
            if key not in policy_types and call_type.priority:
                ranks[key_of(call_type.name)] = call_type.priority
        return ranks | self.taught


def find_zone(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def fold_setup(entries: list[Entry]) -> Setup:
    setup = Setup()
    last_policy_action = ""
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        match fact:
            case Opened():
                setup.id = fact.operation
                setup.name = fact.name
                setup.drill = fact.drill
                setup.setup_only = fact.setup_only
                setup.zone = find_zone(fact.zone) or setup.zone
            case Configured() if fact.setting in SETTINGS:
                setattr(setup, fact.setting, fact.value)
            case PolicySet() | TimersSet() | CallTypesSet() | DispatchingSet():
                _record_change(setup, fact)
                setup.policy = _policy_after(setup, fact)
                if entry.action_id == last_policy_action:
                    setup.policy_periods.pop()  # One action begins one period, however many entries it has.
                last_policy_action = entry.action_id
                _begin_policy_period(setup, entry.at)
            case Taught(nature, Priority.UNTRIAGED):
                setup.taught.pop(key_of(nature), None)
            case Taught(nature, priority):
                setup.taught[key_of(nature)] = priority
            case MappingSaved():
                setup.mappings[fact.layout] = fact
            case FeedSet(""):
                setup.feeds.pop(entry.station, None)
            case FeedSet():
                setup.feeds[entry.station] = fact
    for _, policy in setup.policy_periods:
        setup.ever_on |= frozenset(filter(policy.is_on, policy.duties))
    return setup


def _record_change(setup: Setup, fact: _PolicyChange) -> None:
    match fact:
        case PolicySet():
            setup.policy_set = fact
        case DispatchingSet():
            setup.dispatches = fact.dispatches
        case TimersSet():
            timers = setup.timers | {timer.name: timer for timer in fact.timers}
            # A timer with nothing but its name amends nothing.
            setup.timers = {name: timer for name, timer in timers.items() if timer != Timer(name)}
        case CallTypesSet():
            replaced = [call_type.name for call_type in fact.types]
            for name in (*fact.removed, *replaced):
                setup.call_types.pop(type_key(name), None)
                setup.taught.pop(key_of(name), None)
            setup.call_types |= {type_key(call_type.name): call_type for call_type in fact.types}


def _policy_after(setup: Setup, fact: _PolicyChange) -> Policy:
    """The policy in force once a change has been recorded."""
    policy = with_later_types(with_later_duties(setup.policy_set.policy))
    if isinstance(fact, TimersSet):
        # The call types are as they were, and are slow to apply again.
        timed = amended(policy, setup.timers.values(), ())
        policy = replace(setup.policy, duties=timed.duties)
    elif setup.timers or setup.call_types:
        policy = amended(policy, setup.timers.values(), setup.call_types.values())
    if setup.dispatches is not None:
        policy = replace(policy, dispatches=setup.dispatches)
    return policy


def _begin_policy_period(setup: Setup, at: datetime) -> None:
    # A wrong clock must not put the periods out of order. The first holds from the start, so its time does not count.
    earlier_starts = [start for start, _ in setup.policy_periods[1:]]
    setup.policy_periods.append((max([at, *earlier_starts]), setup.policy))
