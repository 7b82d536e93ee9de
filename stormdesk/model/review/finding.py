"""A finding, and what it rests on."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from stormdesk.model.review.facts import State


class Evidence(NamedTuple):
    """Its words name a call by number and type, never by address or caller."""

    at: datetime | None
    text: str
    call: str = ""  # an id
    casualties: bool = False  # it is to be seen on that view, and not on the board


@dataclass(frozen=True)
class Finding:
    key: str
    text: str
    capability: str  # a key of the policy's
    good: bool = False
    rule: str = ""  # what it was judged by, in words
    evidence: tuple[Evidence, ...] = ()  # the worst few
    more: int = 0  # how many further cases there are
    gravity: float = 0
    state: State = State.DRAFT
    stale: bool = False  # the record has changed since the author settled it

    @property
    def moment(self) -> datetime | None:
        return next((each.at for each in self.evidence if each.at), None)
