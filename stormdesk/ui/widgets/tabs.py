"""A view made of tabs, each a short list with its buttons."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QStackedWidget, QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Pane, Part, button, column, offer, row, set_caption, tab_button
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.views.rows import Columns, ListRow, has_words


class Tab(QWidget):
    """One tab: a list over its buttons. The list is short, so it is worked out whole whenever it may have changed.

    A subclass gives `rows`, and calls `lay_out`.
    """

    def __init__(self, session: Session, title: str, columns: Columns, empty: str) -> None:
        super().__init__()
        self.session = session
        self.title = title
        self.search = ""
        self._empty = empty
        self._rows: dict[str, ListRow] = {}
        self._enabled_when: dict[QWidget, Callable[[], object]] = {}
        self.list = RowList(title, columns, lambda key: self._rows.get(key, ListRow()))
        self.list.picked.connect(self._on_pick)

    def rows(self) -> dict[str, ListRow]:
        """Every row, in order, by its key."""
        return {}

    def count(self) -> int:
        """How many things on this tab want attention."""
        return 0

    def picked(self, key: str) -> None:
        """Called when a person has selected a row."""

    def action(self, text: str, pressed: Callable[[], object], when: Callable[[], object], tone: str = "") -> QWidget:
        """A button that is enabled `when` something holds."""
        action_button = button(text, pressed, tone)
        self._enabled_when[action_button] = when
        return action_button

    def lay_out(self, *tools: Part, below: QWidget | None = None) -> None:
        """The list, then anything to go `below` it, then a row of tools."""
        layout = column(Headings(self.list), self.list, gap=0)
        if below:
            frame = QFrame()
            frame.setObjectName("script")
            frame.setLayout(column(below, margin=2))
            layout.addWidget(frame, stretch=2)
            layout.setStretchFactor(self.list, 3)
        layout.addLayout(row(*tools, margin=4, gap=4))
        self.setLayout(layout)

    def refresh(self) -> None:
        keys_before = list(self._rows)
        self._rows = {key: found for key, found in self.rows().items() if has_words(found.words, self.search)}
        if self.search:
            self.list.empty_words = "Nothing here matches the search."
        else:
            self.list.empty_words = self._empty
        if keys_before != list(self._rows):
            self.list.reset_to(list(enumerate(self._rows)))
        self.list.refresh()
        for action_button, when in self._enabled_when.items():
            offer(action_button, enabled=bool(when()))

    def _on_pick(self, key: str) -> None:
        self.picked(key)
        self.refresh()


class Tabs(QWidget):
    """A view of several tabs. It does no work while it is out of sight, and catches up when it is shown.

    A subclass calls `hold`, and lays out the pane that it returns.
    """

    def hold(self, *pages: Tab) -> Pane:
        self.page = pages[0]  # the one in front
        self._tabs = {page: tab_button(page.title, partial(self.turn_to, page)) for page in pages}
        self._stack = QStackedWidget()
        for page in pages:
            self._stack.addWidget(page)
        heading = row(*self._tabs.values(), None, gap=2)
        pane = Pane()
        pane.lay_out(heading, self._stack)
        heading.setContentsMargins(2, 2, 2, 2)
        return pane

    def turn_to(self, page: Tab) -> None:
        self.page = page
        self._stack.setCurrentWidget(page)
        self.refresh()

    def enter(self) -> None:
        """Take the keyboard. If the list in front has it already, turn to the next tab."""
        if self.page.list.hasFocus():
            pages = list(self._tabs)
            following = (pages.index(self.page) + 1) % len(pages)
            self.turn_to(pages[following])
        self.page.list.setFocus()

    def narrow(self, search: str) -> None:
        for page in self._tabs:
            page.search = search
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.page.refresh()
        for page, tab in self._tabs.items():
            count = page.count()
            set_caption(tab, f"{page.title} {count}" if count else page.title)
            tab.setChecked(page is self.page)
