"""The pane for several selected calls: what they are, over the buttons that work them together."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from stormdesk.model.operation import Change
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import ActionButton, add_items, follow
from stormdesk.ui.widgets.basic import button, column, menu_button, offer, row
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.views.storm.calls.several import LEAVE_OUT, SeveralCalls

_UNIT_BUTTONS = 3
_GAP = 4


class SeveralPanel(QWidget):
    """The selected calls' details, a row of buttons that give them to a unit, and a row for the rest."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.text = Details("Selected calls")
        self.units = [ActionButton(session, letters=14) for _ in range(_UNIT_BUTTONS)]
        self.assign = menu_button("Assign", self._fill_units)
        self.hold = ActionButton(session)
        self.close_calls = ActionButton(session)
        none = button("Select none", session.selection.clear)
        for unit_button in self.units:  # each keeps its place, whatever its words
            policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            policy.setRetainSizeWhenHidden(True)
            unit_button.setSizePolicy(policy)
        sending = row(*self.units, self.assign, gap=_GAP)
        for position in range(sending.count()):
            sending.setStretch(position, 1)
        self.setLayout(column(self.text, sending, row(self.hold, self.close_calls, none, gap=_GAP), margin=4, gap=_GAP))
        self.text.anchorClicked.connect(self._follow)
        session.selection.changed.connect(self.refresh)
        session.changed.connect(self._on_change)

    @property
    def several(self) -> SeveralCalls:
        return SeveralCalls(self._session.selection.calls, self._session.board)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        several = self.several
        self.text.present("", several.details(self._session.selection.note))
        best = iter(several.best_units(_UNIT_BUTTONS))
        for unit_button in self.units:
            unit_button.set_action(next(best, None))
        offer(self.assign, enabled=bool(several.waiting))
        self.hold.set_action(several.hold())
        self.close_calls.set_action(several.close())

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _on_change(self, change: Change | None) -> None:
        if (
            change is None
            or change.units
            or change.region
            or any(map(self._session.selection.__contains__, change.calls))
        ):
            self.refresh()

    def _fill_units(self, menu: QMenu) -> None:
        add_items(menu, self._session, self.several.assign_menu())

    def _follow(self, url: QUrl) -> None:
        if url.scheme() == LEAVE_OUT:
            self._session.selection.remove(url.toString().removeprefix(f"{LEAVE_OUT}:"))
        else:
            follow(self._session, url)
