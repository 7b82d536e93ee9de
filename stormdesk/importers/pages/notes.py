"""The notes of a page: all that gave no field, in the page's order, with each narrative as it was written."""

from collections.abc import Collection

from stormdesk.importers.pages.natures import is_a_banner, is_a_service, is_sentence
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import EDGES, Piece
from stormdesk.importers.pages.vocabulary import BOOKKEEPING, NARRATIVE
from stormdesk.model.ids import squeezed


def notes_of(picks: Picks, body: str, left_out: Collection[Piece] = (), also: Collection[Piece] = ()) -> list[str]:
    """`also` has pieces to keep although they gave a field."""
    notes: list[str] = []
    run_start = None  # of the last note, while that is a stretch of the text that the next piece may lengthen
    is_listing = False  # the last note is a list of details
    for piece in picks.pieces:
        leftover = None if piece in also else picks.leftovers.get(piece)
        if piece.in_subject or piece in left_out or leftover == "":
            run_start = None
        elif piece.field not in ("", NARRATIVE):
            detail = leftover or f"{piece.label}: {piece.value}"
            notes.append(f"{notes.pop()}; {detail}" if is_listing else detail)
            run_start = None
            is_listing = True
        elif leftover is None and run_start is not None and not piece.label:
            notes[-1] = body[run_start : piece.end].strip(EDGES)
        else:
            notes.append(leftover or piece.value)
            run_start = piece.start if leftover in (None, piece.value) else None
            is_listing = False
    return notes


def misleading(picks: Picks, units: Collection[Piece]) -> set[Piece]:
    """Details such as "Channel: Fire 2", in which triage would find a fire on every page of the site."""
    details = [
        piece for piece in picks.pieces if piece.field == BOOKKEEPING or piece in units or is_a_service(piece.value)
    ]
    return {piece for piece in details if picks.natures.is_heeded(f"{piece.label} {piece.value}")}


def is_subject_news(picks: Picks, body: str) -> bool:
    """Whether the subject says anything of the call that the body does not."""
    letters = squeezed(body)
    for piece in picks.pieces:
        if piece.in_subject and picks.leftovers.get(piece) != "" and squeezed(piece.value) not in letters:
            is_worded = is_sentence(piece.value) or picks.natures.is_heeded(piece.value) or piece.field == NARRATIVE
            if piece.look or piece in picks.without_news or (is_worded and not is_a_banner(piece.value)):
                return True
    return False
