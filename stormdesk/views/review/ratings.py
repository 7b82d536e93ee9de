"""The author's rating of each capability."""

from stormdesk.model.operation import Operation
from stormdesk.model.review.facts import RATINGS
from stormdesk.views.actions import Action
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (ListColumn("Capability", ems=14), ListColumn("Rating", ems=16), ListColumn("Your comment", share=1))
NOT_RATED = "Not rated"
_NO_RATING = "none"  # as the `rate` command takes it
BUTTON_LABELS = {"P": "P: no challenges", "S": "S: some", "M": "M: major", "U": "U: unable", _NO_RATING: NOT_RATED}


def capability_name(key: str, op: Operation) -> str:
    return op.policy.review.capabilities.get(key, key)


def rating_letter(capability: str, op: Operation) -> str:
    """A key of `RATINGS`, or nothing if the capability is not rated."""
    rated = op.review.ratings.get(capability)
    if rated and rated.rating in RATINGS:
        return rated.rating
    return ""


def rating_comment(capability: str, op: Operation) -> str:
    rated = op.review.ratings.get(capability)
    return rated.comment if rated else ""


def rating_rows(op: Operation) -> dict[str, ListRow]:
    rows = {}
    for key, name in op.policy.review.capabilities.items():
        rows[key] = ListRow((Cell(name), _rating_cell(rating_letter(key, op)), Cell(rating_comment(key, op), "dim")))
    return rows


def _rating_cell(letter: str) -> Cell:
    if not letter:
        return Cell(NOT_RATED, "dim")
    return Cell(RATINGS[letter], tag=letter, tag_tone="accent")


def rate(capability: str, letter: str, op: Operation) -> Action:
    """Give the capability this rating, and keep its comment."""
    values = _current_values(capability, op) | {"rating": letter}
    return Action(BUTTON_LABELS[letter], "rate", values, enabled=bool(capability))


def comment(capability: str, op: Operation) -> Action:
    return Action("Comment…", "rate", _current_values(capability, op), asks=True, enabled=bool(capability))


def _current_values(capability: str, op: Operation) -> dict[str, str]:
    return {
        "capability": capability,
        "rating": rating_letter(capability, op) or _NO_RATING,
        "comment": rating_comment(capability, op),
    }
