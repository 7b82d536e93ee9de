"""The author's own words as a public copy will give them, to be read before it is released."""

from collections.abc import Iterator

from stormdesk.model.review.facts import ActionChanged, FindingJudged, ReviewFact, State
from stormdesk.model.review.judgment import narrate_review
from stormdesk.rules.board import Board
from stormdesk.views.redaction.known import Known
from stormdesk.views.redaction.rules import public

_ADVICE = "These words of the author's go out as shown. Read them: a name that the record never held is not recognized."
_IN_WORDS = ("text", "owner", "contact", "problem")  # of a corrective action


def prose_notice(board: Board, *, with_past: bool) -> list[str]:
    """Empty if there is no prose. A report has only what stands; the log also has what was reworded or undone."""
    written = [entry.fact for entry in board.op.ledger.entries if isinstance(entry.fact, ReviewFact)]
    facts = [each for each in written if _is_authors(each) and (with_past or _stands(each, board))]
    passages = dict.fromkeys(_passages(facts, Known(board))) if facts else {}
    return [_ADVICE, *(f"- {each}" for each in passages)] if passages else []


def _is_authors(fact: ReviewFact) -> bool:
    if isinstance(fact, FindingJudged):
        return fact.state is not State.ACCEPTED
    return fact.field in _IN_WORDS if isinstance(fact, ActionChanged) else True


def _stands(fact: ReviewFact, board: Board) -> bool:
    review = board.op.review
    if isinstance(fact, FindingJudged):
        return review.findings.get(fact.key) == fact and fact.state in (State.EDITED, State.OWN)
    standing = {*review.overview.values(), *(each.comment for each in review.ratings.values())}
    standing.update(getattr(action, field) for action in review.actions.values() for field in _IN_WORDS)
    return bool(_words(fact)) and _words(fact) in standing


def _words(fact: ReviewFact) -> str:
    return next((getattr(fact, field) for field in ("text", "comment", "value") if hasattr(fact, field)), "")


def _passages(facts: list[ReviewFact], known: Known) -> Iterator[str]:
    for fact in facts:
        shown = public(fact, known)
        text = narrate_review(shown, known.op.review)
        if _words(shown) not in text:
            text = f"{text}. {_words(shown)}"
        if _words(fact):
            yield text
