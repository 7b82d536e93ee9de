"""Where the district is. Nobody draws its boundary, so it is known by the places in the operation."""

from itertools import islice
from statistics import median

from stormdesk.model.operation import Operation
from stormdesk.model.region.outlines import Outline, meters_from
from stormdesk.model.region.places import METERS_PER_DEGREE, Point
from stormdesk.model.units.whereabouts import whereabouts

_MILE = 1609  # meters
NEAR = 3 * _MILE
_FAR = 10 * _MILE
_ENOUGH_PLACES = 8  # With fewer, the district may reach well beyond them.
_MOST_CALLS = 300  # of those that changed last, so that a long night does not make this slow
_DECIMALS = 2  # Places within about half a mile count as one.


class District:
    """The stations, the saved places, the recent calls, and wherever a unit is or is going."""

    def __init__(self, op: Operation) -> None:
        ours = [unit for unit in op.units.values() if unit.ours]
        points = [place.point for place in op.roads.places.values()]
        if op.roads.district:
            points.append(op.roads.district.point)
        points += filter(None, (unit.home for unit in ours))
        points += filter(None, (whereabouts(unit, op).point for unit in ours if unit.committed))
        points += filter(None, (incident.point for incident in op.incidents.values()))
        points += filter(None, (call.point for call in islice(reversed(op.calls.values()), _MOST_CALLS)))
        self.places = list({(round(lat, _DECIMALS), round(lon, _DECIMALS)): (lat, lon) for lat, lon in points}.values())

    @property
    def reach(self) -> float:
        """How many meters the district may run beyond its places."""
        return NEAR if len(self.places) >= _ENOUGH_PLACES else _FAR

    @property
    def middle(self) -> Point | None:
        if not self.places:
            return None
        return median(lat for lat, _ in self.places), median(lon for _, lon in self.places)

    def is_within(self, meters: float, outlines: tuple[Outline, ...]) -> bool:
        """Whether any of the places is that near to any of the outlines, or inside one."""
        margin = 3 * meters / METERS_PER_DEGREE  # enough for degrees of longitude in Alaska
        for outline in outlines:
            lats, lons = zip(*outline, strict=True)
            south = min(lats) - margin
            north = max(lats) + margin
            west = min(lons) - margin
            east = max(lons) + margin
            in_range = ((lat, lon) for lat, lon in self.places if south <= lat <= north and west <= lon <= east)
            if any(meters_from(outline, place) <= meters for place in in_range):
                return True
        return False
