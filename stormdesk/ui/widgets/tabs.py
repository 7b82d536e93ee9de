"""A view made of tabs, each a short list with its buttons."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QStackedWidget, QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.filter import has_words
from stormdesk.ui.widgets.basic import Pane, Part, button, column, offer, row, set_caption, tab_button
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.rows import Columns, ListRow


class Tab(QWidget):
    """These lists are short, so each is worked out whole whenever it is in sight and may have changed."""

    def __init__(self, session: Session, title: str, columns: Columns, empty: str) -> None:
        super().__init__()
        self.session, self.title, self.search, self._empty = session, title, "", empty
        self._rows: dict[str, ListRow] = {}
        self._enabled: dict[QWidget, Callable[[], object]] = {}
        self.list = RowList(title, columns, lambda key: self._rows.get(key, ListRow()))
        self.list.picked.connect(self._on_pick)

    def rows(self) -> dict[str, ListRow]:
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

    def lay_out(self, *tools: Part, below: QWidget | None = None) -> None:
        self.setLayout(layout := column(Headings(self.list), self.list, row(*tools, margin=4, gap=4), gap=0))
        if below:
            (frame := QFrame()).setObjectName("script")
            frame.setLayout(column(below, margin=2))
            layout.insertWidget(2, frame, stretch=2)
            layout.setStretchFactor(self.list, 3)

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


class Tabs(QWidget):
    """While it is out of sight it does no work, and it catches up when shown."""

    def hold(self, *pages: Tab) -> Pane:
        self._stack, box = QStackedWidget(), Pane()
        self._tabs = {page: tab_button(page.title, partial(self.turn_to, page)) for page in pages}
        for page in pages:
            self._stack.addWidget(page)
        box.lay_out(tabs := row(*self._tabs.values(), None, gap=2), self._stack)
        tabs.setContentsMargins(2, 2, 2, 2)
        self.page = pages[0]
        return box

    def turn_to(self, page: Tab) -> None:
        self.page = page
        self._stack.setCurrentWidget(page)
        self.refresh()

    def enter(self) -> None:
        """Pressed again, its key turns to the next tab."""
        if self.page.list.hasFocus():
            pages = list(self._tabs)
            self.turn_to(pages[(pages.index(self.page) + 1) % len(pages)])
        self.page.list.setFocus()

    def narrow(self, search: str) -> None:
        for page in self._tabs:
            page.search = search
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            self.page.refresh()
            for page, tab in self._tabs.items():
                set_caption(tab, f"{page.title} {page.count() or ''}".strip())
                tab.setChecked(page is self.page)
