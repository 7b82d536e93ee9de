"""What the operation is called, where it is, and the rules it runs by."""

from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from msgspec import Struct, field

from stormdesk.model import facts
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.policy import Policy
from stormdesk.model.priority import Priority

SETTINGS = ("name", "agency", "logo", "paper")
PAPERS = ("letter", "a4")


class Setup(Struct, kw_only=True):
    id: str = ""
    name: str = ""
    zone: ZoneInfo = field(default_factory=lambda: ZoneInfo("UTC"))
    drill: bool = False
    agency: str = ""
    logo: str = ""  # a blob's hash
    paper: str = ""  # one of PAPERS, or empty for what is usual in the zone
    policy_set: facts.PolicySet = field(default_factory=lambda: facts.PolicySet(Policy()))
    eras: list[tuple[datetime, Policy]] = []  # each policy and when it was set; the first holds from the start
    ever_on: set[str] = set()  # the rules that any of them has on
    taught: dict[str, Priority] = {}
    mappings: dict[str, facts.MappingSaved] = {}
    feeds: dict[str, facts.FeedSet] = {}  # by station, since a path means something on one machine only

    @property
    def policy(self) -> Policy:
        return self.policy_set.policy


def find_zone(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def fold_setup(entries: list[Entry]) -> Setup:
    setup = Setup()
    for entry in sorted(entries, key=logical_order):
        match fact := entry.fact:
            case facts.Opened():
                setup.id, setup.name, setup.drill = fact.operation, fact.name, fact.drill
                setup.zone = find_zone(fact.zone) or setup.zone
            case facts.Configured() if fact.setting in SETTINGS:
                setattr(setup, fact.setting, fact.value)
            case facts.PolicySet():
                setup.policy_set = fact
                setup.eras.append((max([entry.at, *(at for at, _ in setup.eras[1:])]), fact.policy))
                setup.ever_on.update(filter(fact.policy.is_on, fact.policy.duties))
            case facts.Taught(nature, Priority.UNTRIAGED):
                setup.taught.pop(key_of(nature), None)
            case facts.Taught(nature, priority):
                setup.taught[key_of(nature)] = priority
            case facts.MappingSaved():
                setup.mappings[fact.layout] = fact
            case facts.FeedSet(""):
                setup.feeds.pop(entry.station, None)
            case facts.FeedSet():
                setup.feeds[entry.station] = fact
    return setup
