"""When each hospital ring was needed, found by planning again as the incident stood after each change."""

from collections.abc import Iterator
from datetime import datetime

from msgspec.structs import replace

from stormdesk.model.incidents.facts import Contacted
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.region.facts import BEDS, ROADS
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.incidents.rings import NEXT_RING
from stormdesk.rules.duties.registry import duties_of
from stormdesk.rules.review.calldown import with_dismissal

_SORTS = ("setup", "incident", "hospitals", "beds", "contacts", "roads")  # all the subjects that a plan depends on
_MOST_PATIENT_MOVES = 60  # that are each planned for


def ring_duties(board: Board) -> Iterator[Duty]:
    """A ring that stopped being needed before it was opened has lapsed. One opened unasked was never owed."""
    for incident in board.op.incidents.values():
        answers = [entry for key, entry in board.op.answers.items() if key.startswith(f"{NEXT_RING}/{incident.id}/")]
        for duty in _rings_needed(board, incident):
            yield with_dismissal(duty, next((entry for entry in answers if duty.owed_at(entry.at)), None))


def _rings_needed(board: Board, incident: Incident) -> Iterator[Duty]:
    standing: Duty | None = None
    for at in _times_of_change(board, incident):
        needed = _ring_needed_at(at, board, incident)
        if standing and (needed is None or needed.details["ring"] != standing.details["ring"]):
            opened = incident.rings.get(int(standing.details["ring"]))
            if opened and opened <= at:
                yield replace(standing, met=opened)
            else:
                yield replace(standing, lapsed=at)
            standing = None
        if needed and standing is None:
            standing = replace(needed, raised=at, due=at + (needed.due - needed.raised))
    if standing:
        yield standing


def _ring_needed_at(at: datetime, board: Board, incident: Incident) -> Duty | None:
    then = board.as_of(at, _SORTS)
    duties = duties_of(("incident", incident.id), then.op, then.casualties)
    return next((duty for duty in duties if duty.kind == NEXT_RING), None)


def _times_of_change(board: Board, incident: Incident) -> list[datetime]:
    """In a long incident, the times when patients moved are thinned. Those of rings, counts and beds are all kept."""
    op = board.op
    entries = [*op.about(("incident", incident.id)), *op.about(BEDS), *op.about(ROADS)]
    entries = [entry for entry in entries if entry.at >= incident.opened and not isinstance(entry.fact, Contacted)]
    moves = sorted({entry.at for entry in entries if hasattr(entry.fact, "patient")})
    others = {entry.at for entry in entries if not hasattr(entry.fact, "patient")}
    stride = 1 + len(moves) // _MOST_PATIENT_MOVES
    return sorted(others.union(moves[::stride]))
