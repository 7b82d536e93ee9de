"""The small map in Set-up, on which a click places the district."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from stormdesk.model.region.facts import RoadsLoaded
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.ui.map.canvas import ZOOM_STEP, MapCanvas
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.views.map.district import district_chart, district_frame
from stormdesk.views.map.ground import ground_of


class DistrictMap(QWidget):
    """The loaded streets, the district and some hospitals. With none of them it says where a map comes from."""

    chosen = Signal(object)  # a point, by a click or by Enter

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._point: Point | None = None
        self._hospitals: Sequence[Hospital] = ()
        self._loaded: RoadsLoaded | None = None  # what `_roads` is, or soon will be
        self._roads: RoadMap | None = None
        self.canvas = MapCanvas()
        self._unpacking = JobBar()
        self._empty = label("There is no map to click yet. The Agency tab can download your county's.", wrap=True)
        zoom_in = button("Zoom in", lambda: self.canvas.zoom(ZOOM_STEP))
        zoom_out = button("Zoom out", lambda: self.canvas.zoom(1 / ZOOM_STEP))
        self._shown = QWidget()
        self._shown.setLayout(column(self.canvas, row(zoom_in, zoom_out, None)))
        self.setLayout(column(self._unpacking, self._shown, self._empty))
        self.canvas.picked.connect(self._on_picked)
        self.canvas.layer.surveyed.connect(self._draw)

    def show_district(self, point: Point | None, hospitals: Sequence[Hospital]) -> None:
        self._point = point
        self._hospitals = hospitals
        board = self._session.board
        if board.op.roads.loaded != self._loaded:
            self._loaded = board.op.roads.loaded
            self._roads = None
            self._unpacking.run("Opening the map", lambda _: board.router.roads(), self._on_unpacked)
        self._draw()

    def fit_again(self) -> None:
        self.canvas.look_at(self.canvas.camera.fitted(self._frame()))
        self.canvas.view_is_chosen = False

    def _on_unpacked(self, roads: RoadMap | None) -> None:
        self._roads = roads
        self._draw()

    def _frame(self) -> Sequence[Point]:
        return district_frame(self._point, self._hospitals, self.canvas.layer.bounds)

    def _draw(self) -> None:
        canvas = self.canvas
        canvas.layer.load(ground_of(self._session.board, self._roads))
        canvas.show_chart(district_chart(self._point, self._hospitals), self._frame(), diagram=False)
        self._shown.setVisible(canvas.has_ground)
        self._empty.setVisible(not canvas.has_ground)

    def _on_picked(self) -> None:
        canvas = self.canvas
        placed = canvas.laid_out.placed_at(canvas.aim)
        if placed and placed.mark.kind == "hospital":
            return
        canvas.view_is_chosen = True  # The ground must not move from under a second click.
        self.chosen.emit(canvas.camera.point(canvas.aim))
