"""The tab of corrective actions."""

from functools import partial

from stormdesk.model.review.judgment import Action as CorrectiveAction
from stormdesk.ui.review.tab import ReviewTab
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.views.actions import Action
from stormdesk.views.review import corrective
from stormdesk.views.rows import ListRow


class ActionsTab(ReviewTab):
    """The list of corrective actions, over the details of the selected one."""

    def __init__(self, session: Session) -> None:
        empty = "None yet. Add one here, or from a finding."
        super().__init__(session, "Corrective actions", corrective.COLUMNS, empty)
        self.text = Details("The corrective action")
        self.open_rows_with(self._edit)
        add = self.button_for(lambda: corrective.ADD)
        edit = self.button_for(self._edit)
        statuses = [self.button_for(partial(self._set_status, status)) for status in corrective.STATUS_LABELS]
        self.lay_out(add, edit, None, *statuses, below=self.text)

    @property
    def chosen(self) -> CorrectiveAction | None:
        return self.session.op.review.actions.get(self.list.selected)

    def count(self) -> int:
        return corrective.open_count(self.session.op)

    def rows(self) -> dict[str, ListRow]:
        return corrective.action_rows(board_at(self.session))

    def refresh(self) -> None:
        super().refresh()
        self.text.present(self.list.selected, corrective.action_details(self.chosen))

    def _edit(self) -> Action:
        return corrective.edit(self.chosen)

    def _set_status(self, status: str) -> Action:
        return corrective.set_status(self.chosen, status)
