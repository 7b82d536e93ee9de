"""The one point that stands for the district, and hospitals in order from it."""

from collections.abc import Iterable
from math import inf
from statistics import median
from typing import TYPE_CHECKING

from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point, meters_between

if TYPE_CHECKING:
    from stormdesk.model.operation import Operation


def district_point(op: "Operation") -> Point | None:
    """Where a person put the district, or else the middle of its stations."""
    if op.roads.district:
        return op.roads.district.point
    stations = {unit.home for unit in op.units.values() if unit.ours and unit.home}
    if not stations:
        return None
    return median(lat for lat, _ in stations), median(lon for _, lon in stations)


def meters_away(hospital: Hospital, point: Point | None) -> float:
    """Infinite if either place is not known."""
    if point and hospital.point:
        return meters_between(point, hospital.point)
    return inf


def nearest_first(hospitals: Iterable[Hospital], op: "Operation") -> list[Hospital]:
    """Those with no place come last, in the order given."""
    point = district_point(op)
    return sorted(hospitals, key=lambda hospital: meters_away(hospital, point))
