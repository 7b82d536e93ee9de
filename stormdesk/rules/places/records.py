"""Addresses as an outside file states them."""

from msgspec import Struct

from stormdesk.model.region.places import Point


class AddressPoint(Struct, frozen=True, gc=False):
    """Where one address or landmark is."""

    number: str  # as it is written, such as 12A or 41-22. If empty, `street` may be a whole address or a crossing.
    street: str
    point: Point
    town: str = ""
    postcode: str = ""
    name: str = ""  # of a landmark
    other_town: str = ""


class Side(Struct, frozen=True, gc=False):
    """The house numbers on one side of a street, from the start of its line to the end."""

    first: str
    last: str
    town: str = ""
    postcode: str = ""


class StreetRange(Struct, frozen=True, gc=False):
    """A length of street. One with no numbers still shows where streets cross."""

    street: str
    line: tuple[Point, ...]
    left: Side | None = None
    right: Side | None = None
