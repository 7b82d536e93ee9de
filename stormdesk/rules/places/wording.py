"""Where a call was found, and how it came to be on the map, in words."""

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import place_of, same_place, street_label, town_label
from stormdesk.model.calls.call import Call
from stormdesk.model.phrases import with_detail
from stormdesk.model.region.places import without_point


def placed_words(call: Call) -> str:
    """Such as "placed along the street's numbers: 12 Oak St, Mapleview". Empty for a call that is not placed."""
    if not call.placed_by:
        return ""
    return with_detail(f"placed {placed_by.WORDS.get(call.placed_by, call.placed_by)}", call.placed_at)


def found_address(call: Call) -> str:
    """What the address was understood as, without any coordinates that told it from a place that reads alike."""
    return without_point(call.placed_at).strip(" ,").removesuffix(" at")


def town_of(call: Call) -> str:
    """The town that was written, or else the town or ZIP code that the call was found in."""
    return town_label(call.address) or _area_of(found_address(call)) or _area_of(call.address)


def _area_of(address: str) -> str:
    postcode = place_of(address).postcode
    return town_label(address) or (f"ZIP {postcode}" if postcode else "")


def with_its_choice(address: str, call: Call) -> str:
    """A call's address, and then whatever a person had to choose because it could be several places.

    So "304 church st" may become "304 church st (N Church St, ZIP 27944)".
    """
    if call.placed_by != placed_by.CHOSEN or not address:
        return address
    found = found_address(call)
    written = place_of(call.address)
    chosen = place_of(found)
    if not same_place(written, chosen):
        return address
    parts = []
    if len(chosen.sites[0].streets) == 1 and chosen.sites[0].streets != written.sites[0].streets:
        parts.append(street_label(found))
    if not (written.town or written.tail or written.postcode):
        parts.append(_area_of(found))
    choice = ", ".join(filter(None, parts))
    return f"{address} ({choice})" if choice else address
