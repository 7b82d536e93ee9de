"""The picture of the ground: water, railways, roads and their names. It is drawn between keystrokes, and kept.

The work is written as generators, and each `yield` is a place where it can pause.
"""

import math
import time
from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtCore import QObject, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPen, QPixmap, QTransform

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.scenery import BOUNDARY, RAILWAY, RIVER, SHORE, STREAM, Feature
from stormdesk.ui.map.camera import Camera, inverse
from stormdesk.ui.map.ground_names import NameWriter
from stormdesk.ui.map.paint import clear_picture, color, pen
from stormdesk.ui.map.tiles import NamedLine, Tile, Tiles, tiles_of
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.ground import Ground, features_of
from stormdesk.views.map.road_kinds import HIGHWAY, HOUSE, LANE, MAIN_ROAD, STREET, THROUGH_ROAD

_SLICE_SECONDS = 0.008
_MARGIN = 150  # pixels drawn beyond each edge, so that a drag does not uncover a blank
# In meters a pixel.
_CLOSE_UP = 2
_FAR_OFF = 40


class _LineStyle(Struct, frozen=True):
    """How the lines of one kind are drawn. They are left out, or left unnamed, where they would be too close."""

    tone: str
    width: float  # in pixels
    drawn_from: float = 0  # the least spacing between them, in pixels
    named_from: float = math.inf
    name_tone: str = "road name"
    dashes: Qt.PenStyle = Qt.PenStyle.SolidLine


_STYLES = {  # from the bottom up
    STREAM: _LineStyle("water line", 1, drawn_from=10, named_from=90, name_tone="water name"),
    SHORE: _LineStyle("water line", 1.6),
    RIVER: _LineStyle("water line", 2.4, named_from=20, name_tone="water name"),
    BOUNDARY: _LineStyle("boundary", 1.8, dashes=Qt.PenStyle.DashDotLine),
    LANE: _LineStyle("lane", 1, drawn_from=7, named_from=30),
    HOUSE: _LineStyle("through road", 2.4, named_from=40),
    STREET: _LineStyle("street", 1.1, drawn_from=1, named_from=14),
    RAILWAY: _LineStyle("railway", 2.2, drawn_from=3, dashes=Qt.PenStyle.DashLine),
    THROUGH_ROAD: _LineStyle("through road", 1.8, drawn_from=0.7, named_from=12),
    MAIN_ROAD: _LineStyle("main road", 2.6, named_from=8),
    HIGHWAY: _LineStyle("highway", 3.2, named_from=8),
}


class PictureKey(Struct, frozen=True):
    """All that a kept picture of the map depends on, apart from what is drawn in it."""

    camera: Camera
    pixel_ratio: float
    theme: str
    em: int


class GroundLayer(QObject):
    """The ground under the map's marks: the last finished picture, and the work on the next."""

    surveyed = Signal()  # its `bounds` and `towns` are now known
    drawn = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.ground = Ground()
        self._tiles: Tiles | None = None
        self._picture: tuple[Camera, QPixmap] | None = None
        self._wanted: PictureKey | None = None  # of the picture that was last begun
        self._work: Iterator[None] = iter(())
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work_a_little)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    @property
    def roads(self) -> RoadMap | None:
        return self.ground.roads

    @property
    def towns(self) -> Sequence[Feature]:
        return self._tiles.towns if self._tiles else ()

    @property
    def bounds(self) -> Sequence[Point]:
        """The southwest and northeast corners of its streets, or nothing until they are known."""
        if self._tiles is None or self._tiles.box.isNull():
            return ()
        box = self._tiles.box
        return (box.top(), box.left()), (box.bottom(), box.right())

    def load(self, ground: Ground) -> None:
        if ground == self.ground:
            return
        self.ground = ground
        self._tiles = None
        self._picture = None
        self._wanted = None
        self._begin(self._survey(ground))

    def paint(self, painter: QPainter, camera: Camera) -> None:
        """Paint the last picture, moved and stretched to fit, and begin one for this camera if need be."""
        wanted = PictureKey(camera, painter.device().devicePixelRatioF(), look.name, look.em)
        if self._tiles and wanted != self._wanted and not self.busy:
            self._wanted = wanted
            self._begin(self._draw(self._tiles, camera, wanted.pixel_ratio))
        if self._picture:
            its_camera, picture = self._picture
            painter.save()
            painter.setTransform(inverse(its_camera.transform) * camera.transform)
            painter.drawPixmap(0, 0, picture)
            painter.restore()

    def _begin(self, work: Iterator[None]) -> None:
        self._work = work
        self._timer.start()

    def _work_a_little(self) -> None:
        deadline = time.perf_counter() + _SLICE_SECONDS
        for _ in self._work:
            if time.perf_counter() > deadline:
                return
        self._timer.stop()
        self.drawn.emit()

    def _survey(self, ground: Ground) -> Iterator[None]:
        self._tiles = yield from tiles_of(features_of(ground))
        self.surveyed.emit()

    def _draw(self, tiles: Tiles, camera: Camera, pixel_ratio: float) -> Iterator[None]:
        wide = replace(camera, width=camera.width + 2 * _MARGIN, height=camera.height + 2 * _MARGIN)
        picture = clear_picture(wide.width, wide.height, pixel_ratio)
        transform = wide.transform
        in_sight = inverse(transform).mapRect(wide.area)

        waters = []
        for name, water in tiles.waters:
            if water.box.intersects(in_sight):
                waters.append((name, water))
                with _painter(picture, transform) as painter:
                    painter.fillPath(water.path, color("water"))
            yield

        to_name: dict[str, list[NamedLine]] = {}
        for kind, style in _STYLES.items():
            spacing = tiles.spacing(kind) / camera.meters_per_pixel
            if spacing < style.drawn_from:
                continue
            line = _line_pen(style, camera, pixel_ratio)
            for tile in _those_in(in_sight, tiles, kind):
                with _painter(picture, transform) as painter:
                    painter.strokePath(tile.path, line)
                if spacing >= style.named_from:
                    to_name.setdefault(kind, []).extend(tile.named)
                yield

        names = NameWriter(picture, transform, wide.area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN))
        for name, water in waters:
            if name:
                yield from names.on_water(name, water, "water name")
        for kind in reversed(to_name):  # The biggest roads have first claim on the room.
            yield from names.along(to_name[kind], _STYLES[kind].name_tone)
        self._picture = wide, picture


def _those_in(area: QRectF, tiles: Tiles, kind: str) -> list[Tile]:
    return [tile for tile in tiles.lines[kind].values() if tile.box.intersects(area)]


def _line_pen(style: _LineStyle, camera: Camera, pixel_ratio: float) -> QPen:
    """Lines are wider from close up, and narrower from far away."""
    width = style.width
    if camera.meters_per_pixel < _CLOSE_UP:
        width *= 2
    elif camera.meters_per_pixel >= _FAR_OFF:
        width = max(1, width * 0.7)
    line = pen(style.tone, width * pixel_ratio, style.dashes)
    line.setCapStyle(Qt.PenCapStyle.SquareCap)  # so that a lone house is a dot
    line.setCosmetic(True)  # Its width is in pixels, though the paths are in degrees.
    return line


def _painter(picture: QPixmap, transform: QTransform) -> QPainter:
    painter = QPainter(picture)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setTransform(transform)
    return painter
