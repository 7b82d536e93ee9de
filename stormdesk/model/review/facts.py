"""The kinds of entry that the author of the after-action report writes."""

from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import clause
from stormdesk.model.publicity import Public

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

REVIEW: Subject = ("review", "")

RATINGS = {
    "P": "Performed without challenges",
    "S": "Performed with some challenges",
    "M": "Performed with major challenges",
    "U": "Unable to be performed",
}

# The stored name and the heading of each part of the report's overview.
OVERVIEW = {
    "author": "Prepared by",
    "ended": "The operation ended",
    "scope": "Scope",
    "objectives": "Objectives",
    "hazard": "Threat or hazard",
    "scenario": "Scenario",
    "organisations": "Participating organizations",
    "contact": "Point of contact",
    "remarks": "The author's remarks",
}


def element_words(element: str) -> str:
    """A corrective action's stored capability element, as a person reads it."""
    return "organization" if element == "organisation" else element


class FindingState(StrEnum):
    """What the author has decided about a finding."""

    DRAFT = "draft"
    ACCEPTED = "accepted"
    EDITED = "edited"
    DISMISSED = "dismissed"
    OWN = "own"  # written by the author


_STATE_VERBS = {FindingState.OWN: "added", FindingState.DRAFT: "returned to draft"}


class ReviewFact(Fact, frozen=True):
    """The base of every fact about the after-action report."""

    def subjects(self) -> tuple[Subject, ...]:
        return (REVIEW,)


class FindingJudged(ReviewFact, frozen=True):
    """The author's decision on a finding. It holds the finding as it read, and so outlasts a change to the rules."""

    kind = "review.finding"
    key: Annotated[str, Public.AS_IS]
    state: Annotated[FindingState, Public.AS_IS]
    text: Annotated[str, Public.PROSE] = ""
    good: Annotated[bool, Public.AS_IS] = False
    capability: Annotated[str, Public.AS_IS] = ""
    # This is worded from the private record. `views/redaction/board.py` puts the public wording in its place.
    evidence: Annotated[tuple[str, ...], Public.OMITTED] = ()
    moment: Annotated[datetime | None, Public.AS_IS] = None

    def log_words(self, log: "LogContext") -> str:
        return f"Finding {_STATE_VERBS.get(self.state, self.state)}: {self.text}"


class Rated(ReviewFact, frozen=True):
    """The author's rating of a capability."""

    kind = "review.rated"
    capability: Annotated[str, Public.AS_IS]
    rating: Annotated[str, Public.AS_IS]  # a key of RATINGS; empty takes it back
    comment: Annotated[str, Public.PROSE] = ""

    def log_words(self, log: "LogContext") -> str:
        return f"Capability {self.capability} rated: {RATINGS.get(self.rating, 'not rated')}"


class Stated(ReviewFact, frozen=True):
    """The author's words for one part of the overview."""

    kind = "review.stated"
    field: Annotated[str, Public.AS_IS]  # a key of OVERVIEW
    text: Annotated[str, Public.PROSE]

    def log_words(self, log: "LogContext") -> str:
        return f"After-action report, {OVERVIEW.get(self.field, self.field).lower()}: {self.text}"


class ActionOpened(ReviewFact, frozen=True):
    """A new corrective action."""

    kind = "action.opened"
    action: Annotated[str, Public.AS_IS]  # its id
    number: Annotated[int, Public.AS_IS]
    text: Annotated[str, Public.PROSE]
    origin: Annotated[str, Public.NAME] = ""  # the name of the earlier operation that it was carried from

    def log_words(self, log: "LogContext") -> str:
        carried = clause(" carried from ", self.origin)
        return f"Corrective action {self.number}{carried}: {self.text}"


class ActionChanged(ReviewFact, frozen=True):
    """A new value for one field of a corrective action."""

    kind = "action.changed"
    action: Annotated[str, Public.AS_IS]
    field: Annotated[str, Public.AS_IS]  # one of judgment.ACTION_FIELDS
    value: Annotated[str, Public.PROSE]

    def log_words(self, log: "LogContext") -> str:
        action = log.op.review.actions.get(self.action)
        number = action.number if action else "?"
        value = element_words(self.value) if self.field == "element" else self.value
        return f"Corrective action {number}, {self.field}: {value or 'none'}"
