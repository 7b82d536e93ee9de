"""The kinds of entry about an operation's set-up."""

from typing import TYPE_CHECKING, Annotated, Any

from msgspec import Struct, field

from stormdesk.model.calls.priority import Priority
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import clause, joined, some
from stormdesk.model.policy.policy import Minutes, Policy
from stormdesk.model.publicity import Public

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

SETUP: Subject = ("setup", "")

# By the value of `DispatchingSet.dispatches`
DESK_ROLES = {
    True: "This desk dispatches CAD's calls",
    False: "This desk only follows CAD",
    None: "The procedures say whether this desk dispatches CAD's calls",
}

FEED_GUESS = "feed-guess:"  # begins the layout of the columns that a feed was found to have, in this operation
PAGE_LAYOUT = "page "  # what the id of a layout of dispatch pages begins with


class SetupFact(Fact, frozen=True):
    """The base of every fact about the set-up."""

    def subjects(self) -> tuple[Subject, ...]:
        return (SETUP,)


class Opened(SetupFact, frozen=True):
    """The first entry of an operation."""

    kind = "operation.opened"
    operation: Annotated[str, Public.AS_IS]  # its id
    name: Annotated[str, Public.NAME]
    zone: Annotated[str, Public.AS_IS]
    drill: Annotated[bool, Public.AS_IS] = False
    setup_only: Annotated[bool, Public.AS_IS] = False  # a set-up file, which operations start from and nobody works in

    def log_words(self, log: "LogContext") -> str:
        what = "Drill" if self.drill else "Operation"
        return f"{what} opened: {self.name} ({self.zone})"


class Configured(SetupFact, frozen=True):
    """A new value for one of the operation's settings."""

    kind = "operation.configured"
    setting: Annotated[str, Public.AS_IS]  # name, agency, paper, or logo (a blob's hash)
    value: Annotated[str, Public.SETTING]

    def log_words(self, log: "LogContext") -> str:
        if self.setting == "logo":
            return "Logo set" if self.value else "Logo removed"
        return f"{self.setting.capitalize()} set to {self.value or 'nothing'}"


class PolicySet(SetupFact, frozen=True):
    """The whole policy that is in force from now on."""

    kind = "policy.set"
    policy: Annotated[Policy, Public.POLICY]
    preset: Annotated[str, Public.OMITTED] = ""
    # The agency's own tables, to lay over a later release's preset.
    changes: Annotated[dict[str, Any], Public.OMITTED] = field(default_factory=dict)

    def log_words(self, log: "LogContext") -> str:
        return f"Policy set: {self.policy.name}"


class Timer(Struct, frozen=True, omit_defaults=True):
    """The agency's own setting of one duty's timer. None leaves a field as the policy has it."""

    # A duty's rule and, if that has minutes by priority, also the priority: stack-age/low
    name: Annotated[str, Public.AS_IS]
    on: Annotated[bool | None, Public.AS_IS] = None
    minutes: Annotated[Minutes | None, Public.AS_IS] = None
    tries: Annotated[int | None, Public.AS_IS] = None

    @property
    def summary(self) -> str:
        """What it states, such as "on, 5 min"."""
        stated = []
        if self.on is not None:
            stated.append("on" if self.on else "off")
        if self.minutes is not None:
            stated.append(f"{self.minutes:g} min")
        if self.tries is not None:
            stated.append(f"after {self.tries} unanswered")
        return ", ".join(stated) or "as the procedures have it"


class TimersSet(SetupFact, frozen=True):
    """The agency's own timers. Each replaces the timer of its name, and one that states nothing resets it."""

    kind = "policy.timers"
    timers: Annotated[tuple[Timer, ...], Public.NESTED]

    def log_words(self, log: "LogContext") -> str:
        timers = [f"{log.timer_title(timer.name)}: {timer.summary}" for timer in self.timers]
        return f"Timer set: {some(timers, most=3)}"


class OwnType(Struct, frozen=True, omit_defaults=True):
    """One of the policy's call types, changed; or the agency's or its CAD's own name for a call."""

    name: Annotated[str, Public.CALL_TYPE_NAME]
    priority: Annotated[Priority | None, Public.AS_IS] = None  # None leaves it to the rules
    like: Annotated[str, Public.AS_IS] = ""  # the key of the policy's call type that it means
    units: Annotated[tuple[str, ...] | None, Public.AS_IS] = None
    utility: Annotated[str | None, Public.AS_IS] = None
    phrases: Annotated[tuple[str, ...], Public.OMITTED] = ()  # more words that mean it

    @property
    def has_rules(self) -> bool:
        return bool(self.phrases) or self.units is not None or self.utility is not None

    @property
    def summary(self) -> str:
        if self.priority:
            return f"{self.name} ({self.priority.label})"
        return self.name


class CallTypesSet(SetupFact, frozen=True):
    """The agency's own call types: new, changed or removed."""

    kind = "policy.call-types"
    types: Annotated[tuple[OwnType, ...], Public.NESTED] = ()
    removed: Annotated[tuple[str, ...], Public.WITHHELD] = ()

    def log_words(self, log: "LogContext") -> str:
        types = some([own_type.summary for own_type in self.types])
        return joined(clause("Call type set: ", types), clause("Own call type dropped: ", some(self.removed)))


class Taught(SetupFact, frozen=True):
    """The priority that a person says a nature should have from now on."""

    kind = "policy.taught"
    nature: Annotated[str, Public.WITHHELD]
    priority: Annotated[Priority, Public.AS_IS]  # untriaged forgets the lesson

    def log_words(self, log: "LogContext") -> str:
        return f'Policy taught: "{self.nature}" is {self.priority.label}'


class MappingSaved(SetupFact, frozen=True):
    """A person's choice of which column of a file is which, for the next file with the same headers."""

    kind = "import.mapping"
    layout: Annotated[str, Public.AS_IS]  # a digest of what is imported and the file's headers
    mapping: Annotated[dict[str, str], Public.OMITTED]
    day_first: Annotated[bool | None, Public.OMITTED] = None
    crs: Annotated[str, Public.OMITTED] = ""  # the coordinate system of its X and Y

    def log_words(self, log: "LogContext") -> str:
        if self.layout.startswith(PAGE_LAYOUT):
            return "The layout of a site's pages was set"
        if self.layout.startswith(FEED_GUESS):
            return "A feed's columns were recognized"
        return "Import columns remembered"


class FeedSet(SetupFact, frozen=True):
    """The CAD export that a station watches."""

    kind = "import.feed"
    path: Annotated[str, Public.WITHHELD]  # on the entry's station; empty stops watching
    only: Annotated[str, Public.OMITTED] = ""  # a filter on its calls
    close_gone: Annotated[bool, Public.AS_IS] = False  # the feed lists open calls only, so one that leaves is closed

    def log_words(self, log: "LogContext") -> str:
        if not self.path:
            return "Stopped watching the CAD feed"
        watching = f"Watching {self.path}" + clause(" for ", self.only)
        if self.close_gone:
            return f"{watching}, and closing calls that leave it"
        return watching


class DispatchingSet(SetupFact, frozen=True):
    """The choice of whether this desk dispatches CAD's calls or only follows them."""

    kind = "policy.dispatching"
    dispatches: Annotated[bool | None, Public.AS_IS] = None  # None leaves it to the policy

    def log_words(self, log: "LogContext") -> str:
        return DESK_ROLES[self.dispatches]
