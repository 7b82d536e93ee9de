"""The findings to decide on, and the duties that they were drawn from."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QUrl

from stormdesk.model.phrases import joined
from stormdesk.model.review.facts import State
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.night import with_decisions
from stormdesk.ui.review.reading import ReviewContents
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button
from stormdesk.ui.widgets.rich_text import Details, para, toned
from stormdesk.ui.widgets.rows import Cell, Columns, ListColumn, ListRow
from stormdesk.ui.widgets.tabs import Tab

Replay = Callable[[Evidence], None]
_STATES = {State.DRAFT: "warn", State.DISMISSED: "dim"}


class _WithEvidence(Tab):
    """A list, over the evidence for its selected row. Each time in that is a link to its moment."""

    def __init__(self, session: Session, title: str, columns: Columns, empty: str, replay: Replay) -> None:
        super().__init__(session, title, columns, empty)
        self.night: ReviewContents | None = None
        self._replay, self._evidence = replay, list[Evidence]()
        self.text = Details(f"{title}: evidence")
        self.text.anchorClicked.connect(self._follow)

    def tell(self, heading: str, evidence: Sequence[Evidence], more: int = 0) -> None:
        self._evidence = list(evidence)
        lines = (
            para(toned(each.text, "text"), f'<a href="at:{place}">replay</a>' if each.at else "", gap=2)
            for place, each in enumerate(evidence)
        )
        self.text.tell(self.list.selected, heading + "".join(lines) + para(toned(f"and {more:,} more") if more else ""))

    def _follow(self, url: QUrl) -> None:
        self._replay(self._evidence[int(url.path())])


class FindingsTab(_WithEvidence):
    def __init__(self, session: Session, replay: Replay) -> None:
        columns = ListColumn("Kind", 5.6), ListColumn("Finding", share=1), ListColumn("State", 5.2)
        super().__init__(session, "Findings", columns, "The rules have found nothing. You can add your own.", replay)
        self._found: dict[str, Finding] = {}
        self.list.opened.connect(self._edit)
        self.lay_out(
            self.action("Accept", partial(self._decide, "accept"), lambda: self.chosen, "accent"),
            self.action("Edit…", self._edit, lambda: self.chosen),
            self.action("Dismiss", partial(self._decide, "dismiss"), lambda: self.chosen),
            self.action("Go to its moment", self._go, lambda: self.chosen and self.chosen.moment),
            self.action("Add an action…", self._remedy, lambda: self.chosen),
            None,
            button("+ To improve", partial(session.ask, "finding")),
            button("+ Strength", partial(session.ask, "strength")),
            below=self.text,
        )

    @property
    def chosen(self) -> Finding | None:
        return self._found.get(self.list.selected)

    def count(self) -> int:
        return sum(each.state is State.DRAFT or each.stale for each in self._findings())

    def rows(self) -> dict[str, ListRow]:
        self._found = {each.key: each for each in self._findings()}
        return {key: _row(each) for key, each in self._found.items()}

    def refresh(self) -> None:
        super().refresh()
        if (found := self.chosen) is None:
            self.tell(para(toned("Select a finding to see what it rests on. The worst come first.")), ())
            return
        capability = self.session.op.policy.review.capabilities.get(found.capability, found.capability)
        stale = "The record has changed since you settled this. Check it, and accept it again or dismiss it."
        heading = para(toned(found.text, "text", True)) + para(toned(stale, "warn") if found.stale else "")
        self.tell(heading + para(toned(joined(capability, found.rule))), found.evidence, found.more)

    def _findings(self) -> list[Finding]:
        return with_decisions(self.night.drafts, self.session.op.review) if self.night else []

    def _decide(self, name: str) -> None:
        """The next one still to be decided comes to hand."""
        if found := self.chosen:
            self.session.act(name, finding=found.key)
            keys = list(self._found)
            after = keys[keys.index(found.key) + 1 :] if found.key in keys else []
            if self.chosen and self.chosen.state is not State.DRAFT:
                self.list.select(
                    next((key for key in after if self._found[key].state is State.DRAFT), found.key), scroll=True
                )
                self.refresh()

    def _edit(self) -> None:
        if found := self.chosen:
            self.session.ask("reword", finding=found.key, text=found.text, capability=found.capability)

    def _remedy(self) -> None:
        if found := self.chosen:
            self.session.ask("action", finding=found.key)

    def _go(self) -> None:
        if self.chosen and (dated := next((each for each in self.chosen.evidence if each.at), None)):
            self._replay(dated)


def _row(found: Finding) -> ListRow:
    gone = found.state is State.DISMISSED
    kind = Cell("STRENGTH", "good", badge=True) if found.good else Cell("IMPROVE", "warn", badge=True)
    state = (
        Cell("check again", "warn", True)
        if found.stale and not gone
        else Cell(found.state, _STATES.get(found.state, "good"))
    )
    return ListRow((kind, Cell(found.text, "dim" if gone else "text"), state), struck=gone)


class DutiesTab(_WithEvidence):
    def __init__(self, session: Session, replay: Replay) -> None:
        columns = ListColumn("Duty", share=1), *(ListColumn(each.capitalize(), 5.6, right=True) for each in DutyResult)
        super().__init__(session, "Duties", columns, "No duty has come due.", replay)
        self.lay_out(below=self.text)

    def rows(self) -> dict[str, ListRow]:
        tones = dict.fromkeys(DutyResult, "warn") | {DutyResult.ON_TIME: "text", DutyResult.NOT_RECORDED: "dim"}
        return {
            key: ListRow(
                (
                    Cell(each.title),
                    *(Cell(f"{each.counts[r]:,}" if each.counts[r] else "", tones[r]) for r in DutyResult),
                )
            )
            for key, each in (self.night.duties.items() if self.night else ())
        }

    def refresh(self) -> None:
        super().refresh()
        if record := self.night.duties.get(self.list.selected) if self.night else None:
            self.tell(para(toned(record.title, "text", True)), record.worst, record.counts.total() - len(record.worst))
        else:
            hint = "Select a duty to see each time it was owed. Not recorded is neither a pass nor a failure."
            self.tell(para(toned(hint)), ())
