"""The street that an address names, for showing where a call may be when its house is not known."""

from contextlib import suppress

from stormdesk.model.calls.addresses import street_label, town_label
from stormdesk.model.calls.street_names import Street, street_of, unmarked
from stormdesk.model.errors import Refusal
from stormdesk.rules.board import Board
from stormdesk.rules.places.deciding import fits
from stormdesk.rules.places.towns import letters_of
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.views.map.chart import Polyline

_MOST_HOUSES = 300  # that are marked on one street


def street_paths(address: str, board: Board, roads: RoadMap | None) -> list[Polyline]:
    """Its lines, or else its known houses as paths of one point. Only those in the address's town, if any are."""
    street = street_of(unmarked(street_label(address) or address))
    if street is None:
        return []
    listed = _listed(street, board)
    town = letters_of(town_label(address))
    in_town = [path for path, towns in listed if town and town in towns]
    return in_town or _mapped(street, roads) or [path for path, _ in listed]


def _listed(street: Street, board: Board) -> list[tuple[Polyline, set[str]]]:
    """What the address files have of a street, each piece with its towns."""
    pieces: list[tuple[Polyline, set[str]]] = []
    with suppress(Refusal):  # A damaged file is reported where an address is typed.
        listings = [listing for book in board.places.books for listing in book.called(street.name)]
        for listing in listings:
            if not fits(street, listing.street):
                continue
            pieces += [(line.points, {letters_of(side.area.town) for side in line.sides}) for line in listing.lines]
            some_houses = listing.houses[:: 1 + len(listing.houses) // _MOST_HOUSES]
            pieces += [((house.point,), {letters_of(house.area.town)}) for house in some_houses]
    return pieces


def _mapped(street: Street, roads: RoadMap | None) -> list[Polyline]:
    if roads is None:
        return []
    called = roads.streets.labels_called(street.name)
    labels = {label for label in called if fits(street, street_of(unmarked(label)) or street)}
    if not labels:
        return []
    return [stretch.points for stretch in roads.lines if not labels.isdisjoint(stretch.road.names)]
