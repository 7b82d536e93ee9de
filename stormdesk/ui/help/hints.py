"""First steps: in a drill, one at a time until each has been done; in a first operation, what is left to set up."""

from PySide6.QtCore import QTimer

from stormdesk.model.calls.facts import Ranked, Stage, Staged, Taken
from stormdesk.model.facts import Fact
from stormdesk.model.journal_facts import Undone
from stormdesk.model.operation import Change
from stormdesk.ui.shell.prefs import load_prefs
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.banner import Banner
from stormdesk.ui.widgets.basic import button

_STEPS = {
    "rank": "Click the call marked ? RANK at the top of the stack, then press High, Medium or Low.",
    "send": "Click a waiting call and press Send, or drag a green unit onto it.",
    "report": "When a unit reports, click it and press En route, On scene or Clear. Or type:  E2 clear",
    "take": "Take a call of your own: press New call, or type:  call tree down @ 12 Oak St",
    "undo": "Nothing asks “Are you sure?”. Press Undo to take back your last action, and Redo to restore it.",
}
_BUS = "A bus has crashed. Select that call, then More > Incident from a call, and work the Casualties view."
_LAST = "Calls will keep coming. Watch the Due list, and print the Worksheet whenever you like. F1 is help."


class Hints(Banner):
    def __init__(self, session: Session) -> None:
        super().__init__("Hint", "unknown", "Hide hints")
        self._session = session
        self._left = set(_STEPS)
        self._wanted = True
        self._setting_up = False
        self._set_up = button("Open Set-up", lambda: session.setup_wanted.emit(next(iter(self._unset()), "")))
        self._set_up.hide()
        if layout := self.layout():
            layout.addWidget(self._set_up)
            layout.addWidget(self.dismiss)
        QTimer.singleShot(0, self, self._see_if_first)  # by then the operation is among the recent ones
        self.dismiss.clicked.connect(self._stop)
        session.changed.connect(self._on_change)
        self._on_change(None)

    def _see_if_first(self) -> None:
        self._setting_up = load_prefs().recent == [str(self._session.desk.path.resolve())]
        self._on_change(None)

    def _unset(self) -> list[str]:
        return [kind for kind in ("units", "contacts", "hospitals") if not getattr(self._session.op, kind)]

    def _offer_set_up(self) -> None:
        """Once there is a call, the board needs the room."""
        unset = [] if self._session.op.calls else self._unset()
        self._set_up.setVisible(bool(unset))
        self.say(f"You can take calls now. Still to set up, when there is time: {', '.join(unset)}." * bool(unset))

    def _awaits_an_incident(self) -> bool:
        op = self._session.op
        return not op.incidents and any(call.open and "bus crash" in call.nature for call in op.calls.values())

    def _stop(self) -> None:
        self._wanted = False

    def _on_change(self, change: Change | None) -> None:
        for entry in change.entries if change else ():
            if not entry.via:
                self._left.discard(_step_of(entry.fact))
        if self._wanted and self._setting_up:
            self._offer_set_up()
        elif self._wanted and self._session.op.setup.drill and not self._session.op.storm.normal:
            if self._awaits_an_incident():
                self.say(_BUS)
                return
            steps = (
                f"Step {n} of {len(_STEPS)}. {_STEPS[key]}" for n, key in enumerate(_STEPS, 1) if key in self._left
            )
            self.say(next(steps, _LAST))


def _step_of(fact: Fact) -> str:
    if isinstance(fact, Staged):
        return "send" if fact.stage in (Stage.DISPATCHED, Stage.QUEUED) else "report"
    steps: dict[type[Fact], str] = {Ranked: "rank", Taken: "take", Undone: "undo"}
    return steps.get(type(fact), "")
