"""Keeping the names of towns, cross streets and buildings from taking away a call's rank."""

import re
from collections.abc import Collection

from stormdesk.importers.pages.locations import STREET, Location, find_location
from stormdesk.importers.pages.natures import casing, is_a_name
from stormdesk.importers.pages.notes import notes_of
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import OTHER, label_words, listed, plain_words
from stormdesk.model.calls.address_words import SUFFIXES

_LONGEST_TOWN = 2  # words
_OF_STREETS_ONLY = ("st", "ave", "rd", "dr", "ln", "blvd", "ct", "cir", "pkwy")  # "Railroad Crossing" is no mere name


def notes_less_names(picks: Picks, body: str, left_out: Collection[Piece]) -> list[str]:
    """The page's notes. They change only for a call that they leave untriaged, so a High one loses nothing."""
    notes = notes_of(picks, body, left_out)
    nature = picks.values.get("nature", "")
    doubt = picks.natures.doubt_from(nature, notes)
    if not doubt or "address" not in picks.sources:
        return notes

    following = picks.next_to(picks.sources["address"], 1)
    beside = [piece for piece in picks.looking_like("") if piece is following and _is_only_a_name(piece, picks)]
    buildings = [piece for piece in beside if _is_a_building(piece.value) and not picks.values.get("place")]
    towns = [piece for piece in beside if piece not in buildings and _is_a_town(piece.value, picks)]
    cited = set(plain_words(doubt.partition('"')[2]))
    names = [piece for piece in (*buildings, *_cross_streets(picks)) if not cited.isdisjoint(plain_words(piece.value))]

    # In a note of its own, a town is not read as a word of a sentence.
    fewer = [*(town.value for town in towns), *notes_of(picks, body, [*left_out, *names, *towns])]
    if picks.natures.doubt_from(nature, fewer) == doubt:
        return notes
    for building in set(buildings).intersection(names):
        picks.take("place", building, building.value)
    return fewer


def _is_only_a_name(piece: Piece, picks: Picks) -> bool:
    if piece.label or piece.in_subject or not piece.is_whole or casing(piece.value) == "lower":
        return False
    tells_where = not (listed("not_in_a_street") | listed("positions")).isdisjoint(plain_words(piece.value))
    tells_what = re.search(r"(?i)\w{3}(?:ing|ed)\b", piece.value) or picks.natures.tells_of_harm(piece.value)
    return is_a_name(piece.value) and not (tells_where or tells_what)


def _is_a_building(name: str) -> bool:
    words = plain_words(name)
    return len(words) > 1 and words[-1] in listed("buildings")


def _is_a_town(name: str, picks: Picks) -> bool:
    words = name.split()
    return len(words) <= _LONGEST_TOWN and not any(map(picks.natures.is_known_word, words))


def _cross_streets(picks: Picks) -> list[Piece]:
    """They can be spared only beside a house's number. Without one, they say where the call is."""
    if not picks.values["address"][:1].isdigit():
        return []
    labeled = [piece for piece in picks.labeled(OTHER) if label_words(piece.label)[0] in listed("cross_streets")]
    return [piece for piece in labeled if all(_is_a_street(part, picks) for part in re.split("[/&,]", piece.value))]


def _is_a_street(text: str, picks: Picks) -> bool:
    name = text.strip()
    is_whole = find_location(name, picks.natures, is_a_field=True) == Location(0, len(name), STREET)
    return is_whole and SUFFIXES.get(plain_words(name)[-1]) in _OF_STREETS_ONLY
