"""Routing off the window's thread, so that a closed road never holds up typing."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Change
from stormdesk.model.phrases import joined
from stormdesk.model.region.places import Point
from stormdesk.model.region.region import Closure
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Journey, RouteRequest, decode_roads
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session

if TYPE_CHECKING:
    from stormdesk.app.jobs.process import Progress
    from stormdesk.rules.casualty.situation import Situation

Answers = list[tuple[RouteRequest, dict[Point, Drive]]]
_LULL_MILLISECONDS = 1000  # with no new entry


class Routing(QObject):
    """The worker that unpacks the road map and answers the router's requests, one job at a time."""

    roads_ready = Signal()  # the loaded roads have been unpacked, and can be drawn without a wait

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._requests: dict[Journey, RouteRequest] = {}
        self._job: Job[Answers] | None = None
        # Each of these is a road map as the journal stores it, or empty for none.
        self._unpacked = b""
        self._unpacking = b""
        self._unreadable = b""
        # For each incident, the closures and its situation when its drive times were last up to date.
        self._settled: dict[str, tuple[dict[str, Closure], Situation]] = {}
        self._timer = QTimer(self, interval=10)
        self._timer.timeout.connect(self._poll)
        self._lull = QTimer(self, interval=_LULL_MILLISECONDS, singleShot=True)
        self._lull.timeout.connect(self._route_ahead)
        self._to_route_ahead: list[str] = []  # the keys of units
        session.changed.connect(self._on_change)
        self._on_change(None)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    @property
    def has_roads(self) -> bool:
        return bool(self._unpacked) and self._unpacked == self._session.board.router.blob

    def stop(self) -> None:
        self._timer.stop()
        self._lull.stop()

    def _queue(self, request: RouteRequest) -> None:
        if request.conditions.roads != self._unreadable:
            self._requests[request.trip] = request.with_targets_of(self._requests.get(request.trip))
            if not self.busy:
                self._timer.start()

    def _on_change(self, change: Change | None) -> None:
        router = self._session.board.router
        router.defer = self._queue
        if self._needs_unpacking(router.blob) and not self.busy:
            self._timer.start()
        if change is None or change.casualty:
            self._report_closures()
        if router.blob and (change is None or change.entries) and self._session.op.until is None:
            self._to_route_ahead = list(self._session.op.units)
            self._lull.start(_LULL_MILLISECONDS)

    def _route_ahead(self) -> None:
        """Ask for the drives from each scene to the calls near it, so that they are known when its unit clears.

        It takes one unit in each turn of the event loop, so that no keystroke waits for it.
        """
        if not self._to_route_ahead:
            return
        unit = self._session.op.units.get(self._to_route_ahead.pop())
        if unit and unit.current and unit.ours:
            self._session.board.suggestions.chooser(unit).route_ahead()
        self._lull.start(0)

    def _needs_unpacking(self, roads: bytes) -> bool:
        return bool(roads) and roads not in (self._unpacked, self._unreadable)

    def _poll(self) -> None:
        """Take the answers of a job that has finished, and start the next job if there is work for one."""
        job = self._job
        if job:
            if not job.finished:
                return
            self._job = None
            self._take_answers(job)

        roads = self._session.board.router.blob
        requests = list(self._requests.values())
        self._requests = {}
        if not roads or not (requests or self._needs_unpacking(roads)):
            self._timer.stop()
            return

        def work(progress: "Progress") -> Answers:
            decode_roads(roads).prepare()
            return [(request, request.answer()) for request in requests]

        self._job = Job(work)
        self._unpacking = roads

    def _take_answers(self, job: Job[Answers]) -> None:
        try:
            answers = job.result()
        except Refusal as refusal:
            self._unreadable = self._unpacking
            self._session.said.emit(f"Drive times are estimates. {refusal}", "warn")
            return
        if self._unpacked != self._unpacking:
            self._unpacked = self._unpacking
            self.roads_ready.emit()
        for request, _ in answers:
            if self._requests.get(request.trip) == request:
                del self._requests[request.trip]
        if answers:
            self._session.changed.emit(self._session.board.rerouted(answers))

    def _report_closures(self) -> None:
        """Once the drive times have caught up with a closure, say what it did to each incident."""
        closures = dict(self._session.op.roads.closures)
        roads: list[str] = []
        news = []
        for key, situation in self._session.board.casualties.situations.items():
            if not situation.outlook.current:
                continue
            earlier_closures, earlier_situation = self._settled.get(key, (closures, situation))
            self._settled[key] = closures, situation
            if earlier_closures.keys() == closures.keys() or situation.incident.stood_down:
                continue
            from stormdesk.rules.casualty.road_changes import roads_changed, what_changed

            changes = what_changed(earlier_situation, situation) or ["little or no change in its open rings"]
            roads += roads_changed(earlier_closures, closures)
            news.append(f"{situation.incident.label}: {joined(*changes)}")
        if news:
            self._session.road_news = f"{joined(*dict.fromkeys(roads))}. {'   '.join(news)}"
            self._session.said.emit(self._session.road_news, "warn")
            self._session.casualty_selected.emit()
