"""The tabs for what only the author can say: each capability's rating, and the overview."""

from functools import partial

from stormdesk.ui.review.tab import ReviewTab
from stormdesk.ui.shell.session import Session
from stormdesk.views.actions import Action
from stormdesk.views.review import overview, ratings
from stormdesk.views.rows import ListRow


class RatingsTab(ReviewTab):
    """The list of capabilities, with a button for each rating."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Ratings", ratings.COLUMNS, "The policy lists no capabilities.")
        self.open_rows_with(self._comment)
        letters = [self.button_for(partial(self._rate, letter)) for letter in ratings.BUTTON_LABELS]
        self.lay_out(*letters, None, self.button_for(self._comment))

    def rows(self) -> dict[str, ListRow]:
        return ratings.rating_rows(self.session.op)

    def _rate(self, letter: str) -> Action:
        return ratings.rate(self.list.selected, letter, self.session.op)

    def _comment(self) -> Action:
        return ratings.comment(self.list.selected, self.session.op)


class OverviewTab(ReviewTab):
    """The list of the overview's parts, with what has been written for each."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Overview", overview.COLUMNS, empty="")
        self.open_rows_with(self._write)
        self.lay_out(self.button_for(self._write), None)

    def rows(self) -> dict[str, ListRow]:
        return overview.overview_rows(self.session.op)

    def _write(self) -> Action:
        return overview.write(self.list.selected, self.session.op)
