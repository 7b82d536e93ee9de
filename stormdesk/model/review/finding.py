"""A finding of the after-action review, and its evidence."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from stormdesk.model.review.facts import FindingState


class Evidence(NamedTuple):
    """One case that a finding rests on. Its words name a call by number and type, never by address or caller."""

    at: datetime | None
    text: str
    call: str = ""  # an id
    casualties: bool = False  # it is to be seen on the Casualties view, and not on the board


@dataclass(frozen=True)
class Finding:
    """Something that went well or badly, as a rule drafted it or as the author has it."""

    key: str
    text: str
    capability: str  # a key of the policy's
    good: bool = False
    rule: str = ""  # what it was judged by, in words
    evidence: tuple[Evidence, ...] = ()  # the worst few
    more: int = 0  # how many further cases there are
    gravity: float = 0  # the graver a finding, the earlier it is listed
    state: FindingState = FindingState.DRAFT
    stale: bool = False  # the record has changed since the author settled it

    @property
    def moment(self) -> datetime | None:
        """The time of the first evidence that has one."""
        return next((evidence.at for evidence in self.evidence if evidence.at), None)
