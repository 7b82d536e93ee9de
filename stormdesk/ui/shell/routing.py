"""Routing off the window's thread, so that a closed road never holds up typing."""

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.app.jobs.process import Progress
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Change
from stormdesk.model.phrases import joined
from stormdesk.model.region.places import Point
from stormdesk.model.region.region import Closure
from stormdesk.rules.casualty.road_changes import roads_changed, what_changed
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Journey, RouteRequest, decoded
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session

Answers = list[tuple[RouteRequest, dict[Point, Drive]]]


class Routing(QObject):
    roads_ready = Signal()  # the loaded roads have been unpacked, and can be drawn without a wait

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._asked: dict[Journey, RouteRequest] = {}
        self._job: Job[Answers] | None = None
        self._unpacked = self._unpacking = self._unreadable = b""
        self._settled: dict[str, tuple[dict[str, Closure], Situation]] = {}
        self._timer = QTimer(self, interval=10)
        self._timer.timeout.connect(self._look)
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

    def _ask(self, question: RouteRequest) -> None:
        if question.conditions.roads != self._unreadable:
            self._asked[question.trip] = question
            if not self.busy:
                self._timer.start()

    def _on_change(self, change: Change | None) -> None:
        router = self._session.board.router
        router.defer = self._ask
        if router.blob not in (self._unpacked, self._unreadable, b"") and not self.busy:
            self._timer.start()
        if change is None or change.casualty:
            self._report()

    def _look(self) -> None:
        if self._job and not self._job.finished:
            return
        job, self._job = self._job, None
        if job:
            self._take(job)
        blob, questions, self._asked = self._session.board.router.blob, list(self._asked.values()), {}
        if not blob or not (questions or blob not in (self._unpacked, self._unreadable)):
            self._timer.stop()
            return

        def work(progress: Progress) -> Answers:
            decoded(blob).prepare()
            return [(question, question.answer()) for question in questions]

        self._job, self._unpacking = Job(work), blob

    def _take(self, job: Job[Answers]) -> None:
        try:
            answers = job.result()
        except Refusal as refusal:
            self._unreadable = self._unpacking
            self._session.said.emit(f"Drive times are estimates. {refusal}", "warn")
            return
        if self._unpacked != self._unpacking:
            self._unpacked = self._unpacking
            self.roads_ready.emit()
        for question, _ in answers:
            if self._asked.get(question.trip) == question:
                del self._asked[question.trip]
        if answers:
            self._session.changed.emit(self._session.board.rerouted(answers))

    def _report(self) -> None:
        """Once the drive times have caught up with a closure, say what it did."""
        closures, news, roads = dict(self._session.op.roads.closures), [], dict[str, None]()
        for key, situation in self._session.board.casualties.situations.items():
            if situation.outlook.current:
                before, earlier = self._settled.get(key, (closures, situation))
                self._settled[key] = closures, situation
                if before.keys() != closures.keys() and not situation.incident.stood_down:
                    changes = what_changed(earlier, situation) or ["little or no change in its open rings"]
                    roads |= dict.fromkeys(roads_changed(before, closures))
                    news.append(f"{situation.incident.label}: {joined(*changes)}")
        if news:
            self._session.road_news = f"{joined(*roads)}. {'   '.join(news)}"
            self._session.said.emit(self._session.road_news, "warn")
            self._session.casualty_selected.emit()
