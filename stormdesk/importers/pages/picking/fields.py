"""Picking every field of a call, the surest first."""

from collections.abc import Mapping

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.natures import is_a_name
from stormdesk.importers.pages.picking.address import pick_address
from stormdesk.importers.pages.picking.last_check import check_nature, check_number
from stormdesk.importers.pages.picking.nature import pick_nature
from stormdesk.importers.pages.picking.news import pick_news
from stormdesk.importers.pages.picking.number import pick_number
from stormdesk.importers.pages.picking.picks import LONGEST_VALUE, Picks
from stormdesk.importers.pages.picking.trimming import trim_address, trim_nature
from stormdesk.importers.pages.pointing import pointed_at
from stormdesk.importers.pages.runs import EDGES
from stormdesk.importers.tables.cells import point_from, point_in
from stormdesk.model.region.places import Point

_LONGEST_PRIORITY = 3  # words


def pick_fields(picks: Picks, taught: Mapping[str, str]) -> None:
    """`taught` has a pointer for some fields, or "" for one that this layout does not have."""
    pick_news(picks)
    for field, pointer in taught.items():
        _take_pointed(picks, field, pointer)
    pickers = {
        "cad_id": pick_number,
        "address": pick_address,
        "nature": pick_nature,
        "place": _pick_place,
        "cad_priority": _pick_priority,
        "phone": _pick_phone,
        "caller": _pick_caller,
    }
    for field, pick in pickers.items():
        if field not in taught:
            pick(picks)
    if "nature" not in taught:
        trim_nature(picks)
        check_nature(picks)
    if "address" not in taught:
        trim_address(picks)
    if "cad_id" not in taught:
        check_number(picks)
    if "address" not in picks.values and "address" not in taught and "place" in picks.sources:
        picks.take("address", picks.sources.pop("place"), picks.values.pop("place"))


def _take_pointed(picks: Picks, field: str, pointer: str) -> None:
    """A piece of which only some words are taken is still kept whole, as a note."""
    words = []
    for piece, limits in pointed_at(picks.pieces, field, pointer):
        if limits == slice(None) and len(piece.value) <= LONGEST_VALUE:
            words += picks.words_of(piece).split()
            picks.take(field, piece, " ".join(words))
        else:
            words += piece.value.split()[limits]
            picks.take(field, piece, " ".join(words)[:LONGEST_VALUE], leftover=piece.value)


def _pick_place(picks: Picks) -> None:
    for piece in picks.labeled("place"):
        if "place" not in picks.values and is_a_name(piece.value):
            picks.take("place", piece, piece.value)


def _pick_priority(picks: Picks) -> None:
    for piece in picks.labeled("cad_priority"):
        if "cad_priority" not in picks.values and len(piece.value.split()) <= _LONGEST_PRIORITY:
            picks.take("cad_priority", piece, piece.value)


def _pick_phone(picks: Picks) -> None:
    """On a page with labels, a phone with none may be the sender's own."""
    bare = [piece for piece in picks.looking_like("phone") if not piece.field and not picks.is_labeled("address")]
    for piece in [*picks.labeled("phone"), *bare]:
        phone = looks.ANY_PHONE.match(piece.value)
        if phone and "phone" not in picks.values:
            picks.take("phone", piece, phone[0], piece.value[phone.end() :])


def _pick_caller(picks: Picks) -> None:
    """What stands after "Caller:" may be what the caller said, and then it is left for the notes."""
    for piece in picks.labeled("caller"):
        name = piece.value
        phone = looks.ANY_PHONE.search(name)
        if phone and "phone" not in picks.values:
            picks.values["phone"] = phone[0]
            name = name.replace(phone[0], "").strip(EDGES + "-/")
        if "caller" not in picks.values and is_a_name(name) and not picks.natures.tells_of_harm(name):
            picks.take("caller", piece, name)


def pick_point(picks: Picks) -> Point | None:
    for lat, lon in zip(picks.labeled("lat"), picks.labeled("lon"), strict=False):
        degrees, _, rest = lon.value.partition(" ")
        whole = point_from(lat.value, lon.value)
        point = whole or point_from(lat.value, degrees)
        if point:
            picks.leftovers[lat] = ""
            picks.leftovers[lon] = "" if whole else rest
            return point
    address = [picks.sources["address"]] if "address" in picks.sources else []
    for piece in [*picks.labeled("point"), *picks.looking_like("point"), *address]:
        point = point_in(piece.value.replace("%20", " ").replace("%2C", ",").replace("+", ""))
        if point and point != (-1, -1):
            return point
    return None
