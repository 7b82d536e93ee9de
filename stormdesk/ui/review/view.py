"""The Review view: findings, ratings, the overview, corrective actions, and how each duty was kept."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer, Signal

from stormdesk.app.jobs.rereading import in_a_process_if_large, without_progress
from stormdesk.app.reporting.review_jobs import read_night
from stormdesk.model.operation import Change
from stormdesk.model.review.facts import ReviewFact
from stormdesk.model.review.finding import Evidence
from stormdesk.reports.kinds import REPORTS
from stormdesk.ui.review.corrective_actions import ActionsTab
from stormdesk.ui.review.findings import DutiesTab, FindingsTab
from stormdesk.ui.review.judgment import OverviewTab, RatingsTab
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.basic import Line, button, column, row
from stormdesk.ui.widgets.tabs import Tabs
from stormdesk.views.review.contents import ReviewContents, review_state

_ITS_REPORT = "aar"
_MS_BETWEEN_CHECKS = 50


class ReviewView(Tabs):
    """The after-action author's view. It reads the record off the window's thread, and only while it is in sight."""

    replay_wanted = Signal(object)  # the Evidence whose moment to show, or None for the start of the record

    def __init__(self, session: Session, report: Callable[[str], None]) -> None:
        super().__init__()
        self._session = session
        self._contents: ReviewContents | None = None
        self._stale = True  # something has happened since the record was last read
        self._job: Job[ReviewContents] | None = None
        self._job_timer = QTimer(self, interval=_MS_BETWEEN_CHECKS)
        self._job_timer.timeout.connect(self._collect_job)

        self.findings = FindingsTab(session, self.replay)
        self.duties = DutiesTab(session, self.replay)
        self.ratings = RatingsTab(session)
        self.overview = OverviewTab(session)
        self.plan = ActionsTab(session)
        self.state = Line("State of the review")
        self._lay_out(report)
        session.changed.connect(self._on_change)

    def _lay_out(self, report: Callable[[str], None]) -> None:
        tabs = self.hold(self.findings, self.ratings, self.overview, self.plan, self.duties)
        replay_button = button("Replay…", self.replay)
        report_button = button(f"{REPORTS[_ITS_REPORT].title}…", partial(report, _ITS_REPORT), "accent")
        layout = column(row(self.state, replay_button, report_button), tabs)
        layout.setStretchFactor(tabs, 1)
        self.setLayout(layout)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def show_actions(self) -> None:
        self.turn_to(self.plan)
        self.plan.list.enter()

    def replay(self, evidence: Evidence | None = None) -> None:
        self.replay_wanted.emit(evidence)

    def refresh(self) -> None:
        if self.isVisible() and self._stale and not self.busy:
            self._start_job()
        super().refresh()
        self.state.say(review_state(self._contents, board_at(self._session), catching_up=self.busy))

    def _on_change(self, change: Change | None) -> None:
        # The author's own decisions are laid over the drafts as they are shown, so they need no new reading.
        if change is None or not all(isinstance(entry.fact, ReviewFact) for entry in change.entries):
            self._stale = True
        self._give_drafts_to_board()
        self.refresh()

    def _give_drafts_to_board(self) -> None:
        """Let a command act on the finding that the author read, without waiting for the night to be worked out."""
        if self._contents:
            self._session.board.draft_findings = self._contents.drafts

    def _start_job(self) -> None:
        desk = self._session.desk
        self._job = Job(in_a_process_if_large(desk, partial(without_progress, partial(read_night, desk.path))))
        self._stale = False
        self._job_timer.start()

    def _collect_job(self) -> None:
        job = self._job
        if job is None or not job.finished:
            return
        self._job = None
        self._job_timer.stop()
        try:
            self._contents = job.result()
        except Exception:
            self.state.say("The record could not be read.", "warn")
            raise
        self.findings.contents = self._contents
        self.duties.contents = self._contents
        self._give_drafts_to_board()
        self.refresh()
