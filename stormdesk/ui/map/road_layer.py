"""The picture of the roads. It is drawn a little at a time between keystrokes, and kept."""

import math
import time
from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from PySide6.QtCore import QLineF, QObject, QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QPainter, QPainterPath, QPixmap, QTransform

from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.stretch import Stretch
from stormdesk.ui.map.camera import Camera, polygon
from stormdesk.ui.map.room import Room
from stormdesk.ui.map.symbols import blank, pen, text_size, write
from stormdesk.ui.widgets.theme import look

_SLICE_SECONDS = 0.008
_TILE_DEGREES = 0.01
_MARGIN = 150  # pixels drawn beyond each edge, so that a drag does not uncover a blank
# By rank: the width in pixels, how strongly it is drawn, and the meters a pixel up to which it is drawn and named.
_WIDTHS = (3, 2.4, 1.7, 1, 1)
_STRENGTHS = (0.6, 0.5, 0.42, 0.36, 0.24)
_DRAWN = (math.inf, math.inf, 150, 40, 6)
_NAMED = (40, 30, 12, 4, 1.5)
_SMALL_MAP = 2000  # stretches; a rural map is so sparse that it can show its detail from further out


@dataclass
class _Tile:
    path: QPainterPath = field(default_factory=QPainterPath)
    named: list[Stretch] = field(default_factory=list)

    @cached_property
    def box(self) -> QRectF:
        """With a margin, since a road due north has no width and so would meet nothing."""
        return self.path.controlPointRect().adjusted(-1e-5, -1e-5, 1e-5, 1e-5)


class RoadLayer(QObject):
    drawn = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.roads: RoadMap | None = None
        self._tiles: list[list[_Tile]] = []  # by rank
        self._picture: tuple[Camera, QPixmap] | None = None
        self._wanted: tuple[Camera, float, str, int] | None = None
        self._work: Generator[None] | None = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._carry_on)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def load(self, roads: RoadMap | None) -> None:
        if roads is not self.roads:
            self.roads, self._tiles = roads, []
            self._picture = self._wanted = self._work = None
            self._timer.stop()

    def paint(self, painter: QPainter, camera: Camera) -> None:
        """The last picture, moved and stretched to fit, until one for this camera is ready."""
        wanted = camera, painter.device().devicePixelRatioF(), look.name, look.em
        if self.roads and wanted != self._wanted and not self.busy:
            self._wanted, self._work = wanted, self._draw(self.roads, camera, wanted[1])
            self._timer.start()
        if self._picture:
            then, picture = self._picture
            painter.save()
            painter.setTransform(then.transform.inverted()[0] * camera.transform)
            painter.drawPixmap(0, 0, picture)
            painter.restore()

    def _carry_on(self) -> None:
        until = time.perf_counter() + _SLICE_SECONDS
        for _ in self._work or ():
            if time.perf_counter() > until:
                return
        self._timer.stop()
        self.drawn.emit()

    def _draw(self, roads: RoadMap, camera: Camera, ratio: float) -> Generator[None]:
        if not self._tiles:
            self._tiles = yield from _tiled(roads)
        wide = replace(camera, width=camera.width + 2 * _MARGIN, height=camera.height + 2 * _MARGIN)
        picture, transform = blank(wide.width, wide.height, ratio), wide.transform
        seen = transform.inverted()[0].mapRect(wide.area)
        meters = camera.meters / (5 if len(roads.lines) < _SMALL_MAP else 1)
        tiles = [[tile for tile in rank if tile.box.intersects(seen)] for rank in self._tiles]
        for rank in reversed(range(len(tiles))):
            width = _WIDTHS[rank] * (2 if camera.meters < 2 else 1 if camera.meters < 40 else 0.6)
            line = pen("dim", width * ratio, alpha=_STRENGTHS[rank])
            line.setCosmetic(True)  # its width is in pixels, though the paths are in degrees
            for tile in tiles[rank] if meters <= _DRAWN[rank] else ():
                with QPainter(picture) as painter:
                    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                    painter.setTransform(transform)
                    painter.strokePath(tile.path, line)
                yield
        named = [s for rank, some in enumerate(tiles) if meters <= _NAMED[rank] for tile in some for s in tile.named]
        yield from _name(picture, named, transform, wide.area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN))
        self._picture = wide, picture


def _tiled(roads: RoadMap) -> Generator[None, None, list[list[_Tile]]]:
    ranks: list[defaultdict[tuple[float, float], _Tile]] = [defaultdict(_Tile) for _ in _WIDTHS]
    for stretch in roads.lines:
        lat, lon = stretch.points[0]
        tile = ranks[stretch.rank][lat // _TILE_DEGREES, lon // _TILE_DEGREES]
        tile.path.addPolygon(polygon(stretch.points))
        if stretch.name and stretch.road.kind != "ramp":
            tile.named.append(stretch)
        yield
    return [list(tiles.values()) for tiles in ranks]


def _name(picture: QPixmap, stretches: list[Stretch], transform: QTransform, area: QRectF) -> Iterator[None]:
    """Each name lies along its street, the bigger roads first, and is not repeated nearby."""
    room = Room(area)
    written: defaultdict[str, list[QPointF]] = defaultdict(list)
    for stretch in sorted(stretches, key=lambda each: (each.rank, -each.meters)):
        yield
        half = len(stretch.points) // 2
        line = QLineF(*(transform.map(QPointF(lon, lat)) for lat, lon in stretch.points[half - 1 : half + 1]))
        middle, size = line.center(), text_size(stretch.name)
        if not area.contains(middle) or any(QLineF(middle, p).length() < look.px(28) for p in written[stretch.name]):
            continue
        along = QTransform().translate(middle.x(), middle.y()).rotate((90 - line.angle()) % 180 - 90)
        box = QRectF(QPointF(-size.width() / 2, -size.height() - 3), size)  # beside it, clear of a route
        if room.claim([along.mapRect(box).adjusted(-6, -6, 6, 6)]):
            written[stretch.name].append(middle)
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setTransform(along)
                write(painter, box, stretch.name, "dim")
