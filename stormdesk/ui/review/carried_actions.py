"""The banner that recalls the corrective actions which an earlier operation left open."""

from collections.abc import Callable

from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.banner import Banner
from stormdesk.ui.widgets.basic import button
from stormdesk.views.review.reminder import carried_actions_reminder


class CarriedActions(Banner):
    """A banner that counts the corrective actions carried into this operation, until the night gets busy."""

    def __init__(self, session: Session, show: Callable[[], object]) -> None:
        super().__init__("Corrective actions still open", "accent", "Later")
        self._session = session
        layout = self.layout()
        assert layout is not None
        layout.addWidget(button("Show them", show))
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.say(carried_actions_reminder(self._session.op, self._session.now()))
