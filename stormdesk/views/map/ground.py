"""What lies under the marks: roads, water, railways and towns, or streets sketched from addresses."""

from collections.abc import Iterator

from msgspec import Struct

from stormdesk.rules.board import Board
from stormdesk.rules.places.book import Book
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.scenery import Feature
from stormdesk.views.map.road_kinds import BY_RANK
from stormdesk.views.map.sketch import Sketch


class Ground(Struct, frozen=True):
    """What the ground is drawn from. Its parts are shared and never change, so two are compared at no cost."""

    roads: RoadMap | None = None
    books: tuple[Book, ...] = ()

    @property
    def credit(self) -> str:
        if self.roads:
            return self.roads.credit
        return "Streets sketched from addresses" if self.books else ""


def ground_of(board: Board, roads: RoadMap | None) -> Ground:
    """While roads are being unpacked there is none, since a sketch would be thrown away at once."""
    if board.op.roads.loaded and roads is None:
        return Ground()
    return Ground(roads, board.places.books)


def features_of(ground: Ground) -> Iterator[Feature | None]:
    """Everything to draw. A None is only a place where the work can pause."""
    roads = ground.roads
    named_towns = set()
    if roads:
        yield from roads.scenery
        named_towns = {feature.name.casefold() for feature in roads.scenery if feature.name}
        for stretch in roads.lines:
            name = "" if stretch.road.kind == "ramp" else stretch.name
            yield Feature(BY_RANK[stretch.rank], name, (stretch.points,))

    sketch = Sketch(roads.bounds if roads else None)
    for book in ground.books:
        for listing in book.streets():
            sketch.add(listing)
            yield None
    yield from sketch.streets()
    yield from (town for town in sketch.towns() if town.name.casefold() not in named_towns)
