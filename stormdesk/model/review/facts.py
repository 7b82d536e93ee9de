"""What the author of the after-action report can say. Like `facts`, this is the file format."""

from datetime import datetime
from enum import StrEnum

from stormdesk.model.facts import Fact, Subject

REVIEW: Subject = ("review", "")


class State(StrEnum):
    DRAFT = "draft"
    ACCEPTED = "accepted"
    EDITED = "edited"
    DISMISSED = "dismissed"
    OWN = "own"  # written by the author


class ReviewFact(Fact, frozen=True):
    def subjects(self) -> tuple[Subject, ...]:
        return (REVIEW,)


class FindingJudged(ReviewFact, frozen=True):
    """It holds the finding as it read, so that what the author accepted outlasts a change to the rules."""

    kind = "review.finding"
    key: str
    state: State
    text: str = ""
    good: bool = False
    capability: str = ""
    evidence: tuple[str, ...] = ()
    moment: datetime | None = None


class Rated(ReviewFact, frozen=True):
    kind = "review.rated"
    capability: str
    rating: str  # a key of RATINGS; empty takes it back
    comment: str = ""


class Stated(ReviewFact, frozen=True):
    kind = "review.stated"
    field: str  # a key of OVERVIEW
    text: str


class ActionOpened(ReviewFact, frozen=True):
    kind = "action.opened"
    action: str
    number: int
    text: str
    origin: str = ""  # the name of the earlier operation that it was carried from


class ActionChanged(ReviewFact, frozen=True):
    kind = "action.changed"
    action: str
    field: str  # one of ACTION_FIELDS
    value: str
