"""A finding, and what it rests on."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.model.review_facts import State

MOST_EVIDENCE = 8


class Evidence(NamedTuple):
    """Its words name a call by number and type, never by address or caller."""

    at: datetime | None
    text: str
    call: str = ""  # an id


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


def length_text(span: timedelta) -> str:
    """As it would be said: 45 s, 7 min, 2 h 5 min."""
    seconds = int(span.total_seconds())
    if seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(seconds // 60, 60)
    if seconds < 600 and seconds % 60:
        return f"{minutes} min {seconds % 60} s"
    return f"{hours:,} h {minutes} min".removeprefix("0 h ").removesuffix(" 0 min")
