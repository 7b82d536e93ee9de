"""How a call came to be on the map, in words."""

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.call import Call
from stormdesk.model.phrases import with_detail


def placed_words(call: Call) -> str:
    """Such as "placed along the street's numbers: 12 Oak St, Mapleview". Empty for a call that is not placed."""
    if not call.placed_by:
        return ""
    return with_detail(f"placed {placed_by.WORDS.get(call.placed_by, call.placed_by)}", call.placed_at)
