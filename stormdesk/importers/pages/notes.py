"""The notes of a page: all that gave no field, in the page's order, with each narrative as it was written."""

from collections.abc import Collection

from stormdesk.importers.pages.natures import LIKELY, is_a_banner, is_a_name, is_a_service, is_sentence
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import EDGES, Piece
from stormdesk.importers.pages.vocabulary import BOOKKEEPING, NARRATIVE, listed, phrases, plain_words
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
        piece
        for piece in picks.pieces
        if piece.field in (BOOKKEEPING, "town") or piece in units or is_a_service(piece.value)
    ]
    details = [piece for piece in details if piece in units or is_a_name(piece.value)]  # More may hold a remark.
    details += [piece for piece in picks.looking_like("") if _is_a_proper_name(piece.value, picks)]
    return {piece for piece in details if picks.natures.is_heeded(f"{piece.label} {piece.value}")}


def _is_a_proper_name(text: str, picks: Picks) -> bool:
    """Such as the town "Cedar Falls", or the sender "Elm Fire Rescue"."""
    words = plain_words(text)
    is_a_town = len(words) in (2, 3) and words[-1] in listed("town_endings")
    is_named = is_a_town or (is_a_name(text) and bool(phrases("agencies").search(text)))
    return is_named and listed("not_in_a_street").isdisjoint(words) and picks.natures.likelihood(text) < LIKELY


def is_subject_news(picks: Picks, body: str) -> bool:
    """Whether the subject says anything of the call that the body does not."""
    letters = squeezed(body)
    for piece in picks.pieces:
        if piece.in_subject and picks.leftovers.get(piece) != "" and squeezed(piece.value) not in letters:
            is_worded = is_sentence(piece.value) or picks.natures.is_heeded(piece.value) or piece.field == NARRATIVE
            if piece.look or piece in picks.without_news or (is_worded and not is_a_banner(piece.value)):
                return True
    return False
