"""Whether storm status is in force, and who holds its posts."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.district.facts import ChannelSet, CompaniesNormal, DispatchResumed, PostFilled, StormDeclared
from stormdesk.model.entry import Entry, story_order


class StormStatus(Struct, kw_only=True):
    """Storm status. It ends in two steps: dispatch resumes, and then the SPOC returns the companies to normal."""

    declared: datetime | None = None
    resumed: datetime | None = None
    normal: datetime | None = None
    spoc: str = ""
    aide: str = ""
    channel: str = ""
    events: tuple[Entry, ...] = ()  # every declaration, hand-over and ending, in order

    @property
    def in_force(self) -> bool:
        return self.declared is not None and self.normal is None

    def covers(self, time: datetime) -> bool:
        """Whether it was in force then."""
        for entry in reversed(self.events):
            if entry.at <= time and isinstance(entry.fact, StormDeclared | CompaniesNormal):
                return isinstance(entry.fact, StormDeclared)
        return False


def fold_storm(entries: list[Entry]) -> StormStatus:
    storm = StormStatus(events=tuple(story_order(entries)))
    for entry in storm.events:
        fact = entry.fact
        match fact:
            case StormDeclared():
                if not storm.in_force or storm.resumed:
                    storm.declared = entry.at
                    storm.resumed = None
                    storm.normal = None
            case DispatchResumed():
                storm.resumed = storm.resumed or entry.at
            case CompaniesNormal():
                storm.normal = storm.normal or entry.at
            case PostFilled("spoc"):
                storm.spoc = fact.name
            case PostFilled("aide"):
                storm.aide = fact.name
            case ChannelSet():
                storm.channel = fact.channel
    return storm
