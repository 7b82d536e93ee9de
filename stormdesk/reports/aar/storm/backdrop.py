"""What a map of calls shows under them: the loaded roads and addresses, or else what the calls' own addresses tell."""

from collections.abc import Iterator
from functools import cached_property
from statistics import median

from msgspec import Struct

from stormdesk.model.region.places import Point, meters_between
from stormdesk.reports.aar.map_view import MapExtent, PlacedRoad
from stormdesk.reports.drawing import Path, Shape
from stormdesk.rules.board import Board
from stormdesk.rules.review.storm.places import CallGroup
from stormdesk.rules.travel.scenery import BOUNDARY, RIVER, SHORE, TOWN, WATER, Feature
from stormdesk.views.map.ground import Ground, features_of
from stormdesk.views.map.road_kinds import BY_RANK

_LINES = (WATER, SHORE, RIVER, BOUNDARY)
_LONGEST_LINK = 2500  # meters; calls on one street that are further apart than this are not joined
_MOST_SKETCHED = 400  # streets
_SKETCHED_RANK = 2


class PlaceName(Struct, frozen=True):
    """A town or a street, and a point to name it at."""

    name: str
    point: Point


class Backdrop:
    """The ground that is loaded in an operation. It is read once, however many maps are drawn."""

    def __init__(self, board: Board) -> None:
        self._ground = Ground(board.router.roads(), board.places.books)

    @property
    def credit(self) -> str:
        """A sentence on where the roads come from."""
        roads = self._ground.roads
        if roads is None:
            return "The streets are sketched from the address files."
        return f"Roads: {roads.credit.removesuffix('.')}." if roads.credit else ""

    @cached_property
    def _features(self) -> list[Feature]:
        return [feature for feature in features_of(self._ground) if feature]

    def roads(self, extent: MapExtent) -> list[PlacedRoad]:
        roads = (feature for feature in self._features if feature.kind in BY_RANK)
        return extent.placed((road.name, BY_RANK.index(road.kind), part) for road in roads for part in road.parts)

    def water(self, extent: MapExtent) -> Iterator[Shape]:
        """Shores, rivers and county lines, in a line that is wider and paler than any road's."""
        waters = [feature for feature in self._features if feature.kind in _LINES]
        for line in extent.placed(("", 0, part) for water in waters for part in water.parts):
            yield Path(line.line, weight=2.2, gray=0.88)

    def towns(self) -> list[PlaceName]:
        return [PlaceName(town.name, town.parts[0][0]) for town in self._features if town.kind == TOWN and town.name]


def middle_of(name: str, points: list[Point]) -> PlaceName:
    """The name, at whichever of the points is nearest to their middle."""
    middle = median(lat for lat, _ in points), median(lon for _, lon in points)
    return PlaceName(name, min(points, key=lambda point: meters_between(point, middle)))


def sketched_streets(streets: list[CallGroup], points: dict[str, Point], extent: MapExtent) -> list[PlacedRoad]:
    """Straight lines between the calls on each street. `points` has the calls that are drawn, by id."""
    lines = []
    for street in streets[:_MOST_SKETCHED]:
        on_it = {points[call.id] for call in street.calls if call.id in points}
        lines += [(street.name, _SKETCHED_RANK, line) for line in _joined_up(on_it)]
    return extent.placed(lines)


def _joined_up(points: set[Point]) -> list[list[Point]]:
    """In order along whichever way they spread further, and broken wherever the gap is long."""
    if len(points) < 2:
        return []
    lats, lons = zip(*points, strict=True)
    if max(lats) - min(lats) > max(lons) - min(lons):
        first, *rest = sorted(points)
    else:
        first, *rest = sorted(points, key=lambda point: point[::-1])
    lines = [[first]]
    for point in rest:
        if meters_between(lines[-1][-1], point) > _LONGEST_LINK:
            lines.append([])
        lines[-1].append(point)
    return [line for line in lines if len(line) > 1]
