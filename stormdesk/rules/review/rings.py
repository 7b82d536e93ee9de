"""When each hospital ring was needed, found by planning again as the incident stood after each change."""

from collections.abc import Iterator
from datetime import datetime

from msgspec.structs import replace

from stormdesk.model.incidents.facts import Contacted
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.region.facts import BEDS, ROADS
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.registry import duties_of
from stormdesk.rules.review.calldown import with_dismissal

_SORTS = ("setup", "incident", "hospitals", "beds", "contacts", "roads")  # all that a plan depends on
_MOST_LOOKS = 60


def ring_duties(board: Board) -> Iterator[Duty]:
    """A ring that stopped being needed before it was opened has lapsed. One opened unasked was never owed."""
    for duty in _rings_needed(board):
        prefix = f"{duty.kind}/{duty.about[1]}/"
        answers = (entry for key, entry in board.op.answers.items() if key.startswith(prefix))
        yield with_dismissal(duty, next((entry for entry in answers if duty.owed_at(entry.at)), None))


def _rings_needed(board: Board) -> Iterator[Duty]:
    for incident in board.op.incidents.values():
        owed: Duty | None = None
        for at in _changes(board, incident):
            then = board.as_of(at, _SORTS)
            duties = duties_of(("incident", incident.id), then.op, then.casualties)
            now = next((each for each in duties if each.kind == "next-ring"), None)
            if owed and (now is None or now.details["ring"] != owed.details["ring"]):
                opened = incident.rings.get(int(owed.details["ring"]))
                yield replace(owed, met=opened) if opened and opened <= at else replace(owed, lapsed=at)
                owed = None
            if now and owed is None:
                owed = replace(now, raised=at, due=at + (now.due - now.raised))
        if owed:
            yield owed


def _changes(board: Board, incident: Incident) -> list[datetime]:
    """In a long incident, the times when patients moved are thinned. Those of rings, counts and beds are all kept."""
    op = board.op
    entries = [*op.about(("incident", incident.id)), *op.about(BEDS), *op.about(ROADS)]
    entries = [e for e in entries if e.at >= incident.opened and not isinstance(e.fact, Contacted)]
    moves = sorted({e.at for e in entries if hasattr(e.fact, "patient")})
    return sorted(
        {e.at for e in entries if not hasattr(e.fact, "patient")} | set(moves[:: 1 + len(moves) // _MOST_LOOKS])
    )
