"""The views, and the search and filter that narrow whichever is in front."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from msgspec import Struct
from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QStackedWidget, QWidget

from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.view import StormView
from stormdesk.ui.widgets.basic import GAP, DropDown, column, row, set_caption, set_style, tab_button
from stormdesk.ui.widgets.theme import look
from stormdesk.views.storm.calls.filter import FILTERS

if TYPE_CHECKING:
    from stormdesk.ui.casualties.view import CasualtiesView
    from stormdesk.ui.map.view import MapView
    from stormdesk.ui.review.log import LogView
    from stormdesk.ui.review.view import ReviewView
    from stormdesk.ui.storm.crews import CrewsView

PageWidget = TypeVar("PageWidget", bound=QWidget)
_ROOM_FOR_TOOLS = 47  # in sizes of the text


class View(Struct, frozen=True):
    """How to reach one view. Each part is a function, since the view may not be built yet."""

    page: Callable[[], QWidget]
    narrow: Callable[[str, str], object]  # given the search and the filter
    enter: Callable[[], object]  # gives it the keyboard
    filters: Callable[[], Sequence[str]] = tuple


class Views(QWidget):
    """The row of tabs and the view in front. Each view but Storm is imported and built when it is first wanted."""

    replay_wanted = Signal(object)  # the Evidence to start from, or None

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
        self._session = session
        self._routing = routing
        self._fill_reports = fill_reports
        self._report = report
        self._tools = tools
        self._pages = QStackedWidget()
        self.storm = self._add_page(StormView(session))
        self._views = self._declare_views()
        self._narrowed: dict[str, tuple[str, str]] = {}  # each view's search and filter, once it has been in front
        self._tabs = {name: tab_button(name, partial(self.turn_to, name)) for name in self._views}
        self.search = QLineEdit(placeholderText="Search (Ctrl+F)")
        self.search.setAccessibleName("Search")
        self.kind = DropDown("Filter")
        self.kind.setMinimumContentsLength(8)
        top_row = row(*self._tabs.values(), self.search, self.kind, *tools, gap=3)
        self.setLayout(column(top_row, self._pages, gap=GAP))
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(lambda: self._views[self.current].enter())
        self.kind.activated.connect(self._narrow)
        self.storm.stack.unfiltered.connect(self.show_all)
        session.wanted.connect(self.turn_to)
        session.changed.connect(self._show_counts)
        self.turn_to("Storm")
        self._show_counts()

    def _declare_views(self) -> dict[str, View]:
        views = {
            "Storm": View(
                page=lambda: self.storm,
                narrow=self.storm.narrow,
                enter=self.storm.enter_first_found,
                filters=lambda: list(FILTERS),
            ),
            "Crews": View(
                page=lambda: self.crews,
                narrow=lambda search, _: self.crews.narrow(search),
                enter=lambda: self.crews.enter(),
            ),
            "Casualties": View(
                page=lambda: self.casualties,
                narrow=lambda search, _: self.casualties.narrow(search),
                enter=lambda: self.casualties.enter(),
            ),
            "Map": View(
                page=lambda: self.map,
                narrow=lambda search, _: self.map.find(search),
                enter=lambda: self.map.enter(),
            ),
            "Log": View(
                page=lambda: self.log,
                narrow=lambda search, kind: self.log.set_filter(search, kind),
                enter=lambda: self.log.entries.enter(),
                filters=_log_filters,
            ),
        }
        if self._report:
            views["Review"] = View(
                page=lambda: self.review,
                narrow=lambda search, _: self.review.narrow(search),
                enter=lambda: self.review.enter(),
            )
        return views

    @cached_property
    def crews(self) -> "CrewsView":
        from stormdesk.ui.storm.crews import CrewsView

        return self._add_page(CrewsView(self._session))

    @cached_property
    def casualties(self) -> "CasualtiesView":
        from stormdesk.ui.casualties.view import CasualtiesView

        return self._add_page(CasualtiesView(self._session, self._fill_reports))

    @cached_property
    def map(self) -> "MapView":
        from stormdesk.ui.map.view import MapView

        return self._add_page(MapView(self._session, self._routing))

    @cached_property
    def log(self) -> "LogView":
        from stormdesk.ui.review.log import LogView

        return self._add_page(LogView(self._session))

    @cached_property
    def review(self) -> "ReviewView":
        from stormdesk.ui.review.view import ReviewView

        assert self._report
        view = ReviewView(self._session, self._report)
        view.replay_wanted.connect(self.replay_wanted)
        return self._add_page(view)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The tools are also in the menu bar, so they give way before a tab's name does."""
        for tool in self._tools:
            tool.setVisible(self.width() >= look.px(_ROOM_FOR_TOOLS))

    def _add_page(self, page: PageWidget) -> PageWidget:
        self._pages.addWidget(page)
        return page

    @property
    def names(self) -> list[str]:
        return list(self._views)

    def turn_to(self, name: str) -> None:
        """Bring a view to the front, with its own search and filter."""
        self.current = name
        view = self._views[name]
        self._pages.setCurrentWidget(view.page())
        for tab_name, tab in self._tabs.items():
            tab.setChecked(tab_name == name)
        filters = view.filters()
        first_filter = filters[0] if filters else ""
        search, chosen_filter = self._narrowed.setdefault(name, ("", first_filter))
        self.kind.clear()
        self.kind.addItems(filters)
        self.kind.setCurrentText(chosen_filter)
        self.kind.setVisible(bool(filters))
        self.search.setText(search)

    def go(self, name: str, enter: Callable[[], object] | None = None) -> None:
        """Turn to a view, and give it the keyboard."""
        if name != self.current:
            self.search.setFocus()  # or Qt would hand the keyboard to a list, whose key would count as pressed again
        self.turn_to(name)
        if enter is None:
            enter = self._views[name].enter
        enter()

    def turn(self) -> None:
        """Go to the Log, or from there back to Storm."""
        if self.current == "Log":
            self.go("Storm")
        else:
            self.go("Log", self.log.entries.setFocus)

    def show_all(self) -> None:
        self.kind.setCurrentIndex(0)
        self.search.clear()
        self._narrow()

    def _narrow(self) -> None:
        if self.search.text():
            self.search.setClearButtonEnabled(True)  # only now, since Qt is slow to find its icon
        wanted = (self.search.text(), self.kind.currentText())
        if wanted != self._narrowed[self.current]:
            self._narrowed[self.current] = wanted
            self._views[self.current].narrow(*wanted)

    def _show_counts(self) -> None:
        op = self._session.op
        running = sum(1 for incident in op.incidents.values() if incident.major_since and not incident.stood_down)
        self._show_count("Casualties", running)
        set_style(self._tabs["Casualties"], "alert", "yes" if running else "")
        if self._report:
            self._show_count("Review", sum(action.open for action in op.review.actions.values()))

    def _show_count(self, name: str, count: int) -> None:
        set_caption(self._tabs[name], f"{name} {count}" if count else name)


def _log_filters() -> list[str]:
    from stormdesk.views.storm.log import LOG_FILTERS

    return list(LOG_FILTERS)
