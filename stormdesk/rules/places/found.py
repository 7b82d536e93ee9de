"""What a search for a place gives."""

from msgspec import Struct

from stormdesk.model.calls.street_names import Street
from stormdesk.model.region.places import Point
from stormdesk.rules.places.listing import Area

NEARBY = "nearby"  # in place of a way of placing: not the house, but one with a number like it


class Hit(Struct, frozen=True):
    """A place in one source that may be the one wanted."""

    point: Point
    how: str
    label: str  # without its town
    area: Area
    street: Street | None = None  # of a house
    complete: bool = False  # its source has nearly every number
    among_houses: bool = False  # and has them as points
    doubt: str = ""  # why it cannot be sure, even if it is the only one


class Found(Struct, frozen=True):
    """A place that some words may mean."""

    point: Point
    how: str  # a value of `Call.placed_by`
    label: str  # what the words were understood as


class Placing(Struct, frozen=True):
    """The one place that some words surely mean, or else why there is none and what they might mean."""

    sure: Found | None = None
    candidates: tuple[Found, ...] = ()
    why: str = ""
