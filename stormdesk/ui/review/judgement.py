"""What only the author can say: each capability's rating, and the overview."""

from functools import partial

from stormdesk.model.review.judgment import OVERVIEW, RATINGS
from stormdesk.ui.shell.session import Console
from stormdesk.ui.widgets.rows import Cell, Column, Row
from stormdesk.ui.widgets.tabs import Tab

_SHORT = {"P": "P: no challenges", "S": "S: some", "M": "M: major", "U": "U: unable", "none": "Not rated"}


class RatingsTab(Tab):
    def __init__(self, console: Console) -> None:
        columns = Column("Capability", 14), Column("Rating", 16), Column("Your comment", share=1)
        super().__init__(console, "Ratings", columns, "The policy lists no capabilities.")
        self.list.opened.connect(self._comment)
        ratings = (
            self.action(words, partial(self._rate, letter), lambda: self.list.selected)
            for letter, words in _SHORT.items()
        )
        self.lay_out(*ratings, None, self.action("Comment…", self._comment, lambda: self.list.selected))

    def rows(self) -> dict[str, Row]:
        rows = {}
        for key, name in self.console.op.policy.review.capabilities.items():
            rated = self.console.op.review.ratings.get(key)
            words = RATINGS.get(rated.rating, "") if rated else ""
            rating = Cell(words, tag=rated.rating, tag_tone="accent") if rated and words else Cell("Not rated", "dim")
            rows[key] = Row((Cell(name), rating, Cell(rated.comment if rated else "", "dim")))
        return rows

    def _values(self) -> dict[str, str]:
        rated = self.console.op.review.ratings.get(self.list.selected)
        return {
            "capability": self.list.selected,
            "rating": (rated and rated.rating) or "none",
            "comment": rated.comment if rated else "",
        }

    def _rate(self, letter: str) -> None:
        self.console.act("rate", **self._values() | {"rating": letter})

    def _comment(self) -> None:
        self.console.ask("rate", **self._values())


class OverviewTab(Tab):
    def __init__(self, console: Console) -> None:
        super().__init__(console, "Overview", (Column("Part", 14), Column("What the report says", share=1)), "")
        self.list.opened.connect(self._write)
        self.lay_out(self.action("Write…", self._write, lambda: self.list.selected, "accent"), None)

    def rows(self) -> dict[str, Row]:
        said = self.console.op.review.overview
        return {
            key: Row((Cell(name), Cell(said.get(key) or "Not written", "text" if said.get(key) else "dim")))
            for key, name in OVERVIEW.items()
        }

    def _write(self) -> None:
        self.console.ask(
            "overview", field=self.list.selected, text=self.console.op.review.overview.get(self.list.selected, "")
        )
