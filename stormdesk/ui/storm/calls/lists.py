"""The Stack, Working and Finished lists, and the two panes that hold them."""

from functools import cached_property, partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QDragEnterEvent, QDragLeaveEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Change
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.units import UNIT_MIME
from stormdesk.ui.widgets.actions import add_items, board_at, perform
from stormdesk.ui.widgets.basic import Line, Pane, button, label, offer, pop_up, row, set_caption, tab_button
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.views.rows import ListRow
from stormdesk.views.storm.calls.filter import CallFilter
from stormdesk.views.storm.calls.lists import FINISHED, NO_MATCH, STACK, WORKING, CallListing, stack_counts, tab_caption


class CallList(RowList):
    """The calls of one listing that pass the filter. A unit can be dropped on one."""

    updated = Signal()  # its rows may have come or gone

    def __init__(self, session: Session, listing: CallListing) -> None:
        super().__init__(listing.name, listing.columns, self._row)
        self._session = session
        self.listing = listing
        self.filter = CallFilter()
        self.setAcceptDrops(True)
        self.picked.connect(session.select_call)
        self.opened.connect(self._open_call)
        self.customContextMenuRequested.connect(self._show_menu)
        session.changed.connect(self._on_change)
        session.ticked.connect(self.refresh)
        session.selected.connect(self._follow_selection)
        self._on_change(None)

    def set_filter(self, wanted: CallFilter) -> None:
        self.filter = wanted
        self.scrollToTop()
        self._on_change(None)

    def _row(self, call_id: str) -> ListRow:
        call = self._session.op.calls.get(call_id)
        if call is None:
            return ListRow()
        return self.listing.row(call, board_at(self._session), self._session.is_new(call))

    def _on_change(self, change: Change | None) -> None:
        calls = self._session.op.calls
        self.selected = self._session.op.canonical(self._session.call_id)
        if change is None:
            self.empty_words = NO_MATCH if self.filter.narrows else self.listing.empty
            sort_key = self._sort_key if self.filter.narrows else self.listing.sort_key  # the second is quicker
            keys = map(sort_key, calls.values())
            self.reset_to([key for key in keys if key])
        else:
            self.put({call_id: self._sort_key(calls.get(call_id)) for call_id in change.calls})
        self.refresh()
        self.updated.emit()

    def _sort_key(self, call: Call | None) -> SortKey | None:
        """None for a call that is not to be listed."""
        if call is None:
            return None
        key = self.listing.sort_key(call)
        if key and self.filter.passes(call, self._session.board):
            return key
        return None

    def _follow_selection(self, picked: bool) -> None:
        self.select(self._session.op.canonical(self._session.call_id), scroll=picked)

    def _open_call(self) -> None:
        from stormdesk.views.storm.calls.buttons import on_opening

        call = self._session.call
        if call:
            perform(self._session, on_opening(call, self._session.board))

    def _show_menu(self, point: QPoint) -> None:
        if self.has_row:
            pop_up(self, point, self._fill_menu)

    def _fill_menu(self, menu: QMenu) -> None:
        from stormdesk.views.storm.calls.menus import call_menu

        call = self._session.call
        if call:
            add_items(menu, self._session, call_menu(call, self._session.board))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(UNIT_MIME))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self._mark(self._call_under(event))
        event.setAccepted(bool(self.marked))

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._mark("")

    def dropEvent(self, event: QDropEvent) -> None:
        """The unit goes to the row that was lit, even if a new call has since moved that row from under the pointer."""
        call = self._session.op.call(self.marked or self._call_under(event))
        self._mark("")
        if call:
            event.accept()
            self._session.act("assign", unit=event.mimeData().text(), call=call.number)

    def _call_under(self, event: QDropEvent) -> str:
        return self.item_at(event.position().toPoint().y())

    def _mark(self, call_id: str) -> None:
        self.marked = call_id
        self.viewport().update()


class StackBox(Pane):
    """The pane of waiting calls, under their counts."""

    unfiltered = Signal()  # the person wants the search and the filter cleared

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.calls = CallList(session, STACK)
        self.counts = Line("Waiting calls")
        self.show_all = button("", self.unfiltered.emit, "warn")
        heading = row(label("Stack", "title"), self.counts, self.show_all, gap=10)
        self.lay_out(heading, Headings(self.calls), self.calls)
        self.calls.updated.connect(self._recount)
        self._recount()

    def _recount(self) -> None:
        board = self._session.board
        self.counts.say(stack_counts(board), "text")
        filtered = self.calls.filter.narrows
        if filtered:
            hidden = len(board.stack) - len(self.calls)
            set_caption(self.show_all, f"{hidden:,} waiting hidden. Show all")
        offer(self.show_all, shown=filtered)


class WorkingBox(Pane):
    """The pane of calls being worked and, on a second tab, of those that are over."""

    turned = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.working = CallList(session, WORKING)
        self.lists = [self.working]  # those that have been built
        self._pages = QStackedWidget()
        self._pages.addWidget(self.working)
        self._working_tab = tab_button(WORKING.name, partial(self.turn_to, self.working))
        self._finished_tab = tab_button(FINISHED.name, lambda: self.turn_to(self.finished))
        heading = row(self._working_tab, self._finished_tab, None, gap=2)
        self.lay_out(heading, self._pages)
        heading.setContentsMargins(2, 2, 2, 2)
        self.working.updated.connect(self._recount)
        self.turn_to(self.working)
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

    def set_filter(self, wanted: CallFilter) -> None:
        self.finished.set_filter(wanted)
        self.working.set_filter(wanted)

    def turn_to(self, wanted: CallList) -> None:
        if wanted is not self._pages.currentWidget():
            self._pages.setCurrentWidget(wanted)
            self.turned.emit()
        self._working_tab.setChecked(not self.shows_finished)
        self._finished_tab.setChecked(self.shows_finished)
        wanted.refresh()

    def enter(self) -> None:
        """Take the keyboard. If the Working list has it already, turn to the Finished list."""
        if self.working.hasFocus():
            calls = self.finished
        else:
            calls = self.working
        self.turn_to(calls)
        calls.enter()

    def _recount(self) -> None:
        filtered = self.working.filter.narrows
        if filtered:
            finished = len(self.finished)
        else:  # counted without the list, which may not have been built
            finished = len(self._session.op.calls) - len(self._session.board.stack) - len(self.working)
        set_caption(self._working_tab, tab_caption(WORKING, len(self.working), filtered))
        set_caption(self._finished_tab, tab_caption(FINISHED, finished, filtered))
