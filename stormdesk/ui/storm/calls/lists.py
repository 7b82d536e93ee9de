"""The Stack, Working and Finished lists."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QDragEnterEvent, QDragLeaveEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QStackedWidget

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Change
from stormdesk.model.phrases import joined
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.rules.dispatch.stack import stack_key
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls import rows
from stormdesk.ui.storm.calls.filter import CallFilter
from stormdesk.ui.storm.calls.menus import fill_call_menu
from stormdesk.ui.storm.units import UNIT_MIME
from stormdesk.ui.widgets.basic import Line, Pane, button, label, offer, pop_up, row, set_caption, tab_button
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.rows import Columns, ListRow
from stormdesk.views.next_action import next_action

_NO_MATCH = "No call here matches the search or filter."


class CallList(RowList):
    """The calls that `key_for` gives a place to, and that pass the filter. A unit can be dropped on one."""

    def __init__(
        self,
        session: Session,
        name: str,
        columns: Columns,
        row_for: Callable[[Session, str], ListRow],
        key_for: Callable[[Call], SortKey | None],
        empty: str,
    ) -> None:
        super().__init__(name, columns, partial(row_for, session))
        self._session, self._key_for, self._empty = session, key_for, empty
        self.filter = CallFilter()
        self.setAcceptDrops(True)
        self.picked.connect(session.select_call)
        self.opened.connect(self._assign)
        self.customContextMenuRequested.connect(self._menu)
        session.changed.connect(self.on_change)
        session.ticked.connect(self.refresh)
        session.selected.connect(self._follow)
        self.on_change(None)

    def set_filter(self, wanted: CallFilter) -> None:
        self.filter = wanted
        self.scrollToTop()
        self.on_change(None)

    def on_change(self, change: Change | None) -> None:
        calls = self._session.op.calls
        self.selected = self._session.op.canonical(self._session.call_id)
        if change is None:
            self.empty_words = _NO_MATCH if self.filter.narrows else self._empty
            self.reset_to([key for call in calls.values() if (key := self._place(call))])
        else:
            self.put({each: self._place(calls[each]) if each in calls else None for each in change.calls})
        self.refresh()

    def _place(self, call: Call) -> SortKey | None:
        key = self._key_for(call)
        return key if key and self.filter.passes(call, self._session.board) else None

    def _follow(self, picked: bool) -> None:
        self.select(self._session.op.canonical(self._session.call_id), scroll=picked)

    def _assign(self) -> None:
        call = self._session.call
        if call is None:
            return
        if not call.open:
            self._session.ask("reopen")
        elif action := next_action(call, self._session.board):
            self._session.ask(action.command, **action.values)
        else:
            self._session.ask("assign", unit="")

    def _menu(self, point: QPoint) -> None:
        if self.has_row:
            pop_up(self, point, partial(fill_call_menu, session=self._session))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(UNIT_MIME))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self._mark(self.item_at(event.position().toPoint().y()))
        event.setAccepted(bool(self.marked))

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._mark("")

    def dropEvent(self, event: QDropEvent) -> None:
        """Onto the row that was lit, even if an arrival has since moved it from under the pointer."""
        call = self._session.op.call(self.marked or self.item_at(event.position().toPoint().y()))
        self._mark("")
        if call:
            event.accept()
            self._session.act("assign", unit=event.mimeData().text(), call=call.number)

    def _mark(self, call_id: str) -> None:
        self.marked = call_id
        self.viewport().update()


class StackBox(Pane):
    unfiltered = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        empty = "No calls are waiting.\nPress New call, or type below:  call wires down @ 12 Oak St"
        self.calls = CallList(session, "Stack", rows.STACK, rows.stack_row, _waiting, empty)
        self.counts = Line("Waiting calls")
        self.show_all = button("", self.unfiltered.emit, "warn")
        self.lay_out(row(label("Stack", "title"), self.counts, self.show_all, gap=10), Headings(self.calls), self.calls)
        session.changed.connect(self.recount)
        self.recount()

    def recount(self) -> None:
        stack = self._session.board.stack
        words = {Priority.UNTRIAGED: "to rank"}
        counts = (f"{n:,} {words.get(each, each)}" for each in Priority if (n := stack.count(each)))
        sunk = (f"{n:,} {what}" for n, what in ((stack.parked(), "held"), (stack.finished(), "gone from CAD")) if n)
        self.counts.say(joined(*counts, *sunk), "text")
        if self.calls.filter.narrows:
            set_caption(self.show_all, f"{len(stack) - len(self.calls):,} waiting hidden. Show all")
        offer(self.show_all, shown=self.calls.filter.narrows)


class WorkingBox(Pane):
    """Calls being worked, or at the press of a button those that are over."""

    turned = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        lists = (
            ("Working", _working, "No call is being worked. Select one in the stack and press Send."),
            ("Finished", _finished, "Closed, cancelled and repeat calls will be listed here."),
        )
        self.working, self.finished = (
            CallList(session, name, rows.WORKING, rows.working_row, key, empty) for name, key, empty in lists
        )
        self._pages = QStackedWidget()
        self._tabs = {}
        for calls in (self.working, self.finished):
            self._pages.addWidget(calls)
            self._tabs[calls] = tab_button(calls.accessibleName(), partial(self.turn_to, calls))
        heading = row(*self._tabs.values(), None, gap=2)
        self.lay_out(heading, self._pages)
        heading.setContentsMargins(2, 2, 2, 2)
        session.changed.connect(self.recount)
        self.turn_to(self.working)
        self.recount()

    def turn_to(self, wanted: CallList) -> None:
        if wanted is not self._pages.currentWidget():
            self._pages.setCurrentWidget(wanted)
            self.turned.emit()
        for calls, tab in self._tabs.items():
            tab.setChecked(calls is wanted)
        wanted.refresh()

    def enter(self) -> None:
        """Pressed again, its key turns to the other list."""
        calls = self.finished if self.working.hasFocus() else self.working
        self.turn_to(calls)
        calls.enter()

    def recount(self) -> None:
        for calls, tab in self._tabs.items():
            set_caption(tab, f"{calls.accessibleName()} {len(calls):,}{' found' if calls.filter.narrows else ''}")


def _waiting(call: Call) -> SortKey | None:
    return stack_key(call) if call.waiting else None


def _working(call: Call) -> SortKey | None:
    return (
        (call.priority.order, -call.since.timestamp(), -call.serial, call.id)
        if call.open and not call.waiting
        else None
    )


def _finished(call: Call) -> SortKey | None:
    return None if call.open else (not call.prompt, -call.phases[-1].at.timestamp(), -call.serial, call.id)
