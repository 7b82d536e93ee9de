"""The kinds of entry about live sources."""

from typing import TYPE_CHECKING, Annotated

from msgspec import Struct

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import clause, with_detail
from stormdesk.model.publicity import Public

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

SOURCES: Subject = ("sources", "")

# The values of `SourceSettings.kind`
FOLDER = "folder"
MAILBOX = "mailbox"
WEB = "web"

ANYONE = "*"  # in place of a list of senders
CRS = "crs"  # the option that names the coordinate system of a list of calls
EARLIER = "earlier"  # the option by which a mailbox or folder also takes the pages from before this operation

# The values of `SourceTrouble.trouble`
DOWN = "down"
QUIET = "quiet"
FAULTY = "faulty"
UNREAD = "unread"  # StormDesk was closed or asleep, or the source was paused. It is written once it is over.
TROUBLE_WORDS = {DOWN: "is down", QUIET: "is quiet", FAULTY: "needs a look", UNREAD: "is not being read"}
_RECOVERY_WORDS = {
    DOWN: "is working again",
    QUIET: "is no longer quiet",
    FAULTY: "no longer needs a look",
    UNREAD: "is being read again",
}


class SourceSettings(Struct, frozen=True, omit_defaults=True):
    """How one source is set up. It never holds a secret."""

    id: Annotated[str, Public.AS_IS]
    kind: Annotated[str, Public.AS_IS]
    name: Annotated[str, Public.LABEL]
    address: Annotated[str, Public.WITHHELD]  # a path, or a URL without its password and tokens
    only: Annotated[str, Public.OMITTED] = ""  # a filter on its calls
    close_gone: Annotated[bool, Public.AS_IS] = False  # it lists open calls only, so one that leaves is closed
    senders: Annotated[tuple[str, ...], Public.OMITTED] = ()  # the addresses and domains whose mail makes calls
    options: Annotated[dict[str, str], Public.OMITTED] = {}  # what only its kind understands
    every_seconds: Annotated[int, Public.AS_IS] = 0  # between looks; 0 for what is usual for its kind
    quiet_minutes: Annotated[int | None, Public.AS_IS] = None  # 0 for never quiet; None for what is usual
    paused: Annotated[bool, Public.AS_IS] = False


class SourceFact(Fact, frozen=True):
    """The base of every fact about a source."""

    def subjects(self) -> tuple[Subject, ...]:
        return (SOURCES,)


class SourceSet(SourceFact, frozen=True):
    """A source that is added, changed, paused or removed."""

    kind = "source.set"
    source: Annotated[SourceSettings, Public.NESTED]
    removed: Annotated[bool, Public.AS_IS] = False

    def log_words(self, log: "LogContext") -> str:
        source = self.source
        if self.removed:
            return f"Source removed: {source.name}"
        if source.paused:
            return f"Source paused: {source.name}"
        words = f"Source set: {source.name}, at {source.address}" + clause(", for ", source.only)
        words += clause(", from ", ", ".join(source.senders))
        if source.close_gone:
            return f"{words}, closing calls that leave it"
        return words


class SourceTrouble(SourceFact, frozen=True):
    """The start or the end of a time in which the entry's station could not rely on a source."""

    kind = "source.trouble"
    source: Annotated[str, Public.AS_IS]  # its id
    name: Annotated[str, Public.LABEL]
    trouble: Annotated[str, Public.AS_IS]
    why: Annotated[str, Public.OMITTED] = ""
    over: Annotated[bool, Public.AS_IS] = False

    def log_words(self, log: "LogContext") -> str:
        if self.over:
            return f"{self.name} {_RECOVERY_WORDS.get(self.trouble, 'is working again')}"
        return with_detail(f"{self.name} {TROUBLE_WORDS.get(self.trouble, self.trouble)}", self.why)
