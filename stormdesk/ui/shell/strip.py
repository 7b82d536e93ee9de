"""The status strip: storm status and its posts, whether all is saved, and the time."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.times import clock_text, span_text
from stormdesk.ui.shell.menus import add_forms, add_item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import (
    Line,
    button,
    caption,
    label,
    menu_button,
    offer,
    row,
    set_caption,
    set_style,
    tip,
)
from stormdesk.ui.widgets.theme import SIZES, look

_STEPS = {
    "storm-on": "Declare storm status",
    "storm-off": "End: dispatch resumes…",
    "normal": "End: companies to normal…",
}
_POSTS = {"spoc": "SPOC", "aide": "Aide", "channel": "Channel"}
_GAP = 6


class _Fit(NamedTuple):
    """How many letters a post and the orders may have."""

    post: int
    orders: int
    folded: bool = False  # the posts and the next step share one menu
    terse: bool = False


# In the order in which the strip gives way. After the last, its text is made smaller.
_FITS = (_Fit(22, 90), _Fit(22, 44), _Fit(22, 22), _Fit(15, 22), _Fit(22, 22, True), _Fit(0, 12, True, True))


class _Words(NamedTuple):
    drill: bool
    status: str
    terse_status: str
    in_force: bool
    declared: bool
    incidents: list[str]
    orders: list[str]
    posts: dict[str, str]
    step: str


class StatusStrip(QWidget):
    hub_wanted = Signal()

    def __init__(self, session: Session, mayday: Callable[[], object]) -> None:
        super().__init__()
        self._session = session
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
            name: button(word, partial(session.ask, name), about=COMMANDS[name].help) for name, word in _POSTS.items()
        }
        self.folded = menu_button("Storm", self._fill_folded, "The posts, and the next step of storm status")
        self.feed = Line("CAD feed", right=True)
        self.hub = button("Hub", self.hub_wanted.emit)
        self.hub.hide()
        self.saved = label()
        self.saved.setAccessibleName("Saved")
        self.time = label(style="large")
        self.time.setAccessibleName("Time")
        posts = *self.posts.values(), self.step, self.folded
        ending = self.feed, self.hub, self.mayday, self.saved, self.time
        self._parts = self.drill, self.status, self.incidents, self.orders, *posts, *ending
        self.setLayout(row(*self._parts, gap=_GAP))
        self.setMinimumWidth(1)  # it is fitted to the window, and never the window to it
        self._fitted: object = None
        self._failure = ""
        session.changed.connect(self.refresh)
        session.ticked.connect(self._on_tick)
        session.saving.connect(self._on_saving)
        self.restyle()
        self._on_tick()

    def restyle(self) -> None:
        self.saved.setText("NOT SAVED" if self._failure else "✓ Saved")
        tone = "danger" if self._failure else "good"
        self.saved.setStyleSheet(f"color: {look.color(tone)}; font-weight: bold; padding: 0 6px")
        self.refresh()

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
        """Fitting takes several tries, so it is done only when something that takes room has changed."""
        words = self._words()
        lengths = len(self.hub.text()), len(self.saved.text()), len(self.time.text())
        if (wanted := (words, lengths, self.width(), look.em)) != self._fitted:
            self._fitted = wanted
            self._fit(words)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def _words(self) -> _Words:
        op, storm = self._session.op, self._session.op.storm
        if storm.declared and storm.in_force:
            span = span_text(self._session.now() - storm.declared)
            status = f"STORM STATUS {span}" + " · dispatch resumed" * bool(storm.resumed), f"STORM {span}"
        else:
            since = f"Normal since {self._session.time(storm.normal)}" if storm.normal else "Normal operations"
            status = since, "Normal"
        running = [each.label for each in op.incidents.values() if each.major_since and not each.stood_down]
        orders = [label for label, _ in op.posture.orders]
        posts = {name: getattr(storm, name) for name in _POSTS}
        declared = bool(storm.declared)
        return _Words(op.setup.drill, *status, storm.in_force, declared, running, orders, posts, self._next_step())

    def _fit(self, words: _Words) -> None:
        self._set_size(look.em)
        for fit in _FITS:
            self._show(words, fit)
            if self._needed() <= self.width():
                return
        size = look.em
        while size > SIZES[0] and self._needed() > self.width():
            size = max(SIZES[0], min(size - 1, size * self.width() // self._needed() + 1))
            self._set_size(size)

    def _needed(self) -> int:
        return sum(part.sizeHint().width() + _GAP for part in self._parts if not part.isHidden()) - _GAP

    def _set_size(self, size: int) -> None:
        smaller = f"""
            QPushButton, QLabel, QLabel#title {{ font-size: {size}px }}
            QLabel#large {{ font-size: {size * 4 // 3}px }}
            QPushButton, QLabel[fill] {{ padding: 2px {size // 2}px }}
        """ * (size != look.em)
        if smaller != self.styleSheet():
            self.setStyleSheet(smaller)

    def _show(self, words: _Words, fit: _Fit) -> None:
        offer(self.drill, shown=words.drill)
        self.status.setText(words.terse_status if fit.terse else words.status)
        self.status.setHidden(bool(words.incidents or words.orders) and not words.in_force)
        set_style(self.status, "fill", "warn" if words.in_force else "")
        several = fit.terse and len(words.incidents) > 1
        self.incidents.setText(f"{len(words.incidents)} MCIs" if several else some(words.incidents, 2))
        offer(self.incidents, shown=bool(words.incidents))
        self._show_orders(words.orders, fit.orders)
        set_caption(self.step, _STEPS[words.step])
        set_style(self.step, "tone", "" if words.declared else "accent")
        for name, post in self.posts.items():
            set_caption(post, _post(name, words.posts[name]), fit.post or 22)
        wants_spoc = words.in_force and not words.posts["spoc"]
        set_style(self.posts["spoc"], "tone", "accent" if wants_spoc else "")
        named = brief(_post("spoc", words.posts["spoc"]), fit.post) if fit.post and words.posts["spoc"] else "Storm"
        set_caption(self.folded, f"{named} ▾")
        set_style(self.folded, "tone", "accent" if wants_spoc or not words.declared else "")
        for part in (*self.posts.values(), self.step):
            offer(part, shown=not fit.folded)
        offer(self.folded, shown=fit.folded)

    def _show_orders(self, orders: list[str], room: int) -> None:
        """As many as there is room for. Its menu has them all."""
        offer(self.orders, shown=bool(orders))
        count = next((n for n in range(len(orders), 1, -1) if len(joined(*orders[:n])) <= room), 1)
        more = f" +{len(orders) - count}" * (len(orders) > count)
        set_caption(self.orders, f"{brief(joined(*orders[:count]), room)}{more} ▾", 200)
        self.orders.setToolTip(tip("\n".join(orders)))

    def _fill_folded(self, menu: QMenu) -> None:
        for name, value in self._words().posts.items():
            add_item(menu, _post(name, value), partial(self._session.ask, name))
        menu.addSeparator()
        add_item(menu, _STEPS[self._next_step()], self._take_step)

    def _fill_orders(self, menu: QMenu) -> None:
        session, posture = self._session, self._session.op.posture
        for each in posture.in_force:
            lift = partial(session.act, "fallback", level="off", areas=each.area.name if each.area else "")
            add_item(
                menu,
                f"Lift {each.label}" if each.area or len(posture.in_force) == 1 else "Lift Fallback everywhere",
                lift,
            )
        if posture.standing(MarkKind.STANDBY):
            add_item(menu, "Release the standby", partial(session.act, "standby", who="off"))
        if recall := posture.standing(MarkKind.RECALL):
            add_item(menu, f"End the stage {recall.text} recall", partial(session.act, "recall", stage="off"))
        for mark in posture.covers.values():
            add_item(
                menu,
                f"{mark.unit} stops covering {mark.text}",
                partial(session.act, "covers", unit=mark.unit, station="off"),
            )
        menu.addSeparator()
        add_forms(menu, session, "fallback")

    def _next_step(self) -> str:
        storm = self._session.op.storm
        return "storm-on" if not storm.in_force else "normal" if storm.resumed else "storm-off"

    def _take_step(self) -> None:
        """Either ending goes through its form, which shows the calls still open."""
        name = self._next_step()
        self._session.act(name) if name == "storm-on" else self._session.ask(name)

    def _on_tick(self) -> None:
        now = self._session.now()
        self.time.setText(clock_text(now, self._session.op.zone, now, seconds=True))
        self.refresh()

    def _on_saving(self, failure: str) -> None:
        if failure != self._failure:
            self._failure = failure
            self.restyle()


def _post(name: str, value: str) -> str:
    return f"{_POSTS[name]}: {value}" if value else f"{_POSTS[name]}…"
