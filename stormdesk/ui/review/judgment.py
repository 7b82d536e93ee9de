"""What only the author can say: each capability's rating, and the overview."""

from functools import partial

from stormdesk.model.review.judgment import OVERVIEW, RATINGS
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow
from stormdesk.ui.widgets.tabs import Tab

_SHORT = {"P": "P: no challenges", "S": "S: some", "M": "M: major", "U": "U: unable", "none": "Not rated"}


class RatingsTab(Tab):
    def __init__(self, session: Session) -> None:
        columns = ListColumn("Capability", 14), ListColumn("Rating", 16), ListColumn("Your comment", share=1)
        super().__init__(session, "Ratings", columns, "The policy lists no capabilities.")
        self.list.opened.connect(self._comment)
        ratings = (
            self.action(words, partial(self._rate, letter), lambda: self.list.selected)
            for letter, words in _SHORT.items()
        )
        self.lay_out(*ratings, None, self.action("Comment…", self._comment, lambda: self.list.selected))

    def rows(self) -> dict[str, ListRow]:
        rows = {}
        for key, name in self.session.op.policy.review.capabilities.items():
            rated = self.session.op.review.ratings.get(key)
            words = RATINGS.get(rated.rating, "") if rated else ""
            rating = Cell(words, tag=rated.rating, tag_tone="accent") if rated and words else Cell("Not rated", "dim")
            rows[key] = ListRow((Cell(name), rating, Cell(rated.comment if rated else "", "dim")))
        return rows

    def _values(self) -> dict[str, str]:
        rated = self.session.op.review.ratings.get(self.list.selected)
        return {
            "capability": self.list.selected,
            "rating": (rated and rated.rating) or "none",
            "comment": rated.comment if rated else "",
        }

    def _rate(self, letter: str) -> None:
        self.session.act("rate", **self._values() | {"rating": letter})

    def _comment(self) -> None:
        self.session.ask("rate", **self._values())


class OverviewTab(Tab):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Overview", (ListColumn("Part", 14), ListColumn("What the report says", share=1)), "")
        self.list.opened.connect(self._write)
        self.lay_out(self.action("Write…", self._write, lambda: self.list.selected, "accent"), None)

    def rows(self) -> dict[str, ListRow]:
        said = self.session.op.review.overview
        return {
            key: ListRow((Cell(name), Cell(said.get(key) or "Not written", "text" if said.get(key) else "dim")))
            for key, name in OVERVIEW.items()
        }

    def _write(self) -> None:
        self.session.ask(
            "overview", field=self.list.selected, text=self.session.op.review.overview.get(self.list.selected, "")
        )
