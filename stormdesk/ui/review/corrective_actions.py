"""Corrective actions, and the reminder of those that an earlier operation left open."""

from datetime import date
from functools import partial

from stormdesk.model.phrases import joined
from stormdesk.model.review.judgment import Action
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button
from stormdesk.ui.widgets.rich_text import Details, para, toned
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow
from stormdesk.ui.widgets.tabs import Tab

_COLUMNS = (
    ListColumn("No.", 2, right=True),
    ListColumn("Action", share=3),
    ListColumn("Owner", share=1.2),
    ListColumn("Due", 6),
    ListColumn("Status", 4.6),
)
_EDITED = ("text", "owner", "due", "element", "contact")


def _today(session: Session) -> date:
    return session.now().astimezone(session.op.zone).date()


class ActionsTab(Tab):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Corrective actions", _COLUMNS, "None yet. Add one here, or from a finding.")
        self.text = Details("The corrective action")
        self.list.opened.connect(self._edit)
        statuses = (("Started", "started"), ("Done", "done"), ("Dropped", "dropped"), ("Open again", "open"))
        self.lay_out(
            button("+ Action", partial(session.ask, "action"), "accent"),
            self.action("Edit…", self._edit, lambda: self.chosen),
            None,
            *(
                self.action(words, partial(self._set, status), partial(self._is_not, status))
                for words, status in statuses
            ),
            below=self.text,
        )

    @property
    def chosen(self) -> Action | None:
        return self.session.op.review.actions.get(self.list.selected)

    def count(self) -> int:
        return sum(each.open for each in self.session.op.review.actions.values())

    def rows(self) -> dict[str, ListRow]:
        actions = sorted(self.session.op.review.actions.values(), key=lambda each: (not each.open, each.number))
        return {each.id: self._row(each) for each in actions}

    def refresh(self) -> None:
        super().refresh()
        if (found := self.chosen) is None:
            self.text.tell(
                "", para(toned("Open and started actions carry into the next operation that starts from this one."))
            )
            return
        about = joined(
            found.origin and f"From {found.origin}",
            found.element,
            found.contact,
            found.start and f"started {found.start}",
        )
        problem = para(toned("Because:"), toned(found.problem, "text")) if found.problem else ""
        self.text.tell(found.id, para(toned(found.text, "text", True)) + problem + para(toned(about)))

    def _row(self, action: Action) -> ListRow:
        tone, late = "text" if action.open else "dim", action.overdue(_today(self.session))
        return ListRow(
            (
                Cell(str(action.number), tone, bold=True),
                Cell(action.text, tone, tag="CARRIED" * bool(action.origin), tag_tone="accent"),
                Cell(action.owner or "no owner", tone if action.owner else "dim"),
                Cell(action.due or "no date", "danger" if late else tone if action.due else "dim"),
                Cell("overdue", "danger", True) if late else Cell(action.status, tone),
            )
        )

    def _is_not(self, status: str) -> bool:
        return self.chosen is not None and self.chosen.status != status

    def _set(self, status: str) -> None:
        if found := self.chosen:
            self.session.act("action-status", number=str(found.number), status=status)

    def _edit(self) -> None:
        if found := self.chosen:
            self.session.ask("revise", number=str(found.number), **{key: getattr(found, key) for key in _EDITED})
