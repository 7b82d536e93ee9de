"""The author's own words as a public copy will give them, to be read before it is released."""

from collections.abc import Iterator

from msgspec.structs import replace

from stormdesk.model.entry import Entry
from stormdesk.model.facts import Fact
from stormdesk.model.review.facts import ActionChanged, FindingJudged, FindingState, ReviewFact
from stormdesk.model.review.judgment import Review
from stormdesk.rules.board import Board
from stormdesk.rules.narration import narrate
from stormdesk.views.redaction.known import Known
from stormdesk.views.redaction.rules import public

_ADVICE = "These words of the author's go out as shown. Read them: a name that the record never held is not recognized."
_PROSE_OF_AN_ACTION = ("text", "owner", "contact", "problem")


def prose_notice(board: Board, *, with_past: bool) -> list[str]:
    """The lines of the notice, or none if there is no prose.

    A report has only what stands. The log also has what was reworded or undone, which `with_past` includes.
    """
    entries = [entry for entry in board.op.ledger.entries if _is_the_authors(entry.fact)]
    if not with_past:
        entries = [entry for entry in entries if _still_stands(entry.fact, board.op.review)]
    if not entries:
        return []
    passages = dict.fromkeys(_passages(entries, Known(board)))
    if not passages:
        return []
    return [_ADVICE, *(f"- {passage}" for passage in passages)]


def _is_the_authors(fact: Fact) -> bool:
    """Whether the fact may hold words that the author typed. A finding that was only accepted has the product's."""
    if isinstance(fact, FindingJudged):
        return fact.state is not FindingState.ACCEPTED
    if isinstance(fact, ActionChanged):
        return fact.field in _PROSE_OF_AN_ACTION
    return isinstance(fact, ReviewFact)


def _still_stands(fact: Fact, review: Review) -> bool:
    if isinstance(fact, FindingJudged):
        return review.findings.get(fact.key) == fact and fact.state in (FindingState.EDITED, FindingState.OWN)
    standing = set(review.overview.values())
    standing.update(rating.comment for rating in review.ratings.values())
    for action in review.actions.values():
        standing.update(getattr(action, field) for field in _PROSE_OF_AN_ACTION)
    prose = _prose_in(fact)
    return bool(prose) and prose in standing


def _prose_in(fact: Fact) -> str:
    for field in ("text", "comment", "value"):
        if hasattr(fact, field):
            return str(getattr(fact, field))
    return ""


def _passages(entries: list[Entry], known: Known) -> Iterator[str]:
    for entry in entries:
        shown = public(entry.fact, known)
        if not _prose_in(entry.fact):
            continue
        passage = narrate(replace(entry, fact=shown), known.op)
        if _prose_in(shown) not in passage:  # the log leaves out a rating's comment
            passage = f"{passage}. {_prose_in(shown)}"
        yield passage
