"""Writing the names of roads, rivers and lakes on the picture of the ground."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPixmap, QTransform

from stormdesk.model.phrases import brief
from stormdesk.ui.map.paint import small_font, text_size, write_outlined
from stormdesk.ui.map.room import Room
from stormdesk.ui.map.tiles import NamedLine, Tile
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import Polyline

_SPACING_EMS = 28  # the least distance between two labels of one name
_CLEARANCE = 6  # pixels kept free around a name
_LONGEST_NAME = 34  # letters
_WATER_STEPS = 6  # across a lake and down it, in the search for open water


class NameWriter:
    """The names on one picture. Those written first have first claim on the room, and none is repeated nearby."""

    def __init__(self, picture: QPixmap, transform: QTransform, area: QRectF) -> None:
        self._picture = picture
        self._transform = transform
        self._room = Room(area)
        self._written_at: defaultdict[str, list[QPointF]] = defaultdict(list)

    def along(self, lines: Iterable[NamedLine], tone: str) -> Iterator[None]:
        """Write each name beside its line, clear of any route on it. The longest lines are tried first."""
        for line in sorted(lines, key=lambda line: -line.meters):
            yield
            segment = self._middle_segment(line.points)
            middle = segment.center()
            if not self._is_wanted(line.name, middle):
                continue
            name = brief(line.name.partition(";")[0], _LONGEST_NAME)  # OpenStreetMap may give several names.
            size = text_size(name)
            whole = self._segment(line.points, 0, -1)
            if 0 < whole.length() < size.width():
                segment = whole  # From this far off, one bend says nothing of the way that the road runs.
            upright_angle = (90 - segment.angle()) % 180 - 90
            frame = QTransform().translate(middle.x(), middle.y()).rotate(upright_angle)
            box = QRectF(QPointF(-size.width() / 2, -size.height() - 3), size)
            if self._write(name, frame, box, tone):
                self._written_at[line.name].append(middle)

    def on_water(self, name: str, water: Tile, tone: str) -> Iterator[None]:
        """Write a name level, where both of its ends are on the water, and as near the middle as that allows."""
        size = text_size(name)
        in_sight = self._transform.mapRect(water.box).intersected(self._room.area)
        if in_sight.width() < size.width() or in_sight.height() < size.height():
            return
        outline = self._transform.map(water.path)
        half = QPointF(size.width(), size.height()) / 2
        for spot in _spots_in(in_sight):
            yield
            if not self._is_wanted(name, spot) or not all(map(outline.contains, (spot, spot - half, spot + half))):
                continue
            if self._write(name, QTransform.fromTranslate(spot.x(), spot.y()), QRectF(-half, size), tone):
                self._written_at[name].append(spot)
                return

    def _is_wanted(self, name: str, spot: QPointF) -> bool:
        if not self._room.area.contains(spot):
            return False
        spacing = look.px(_SPACING_EMS)
        return all(QLineF(spot, other).length() >= spacing for other in self._written_at[name])

    def _write(self, name: str, frame: QTransform, box: QRectF, tone: str) -> bool:
        """Returns whether there was room."""
        needed = frame.mapRect(box).adjusted(-_CLEARANCE, -_CLEARANCE, _CLEARANCE, _CLEARANCE)
        if not self._room.claim([needed]):
            return False
        with QPainter(self._picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(frame)
            write_outlined(painter, box, name, tone, small_font())
        return True

    def _middle_segment(self, points: Polyline) -> QLineF:
        half = len(points) // 2
        return self._segment(points, half - 1, half)

    def _segment(self, points: Polyline, first: int, last: int) -> QLineF:
        """The straight line between two of the points, in pixels."""
        start_lat, start_lon = points[first]
        end_lat, end_lon = points[last]
        return self._transform.map(QLineF(start_lon, start_lat, end_lon, end_lat))


def _spots_in(box: QRectF) -> list[QPointF]:
    """A grid of spots, from the middle outward."""
    shares = [step / _WATER_STEPS for step in range(1, _WATER_STEPS)]
    spots = [box.topLeft() + QPointF(box.width() * across, box.height() * down) for across in shares for down in shares]
    return sorted(spots, key=lambda spot: QLineF(spot, box.center()).length())
