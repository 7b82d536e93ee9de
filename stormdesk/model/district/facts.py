"""What an entry can say of the whole district. Kind names and field names are the file format."""

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.region.boxes import Area

STORM: Subject = ("storm", "")


class StormFact(Fact, frozen=True):
    def subjects(self) -> tuple[Subject, ...]:
        return (STORM,)


class StormDeclared(StormFact, frozen=True):
    kind = "storm.declared"


class DispatchResumed(StormFact, frozen=True):
    kind = "storm.dispatch-resumed"


class CompaniesNormal(StormFact, frozen=True):
    kind = "storm.companies-normal"


class PostFilled(StormFact, frozen=True):
    kind = "storm.post"
    post: str  # spoc or aide
    name: str
    relieves: str = ""


class ChannelSet(StormFact, frozen=True):
    kind = "storm.channel"
    channel: str


POSTURE: Subject = ("posture", "")


class PostureFact(Fact, frozen=True):
    def subjects(self) -> tuple[Subject, ...]:
        return (POSTURE,)


class FallbackSet(PostureFact, frozen=True):
    kind = "district.fallback"
    level: int  # 0 lifts it
    areas: tuple[Area, ...] = ()  # none is everywhere
    spared: tuple[str, ...] = ()  # the call types that Fallback 2 does not hold
