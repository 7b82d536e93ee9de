"""What the operation is called, where it is, and the rules it runs by."""

from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from msgspec import Struct, field
from msgspec.structs import replace

from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.policy.amendments import CallTypesSet, OwnType, Timer, TimersSet, amended, type_key
from stormdesk.model.policy.facts import Configured, DispatchingSet, FeedSet, MappingSaved, Opened, PolicySet, Taught
from stormdesk.model.policy.policy import Policy

SETTINGS = ("name", "agency", "logo", "paper")
PAPERS = ("letter", "a4")


class Setup(Struct, kw_only=True):
    id: str = ""
    name: str = ""
    zone: ZoneInfo = field(default_factory=lambda: ZoneInfo("UTC"))
    drill: bool = False
    setup_only: bool = False
    agency: str = ""
    logo: str = ""  # a blob's hash
    paper: str = ""  # one of PAPERS, or empty for what is usual in the zone
    policy_set: PolicySet = field(default_factory=lambda: PolicySet(Policy()))
    timers: dict[str, Timer] = {}  # the agency's own, by name
    call_types: dict[str, OwnType] = {}  # likewise, by `type_key`
    dispatches: bool | None = None  # likewise, if it has said whether this desk dispatches
    policy: Policy = field(default_factory=Policy)  # the one set, with those three laid over it
    eras: list[tuple[datetime, Policy]] = []  # each policy and when it was set; the first holds from the start
    ever_on: set[str] = set()  # the rules that any of them has on
    taught: dict[str, Priority] = {}
    mappings: dict[str, MappingSaved] = {}
    feeds: dict[str, FeedSet] = {}  # by station, since a path means something on one machine only

    @property
    def ranks(self) -> dict[str, Priority]:
        """The priority of each whole nature that a person has given one."""
        kinds = self.policy_set.policy.triage.types
        own = (each for key, each in self.call_types.items() if key not in kinds)
        return {key_of(each.name): each.priority for each in own if each.priority} | self.taught


def find_zone(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def fold_setup(entries: list[Entry]) -> Setup:
    setup, era = Setup(), ""
    for entry in sorted(entries, key=logical_order):
        match fact := entry.fact:
            case Opened():
                setup.id, setup.name, setup.drill = fact.operation, fact.name, fact.drill
                setup.setup_only = fact.setup_only
                setup.zone = find_zone(fact.zone) or setup.zone
            case Configured() if fact.setting in SETTINGS:
                setattr(setup, fact.setting, fact.value)
            case PolicySet() | TimersSet() | CallTypesSet() | DispatchingSet():
                _change_policy(setup, fact)
                if era == entry.action_id:  # one action makes one era, however many entries it has
                    setup.eras.pop()
                era = entry.action_id
                setup.eras.append((max([entry.at, *(at for at, _ in setup.eras[1:])]), setup.policy))
                setup.ever_on.update(filter(setup.policy.is_on, setup.policy.duties))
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
    return setup


def _change_policy(setup: Setup, fact: PolicySet | TimersSet | CallTypesSet | DispatchingSet) -> None:
    if isinstance(fact, PolicySet):
        setup.policy_set = fact
    elif isinstance(fact, DispatchingSet):
        setup.dispatches = fact.dispatches
    elif isinstance(fact, TimersSet):
        timers = setup.timers | {timer.name: timer for timer in fact.timers}
        setup.timers = {name: timer for name, timer in timers.items() if timer != Timer(name)}
    else:
        for name in (*fact.removed, *(each.name for each in fact.types)):
            setup.call_types.pop(type_key(name), None)
            setup.taught.pop(key_of(name), None)
        setup.call_types |= {type_key(each.name): each for each in fact.types}
    if isinstance(fact, TimersSet):  # the call types are as they were, and slow to lay again
        timed = amended(setup.policy_set.policy, setup.timers.values(), ())
        setup.policy = replace(setup.policy, duties=timed.duties)
    elif setup.timers or setup.call_types:
        setup.policy = amended(setup.policy_set.policy, setup.timers.values(), setup.call_types.values())
    else:
        setup.policy = setup.policy_set.policy
    if setup.dispatches is not None:
        setup.policy = replace(setup.policy, dispatches=setup.dispatches)
