"""One tab of the Casualties view: a short list with its buttons."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from stormdesk.casualty.situation import Situation
from stormdesk.model.hospital import Category
from stormdesk.ui.call_filter import has_words
from stormdesk.ui.console import Console
from stormdesk.ui.row_list import Headings, RowList
from stormdesk.ui.rows import Cell, Columns, Row
from stormdesk.ui.widgets import Part, button, column, offer, row

TONES = {Category.IMMEDIATE: "danger", Category.DELAYED: "warn", Category.MINOR: "good"}


def badge(category: Category) -> Cell:
    return Cell(category.upper(), TONES.get(category, "dim"), badge=True)


class Page(QWidget):
    """These lists are short, so each is worked out whole whenever it is in sight and may have changed."""

    def __init__(self, console: Console, title: str, columns: Columns, empty: str) -> None:
        super().__init__()
        self.console, self.title, self.search, self._empty = console, title, "", empty
        self._rows: dict[str, Row] = {}
        self._enabled: dict[QWidget, Callable[[], object]] = {}
        self.list = RowList(title, columns, lambda key: self._rows.get(key, Row()))
        self.list.picked.connect(self._on_pick)

    @property
    def situation(self) -> Situation | None:
        return self.console.situation

    def rows(self) -> dict[str, Row]:
        return {}

    def count(self) -> int:
        """How many things on this tab want attention."""
        return 0

    def picked(self, key: str) -> None:
        """A person has selected a row."""

    def action(self, text: str, pressed: Callable[[], object], when: Callable[[], object], tone: str = "") -> QWidget:
        """A button that is enabled `when` something holds."""
        self._enabled[made := button(text, pressed, tone)] = when
        return made

    def lay_out(self, *tools: Part) -> None:
        self.setLayout(column(Headings(self.list), self.list, row(*tools, margin=4, gap=4), gap=0))

    def refresh(self) -> None:
        before = list(self._rows)
        self._rows = {key: each for key, each in self.rows().items() if has_words(each.words, self.search)}
        self.list.empty_words = "Nothing here matches the search." if self.search else self._empty
        if before != list(self._rows):
            self.list.reset_to(list(enumerate(self._rows)))
        self.list.refresh()
        for each, when in self._enabled.items():
            offer(each, bool(when()))

    def _on_pick(self, key: str) -> None:
        self.picked(key)
        self.refresh()
