"""Picking the call's number. A wrong one could make two calls one, so in doubt there is none."""

import re

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import label_words
from stormdesk.model.ids import squeezed

_NUMBER = re.compile(r"[\[(#\s]*((?:[A-Za-z]{1,5} (?=\d{2})|(?:20)?\d\d (?=\d{4}))?[\w-]*\d[\w./:-]*\w|\d+)[\]):]*")
_LONGEST_NUMBER = 60  # characters
_DATE = re.compile(r"(?:20)?\d\d(?:0\d|1[0-2])[0-3]\d")
_FEWEST_DIGITS = 4  # a number with fewer counts the day's calls, or is an alarm level
_INCIDENT_WORDS = {"incident", "inc", "event", "cfs"}


def pick_number(picks: Picks) -> None:
    labeled = [piece for piece in picks.labeled("cad_id", "nature_or_number", "loose_id") if _number_in(piece)]
    in_subject = {squeezed(piece.value) for piece in picks.pieces if piece.in_subject}
    labeled.sort(key=lambda piece: _order(piece, in_subject))
    bare = _bare_number(picks)
    yields_to_bare = bool(labeled) and (labeled[0].field == "loose_id" or _is_short(labeled[0]))
    if bare and (not labeled or (yields_to_bare and (bare.is_whole or bare.in_subject))):
        picks.take("cad_id", bare, bare.value.lstrip("#"))
    elif labeled:
        number = _number_in(labeled[0])
        picks.take("cad_id", labeled[0], number, labeled[0].value.partition(number)[2].strip("]) "))
    others = (_number_in(piece) for piece in labeled if piece not in picks.leftovers)
    long_ones = (number for number in others if _digits(number) > _FEWEST_DIGITS)
    picks.other_numbers = tuple(dict.fromkeys(number for number in long_ones if number != picks.values["cad_id"]))
    for piece in picks.unused():
        if piece.value == picks.values.get("cad_id"):
            picks.leftovers[piece] = ""


def _number_in(piece: Piece) -> str:
    """The number that a labeled value begins with, if it can be a call's."""
    found = _NUMBER.match(piece.value[:_LONGEST_NUMBER])
    number = found[1] if found else ""
    is_a_time = re.search("[/:]", number) and looks.STAMP.fullmatch(number)
    is_a_phone = looks.PHONE.match(piece.value) and len(number) != len("260-0123")
    if is_a_time or is_a_phone or not number.strip("0-"):
        return ""
    digits = _digits(number)
    if re.fullmatch(r"20\d\d", number) and number != piece.value:  # It is only the year that begins the number.
        return ""
    if piece.field == "nature_or_number":  # A nature's code has digits too.
        if digits > _FEWEST_DIGITS or (number == piece.value and number[:4].isdigit()):
            return number
        return ""
    if piece.field == "loose_id" and digits < _FEWEST_DIGITS - 1:
        return ""
    return number


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def _is_short(piece: Piece) -> bool:
    return _digits(_number_in(piece)) < _FEWEST_DIGITS


def _order(piece: Piece, in_subject: set[str]) -> tuple[int, ...]:
    is_in_subject = squeezed(_number_in(piece)) in in_subject
    is_the_incidents = not _INCIDENT_WORDS.isdisjoint(label_words(piece.label))
    return (
        _is_short(piece),
        piece.is_in_narrative,
        not is_in_subject,
        piece.field == "loose_id",
        not is_the_incidents,
        piece.start,
    )


def _bare_number(picks: Picks) -> Piece | None:
    """One with no label that is known must have the year in it, or be the only one."""
    numbers = [piece for piece in picks.looking_like("number") if not _is_a_time_of_day(piece, picks)]
    numbers.sort(key=lambda piece: bool(looks.PACKED_STAMP.fullmatch(piece.value) or _DATE.fullmatch(piece.value)))
    dated = [piece for piece in numbers if looks.has_the_year(piece.value, picks.year)]
    if dated:
        return dated[0]
    unlabeled = [piece for piece in numbers if not piece.field and not _is_in_a_remark(piece, picks)]
    if len({piece.value for piece in unlabeled}) == 1:
        return unlabeled[0]
    return None


def _is_a_time_of_day(number: Piece, picks: Picks) -> bool:
    """Six digits after a date."""
    before = picks.next_to(number, -1)
    is_after_a_date = before is not None and before.look == "time" and ":" not in before.value
    return is_after_a_date and bool(looks.PACKED_CLOCK.fullmatch(number.value))


def _is_in_a_remark(number: Piece, picks: Picks) -> bool:
    """Such as the number of a pole or a gate."""
    before = picks.next_to(number, -1)
    if before is None or before.place != number.place or before.look or number.in_subject:
        return False
    return any(piece.look for piece in picks.before(before)) and not before.key.endswith("after address")
