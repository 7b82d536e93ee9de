"""The author's judgment: findings decided, ratings, the overview, and corrective actions."""

from collections.abc import Iterator
from datetime import date

from msgspec import Struct

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ledger import TWIN
from stormdesk.model.review.facts import ActionChanged, ActionOpened, FindingJudged, Rated, Stated

# These three are stored values.
ELEMENTS = ("planning", "organisation", "equipment", "training", "exercise")
STATUSES = ("open", "started", "done", "dropped")
ACTION_FIELDS = ("text", "owner", "contact", "start", "due", "status", "element", "capability", "finding", "problem")


class Action(Struct, kw_only=True):
    """A corrective action. Its dates are ISO text, or empty."""

    id: str
    number: int
    text: str
    origin: str = ""  # the name of the earlier operation that it was carried from
    owner: str = ""
    contact: str = ""
    start: str = ""
    due: str = ""
    status: str = "open"
    element: str = ""
    capability: str = ""
    finding: str = ""  # the key of the finding that it answers, in the operation where it began
    problem: str = ""  # that finding's words

    @property
    def open(self) -> bool:
        return self.status in ("open", "started")

    def overdue(self, today: date) -> bool:
        return self.open and bool(self.due) and self.due < today.isoformat()


class Review(Struct, kw_only=True):
    """Everything that the author has decided or written for the after-action report."""

    findings: dict[str, FindingJudged] = {}  # by the finding's key
    ratings: dict[str, Rated] = {}  # by capability
    overview: dict[str, str] = {}
    actions: dict[str, Action] = {}


def fold_review(entries: list[Entry]) -> Review:
    review = Review()
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        match fact:
            case FindingJudged():
                review.findings[fact.key] = fact
            case Rated():
                review.ratings[fact.capability] = fact
            case Stated():
                review.overview[fact.field] = fact.text
            case ActionOpened():
                number = _unused_number(fact, review)
                review.actions[fact.action] = Action(id=fact.action, number=number, text=fact.text, origin=fact.origin)
            case ActionChanged() if fact.action in review.actions and fact.field in ACTION_FIELDS:
                setattr(review.actions[fact.action], fact.field, fact.value)
    return review


def _unused_number(opened: ActionOpened, review: Review) -> int:
    """The action's own number, unless another station had given that to another action."""
    used = {action.number for action in review.actions.values() if action.id != opened.action}
    number = opened.number
    while number in used:
        number += TWIN
    return number


def carried_actions(review: Review, operation: str) -> Iterator[Fact]:
    """The facts that carry the open actions to the next operation, each with its number and where it began."""
    for action in review.actions.values():
        if not action.open:
            continue
        yield ActionOpened(action.id, action.number, action.text, origin=action.origin or operation)
        for field in ACTION_FIELDS:
            value = getattr(action, field)
            # The text has just been given, and a finding's key means nothing in another operation.
            if value and field not in ("text", "finding"):
                yield ActionChanged(action.id, field, value)
