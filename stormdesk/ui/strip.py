"""The status strip: storm status and its posts, whether all is saved, and the time."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.model.dispatch_facts import What
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.times import clock_text, span_text
from stormdesk.ui.console import Console
from stormdesk.ui.menus import add_forms, add_item
from stormdesk.ui.theme import look
from stormdesk.ui.widgets import Line, button, caption, label, menu_button, offer, row, set_caption, set_style, tip

_STEPS = {
    "storm-on": "Declare storm status",
    "storm-off": "End: dispatch resumes…",
    "normal": "End: companies to normal…",
}
_POSTS = {"spoc": "SPOC", "aide": "Aide", "channel": "Channel"}


class StatusStrip(QWidget):
    hub_wanted = Signal()

    def __init__(self, console: Console, mayday: Callable[[], object]) -> None:
        super().__init__()
        self._console = console
        self.drill = label("DRILL", "title")
        self.drill.setProperty("fill", "unknown")
        self.status = label(style="title")
        self.status.setAccessibleName("Storm status")
        self.incidents = label(style="title")
        self.incidents.setProperty("fill", "danger")
        self.orders = menu_button("", self._fill_orders)
        self.orders.setProperty("tone", "warn")
        self.mayday = button("MAYDAY", mayday, about=f"{COMMANDS['mayday'].key}: declares one at once")
        self.mayday.setProperty("alert", "yes")
        self.step = button("", self._take_step)
        self.posts = {
            name: button(word, partial(console.ask, name), about=COMMANDS[name].help) for name, word in _POSTS.items()
        }
        self.feed = Line("CAD feed", right=True)
        self.hub = button("Hub", self.hub_wanted.emit)
        self.hub.hide()
        self.saved = label()
        self.saved.setAccessibleName("Saved")
        self.setLayout(
            row(
                self.drill,
                self.status,
                self.incidents,
                self.orders,
                *self.posts.values(),
                self.step,
                self.feed,
                self.hub,
                self.mayday,
                self.saved,
                gap=6,
            )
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

    def show_hub(self, short: str, full: str = "", heed: bool = False) -> None:
        """With no words, it takes no room."""
        if self.hub.text() != caption(short):
            self.hub.setText(caption(short))
        self.hub.setToolTip(tip(full))
        self.hub.setAccessibleDescription(full)
        set_style(self.hub, "tone", "warn" if heed else "")
        if self.hub.isHidden() == bool(short):
            self.hub.setVisible(bool(short))
            self.refresh()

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
        orders = [label for label, _ in op.posture.orders]
        self.status.setHidden(bool(running or orders) and not storm.in_force)
        self._show_orders(orders)
        self.incidents.setText(some(running, 2))
        offer(self.incidents, shown=bool(running))
        set_style(self.status, "fill", "warn" if storm.in_force else "")
        set_caption(self.step, _STEPS[self._next_step()])
        set_style(self.step, "tone", "" if storm.declared else "accent")
        for name, post in self.posts.items():
            value = getattr(storm, name)
            set_caption(
                post, f"{_POSTS[name]}: {value}" if value else f"{_POSTS[name]}…", self._post_room(bool(orders))
            )
        set_style(self.posts["spoc"], "tone", "accent" if storm.in_force and not storm.spoc else "")

    def _post_room(self, orders: bool) -> int:
        if self.hub.isHidden():
            return 14 if orders else 22
        return 10 if orders else 16

    def _show_orders(self, orders: list[str]) -> None:
        """As many as there is room for. Its menu has them all."""
        offer(self.orders, shown=bool(orders))
        room = max(22, (self.width() // look.em - (62 if self.hub.isHidden() else 70)) * 2)
        count = next((n for n in range(len(orders), 1, -1) if len(joined(*orders[:n])) <= room), 1)
        set_caption(
            self.orders,
            brief(joined(*orders[:count]), room) + f" +{len(orders) - count}" * (len(orders) > count) + " ▾",
            200,
        )
        self.orders.setToolTip(tip("\n".join(orders)))

    def _fill_orders(self, menu: QMenu) -> None:
        console, posture = self._console, self._console.op.posture
        for each in posture.in_force:
            lift = partial(console.act, "fallback", level="off", areas=each.area.name if each.area else "")
            add_item(
                menu,
                f"Lift {each.label}" if each.area or len(posture.in_force) == 1 else "Lift Fallback everywhere",
                lift,
            )
        if posture.standing(What.STANDBY):
            add_item(menu, "Release the standby", partial(console.act, "standby", who="off"))
        if recall := posture.standing(What.RECALL):
            add_item(menu, f"End the stage {recall.text} recall", partial(console.act, "recall", stage="off"))
        for mark in posture.covers.values():
            add_item(
                menu,
                f"{mark.unit} stops covering {mark.text}",
                partial(console.act, "covers", unit=mark.unit, station="off"),
            )
        menu.addSeparator()
        add_forms(menu, console, "fallback")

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
