"""The status strip: storm status and its posts, whether all is saved, and the time."""

from functools import partial

from PySide6.QtWidgets import QWidget

from stormdesk.commands import COMMANDS
from stormdesk.model.phrases import some
from stormdesk.model.times import clock_text, span_text
from stormdesk.ui.console import Console
from stormdesk.ui.theme import look
from stormdesk.ui.widgets import Line, button, label, offer, row, set_caption, set_style

_STEPS = {
    "storm-on": "Declare storm status",
    "storm-off": "End: dispatch resumes…",
    "normal": "End: companies to normal…",
}
_POSTS = {"spoc": "SPOC", "aide": "Aide", "channel": "Channel"}


class StatusStrip(QWidget):
    def __init__(self, console: Console) -> None:
        super().__init__()
        self._console = console
        self.drill = label("DRILL", "title")
        self.drill.setProperty("fill", "unknown")
        self.status = label(style="title")
        self.status.setAccessibleName("Storm status")
        self.incidents = label(style="title")
        self.incidents.setProperty("fill", "danger")
        self.step = button("", self._take_step)
        self.posts = {
            name: button(word, partial(console.ask, name), about=COMMANDS[name].help) for name, word in _POSTS.items()
        }
        self.feed = Line("CAD feed", right=True)
        self.saved = label()
        self.saved.setAccessibleName("Saved")
        self.setLayout(
            row(self.drill, self.status, self.incidents, *self.posts.values(), self.step, self.feed, self.saved, gap=6)
        )
        self.time = label(style="large")
        self.time.setAccessibleName("Time")
        if layout := self.layout():
            layout.addWidget(self.time)
        self._failure = ""
        console.changed.connect(self.refresh)
        console.ticked.connect(self._on_tick)
        console.saving.connect(self._on_saving)
        self.restyle()
        self._on_tick()

    def restyle(self) -> None:
        self.saved.setText("NOT SAVED" if self._failure else "✓ Saved")
        tone = "danger" if self._failure else "good"
        self.saved.setStyleSheet(f"color: {look.colour(tone)}; font-weight: bold; padding: 0 6px")

    def refresh(self) -> None:
        op, now = self._console.op, self._console.now()
        storm = op.storm
        offer(self.drill, shown=op.setup.drill)
        if storm.declared and storm.in_force:
            words = f"STORM STATUS {span_text(now - storm.declared)}" + " · dispatch resumed" * bool(storm.resumed)
        else:
            words = f"Normal since {self._console.time(storm.normal)}" if storm.normal else "Normal operations"
        running = [each.label for each in op.incidents.values() if each.major_since and not each.stood_down]
        self.status.setText(words)
        self.status.setHidden(bool(running) and not storm.in_force)
        self.incidents.setText(some(running, 2))
        offer(self.incidents, shown=bool(running))
        set_style(self.status, "fill", "warn" if storm.in_force else "")
        set_caption(self.step, _STEPS[self._next_step()])
        set_style(self.step, "tone", "" if storm.declared else "accent")
        for name, post in self.posts.items():
            value = getattr(storm, name)
            set_caption(post, f"{_POSTS[name]}: {value}" if value else f"{_POSTS[name]}…", 22)
        set_style(self.posts["spoc"], "tone", "accent" if storm.in_force and not storm.spoc else "")

    def _next_step(self) -> str:
        storm = self._console.op.storm
        return "storm-on" if not storm.in_force else "normal" if storm.resumed else "storm-off"

    def _take_step(self) -> None:
        """Either ending goes through its form, which shows the calls still open."""
        name = self._next_step()
        self._console.act(name) if name == "storm-on" else self._console.ask(name)

    def _on_tick(self) -> None:
        now = self._console.now()
        self.time.setText(clock_text(now, self._console.op.zone, now, seconds=True))
        self.refresh()

    def _on_saving(self, failure: str) -> None:
        if failure != self._failure:
            self._failure = failure
            self.restyle()
