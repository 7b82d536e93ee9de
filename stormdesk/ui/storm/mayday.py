"""The place of the Mayday band, above whichever view is in front. What it holds is built for the first Mayday."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.mayday_fields import enter_details
from stormdesk.ui.widgets.basic import Pane, column, follow_in_tab_order
from stormdesk.ui.widgets.theme import look

if TYPE_CHECKING:
    from stormdesk.ui.storm.mayday_panel import MaydayPanel

# The band takes two fifths of the window's height, within these bounds in ems.
_LEAST_HEIGHT = 16
_MOST_HEIGHT = 18.4


class MaydayBand(Pane):
    """The band that is in sight while a Mayday is in force, and only then."""

    ended = Signal()  # the band no longer wants the keyboard

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._has_panel = False
        session.changed.connect(self.refresh)
        self.hide()
        self.refresh()

    @cached_property
    def panel(self) -> "MaydayPanel":
        from stormdesk.ui.storm.mayday_panel import MaydayPanel

        panel = MaydayPanel(self._session)
        panel.command_typed.connect(self.ended)
        self.setLayout(column(panel, margin=1))
        follow_in_tab_order(self, panel)
        self._has_panel = True
        return panel

    @property
    def fields(self) -> dict[str, QLineEdit]:
        return self.panel.fields

    @property
    def has_a_step(self) -> bool:
        """Whether the checklist has a step for the key to tick."""
        return self._has_panel and self.panel.has_a_step

    def enter(self) -> None:
        enter_details(self.fields)

    def save(self) -> None:
        if self._has_panel:
            self.panel.save()

    def next_step(self) -> None:
        self.panel.next_step()

    def turn_to(self, mayday_id: str) -> None:
        self.panel.turn_to(mayday_id)

    def restyle(self) -> None:
        height = max(self.window().height() * 2 // 5, look.px(_LEAST_HEIGHT))
        self.setFixedHeight(min(height, look.px(_MOST_HEIGHT)))

    def refresh(self) -> None:
        if self._session.op.maydays_in_force():
            panel = self.panel
            if self.isHidden():
                self.restyle()
                self.show()
            panel.refresh()
        elif not self.isHidden():
            self.panel.refresh()
            if self.isAncestorOf(self.window().focusWidget()):
                self.ended.emit()
            self.hide()
