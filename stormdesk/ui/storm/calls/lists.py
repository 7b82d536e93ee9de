"""The two panes that hold the Stack, Working and Finished lists."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.call_list import CallList
from stormdesk.ui.widgets.basic import (
    Line,
    Pane,
    Part,
    button,
    column,
    follow_in_tab_order,
    label,
    offer,
    row,
    set_caption,
    tab_button,
)
from stormdesk.ui.widgets.row_list import Headings
from stormdesk.views.storm.calls.filter import CallFilter
from stormdesk.views.storm.calls.lists import FINISHED, STACK, WORKING, stack_counts, tab_caption

if TYPE_CHECKING:
    from stormdesk.ui.storm.calls.stack_tools import StackTools


def slim_row(*parts: Part, gap: int) -> QWidget:
    """A heading whose buttons are no taller than their words."""
    heading = QWidget()
    heading.setObjectName("slim")
    heading.setLayout(row(*parts, gap=gap))
    heading.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
    return heading


class StackBox(Pane):
    """The pane of waiting calls, under their counts."""

    unfiltered = Signal()  # the person wants the search and the filter cleared

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.calls = CallList(session, STACK)
        self.counts = Line("Waiting calls")
        self.show_all = button("", self.unfiltered.emit, "warn")
        self.title = label("Stack", "title")
        self.title.setIndent(7)
        self.heading = slim_row(self.title, self.counts, self.show_all, gap=10)
        self.body = column(self.heading, Headings(self.calls), self.calls, gap=0)
        self.body.setContentsMargins(1, 0, 1, 0)
        self.setLayout(self.body)
        self.calls.updated.connect(self._recount)
        self._recount()

    @cached_property
    def tools(self) -> "StackTools":
        """The buttons in the heading, which the first paint goes without."""
        from stormdesk.ui.storm.calls.stack_tools import StackTools

        tools = StackTools(self.calls)
        layout = self.heading.layout()
        assert layout is not None
        layout.addWidget(tools)
        follow_in_tab_order(self.show_all, tools)
        return tools

    def _recount(self) -> None:
        board = self._session.board
        self.counts.say(stack_counts(board), "text")
        filtered = self.calls.contents.filter.narrows
        if filtered:
            hidden = len(board.stack) - self.calls.found - len(self.calls.contents.guests)
            set_caption(self.show_all, f"{hidden:,} waiting hidden. Show all")
        offer(self.show_all, shown=filtered)


class WorkingBox(Pane):
    """The pane of calls being worked and, on a second tab, of those that are over."""

    about_to_turn = Signal()  # a person has asked for one of its lists
    turned = Signal()
    fold_pressed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.working = CallList(session, WORKING)
        self.lists = [self.working]  # those that have been built
        self._pages = QStackedWidget()
        self._pages.addWidget(self.working)
        self._working_tab = tab_button(WORKING.name, partial(self.turn_to, self.working))
        self._finished_tab = tab_button(FINISHED.name, lambda: self.turn_to(self.finished))
        self.remark = Line("Calls in progress")
        self._fold = button("", self.fold_pressed.emit)
        self._fold.setFlat(True)
        self._fold.hide()
        self.heading = slim_row(self._working_tab, self._finished_tab, self.remark, self._fold, gap=6)
        body = column(self.heading, self._pages, gap=0)
        body.setContentsMargins(1, 0, 1, 0)
        self.setLayout(body)
        self.working.updated.connect(self._recount)
        self.show_list(self.working)
        self._recount()

    @cached_property
    def finished(self) -> CallList:
        """The Finished list, which is built when it is first wanted."""
        calls = CallList(self._session, FINISHED)
        calls.updated.connect(self._recount)
        self.lists.append(calls)
        self._pages.addWidget(calls)
        QWidget.setTabOrder(self.working, calls)
        return calls

    @property
    def shows_finished(self) -> bool:
        return self._pages.currentWidget() is not self.working

    @property
    def in_use(self) -> bool:
        return self.shows_finished or self.working.hasFocus()

    def keep_rows(self, count: int) -> None:
        """Never be shorter than so many rows."""
        self._pages.setMinimumHeight(max(count, 1) * self.working.row_height)

    def offer_fold(self, can_fold: bool, folded: bool) -> None:
        """Offer to give this pane's room to the stack, or to take it back."""
        if can_fold:
            set_caption(self._fold, "Show more ▴" if folded else "Show fewer ▾")
        offer(self._fold, shown=can_fold)

    def set_filter(self, wanted: CallFilter) -> None:
        self.finished.set_filter(wanted)
        self.working.set_filter(wanted)

    def turn_to(self, wanted: CallList) -> None:
        self.about_to_turn.emit()
        self.show_list(wanted)

    def show_list(self, wanted: CallList) -> None:
        if wanted is not self._pages.currentWidget():
            self._pages.setCurrentWidget(wanted)
            self.turned.emit()
        self._working_tab.setChecked(not self.shows_finished)
        self._finished_tab.setChecked(self.shows_finished)
        self.remark.say(self._remark())
        wanted.refresh()

    def _recount(self) -> None:
        filtered = self.working.contents.filter.narrows
        if filtered:
            finished = self.finished.found
        else:  # counted without the list, which may not have been built
            finished = len(self._session.op.calls) - len(self._session.board.stack) - self.working.found
        set_caption(self._working_tab, tab_caption(WORKING, self.working.found, filtered))
        set_caption(self._finished_tab, tab_caption(FINISHED, finished, filtered))
        self.remark.say(self._remark())

    def _remark(self) -> str:
        front = self.finished if self.shows_finished else self.working
        if front.contents.guests:
            return "Fires and High calls in progress stay in sight"
        return f"{self.working.grave:,} high" if self.working.grave else ""
