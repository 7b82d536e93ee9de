"""The replay: the board, the Due list and the map as they stood. It is a window of its own, so the desk stays live."""

from bisect import bisect_left, bisect_right
from datetime import datetime, timedelta
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QSlider, QWidget

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import joined
from stormdesk.model.review.finding import Evidence
from stormdesk.model.times import clock_text, parse_time
from stormdesk.rules.review.night import event_times
from stormdesk.ui.review.past import PastConsole
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.views import Views
from stormdesk.ui.storm.calls.text import call_text
from stormdesk.ui.storm.due import DueBox
from stormdesk.ui.widgets.basic import GAP, Line, Pane, button, column, label, row, splitter
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.rich_text import Details, para, toned
from stormdesk.ui.widgets.theme import look

_SETTLE_MS = 60


def show_replay(live: Session, window: QWidget, evidence: Evidence | None = None) -> None:
    """Open the window's one replay, at the evidence's moment or else at the start of the record."""
    dialog = window.findChild(ReplayDialog) or ReplayDialog(live, window)
    dialog.go_to(evidence)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()


class ReplayDialog(Dialog):
    def __init__(self, live: Session, parent: QWidget) -> None:
        super().__init__("REPLAY, read-only", parent)
        self._live, self._times = live, event_times(live.op) or [live.now()]
        self.session = past = PastConsole(live, self._times[0], self)
        self.routing = Routing(past, self)
        self.views, self.due, self.call = (
            Views(past, self.routing, lambda _: None),
            DueBox(past),
            Details("Call details"),
        )
        self.due.sounder.muted = True
        self.clock, self.state = label(style="large"), Line("As things stood")
        self.clock.setAccessibleName("Replay time")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(60)
        self.slider.setPageStep(600)
        self.slider.setAccessibleName("Time")
        self.jump = QLineEdit(placeholderText="Go to 1405")
        self.jump.setAccessibleName("Go to a time")
        self.jump.setMaximumWidth(look.px(9))
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._lay_out()
        self._connect()
        self.resize(parent.width() - 30, parent.height() - 30)
        self.slider.setFocus()

    def go_to(self, evidence: Evidence | None) -> None:
        """With none, the start."""
        self._times = event_times(self._live.op) or [self._live.now()]
        self.slider.setMaximum(int((self._times[-1] - self._times[0]).total_seconds()))
        self._move_to((evidence and evidence.at) or self._times[0])
        self.views.turn_to("Casualties" if evidence and evidence.casualties else "Storm")
        if evidence and evidence.call:
            self.session.select_call(evidence.call)

    def done(self, result: int) -> None:
        self._settle.stop()
        self.routing.stop()
        self.setParent(None)  # so that it is not found again before it is deleted
        super().done(result)

    def _lay_out(self) -> None:
        band, details = QFrame(), Pane()
        band.setProperty("fill", "unknown")
        earlier, later = button("◄ Event", partial(self._step, -1)), button("Event ►", partial(self._step, 1))
        band.setLayout(
            top := row(
                self.clock, self.slider, earlier, later, self.jump, button("Close", self.reject), margin=3, gap=8
            )
        )
        top.setContentsMargins(10, 3, 3, 3)
        top.setStretchFactor(self.slider, 1)
        details.setLayout(column(self.call, margin=4))
        right = splitter(Qt.Orientation.Vertical, (self.due, 45), (details, 55))
        body = splitter(Qt.Orientation.Horizontal, (self.views, 67), (right, 33))
        self.setLayout(layout := column(band, self.state, body, margin=6, gap=GAP))
        layout.setStretchFactor(body, 1)
        for pane in (self.due, self.views.storm.units, self.views.casualties, self.views.map.tools):
            for each in pane.findChildren(QPushButton):
                if not each.isFlat():  # a tab only changes what is shown
                    each.setFixedSize(0, 0)
                    each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            for line in pane.findChildren(Line):
                if line.accessibleName() == "Hint":
                    line.setFixedSize(0, 0)

    def _connect(self) -> None:
        self.slider.valueChanged.connect(self._on_slide)
        self._settle.timeout.connect(self._show)
        self.jump.returnPressed.connect(self._go_to_typed)
        self.session.said.connect(self.state.say)
        self.session.selected.connect(self._tell_call)
        self.session.changed.connect(self._tell_call)
        self.call.anchorClicked.connect(
            lambda url: self.session.select_call(url.path()) if url.scheme() == "call" else None
        )

    @property
    def _moment(self) -> datetime:
        return self._times[0] + timedelta(seconds=self.slider.value())

    def _move_to(self, moment: datetime) -> None:
        self.slider.setValue(int((moment - self._times[0]).total_seconds()))
        self._on_slide()
        self._show()

    def _on_slide(self) -> None:
        self.clock.setText(f"REPLAY  {clock_text(self._moment, self._live.op.zone, seconds=True)}")
        self._settle.start()

    def _step(self, way: int) -> None:
        place = bisect_right(self._times, self._moment) if way > 0 else bisect_left(self._times, self._moment) - 1
        self._move_to(self._times[min(max(place, 0), len(self._times) - 1)])

    def _go_to_typed(self) -> None:
        """A clock time is the last such time in the record, and not today's."""
        try:
            self._move_to(parse_time(self.jump.text(), self._live.op.zone, self._times[-1], near=self._moment))
        except Refusal as refusal:
            self.state.say(str(refusal), "warn")

    def _show(self) -> None:
        self._settle.stop()
        self.session.go_to(self._moment)
        op = self.session.op
        stood = joined(
            *(each.label.upper() for each in op.maydays_in_force()),
            "Storm status" if op.storm.in_force else "Normal operations",
            op.storm.spoc and f"SPOC {op.storm.spoc}",
            *(words for words, _ in op.posture.orders),
        )
        self.state.say(f"Read-only, on the corrected record. Then: {stood}", "text")
        self._tell_call()

    def _tell_call(self) -> None:
        call = self.session.call
        nothing = "That call had not come in yet." if self.session.call_id else "Select a call to see it as it stood."
        self.call.tell(self.session.call_id, call_text(call, self.session) if call else para(toned(nothing)))
