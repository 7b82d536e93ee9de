"""The replay: the board, the Due list and the map as they stood."""

from datetime import datetime, timedelta

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QSlider, QWidget

from stormdesk.model.errors import Refusal
from stormdesk.model.review.finding import Evidence
from stormdesk.model.times import clock_text, parse_time
from stormdesk.rules.review.night import event_times
from stormdesk.ui.review.past import PastSession
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.views import Views
from stormdesk.ui.storm.due import DueBox
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.basic import GAP, Line, Pane, button, column, label, row, splitter
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.ui.widgets.theme import look
from stormdesk.views.details import dim, paragraph
from stormdesk.views.review.replay import event_after, event_before, how_things_stood
from stormdesk.views.storm.calls.details import call_details

_SETTLE_MS = 60  # how long the slider must rest before the board is worked out for its moment


def show_replay(live: Session, window: QWidget, evidence: Evidence | None = None) -> None:
    """Open the window's one replay, at the evidence's moment or else at the start of the record."""
    dialog = window.findChild(ReplayDialog) or ReplayDialog(live, window)
    dialog.go_to(evidence)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()


class ReplayDialog(Dialog):
    """A read-only copy of the board under a time slider. It is a window of its own, so the desk stays live."""

    def __init__(self, live: Session, parent: QWidget) -> None:
        super().__init__("REPLAY, read-only", parent)
        self._live = live
        self._times = self._event_times()
        self.session = PastSession(live, self._times[0], self)
        self.routing = Routing(self.session, self)
        self.views = Views(self.session, self.routing, lambda _: None)
        self.due = DueBox(self.session)
        self.due.sounder.muted = True
        self.call = Details("Call details")
        self.clock = label(style="large")
        self.clock.setAccessibleName("Replay time")
        self.state = Line("As things stood")
        self.slider = QSlider(Qt.Orientation.Horizontal)  # in seconds since the first event
        self.slider.setSingleStep(60)
        self.slider.setPageStep(600)
        self.slider.setAccessibleName("Time")
        self.jump = QLineEdit(placeholderText="Go to 1405")
        self.jump.setAccessibleName("Go to a time")
        self.jump.setMaximumWidth(look.px(9))
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._lay_out()
        self._hide_controls()
        self._connect()
        self.resize(parent.width() - 30, parent.height() - 30)
        self.slider.setFocus()

    def go_to(self, evidence: Evidence | None) -> None:
        """Show the evidence's moment, view and call. With None, show the start of the record."""
        self._times = self._event_times()
        self.slider.setMaximum(self._seconds_in(self._times[-1]))
        if evidence is None:
            self._move_to(self._times[0])
            self.views.turn_to("Storm")
            return
        self._move_to(evidence.at or self._times[0])
        self.views.turn_to("Casualties" if evidence.casualties else "Storm")
        if evidence.call:
            self.session.select_call(evidence.call)

    def done(self, result: int) -> None:
        self._settle.stop()
        self.routing.stop()
        self.setParent(None)  # so that `show_replay` does not find it again before Qt deletes it
        super().done(result)

    def _lay_out(self) -> None:
        band = self._time_band()
        details = Pane()
        details.setLayout(column(self.call, margin=4))
        right = splitter(Qt.Orientation.Vertical, (self.due, 45), (details, 55))
        body = splitter(Qt.Orientation.Horizontal, (self.views, 67), (right, 33))
        layout = column(band, self.state, body, margin=6, gap=GAP)
        layout.setStretchFactor(body, 1)
        self.setLayout(layout)

    def _time_band(self) -> QFrame:
        earlier = button("◄ Event", lambda: self._move_to(event_before(self._moment, self._times)))
        later = button("Event ►", lambda: self._move_to(event_after(self._moment, self._times)))
        layout = row(self.clock, self.slider, earlier, later, self.jump, button("Close", self.reject), gap=8)
        layout.setContentsMargins(10, 3, 3, 3)
        layout.setStretchFactor(self.slider, 1)
        band = QFrame()
        band.setProperty("fill", "unknown")
        band.setLayout(layout)
        return band

    def _hide_controls(self) -> None:
        """Shrink the buttons and hints to nothing. If they were only hidden, their panes would show them again."""
        for pane in (self.due, self.views.storm.units, self.views.crews, self.views.casualties, self.views.map.tools):
            for control in pane.findChildren(QPushButton):
                if not control.isFlat():  # a flat button is a tab, which only changes what is shown
                    control.setFixedSize(0, 0)
                    control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            for line in pane.findChildren(Line):
                if line.accessibleName() == "Hint":
                    line.setFixedSize(0, 0)

    def _connect(self) -> None:
        self.slider.valueChanged.connect(self._on_slide)
        self._settle.timeout.connect(self._show_moment)
        self.jump.returnPressed.connect(self._go_to_typed_time)
        self.session.said.connect(self.state.say)
        self.session.selected.connect(self._show_call)
        self.session.changed.connect(self._show_call)
        self.call.anchorClicked.connect(self._follow_link)

    def _event_times(self) -> list[datetime]:
        return event_times(self._live.op) or [self._live.now()]

    def _seconds_in(self, moment: datetime) -> int:
        return int((moment - self._times[0]).total_seconds())

    @property
    def _moment(self) -> datetime:
        return self._times[0] + timedelta(seconds=self.slider.value())

    def _move_to(self, moment: datetime) -> None:
        self.slider.setValue(self._seconds_in(moment))
        self._on_slide()
        self._show_moment()

    def _on_slide(self) -> None:
        self.clock.setText(f"REPLAY  {clock_text(self._moment, self._live.op.zone, seconds=True)}")
        self._settle.start()

    def _go_to_typed_time(self) -> None:
        """A time with no date is taken as one within the record, and not as today's."""
        try:
            self._move_to(parse_time(self.jump.text(), self._live.op.zone, self._times[-1], near=self._moment))
        except Refusal as refusal:
            self.state.say(str(refusal), "warn")

    def _show_moment(self) -> None:
        self._settle.stop()
        self.session.go_to(self._moment)
        self.state.say(f"Read-only, on the corrected record. Then: {how_things_stood(self.session.op)}", "text")
        self._show_call()

    def _show_call(self) -> None:
        call = self.session.call
        if call:
            self.call.present(self.session.call_id, call_details(call, board_at(self.session)))
        elif self.session.call_id:
            self.call.present(self.session.call_id, [paragraph(dim("That call had not come in yet."))])
        else:
            self.call.present("", [paragraph(dim("Select a call to see it as it stood."))])

    def _follow_link(self, url: QUrl) -> None:
        if url.scheme() == "call":
            self.session.select_call(url.path())
