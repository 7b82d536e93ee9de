"""The pane for the selected call: what is known of it, over the buttons that work it."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Taken
from stormdesk.model.operation import Change
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.call_list import CallList
from stormdesk.ui.widgets.actions import board_at, follow
from stormdesk.ui.widgets.basic import column, follow_in_tab_order, set_shown
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.ui.widgets.theme import look
from stormdesk.views.details import Block, dim, paragraph
from stormdesk.views.storm.calls.lists import WORKING
from stormdesk.views.storm.calls.rows import NARROW_COLUMNS

if TYPE_CHECKING:
    from stormdesk.ui.storm.calls.controls import CallControls

_NOTHING = "Select a call to see why it has its priority, its times and notes, and to work it."


class CallPanel(QWidget):
    """The selected call's details and buttons. The window opens with no call selected, so they are loaded later."""

    turned = Signal()  # between a call and the calls being worked

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._has_controls = False
        self._lists_working_calls = False
        self.working: CallList | None = None
        self.text = Details("Call details")
        self.text.anchorClicked.connect(partial(follow, session))
        self._column = column(self.text, margin=4, gap=4)
        self.setLayout(self._column)
        self._refreshing_soon = QTimer(self, singleShot=True, interval=0)
        self._refreshing_soon.timeout.connect(self.refresh)
        session.changed.connect(self._on_change)
        for signal in (session.ticked, session.selected):
            signal.connect(self.refresh)
        self.restyle()
        self.refresh()

    @cached_property
    def controls(self) -> "CallControls":
        from stormdesk.ui.storm.calls.controls import CallControls

        controls = CallControls(self._session)
        self._column.addWidget(controls)
        controls.show()
        follow_in_tab_order(self.text, controls)
        self._has_controls = True
        return controls

    def list_working_calls(self, wanted: bool) -> None:
        """While the stack has the Working list's room, that list has this pane's whenever no call is selected."""
        self._lists_working_calls = wanted
        if wanted and self.working is None:
            self.working = CallList(self._session, WORKING, NARROW_COLUMNS)
            self.working.setAccessibleName("All working calls")
            self.working.setFocusPolicy(
                Qt.FocusPolicy.NoFocus
            )  # it gives way to the call, and the keyboard would be lost
            self.working.hide()
            self._column.insertWidget(0, self.working)
        self.refresh()

    @property
    def shows_working_calls(self) -> bool:
        return self._lists_working_calls and self._session.call is None

    def restyle(self) -> None:
        """The width is stated, so that the board does not shift whenever a button's words change."""
        self.setMinimumWidth(look.px(26))

    def _on_change(self, change: Change | None) -> None:
        """A call that a person takes is selected next, so the call before it need not be drawn again first."""
        if self._session.acting and change and any(isinstance(entry.fact, Taken) for entry in change.entries):
            self._refreshing_soon.start()
        else:
            self.refresh()

    def refresh(self) -> None:
        self._refreshing_soon.stop()
        call = self._session.call
        self.text.present(self._session.call_id, self._details(call))
        if call or self._has_controls:
            self.controls.refresh()
        if self.working is not None and self.text.isHidden() != self.shows_working_calls:
            self._turn(self.working)

    def _turn(self, working: CallList) -> None:
        set_shown(working, self.shows_working_calls)
        set_shown(self.text, not self.shows_working_calls)
        set_shown(self.controls, not self.shows_working_calls)
        working.refresh()
        self.turned.emit()

    def _details(self, call: Call | None) -> list[Block]:
        if call is None:
            return [paragraph(dim(_NOTHING))]
        from stormdesk.views.storm.calls.details import call_details

        return call_details(call, board_at(self._session))
