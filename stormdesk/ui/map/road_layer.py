"""The picture of the roads. It is drawn a little at a time between keystrokes, and kept.

The work is written as generators, and each `yield` is a place where it can pause.
"""

import math
import time
from collections import defaultdict
from collections.abc import Generator, Iterator
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtCore import QLineF, QObject, QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QPainter, QPainterPath, QPen, QPixmap, QTransform

from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.stretch import Stretch
from stormdesk.ui.map.camera import Camera, inverse, polygon
from stormdesk.ui.map.paint import clear_picture, pen, text_size, write
from stormdesk.ui.map.room import Room
from stormdesk.ui.widgets.theme import look

_SLICE_SECONDS = 0.008
_TILE_DEGREES = 0.01
_MARGIN = 150  # pixels drawn beyond each edge, so that a drag does not uncover a blank
_NAME_SPACING_EMS = 28  # the least distance between two labels of one street
_NAME_CLEARANCE = 6  # pixels kept free around a name
# A map with fewer stretches than this is rural, and so sparse that it shows its detail from that many times further.
_RURAL_STRETCHES = 2000
_RURAL_DETAIL = 5


class _RoadStyle(Struct, frozen=True):
    """How the roads of one rank are drawn."""

    width: float  # in pixels
    alpha: float
    drawn_up_to: float  # meters a pixel
    named_up_to: float


_STYLES = (  # by rank, with the biggest roads first
    _RoadStyle(width=3, alpha=0.6, drawn_up_to=math.inf, named_up_to=40),
    _RoadStyle(width=2.4, alpha=0.5, drawn_up_to=math.inf, named_up_to=30),
    _RoadStyle(width=1.7, alpha=0.42, drawn_up_to=150, named_up_to=12),
    _RoadStyle(width=1, alpha=0.36, drawn_up_to=40, named_up_to=4),
    _RoadStyle(width=1, alpha=0.24, drawn_up_to=6, named_up_to=1.5),
)


class PictureKey(Struct, frozen=True):
    """All that a kept picture of the map depends on, apart from what is drawn in it."""

    camera: Camera
    pixel_ratio: float
    theme: str
    em: int


class _Tile:
    """The roads of one rank that begin in one small square of the world."""

    def __init__(self) -> None:
        self.path = QPainterPath()
        self.named: list[Stretch] = []

    @cached_property
    def box(self) -> QRectF:
        """Its bounds, with a margin, since a road due north has no width and so would intersect nothing."""
        return self.path.controlPointRect().adjusted(-1e-5, -1e-5, 1e-5, 1e-5)


class RoadLayer(QObject):
    """The roads under the map's marks: the last finished picture, and the work on the next."""

    drawn = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.roads: RoadMap | None = None
        self._tiles: list[list[_Tile]] = []  # by rank
        self._picture: tuple[Camera, QPixmap] | None = None
        self._wanted: PictureKey | None = None  # of the picture that was last begun
        self._work: Iterator[None] = iter(())
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work_a_little)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def load(self, roads: RoadMap | None) -> None:
        if roads is self.roads:
            return
        self.roads = roads
        self._tiles = []
        self._picture = None
        self._wanted = None
        self._work = iter(())
        self._timer.stop()

    def paint(self, painter: QPainter, camera: Camera) -> None:
        """Paint the last picture, moved and stretched to fit, and begin one for this camera if need be."""
        wanted = PictureKey(camera, painter.device().devicePixelRatioF(), look.name, look.em)
        if self.roads and wanted != self._wanted and not self.busy:
            self._wanted = wanted
            self._work = self._draw(self.roads, camera, wanted.pixel_ratio)
            self._timer.start()
        if self._picture:
            its_camera, picture = self._picture
            painter.save()
            painter.setTransform(inverse(its_camera.transform) * camera.transform)
            painter.drawPixmap(0, 0, picture)
            painter.restore()

    def _work_a_little(self) -> None:
        deadline = time.perf_counter() + _SLICE_SECONDS
        for _ in self._work:
            if time.perf_counter() > deadline:
                return
        self._timer.stop()
        self.drawn.emit()

    def _draw(self, roads: RoadMap, camera: Camera, pixel_ratio: float) -> Iterator[None]:
        if not self._tiles:
            self._tiles = yield from _tiles_by_rank(roads)
        wide = replace(camera, width=camera.width + 2 * _MARGIN, height=camera.height + 2 * _MARGIN)
        picture = clear_picture(wide.width, wide.height, pixel_ratio)
        transform = wide.transform
        in_sight = inverse(transform).mapRect(wide.area)
        scale = camera.meters_per_pixel
        if len(roads.lines) < _RURAL_STRETCHES:
            scale /= _RURAL_DETAIL

        to_name: list[Stretch] = []
        for style, tiles in zip(reversed(_STYLES), reversed(self._tiles), strict=True):  # the biggest roads on top
            if scale > style.drawn_up_to:
                continue
            line = _road_pen(style, camera, pixel_ratio)
            for tile in tiles:
                if tile.box.intersects(in_sight):
                    _stroke(picture, tile.path, transform, line)
                    if scale <= style.named_up_to:
                        to_name += tile.named
                    yield

        yield from _write_names(picture, to_name, transform, wide.area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN))
        self._picture = wide, picture


def _tiles_by_rank(roads: RoadMap) -> Generator[None, None, list[list[_Tile]]]:
    ranks: list[defaultdict[tuple[float, float], _Tile]] = [defaultdict(_Tile) for _ in _STYLES]
    for stretch in roads.lines:
        lat, lon = stretch.points[0]
        tile = ranks[stretch.rank][lat // _TILE_DEGREES, lon // _TILE_DEGREES]
        tile.path.addPolygon(polygon(stretch.points))
        if stretch.name and stretch.road.kind != "ramp":
            tile.named.append(stretch)
        yield
    return [list(tiles.values()) for tiles in ranks]


def _road_pen(style: _RoadStyle, camera: Camera, pixel_ratio: float) -> QPen:
    """Roads are wider from close up, and narrower from far away."""
    width = style.width
    if camera.meters_per_pixel < 2:
        width *= 2
    elif camera.meters_per_pixel >= 40:
        width *= 0.6
    line = pen("dim", width * pixel_ratio, alpha=style.alpha)
    line.setCosmetic(True)  # its width is in pixels, though the paths are in degrees
    return line


def _stroke(picture: QPixmap, path: QPainterPath, transform: QTransform, line: QPen) -> None:
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setTransform(transform)
        painter.strokePath(path, line)


def _write_names(picture: QPixmap, stretches: list[Stretch], transform: QTransform, area: QRectF) -> Iterator[None]:
    """Write each name along its street, the bigger roads first. A name is not repeated nearby."""
    room = Room(area)
    spacing = look.px(_NAME_SPACING_EMS)
    written_at: defaultdict[str, list[QPointF]] = defaultdict(list)
    for stretch in sorted(stretches, key=lambda stretch: (stretch.rank, -stretch.meters)):
        yield
        segment = _middle_segment(stretch, transform)
        middle = segment.center()
        if not area.contains(middle):
            continue
        if any(QLineF(middle, other).length() < spacing for other in written_at[stretch.name]):
            continue
        upright_angle = (90 - segment.angle()) % 180 - 90
        along = QTransform().translate(middle.x(), middle.y()).rotate(upright_angle)
        size = text_size(stretch.name)
        box = QRectF(QPointF(-size.width() / 2, -size.height() - 3), size)  # above the road, clear of any route on it
        needed = along.mapRect(box).adjusted(-_NAME_CLEARANCE, -_NAME_CLEARANCE, _NAME_CLEARANCE, _NAME_CLEARANCE)
        if room.claim([needed]):
            written_at[stretch.name].append(middle)
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setTransform(along)
                write(painter, box, stretch.name, "dim")


def _middle_segment(stretch: Stretch, transform: QTransform) -> QLineF:
    """The straight piece halfway through a stretch's points, in pixels."""
    half = len(stretch.points) // 2
    start_lat, start_lon = stretch.points[half - 1]
    end_lat, end_lon = stretch.points[half]
    return transform.map(QLineF(start_lon, start_lat, end_lon, end_lat))
