"""Telling a page from a notice. A utility's, an insurer's or an office's has an address, a trouble and a number too."""

import re

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.natures import is_a_banner
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import (
    NARRATIVE,
    UNIT_TIMES,
    UNKNOWN,
    label_words,
    listed,
    phrases,
    plain_words,
)

_CROSS_STREETS = ("cross", "x", "xs", "xst", "cs")
_FEWEST_IN_PROSE = 4  # words in lower case
_GOES_ON_AS_A_SENTENCE = re.compile(r"\)? ?(?:is|are|was|were|has|have|had|will|should|must)\b")


def is_a_notice(picks: Picks) -> bool:
    """The more that a text is like a notice, the more it needs of what only dispatch writes."""
    nature = picks.sources.get("nature")
    if phrases("not_a_call").search(picks.values.get("nature", "")):
        return True
    marks = _marks_of_dispatch(picks)
    is_a_machines = all(phrases(words).search(picks.values.get("nature", "")) for words in ("equipment", "faults"))
    if is_a_machines and not (marks or _speaks_of_a_call(picks)):
        return True
    signs = {sign.casefold() for piece in picks.pieces for sign in phrases("notices").findall(_heading(piece, picks))}
    if len(signs) > marks:
        return True
    if marks < 2 and not picks.news and _is_prose(picks):
        return True
    if marks or picks.news or "received" in picks.sources or nature is None or _speaks_of_a_call(picks):
        return False
    return nature.field in (UNKNOWN, "loose_nature", "description") or _is_written_by_hand(picks)


def _marks_of_dispatch(picks: Picks) -> int:
    """How many it has of a call's own number, units, cross streets, and the time of a step of a response."""
    number = picks.sources.get("cad_id")
    is_a_calls = number is not None and not listed("of_a_call").isdisjoint(label_words(number.label))
    is_a_field = number is not None and number.is_whole and not number.label and not number.in_subject
    marks = [
        is_a_calls or is_a_field,
        "units" in picks.sources,
        any(word in _CROSS_STREETS for piece in picks.pieces for word in label_words(piece.label)[:1]),
        any(piece.field in ("received", *UNIT_TIMES) for piece in picks.pieces),
    ]
    return sum(marks)


def _heading(piece: Piece, picks: Picks) -> str:
    """What a piece says of the kind of message. A value or a remark may say anything, and so says nothing of that."""
    if piece.is_in_narrative or piece.field == NARRATIVE:
        return ""
    fields = [picks.sources[field] for field in ("nature", "address") if field in picks.sources]
    if piece.label or piece in fields:
        return piece.label
    if piece.in_subject:
        is_in_the_body = any(piece.value in other.value for other in picks.pieces if not other.in_subject)
        return "" if is_in_the_body else piece.value
    is_first = all(piece.start < field.start for field in fields if not field.in_subject)
    if is_first or piece.key.endswith("label"):
        return piece.value
    return ""


def _speaks_of_a_call(picks: Picks) -> bool:
    """Whether its subject names dispatch or a call, or its number has the year in it, as CAD's has."""
    subject = " ".join(f"{piece.label} {piece.value}" for piece in picks.pieces if piece.in_subject)
    is_dated = looks.has_the_year(picks.values.get("cad_id", ""), picks.year) and picks.is_labeled("address")
    return is_dated or not listed("of_a_call").isdisjoint(plain_words(subject)) or "dispatch" in subject.casefold()


def _is_written_by_hand(picks: Picks) -> bool:
    """Whether its address is in the midst of sentences, under a subject that does not speak of dispatch."""
    address = picks.sources.get("address")
    subject = " ".join(piece.value for piece in picks.pieces if piece.in_subject)
    if address is None or address.is_whole or not subject or is_a_banner(subject):
        return False
    around = " ".join(piece.value for piece in picks.pieces if not (piece.in_subject or piece.label))
    return sum(map(str.islower, around.split())) >= _FEWEST_IN_PROSE and bool(re.search(r"\w[.?!] [A-Z]", around))


def _is_prose(picks: Picks) -> bool:
    """Whether a field is the subject of a sentence, as in "The hydrant at 9 Oak St is out of service"."""
    for field in ("cad_id", "address", "nature"):
        piece = picks.sources.get(field)
        following = picks.next_to(piece, 1) if piece in picks.pieces else None
        if piece and following and following.place == piece.place and _GOES_ON_AS_A_SENTENCE.match(following.value):
            return True
    return False
