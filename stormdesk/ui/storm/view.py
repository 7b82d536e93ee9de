"""The Storm view: the stack, the calls being worked, and the units, and how they share the room."""

from functools import cached_property, partial

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QPushButton, QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.call_list import CallList
from stormdesk.ui.storm.calls.lists import StackBox, WorkingBox, slim_row
from stormdesk.ui.storm.units import UnitsBox
from stormdesk.ui.widgets.basic import GAP, column, set_caption, set_shown, splitter, tab_button
from stormdesk.ui.widgets.theme import look
from stormdesk.views.storm.calls.filter import CallFilter

STACK_SHARE = 67  # percent of the height that the stack usually shares with the calls being worked
_NARROW_GAP = 3  # pixels
_LEAST_ROWS = 2  # of a list
_STACK_ROWS_WANTED = 8  # with room for fewer, and more waiting, the panes go on tabs
_EMS_AROUND_THE_STACK = 9  # about what the headings and the units take
_ALL_TO_THE_STACK = [100_000, 1]  # the other pane is left its least height


class StormView(QWidget):
    """The three panes of the board, in one of three arrangements.

    Usually the stack and the Working list share the room. Once the stack is crowded, the Working list folds down to
    its gravest calls. With no room for all three panes, as under a Mayday on a small screen, they go on tabs.

    The stack's first rows stay put as calls come and go, and what is selected has no say in the arrangement.
    """

    rearranged = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._crowded = False  # the stack has more calls than its usual share would show
        self._cramped = False  # the panes are on tabs
        self._folded = False
        self._unfolded_by_hand = False
        self._held_share: int | None = None  # where a person has put the divider
        self._front = "Stack"
        self.stack = StackBox(session)
        self.working = WorkingBox(session)
        self.units = UnitsBox(session)
        self.divider = splitter(Qt.Orientation.Vertical, (self.stack, STACK_SHARE), (self.working, 100 - STACK_SHARE))
        self._panes: dict[str, QWidget] = {"Stack": self.stack, "Working": self.working, "Units": self.units}
        self._tabs: dict[str, QPushButton] = {}
        self._column = column(self.divider, self.units, gap=_NARROW_GAP)
        self.divider.setHandleWidth(GAP - 1)
        self._column.setStretchFactor(self.divider, 1)
        self.setLayout(self._column)
        session.changed.connect(self._on_change)
        session.ticked.connect(self._on_change)
        self.working.about_to_turn.connect(self._open_working)
        self.working.fold_pressed.connect(lambda: self._unfold_by_hand(self._folded))
        self.working.turned.connect(self._swap_heights)

    @property
    def hides_working_calls(self) -> bool:
        return self._folded

    def hold_divider(self, share: int | None) -> None:
        """A divider that a person has moved stays there, however crowded the stack. None lets it go."""
        self._held_share = share
        self._arrange()
        if self._folded and share is None:
            self.divider.setSizes(_ALL_TO_THE_STACK)

    def narrow(self, search: str, kind: str) -> None:
        wanted = CallFilter(search, kind)
        self.stack.calls.set_filter(wanted)
        self.working.set_filter(wanted)
        self._arrange()

    def enter_first_found(self) -> None:
        """Give the keyboard to the first list that has any call in it, or else to the stack."""
        if not self.stack.calls.found:
            for calls in (self.working.working, self.working.finished):
                if calls.found:
                    self._enter_working(calls)
                    return
        self.enter("Stack")

    def enter(self, name: str) -> None:
        """Give the keyboard to the pane of this name. If the Working list has it already, turn to the Finished list."""
        if name == "Working":
            again = self.working.working.hasFocus() and not self._folded
            self._enter_working(self.working.finished if again else self.working.working)
            return
        self._turn_to(name)
        if name == "Stack":
            self._unfold_by_hand(False)
            self.stack.calls.enter()
        else:
            self.units.grid.enter()

    def _enter_working(self, calls: CallList) -> None:
        self.working.turn_to(calls)
        calls.enter()

    def minimumSizeHint(self) -> QSize:
        return QSize(1, 1)  # so that it is given the room that there really is, and can tell when that is too little

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._judge_room(afresh=True)
        elif event.type() == QEvent.Type.LayoutRequest:
            self._on_change()
        return super().event(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh_lists()

    # Choosing the arrangement

    def _on_change(self) -> None:
        """Panes do not move from under the pointer. The next tick tries again."""
        if self.working.underMouse() or self.units.underMouse():
            self._arrange()
        else:
            self._judge_room(afresh=False)

    def _judge_room(self, afresh: bool) -> None:
        """Unless the room has changed, the stack gives room back only when it has far fewer calls."""
        waiting = len(self._session.board.stack)
        row_height = self.stack.calls.row_height
        usual_rows = (self.height() - look.px(_EMS_AROUND_THE_STACK)) * STACK_SHARE // 100 // row_height - 2
        was_crowded = self._crowded and not afresh
        eased = waiting <= usual_rows // 2 and not self.stack.underMouse()
        crowded = waiting > max(usual_rows, _LEAST_ROWS) or (was_crowded and not eased)
        if crowded and not self._crowded:
            self._unfolded_by_hand = self.working.in_use
        self._crowded = crowded
        self._size_units()

        rows = min(max(waiting, _LEAST_ROWS), _STACK_ROWS_WANTED) + self._least_working_rows()
        headings = look.px(4.4) + 2 * GAP
        needed = rows * row_height + headings + self.units.minimumSizeHint().height()
        cramped = self.height() < needed or (self._cramped and was_crowded)
        if cramped != self._cramped:
            self._cramped = cramped
            self._front = self._pane_in_use()
            self._move_heading()
        self._arrange()

    def _size_units(self) -> None:
        has_own_tab = self._cramped and self._front == "Units"
        self.units.grid.set_sparing(self._crowded and not has_own_tab)

    def _least_working_rows(self) -> int:
        most = self.height() // 2 // self.working.working.row_height
        return max(min(self.working.working.always_shown, most), _LEAST_ROWS)

    def _pane_in_use(self) -> str:
        focused = self.window().focusWidget() or self
        for name, pane in self._panes.items():
            if pane.isAncestorOf(focused):
                return name
        return "Stack"

    def _turn_to(self, front: str) -> None:
        self._front = front
        self._arrange()
        self._refresh_lists()

    def _open_working(self) -> None:
        self._unfolded_by_hand = True
        self._turn_to("Working")

    def _unfold_by_hand(self, unfolded: bool) -> None:
        self._unfolded_by_hand = unfolded
        self._arrange()

    def _should_fold(self) -> bool:
        if self._cramped:
            return self._front != "Working"
        is_searching = self.working.working.contents.filter.narrows
        if is_searching and self.working.working.found > _LEAST_ROWS > self.stack.calls.found:
            return False
        is_held = self._held_share is not None and not self._session.op.maydays_in_force()
        return self._crowded and not self._unfolded_by_hand and not is_held

    # Arranging. This runs on every command, so each step leaves alone what is right already.

    def _arrange(self) -> None:
        self._size_units()
        folded = self._should_fold()
        rows = self._least_working_rows()
        if self._cramped and folded:
            rows = min(rows, max(self.working.working.grave, len(self.working.working.contents.guests)))
        elif not folded and self.working.working.always_shown >= rows:
            rows += 1  # so that the calls that are not pinned can be scrolled through
        self.working.keep_rows(rows)
        if folded != self._folded:
            self._fold(folded)
        can_fold = self._crowded and not self._cramped and self._held_share is None
        self.working.offer_fold(can_fold, folded)
        self._show_panes(has_strip=rows > 0)

    def _fold(self, folded: bool) -> None:
        self._folded = folded
        if folded:
            self.working.show_list(self.working.working)
            self.working.working.scrollToTop()
            self.divider.setSizes(_ALL_TO_THE_STACK)
        else:
            share = self._held_share or STACK_SHARE
            self.divider.setSizes([share * 100, (100 - share) * 100])
        self.rearranged.emit()

    def _show_panes(self, has_strip: bool) -> None:
        """On tabs, the gravest calls in progress stay as a strip beside whichever pane is in front."""
        shown = {name: name == self._front or not self._cramped for name in self._panes}
        set_shown(self.stack, shown["Stack"])
        set_shown(self.stack.heading, shown["Stack"])
        set_shown(self.units, shown["Units"])
        set_shown(self.working.heading, shown["Working"] or shown["Units"])
        set_shown(self.working, shown["Working"] or has_strip)
        set_shown(self.divider, shown["Stack"] or shown["Working"] or has_strip)
        if self._cramped:
            self._name_tabs()

    def _swap_heights(self) -> None:
        """The Finished list takes the stack's share of the room while it is being read."""
        if not self._folded:
            top, bottom = self.divider.sizes()
            self.divider.setSizes([bottom, top])

    def _refresh_lists(self) -> None:
        for calls in (self.stack.calls, *self.working.lists):
            calls.refresh()

    # The tabs

    @cached_property
    def _tab_row(self) -> QWidget:
        self._tabs = {name: tab_button(name, partial(self._turn_to, name)) for name in self._panes}
        tab_row = slim_row(*self._tabs.values(), None, gap=2)
        self._column.insertWidget(0, tab_row)
        return tab_row

    def _move_heading(self) -> None:
        """The stack's heading shares the tabs' line, which saves a row."""
        beside_tabs = self._tab_row.layout()
        assert isinstance(beside_tabs, QBoxLayout)
        if self._cramped:
            beside_tabs.addWidget(self.stack.heading, stretch=1)
        else:
            self.stack.body.insertWidget(0, self.stack.heading)
        self.stack.title.setVisible(not self._cramped)
        self._tab_row.setVisible(self._cramped)

    def _name_tabs(self) -> None:
        set_caption(self._tabs["Stack"], f"Stack {len(self._session.board.stack):,}")
        set_caption(self._tabs["Working"], f"Working {self.working.working.found:,}")
        for name, tab in self._tabs.items():
            tab.setChecked(name == self._front)
