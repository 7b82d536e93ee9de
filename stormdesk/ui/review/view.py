"""The Review view: findings, ratings, the overview, corrective actions, and how each duty was kept."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer, Signal

from stormdesk.app.jobs.rereading import aside, without_progress
from stormdesk.model.operation import Change
from stormdesk.model.review.facts import ReviewFact
from stormdesk.model.review.finding import Evidence
from stormdesk.ui.review.corrective_actions import ActionsTab
from stormdesk.ui.review.findings import DutiesTab, FindingsTab
from stormdesk.ui.review.judgment import OverviewTab, RatingsTab
from stormdesk.ui.review.reading import ReviewContents, read_night
from stormdesk.ui.review.replay import show_replay
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, button, column, row
from stormdesk.ui.widgets.tabs import Tabs


class ReviewView(Tabs):
    """The night is worked out off the window's thread, and only while this is in sight."""

    replay_wanted = Signal(object)  # the Evidence whose moment to show, or None for the start of the record

    def __init__(self, session: Session, report: Callable[[str], None]) -> None:
        super().__init__()
        self._session, self._stale = session, True
        self._job: Job[ReviewContents] | None = None
        self._night: ReviewContents | None = None
        self.findings, self.duties = FindingsTab(session, self.replay), DutiesTab(session, self.replay)
        self.ratings, self.overview, self.plan = RatingsTab(session), OverviewTab(session), ActionsTab(session)
        self.state = Line("State of the review")
        tabs = self.hold(self.findings, self.ratings, self.overview, self.plan, self.duties)
        tools = row(
            self.state, button("Replay…", self.replay), button("After-action report…", partial(report, "aar"), "accent")
        )
        self.setLayout(layout := column(tools, tabs))
        layout.setStretchFactor(tabs, 1)
        self._timer = QTimer(self, interval=50)
        self._timer.timeout.connect(self._look)
        session.changed.connect(self._on_change)
        self.replay_wanted.connect(lambda evidence: show_replay(session, self.window(), evidence))

    @property
    def busy(self) -> bool:
        return self._job is not None

    def show_actions(self) -> None:
        self.turn_to(self.plan)
        self.plan.list.enter()

    def replay(self, of: Evidence | None = None) -> None:
        self.replay_wanted.emit(of)

    def refresh(self) -> None:
        if self.isVisible() and self._stale and not self.busy:
            desk = self._session.desk
            self._stale, self._job = False, Job(aside(desk, partial(without_progress, partial(read_night, desk.path))))
            self._timer.start()
        super().refresh()
        self._say_state()

    def _say_state(self) -> None:
        if self._night is None:
            self.state.say("Reading the record…")
        elif self._night.period is None:
            self.state.say("Nothing has happened yet.")
        else:
            start, end = map(self._session.time, self._night.period)
            self.state.say(f"The record runs from {start} to {end}." + " Catching up…" * self.busy)

    def _on_change(self, change: Change | None) -> None:
        self._stale |= change is None or not all(isinstance(entry.fact, ReviewFact) for entry in change.entries)
        self._lend_drafts()
        self.refresh()

    def _lend_drafts(self) -> None:
        """A command then acts on the finding as it was read, and never waits for the night to be worked out again."""
        if self._night:
            self._session.board.drafts = self._night.drafts

    def _look(self) -> None:
        if self._job and self._job.finished:
            job, self._job = self._job, None
            self._timer.stop()
            self.state.say("The record could not be read.", "warn")  # it stands only if the job raises
            self._night = self.findings.night = self.duties.night = job.result()
            self._lend_drafts()
            self.refresh()
