"""Checking what was picked against what was left over. Whatever stays in doubt is said."""

from datetime import datetime

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.clock import PageClock
from stormdesk.importers.pages.natures import SURE, casing, is_a_banner, is_a_service, is_sentence
from stormdesk.importers.pages.picking.news import UPDATE
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.picking.stray_times import is_a_date, stray_times
from stormdesk.importers.pages.runs import Piece
from stormdesk.model.ids import squeezed

_LONGEST_TYPE = 5  # words
_DIGITS_OF_A_DATE = (6, 8)


def checked_time(picks: Picks, clock: PageClock, picked: datetime | None) -> datetime | None:
    """The time that was picked, or else one that was left over and can only be the page's own."""
    moment = picked or _left_over_time(picks, clock)
    number = picks.sources.get("cad_id")
    if moment and number and number.is_free and is_a_date(number.value, moment, clock):
        # Every page of the day has its date, so as a number it would make them all one call.
        del picks.values["cad_id"], picks.sources["cad_id"]
    return moment


def _left_over_time(picks: Picks, clock: PageClock) -> datetime | None:
    if picks.news and "address" not in picks.values:  # Its time is that of its news.
        return None
    strays = stray_times(picks, clock)
    sure = min((stray for stray in strays if stray.is_sure), key=lambda stray: stray.moment, default=None)
    if sure:
        picks.sources.setdefault("received", sure.piece)
        return sure.moment
    if strays and not picks.news:
        picks.doubts.append(f'The page\'s own time is in doubt. It may be "{strays[0].written}".')
    return None


def check_number(picks: Picks) -> None:
    """A page with no number takes one that ran on from its address, if that begins with the year."""
    if "cad_id" in picks.values or "address" not in picks.sources:
        return
    for number in looks.NUMBER.findall(picks.leftovers[picks.sources["address"]]):
        is_a_stamp = looks.PACKED_STAMP.fullmatch(number) or (number.isdigit() and len(number) in _DIGITS_OF_A_DATE)
        if looks.is_call_number(number, picks.year) and looks.has_the_year(number, picks.year) and not is_a_stamp:
            picks.values["cad_id"] = number.lstrip("#")
            return


def check_nature(picks: Picks) -> None:
    """An empty nature takes the one that is left over. A surer or graver one puts a guessed nature in doubt."""
    if picks.news - {UPDATE}:  # The rest of a cancellation says why.
        return
    nature = picks.values.get("nature", "")
    others = [piece for piece in picks.looking_like("") if _is_plainly_a_nature(piece, picks)]
    if not nature:
        if others and "address" in picks.values:
            picks.take("nature", others[0], others[0].value)
        return
    if picks.is_labeled("nature"):
        return
    natures = picks.natures
    for other in others:
        is_surer = natures.likelihood(nature) < SURE
        if squeezed(other.value) not in squeezed(nature) and (is_surer or natures.is_graver(other.value, nature)):
            picks.doubts.append(f'The page\'s nature is in doubt. It may be "{other.value}".')
            return


def _is_plainly_a_nature(piece: Piece, picks: Picks) -> bool:
    """Whether it is a whole field that is written as CAD's types are, and says little but a type."""
    text = piece.value
    words = text.split()
    if piece.label or piece.in_subject or not piece.is_whole or piece in picks.without_news:
        return False
    if len(words) > _LONGEST_TYPE or is_sentence(text) or is_a_banner(text) or is_a_service(text):
        return False
    is_a_title = all(casing(word) != "lower" for word in words if len(word) > 3) and casing(text) != "lower"
    return is_a_title and picks.natures.likelihood(text) == SURE and picks.natures.share_named(text) > 0.5
