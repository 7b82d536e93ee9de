"""The banner of hints, in a drill or a first operation."""

from PySide6.QtCore import QTimer

from stormdesk.model.operation import Change
from stormdesk.ui.shell.prefs import load_prefs
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.banner import Banner
from stormdesk.ui.widgets.basic import button
from stormdesk.views.hints import drill_hint, empty_lists, set_up_hint, step_done_by


class Hints(Banner):
    """A banner with the drill's next step, or with what a first operation has still to set up."""

    def __init__(self, session: Session) -> None:
        super().__init__("Hint", "unknown", "Hide hints")
        self._session = session
        self._steps_done: set[str] = set()
        self._dismissed = False
        self._is_first_operation = False
        self._set_up = button("Open Set-up", self._open_set_up)
        self._set_up.hide()
        layout = self.layout()
        if layout:
            layout.addWidget(self._set_up)
            layout.addWidget(self.dismiss)
        QTimer.singleShot(0, self, self._see_if_first)  # by then the operation is among the recent ones
        self.dismiss.clicked.connect(self._stop)
        session.changed.connect(self._on_change)
        self._refresh()

    def _see_if_first(self) -> None:
        self._is_first_operation = load_prefs().recent == [str(self._session.desk.path.resolve())]
        self._refresh()

    def _open_set_up(self) -> None:
        lists = empty_lists(self._session.op)
        self._session.setup_wanted.emit(lists[0] if lists else "")

    def _stop(self) -> None:
        self._dismissed = True

    def _on_change(self, change: Change | None) -> None:
        if change:
            for entry in change.entries:
                if not entry.via:  # the person did it, and not the drill
                    self._steps_done.add(step_done_by(entry.fact))
        self._refresh()

    def _refresh(self) -> None:
        if self._dismissed:
            return
        op = self._session.op
        if self._is_first_operation:
            hint = set_up_hint(op)
            self._set_up.setVisible(bool(hint))
            self.say(hint)
        elif op.setup.drill and not op.storm.normal:
            self.say(drill_hint(op, self._steps_done))
