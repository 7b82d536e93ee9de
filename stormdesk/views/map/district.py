"""What the map in Set-up shows: the district, and the hospitals that are about to be confirmed."""

from collections.abc import Sequence

from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.hospital_names import short_names
from stormdesk.model.region.places import Point
from stormdesk.views.map.chart import Chart, MapMark

_MARGIN_DEGREES = 0.05  # about three miles


def district_chart(point: Point | None, hospitals: Sequence[Hospital]) -> Chart:
    marks = []
    if point:
        marks.append(MapMark("place", "", point, name="District", tone="good", about="The district", major=True))
    for hospital, name in zip(hospitals, short_names(hospitals), strict=True):
        marks.append(MapMark("hospital", hospital.id, hospital.point, name=name, tone="good", about=hospital.title))
    return Chart(marks)


def district_frame(point: Point | None, hospitals: Sequence[Hospital], streets: Sequence[Point]) -> list[Point]:
    """The points to keep in sight. `streets` are the corners of the streets that are drawn."""
    points = [*streets, *(hospital.point for hospital in hospitals if hospital.point)]
    if point and streets:
        points.append(point)
    elif point:
        lat, lon = point
        points += [(lat - _MARGIN_DEGREES, lon - _MARGIN_DEGREES), (lat + _MARGIN_DEGREES, lon + _MARGIN_DEGREES)]
    return points
