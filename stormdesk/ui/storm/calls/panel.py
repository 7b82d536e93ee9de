"""The pane for the selected call: what is known of it, over the buttons that work it."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from stormdesk.model.calls.call import Call
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at, follow
from stormdesk.ui.widgets.basic import column, follow_in_tab_order
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.ui.widgets.theme import look
from stormdesk.views.details import Block, dim, paragraph

if TYPE_CHECKING:
    from stormdesk.ui.storm.calls.controls import CallControls

_NOTHING = "Select a call to see why it has its priority, its times and notes, and to work it."


class CallPanel(QWidget):
    """The selected call's details and buttons. The window opens with no call selected, so they are loaded later."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._has_controls = False
        self.text = Details("Call details")
        self.text.anchorClicked.connect(partial(follow, session))
        self._column = column(self.text, margin=4, gap=4)
        self.setLayout(self._column)
        for signal in (session.changed, session.ticked, session.selected):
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

    def restyle(self) -> None:
        """The width is stated, so that the board does not shift whenever a button's words change."""
        self.setMinimumWidth(look.px(26))

    def refresh(self) -> None:
        call = self._session.call
        self.text.present(self._session.call_id, self._details(call))
        if call or self._has_controls:
            self.controls.refresh()

    def _details(self, call: Call | None) -> list[Block]:
        if call is None:
            return [paragraph(dim(_NOTHING))]
        from stormdesk.views.storm.calls.details import call_details

        return call_details(call, board_at(self._session))
