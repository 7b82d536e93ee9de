"""The author's judgment: findings decided, ratings, the overview, and corrective actions."""

from collections.abc import Iterator
from datetime import date

from msgspec import Struct

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ledger import TWIN
from stormdesk.model.review.facts import ActionChanged, ActionOpened, FindingJudged, Rated, Stated

RATINGS = {
    "P": "Performed without challenges",
    "S": "Performed with some challenges",
    "M": "Performed with major challenges",
    "U": "Unable to be performed",
}
OVERVIEW = {
    "author": "Prepared by",
    "ended": "The operation ended",
    "scope": "Scope",
    "objectives": "Objectives",
    "hazard": "Threat or hazard",
    "scenario": "Scenario",
    "organisations": "Participating organisations",
    "contact": "Point of contact",
    "remarks": "The author's remarks",
}
ELEMENTS = ("planning", "organisation", "equipment", "training", "exercise")
STATUSES = ("open", "started", "done", "dropped")
ACTION_FIELDS = ("text", "owner", "contact", "start", "due", "status", "element", "capability", "finding", "problem")


class Action(Struct, kw_only=True):
    """A corrective action. Its dates are ISO text, or empty."""

    id: str
    number: int
    text: str
    origin: str = ""
    owner: str = ""
    contact: str = ""
    start: str = ""
    due: str = ""
    status: str = STATUSES[0]
    element: str = ""
    capability: str = ""
    finding: str = ""  # the key of the finding that it answers, in the operation where it began
    problem: str = ""  # that finding's words

    @property
    def open(self) -> bool:
        return self.status in STATUSES[:2]

    def overdue(self, today: date) -> bool:
        return self.open and "" < self.due < today.isoformat()


class Review(Struct, kw_only=True):
    findings: dict[str, FindingJudged] = {}
    ratings: dict[str, Rated] = {}  # by capability
    overview: dict[str, str] = {}
    actions: dict[str, Action] = {}


def fold_review(entries: list[Entry]) -> Review:
    review = Review()
    for entry in sorted(entries, key=logical_order):
        match fact := entry.fact:
            case FindingJudged():
                review.findings[fact.key] = fact
            case Rated():
                review.ratings[fact.capability] = fact
            case Stated():
                review.overview[fact.field] = fact.text
            case ActionOpened():
                number = fact.number
                while any(each.number == number and each.id != fact.action for each in review.actions.values()):
                    number += TWIN
                review.actions[fact.action] = Action(id=fact.action, number=number, text=fact.text, origin=fact.origin)
            case ActionChanged() if fact.action in review.actions and fact.field in ACTION_FIELDS:
                setattr(review.actions[fact.action], fact.field, fact.value)
    return review


def carried_actions(review: Review, operation: str) -> Iterator[Fact]:
    """The open ones, for the next operation. Each keeps its number, and the name of the operation where it began."""
    for each in review.actions.values():
        if each.open:
            yield ActionOpened(each.id, each.number, each.text, each.origin or operation)
            kept = (field for field in ACTION_FIELDS if field not in ("text", "finding") and getattr(each, field))
            yield from (ActionChanged(each.id, field, getattr(each, field)) for field in kept)


def narrate_review(fact: Fact, review: Review) -> str:
    """Empty for a fact of any other kind."""
    match fact:
        case FindingJudged():
            verb = {"own": "added", "draft": "returned to draft"}.get(fact.state, fact.state)
            return f"Finding {verb}: {fact.text}"
        case Rated():
            return f"Capability {fact.capability} rated: {RATINGS.get(fact.rating, 'not rated')}"
        case Stated():
            return f"After-action report, {OVERVIEW.get(fact.field, fact.field).lower()}: {fact.text}"
        case ActionOpened():
            return (
                f"Corrective action {fact.number}"
                + f" carried from {fact.origin}" * bool(fact.origin)
                + f": {fact.text}"
            )
        case ActionChanged():
            number = action.number if (action := review.actions.get(fact.action)) else "?"
            return f"Corrective action {number}, {fact.field}: {fact.value or 'none'}"
    return ""
