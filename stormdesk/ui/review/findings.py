"""The tabs of findings, and of the duties that they were drawn from."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QUrl

from stormdesk.model.review.facts import FindingState
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.rules.review.decisions import with_decisions
from stormdesk.ui.review.tab import ReviewTab
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.views.details import Block
from stormdesk.views.review import duties, findings
from stormdesk.views.review.contents import DutyRecord, ReviewContents
from stormdesk.views.rows import Columns, ListRow

Replay = Callable[[Evidence], None]


class _EvidenceTab(ReviewTab):
    """A list, over the evidence for its selected row. Evidence that has a time links to the replay."""

    def __init__(self, session: Session, title: str, columns: Columns, empty: str, replay: Replay) -> None:
        super().__init__(session, title, columns, empty)
        self.contents: ReviewContents | None = None  # None until the record has been read
        self._replay = replay
        self._evidence: Sequence[Evidence] = ()
        self.text = Details(f"{title}: evidence")
        self.text.anchorClicked.connect(self._follow_link)

    def _present(self, details: list[Block], evidence: Sequence[Evidence]) -> None:
        self._evidence = evidence
        self.text.present(self.list.selected, details)

    def _follow_link(self, url: QUrl) -> None:
        self._replay(self._evidence[int(url.path())])


class FindingsTab(_EvidenceTab):
    """The list of findings, for the author to accept, edit or dismiss."""

    def __init__(self, session: Session, replay: Replay) -> None:
        empty = "The rules have found nothing. You can add your own."
        super().__init__(session, "Findings", findings.COLUMNS, empty, replay)
        self._listed: dict[str, Finding] = {}
        self.open_rows_with(lambda: findings.edit(self.chosen))
        self.lay_out(
            self.button_for(lambda: findings.accept(self.chosen), then=self._select_next_draft),
            self.button_for(lambda: findings.edit(self.chosen)),
            self.button_for(lambda: findings.dismiss(self.chosen), then=self._select_next_draft),
            self.action("Go to its moment", self._go_to_moment, lambda: findings.first_moment(self.chosen)),
            self.button_for(lambda: findings.add_action(self.chosen)),
            None,
            self.button_for(lambda: findings.ADD_TO_IMPROVE),
            self.button_for(lambda: findings.ADD_STRENGTH),
            below=self.text,
        )

    @property
    def chosen(self) -> Finding | None:
        return self._listed.get(self.list.selected)

    def count(self) -> int:
        return sum(map(findings.needs_decision, self._findings()))

    def rows(self) -> dict[str, ListRow]:
        self._listed = {finding.key: finding for finding in self._findings()}
        return {key: findings.finding_row(finding) for key, finding in self._listed.items()}

    def refresh(self) -> None:
        super().refresh()
        finding = self.chosen
        self._present(findings.finding_details(finding, self.session.op), finding.evidence if finding else ())

    def _findings(self) -> list[Finding]:
        if self.contents is None:
            return []
        return with_decisions(self.contents.drafts, self.session.op.review)

    def _select_next_draft(self) -> None:
        """Move on from a finding that has just been decided. If the command was refused, it is still a draft."""
        decided = self.chosen
        if decided and decided.state is not FindingState.DRAFT:
            self.list.select(findings.next_draft(list(self._listed.values()), after=decided.key), scroll=True)
            self.refresh()

    def _go_to_moment(self) -> None:
        evidence = findings.first_moment(self.chosen)
        if evidence:
            self._replay(evidence)


class DutiesTab(_EvidenceTab):
    """The list of duties that came due, with how often each was met."""

    def __init__(self, session: Session, replay: Replay) -> None:
        super().__init__(session, "Duties", duties.COLUMNS, "No duty has come due.", replay)
        self.lay_out(below=self.text)

    def rows(self) -> dict[str, ListRow]:
        return {key: duties.duty_row(record) for key, record in self._records().items()}

    def refresh(self) -> None:
        super().refresh()
        record = self._records().get(self.list.selected)
        self._present(duties.duty_details(record), record.worst if record else ())

    def _records(self) -> dict[str, DutyRecord]:
        if self.contents:
            return self.contents.duties
        return {}
