"""One list of calls: keeping its rows current, selecting one or several, and dropping a unit on one."""

from PySide6.QtCore import QPoint, QTimer, Signal
from PySide6.QtGui import (
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QKeyEvent,
    QMouseEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QMenu

from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Change
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.units import UNIT_MIME
from stormdesk.ui.widgets.actions import add_items, board_at, perform
from stormdesk.ui.widgets.basic import pop_up
from stormdesk.ui.widgets.pinned_list import PinnedList
from stormdesk.ui.widgets.row_list import OTHERS_AFTER_MS
from stormdesk.ui.widgets.rows import Highlight
from stormdesk.views.rows import Columns, ListRow
from stormdesk.views.storm.calls.contents import Contents
from stormdesk.views.storm.calls.filter import CallFilter
from stormdesk.views.storm.calls.lists import NO_MATCH, WORKING, CallListing
from stormdesk.views.storm.calls.pinning import END_OF_ALWAYS_SHOWN, END_OF_PINNED
from stormdesk.views.storm.calls.rows import with_tick

_ROWS_AT_ONCE = 8


class CallList(PinnedList):
    """The calls of one listing that pass the filter, under any that are pinned."""

    updated = Signal()  # its rows may have come or gone
    row_ems = 1.4

    def __init__(self, session: Session, listing: CallListing, columns: Columns = ()) -> None:
        super().__init__(listing.name, columns or listing.columns, self._row)
        self.session = session
        self.listing = listing
        self.contents = Contents(listing)
        self.anchor = ""  # the row from which Shift selects
        self.selected = session.call_id
        self._catching_up = QTimer(self, singleShot=True, interval=OTHERS_AFTER_MS)
        self._catching_up.timeout.connect(self.refresh)
        self.setAcceptDrops(True)
        self.picked.connect(self._on_pick)
        self.opened.connect(self._open_call)
        self.customContextMenuRequested.connect(self._show_menu)
        session.changed.connect(self._on_change)
        session.ticked.connect(self.refresh)
        session.selected.connect(self._follow_selection)
        session.selection.changed.connect(self.refresh)
        self._on_change(None)

    @property
    def found(self) -> int:
        """How many of its own calls pass the filter."""
        headings = len(self.contents.groups.headings) if self.contents.groups else 0
        return len(self) - len(self.contents.guests) - headings

    @property
    def always_shown(self) -> int:
        """How many of its first rows must be in sight, however little room there is."""
        return self.rows.order.place_for(END_OF_ALWAYS_SHOWN)

    @property
    def grave(self) -> int:
        """How many of its first rows are worth keeping in sight if there is room."""
        if self.listing is WORKING:
            return self.rows.order.place_for((Priority.HIGH.order + 1,))
        return self.rows.order.place_for(END_OF_PINNED)

    def restyle(self) -> None:
        super().restyle()
        self.setMinimumHeight(self.row_height)  # the Storm view decides how many rows it needs

    def set_filter(self, wanted: CallFilter) -> None:
        self.contents.filter = wanted
        self._start_again()

    def set_order(self, order: str) -> None:
        self.contents.order = order
        self._start_again()

    def enter(self) -> None:
        """Take the keyboard. Several calls that are selected stay so; otherwise a call in sight is selected."""
        self.setFocus()
        if not self.has_row:
            first = self._first_call_in_sight()
            self.select(first)
            if first and not self.session.selection.ids:
                self.picked.emit(first)
        self.scrollTo(self.currentIndex())

    def is_heading(self, item: str) -> bool:
        return self.contents.groups is not None and item in self.contents.groups.headings

    def calls_of(self, item: str) -> list[str]:
        """The call of a row, or all those under a heading."""
        if self.contents.groups and self.is_heading(item):
            return self.contents.groups.calls_under(item, self.rows.order)
        return [item]

    def calls_between(self, first: int, last: int) -> list[str]:
        """The calls in these places and those between, but none that is listed only to keep it in sight."""
        items = (self.rows.order[place] for place in range(min(first, last), max(first, last) + 1))
        return [item for item in items if not self.is_heading(item) and item not in self.contents.guests]

    def select_all(self) -> None:
        if len(self):
            self.session.selection.choose(self.calls_between(0, len(self) - 1))

    # Keeping the rows current

    def _start_again(self) -> None:
        self.scrollToTop()
        self._on_change(None)

    def _row(self, item: str) -> ListRow:
        session = self.session
        if self.contents.groups and self.is_heading(item):
            return self.contents.groups.heading_row(item, self.rows.order)
        call = session.op.calls.get(item)
        if call is None:
            return ListRow()
        row = self.listing.row(call, board_at(session), session.is_new(call))
        if item in session.selection or session.selection.ticking:
            return with_tick(row, ticked=item in session.selection)
        return row

    def _on_change(self, change: Change | None) -> None:
        board = self.session.board
        self.selected = board.op.canonical(self.selected)
        if change is None:
            self.empty_words = NO_MATCH if self.contents.filter.narrows else self.listing.empty
            self.reset_to(self.contents.all_keys(board))
        else:
            changed = set(change.calls)
            if change.maydays:
                changed.update(board.op.mayday_calls(), map(self.rows.order.__getitem__, range(self.always_shown)))
            self.put(self.contents.moves(changed, board))
        self._pin()
        self._refresh_after(change)
        self.updated.emit()

    def _refresh_after(self, change: Change | None) -> None:
        """Any change may alter each row's next unit, which is slow to find.

        The receipt waits only for the rows of the calls that changed, and for the first few life threats.
        """
        later: set[str] = set()
        if change and self.isVisible():
            items = map(self.rows.order.__getitem__, sorted(self._on_screen()))
            unchanged = [item for item in items if item not in change.calls and not self.is_heading(item)]
            at_once = {item for item in unchanged[:_ROWS_AT_ONCE] if self._is_urgent(item)}
            later = set(unchanged) - at_once
        self.refresh_all_but(later)
        if later:
            self._catching_up.start()

    def _is_urgent(self, call_id: str) -> bool:
        call = self.session.op.calls.get(call_id)
        return call is None or call.priority in URGENT

    def _pin(self) -> None:
        """Beyond those that are always shown, no more than half of the room stops scrolling."""
        room = self.rows_in_sight()
        wanted = max(self.always_shown, min(self.grave, room // 2))
        self.pin(min(wanted, room))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._pin()

    def _highlight(self, item: str) -> Highlight:
        highlight = super()._highlight(item)
        selection = self.session.selection
        if item in selection:
            return Highlight.SELECTED if highlight is Highlight.NONE else highlight
        is_only_the_cursor = item == self.selected and not self.session.call_id and not self.is_heading(item)
        if is_only_the_cursor and item != self.marked:
            return Highlight.CURSOR if self.hasFocus() else Highlight.NONE
        return highlight

    # Selecting

    def keyPressEvent(self, event: QKeyEvent) -> None:
        from stormdesk.ui.storm.calls.picking import select_by_key

        if not select_by_key(self, event):
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        from stormdesk.ui.storm.calls.picking import select_by_click

        if not select_by_click(self, event):
            super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """The press has done the selecting. Qt would select again, whichever row is now under the pointer."""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """While calls are being ticked, a quick tap on the next row is a tap. On the same row, it is a bounce."""
        item = self.item_at(event.position().toPoint().y())
        if self.session.selection.ticking:
            if item != self.selected:
                self.mousePressEvent(event)
        elif item and item == self.selected == self.session.call_id:
            self.opened.emit(item)

    def _first_call_in_sight(self) -> str:
        """A call that was searched for comes before one that is only pinned."""
        first = self._first_on_screen()
        if first:
            first += self.pinned
        for place in range(first, len(self)):
            if self.calls_between(place, place):
                return self.rows.order[place]
        return self.item_at(0)

    def _on_pick(self, item: str) -> None:
        self.anchor = item
        if self.is_heading(item):
            self.session.selection.choose(self.calls_of(item))
            self.select(item)
        else:
            self.session.select_call(item)

    def _follow_selection(self, picked: bool) -> None:
        call_id = self.session.op.canonical(self.session.call_id)
        self.anchor = call_id or self.anchor
        self.select(call_id, scroll=picked)

    # Working the selection

    def _open_call(self) -> None:
        from stormdesk.views.storm.calls.buttons import on_opening

        call = self.session.call
        if call:
            perform(self.session, on_opening(call, self.session.board))
        elif self.session.selection.ids:
            self.session.ask("assign")

    def _show_menu(self, point: QPoint) -> None:
        if self.has_row:
            pop_up(self, point, self._fill_menu)

    def _fill_menu(self, menu: QMenu) -> None:
        from stormdesk.views.storm.calls.menus import call_menu
        from stormdesk.views.storm.calls.several import SeveralCalls

        session = self.session
        if session.call:
            add_items(menu, session, call_menu(session.call, session.board))
        else:
            add_items(menu, session, SeveralCalls(session.selection.calls, session.board).menu())

    # Dropping a unit

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(UNIT_MIME))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self._mark(self._call_under(event))
        event.setAccepted(bool(self.marked))

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._mark("")

    def dropEvent(self, event: QDropEvent) -> None:
        """The unit goes to the row that was lit, even if a new call has since moved that row from under the pointer."""
        call = self.session.op.call(self.marked or self._call_under(event))
        self._mark("")
        if call:
            event.accept()
            self.session.act("assign", unit=event.mimeData().text(), call=call.number)

    def _call_under(self, event: QDropEvent) -> str:
        item = self.item_at(event.position().toPoint().y())
        return "" if self.is_heading(item) else item

    def _mark(self, call_id: str) -> None:
        self.marked = call_id
        self.viewport().update()
