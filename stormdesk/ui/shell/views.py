"""The views, and the search and filter that narrow whichever is in front."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QStackedWidget, QWidget

from stormdesk.ui.review.log import LOG_FILTERS, LogView
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.filter import FILTERS
from stormdesk.ui.storm.view import StormView
from stormdesk.ui.widgets.basic import GAP, DropDown, column, row, set_caption, set_style, tab_button
from stormdesk.ui.widgets.theme import look

if TYPE_CHECKING:
    from stormdesk.ui.casualties.view import CasualtiesView
    from stormdesk.ui.map.view import MapView
    from stormdesk.ui.review.view import ReviewView

Page = TypeVar("Page", bound=QWidget)
_ROOM_FOR_TOOLS = 43  # in sizes of the text


class View(NamedTuple):
    page: Callable[[], QWidget]
    narrow: Callable[[str, str], object]  # given the search and the filter
    enter: Callable[[], object]
    kinds: Sequence[str] = ()


class Views(QWidget):
    """Each but Storm is built when it is first wanted, so that the board comes up sooner."""

    def __init__(
        self,
        session: Session,
        routing: Routing,
        fill_reports: Callable[[QMenu], None],
        *tools: QWidget,
        report: Callable[[str], None] | None = None,
    ) -> None:
        """With no way to `report`, there is no Review."""
        super().__init__()
        self._session, self._routing, self._fill_reports, self._report = session, routing, fill_reports, report
        self._pages, self._tools = QStackedWidget(), tools
        self.storm = self._held(StormView(session))
        self._views = {
            "Storm": View(lambda: self.storm, self.storm.narrow, self.storm.enter_first_found, list(FILTERS)),
            "Casualties": View(
                lambda: self.casualties, lambda text, _: self.casualties.narrow(text), lambda: self.casualties.enter()
            ),
            "Map": View(lambda: self.map, lambda text, _: self.map.find(text), lambda: self.map.enter()),
            "Log": View(
                lambda: self.log, lambda *by: self.log.set_filter(*by), lambda: self.log.entries.enter(), [*LOG_FILTERS]
            ),
        }
        if report:
            self._views["Review"] = View(
                lambda: self.review, lambda text, _: self.review.narrow(text), lambda: self.review.enter()
            )
        self._wanted = {name: ("", "".join(view.kinds[:1])) for name, view in self._views.items()}
        self._tabs = {name: tab_button(name, partial(self.turn_to, name)) for name in self._views}
        self.search = QLineEdit(placeholderText="Search (Ctrl+F)", clearButtonEnabled=True)
        self.search.setAccessibleName("Search")
        self.kind = DropDown("Filter")
        self.kind.setMinimumContentsLength(8)
        self.setLayout(column(row(*self._tabs.values(), self.search, self.kind, *tools, gap=3), self._pages, gap=GAP))
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(lambda: self._views[self.current].enter())
        self.kind.activated.connect(self._narrow)
        self.storm.stack.unfiltered.connect(self.show_all)
        session.wanted.connect(self.turn_to)
        session.changed.connect(self._count)
        self.turn_to("Storm")
        self._count()

    @cached_property
    def casualties(self) -> "CasualtiesView":
        from stormdesk.ui.casualties.view import CasualtiesView

        return self._held(CasualtiesView(self._session, self._fill_reports))

    @cached_property
    def map(self) -> "MapView":
        from stormdesk.ui.map.view import MapView

        return self._held(MapView(self._session, self._routing))

    @cached_property
    def log(self) -> LogView:
        return self._held(LogView(self._session))

    @cached_property
    def review(self) -> "ReviewView":
        from stormdesk.ui.review.view import ReviewView

        assert self._report
        return self._held(ReviewView(self._session, self._report))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The tools are also in the menu bar, so they give way before a tab's name does."""
        for tool in self._tools:
            tool.setVisible(self.width() >= look.px(_ROOM_FOR_TOOLS))

    def _held(self, page: Page) -> Page:
        self._pages.addWidget(page)
        return page

    @property
    def names(self) -> list[str]:
        return list(self._views)

    def turn_to(self, name: str) -> None:
        """Each view keeps its own search and filter."""
        self.current, view = name, self._views[name]
        self._pages.setCurrentWidget(view.page())
        for each, tab in self._tabs.items():
            tab.setChecked(each == name)
        search, kind = self._wanted[name]
        self.kind.clear()
        self.kind.addItems(view.kinds)
        self.kind.setCurrentText(kind)
        self.kind.setVisible(bool(view.kinds))
        self.search.setText(search)

    def go(self, name: str, enter: Callable[[], object] | None = None) -> None:
        """Turn to a view by the keyboard, which goes with it."""
        if name != self.current:
            self.search.setFocus()  # or Qt would hand it to a list, whose key would then count as pressed again
        self.turn_to(name)
        (enter or self._views[name].enter)()

    def turn(self) -> None:
        self.go("Storm") if self.current == "Log" else self.go("Log", self.log.entries.setFocus)

    def show_all(self) -> None:
        self.kind.setCurrentIndex(0)
        self.search.clear()
        self._narrow()

    def _narrow(self) -> None:
        wanted = self.search.text(), self.kind.currentText()
        if wanted != self._wanted[self.current]:
            self._wanted[self.current] = wanted
            self._views[self.current].narrow(*wanted)

    def _count(self) -> None:
        running = sum(bool(each.major_since and not each.stood_down) for each in self._session.op.incidents.values())
        set_caption(self._tabs["Casualties"], f"Casualties {running or ''}".strip())
        set_style(self._tabs["Casualties"], "alert", "yes" if running else "")
        if self._report:
            left = sum(each.open for each in self._session.op.review.actions.values())
            set_caption(self._tabs["Review"], f"Review {left or ''}".strip())
