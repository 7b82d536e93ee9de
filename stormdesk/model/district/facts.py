"""The kinds of entry about the whole district: storm status and Fallback."""

from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import some
from stormdesk.model.publicity import Public
from stormdesk.model.region.boxes import Area

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

STORM: Subject = ("storm", "")
POSTURE: Subject = ("posture", "")


class StormFact(Fact, frozen=True):
    """The base of every fact about storm status."""

    def subjects(self) -> tuple[Subject, ...]:
        return (STORM,)


class StormDeclared(StormFact, frozen=True):
    """Dispatch's declaration of storm status."""

    kind = "storm.declared"

    def log_words(self, log: "LogContext") -> str:
        return "Dispatch declared storm status"


class DispatchResumed(StormFact, frozen=True):
    """Dispatch's return to normal operations, which is the first half of the end of storm status."""

    kind = "storm.dispatch-resumed"

    def log_words(self, log: "LogContext") -> str:
        return "Dispatch resumed normal operations"


class CompaniesNormal(StormFact, frozen=True):
    """The SPOC's order that companies return to normal, which ends storm status."""

    kind = "storm.companies-normal"

    def log_words(self, log: "LogContext") -> str:
        return "Companies returned to normal operations"


class PostFilled(StormFact, frozen=True):
    """A change of who is the SPOC, or the aide."""

    kind = "storm.post"
    post: Annotated[str, Public.AS_IS]  # spoc or aide
    name: Annotated[str, Public.NAME]  # empty leaves the post vacant
    relieves: Annotated[str, Public.NAME] = ""

    def log_words(self, log: "LogContext") -> str:
        post = "SPOC" if self.post == "spoc" else self.post
        if not self.name:
            return f"{self.relieves} stood down as {post}"
        if self.relieves:
            return f"{self.relieves} handed over to {self.name} as {post}"
        return f"{self.name} is {post}"


class ChannelSet(StormFact, frozen=True):
    """The radio channel that units move to for the storm."""

    kind = "storm.channel"
    channel: Annotated[str, Public.LABEL]

    def log_words(self, log: "LogContext") -> str:
        return f"Units moved to {self.channel}"


class PostureFact(Fact, frozen=True):
    """The base of every fact about Fallback, standby, recall or cover."""

    def subjects(self) -> tuple[Subject, ...]:
        return (POSTURE,)


class FallbackSet(PostureFact, frozen=True):
    """A level of Fallback, for some areas or for the whole district."""

    kind = "district.fallback"
    level: Annotated[int, Public.AS_IS]  # 0 lifts it
    areas: Annotated[tuple[Area, ...], Public.NESTED] = ()  # none is everywhere
    spared: Annotated[tuple[str, ...], Public.AS_IS] = ()  # the call types that Fallback 2 does not hold

    def log_words(self, log: "LogContext") -> str:
        words = f"Fallback {self.level}" if self.level else "Fallback lifted"
        if not self.areas:
            return words
        return f"{words} in {some([area.name for area in self.areas], most=20)}"
