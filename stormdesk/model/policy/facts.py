"""What an entry can say of the set-up. Kind names and field names are the file format."""

from typing import Any

from msgspec import field

from stormdesk.model.calls.priority import Priority
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.policy.policy import Policy

SETUP: Subject = ("setup", "")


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
    # The agency's own tables, to lay over a later release's preset.
    changes: dict[str, Any] = field(default_factory=dict)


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


class DispatchingSet(SetupFact, frozen=True):
    """Whether this desk dispatches CAD's calls or only follows them. None leaves it to the policy."""

    kind = "policy.dispatching"
    dispatches: bool | None = None
