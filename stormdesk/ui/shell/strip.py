"""The status strip: storm status and its posts, the weather, whether all is saved, and the time."""

from collections.abc import Callable
from functools import partial

from msgspec import Struct
from PySide6.QtCore import Signal
from PySide6.QtGui import QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.model.phrases import brief
from stormdesk.model.times import clock_text
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import add_items, board_at, help_for, perform
from stormdesk.ui.widgets.basic import (
    Line,
    button,
    caption,
    label,
    menu_button,
    offer,
    row,
    set_caption,
    set_shown,
    set_style,
    tip,
)
from stormdesk.ui.widgets.theme import SIZES, look
from stormdesk.views.storm.strip import POSTS, StripWords, next_storm_step, orders_menu, strip_words

_GAP = 6
_LEAST_DETAIL = 12  # ems
_NO_LIMIT = 200  # letters


class _Fit(Struct, frozen=True):
    """One way of fitting the strip into a width."""

    post_letters: int = 22
    order_letters: int = 22
    folded: bool = False  # the posts and the next step share one menu
    terse: bool = False


# In the order in which the strip gives way. If even the last is too wide, the text is made smaller.
_FITS = (
    _Fit(order_letters=90),
    _Fit(order_letters=44),
    _Fit(),
    _Fit(post_letters=15),
    _Fit(folded=True),
    _Fit(order_letters=12, folded=True, terse=True),
)


class _Detail(Line):
    """Words for whatever room is left over. A stub of them would say nothing, so it is not drawn."""

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.width() >= look.px(_LEAST_DETAIL):
            super().paintEvent(event)


class StatusStrip(QWidget):
    """The row across the top of the window. It is fitted to the window's width, and never widens the window."""

    hub_wanted = Signal()
    sources_wanted = Signal()

    def __init__(self, session: Session, declare_mayday: Callable[[], object]) -> None:
        super().__init__()
        self._session = session
        self._fitted_for: object = None
        self._failure = ""  # why saving fails
        self._sources_words = ("", "")  # in full, and terse

        self.drill = label("DRILL", "title")
        self.drill.setProperty("fill", "unknown")
        self.status = label(style="title")
        self.status.setAccessibleName("Storm status")
        self.status.setProperty("fill", "")  # Qt takes a label's padding from the style sheet only once, at the start
        self.incidents = label(style="title")
        self.incidents.setProperty("fill", "danger")
        self.weather = button("", self._show_weather)
        self.orders = menu_button("", self._fill_orders)
        self.orders.setProperty("tone", "warn")
        self.posts = {
            post: button(word, partial(session.ask, post), about=help_for(post)) for post, word in POSTS.items()
        }
        self.step = button("", self._take_step)
        self.folded = menu_button("Storm", self._fill_folded, about="The posts, and the next step of storm status")
        self.feed = _Detail("CAD feed", right=True)
        self.sources = button("", self.sources_wanted.emit)
        self.hub = button("Hub", self.hub_wanted.emit)
        self.hub.hide()
        self.mayday = button("MAYDAY", declare_mayday, about=lambda: f"{COMMANDS['mayday'].key}: declares one at once")
        self.mayday.setProperty("alert", "yes")
        self.saved = label()
        self.saved.setAccessibleName("Saved")
        self.time = label(style="large")
        self.time.setAccessibleName("Time")

        self._parts: list[QWidget] = [self.drill, self.status, self.incidents, self.weather, self.orders]
        self._parts += [*self.posts.values(), self.step, self.folded]
        self._parts += [self.feed, self.sources, self.hub, self.mayday, self.saved, self.time]
        self.setLayout(row(*self._parts, gap=_GAP))
        self.setMinimumWidth(1)
        self._show(strip_words(board_at(session)), _FITS[0])  # now, since a part is slow to restyle once it is shown
        session.changed.connect(self.refresh)
        session.ticked.connect(self._on_tick)
        session.saving.connect(self._on_saving)
        self.restyle()
        self._on_tick()

    def restyle(self) -> None:
        if self._failure:
            self.saved.setText("NOT SAVED")
            tone = "danger"
        else:
            self.saved.setText("✓ Saved")
            tone = "good"
        self.saved.setStyleSheet(f"color: {look.color(tone)}; font-weight: bold; padding: 0 6px")
        self.refresh()

    def show_hub(self, short: str, full: str = "", heed: bool = False) -> None:
        """Show the hub's state on its button, with `full` as the tooltip. With no words, the button is hidden."""
        if self.hub.text() != caption(short):
            self.hub.setText(caption(short))
        self.hub.setToolTip(tip(full))
        self.hub.setAccessibleDescription(full)
        set_style(self.hub, "tone", "warn" if heed else "")
        set_shown(self.hub, bool(short))
        self.refresh()

    def show_sources(self, words: str, terse: str, heed: bool) -> None:
        """Show how the sources stand, on a button that always has room. With no words, the button is hidden."""
        self._sources_words = words, terse
        set_style(self.sources, "tone", "warn" if heed else "")
        self.refresh()

    def refresh(self) -> None:
        """Fitting takes several tries, so it is done only when something that takes room has changed."""
        if not self.isVisible():  # its width is not known yet
            return
        words = strip_words(board_at(self._session))
        lengths = [len(part.text()) for part in (self.hub, self.saved, self.time)]
        circumstances = (words, self._sources_words, lengths, self.width(), look.em)
        if circumstances != self._fitted_for:
            self._fitted_for = circumstances
            self._fit(words)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _fit(self, words: StripWords) -> None:
        self._set_text_size(look.em)
        for fit in _FITS:
            self._show(words, fit)
            if self._needed_width() <= self.width():
                return
        size = look.em
        while size > SIZES[0] and self._needed_width() > self.width():
            in_proportion = size * self.width() // self._needed_width() + 1
            size = max(SIZES[0], min(size - 1, in_proportion))
            self._set_text_size(size)

    def _needed_width(self) -> int:
        return sum(part.sizeHint().width() + _GAP for part in self._parts if not part.isHidden()) - _GAP

    def _set_text_size(self, size: int) -> None:
        sheet = ""
        if size != look.em:
            sheet = f"""
                QPushButton, QLabel, QLabel#title {{ font-size: {size}px }}
                QLabel#large {{ font-size: {size * 4 // 3}px }}
                QPushButton, QLabel[fill] {{ padding: 2px {size // 2}px }}
            """
        if sheet != self.styleSheet():
            self.setStyleSheet(sheet)

    def _show(self, words: StripWords, fit: _Fit) -> None:
        offer(self.drill, shown=words.drill)
        self.status.setText(words.terse_status if fit.terse else words.status)
        set_style(self.status, "fill", "warn" if words.in_force else "")
        set_shown(self.status, words.shows_status)
        self.incidents.setText(words.incidents_caption(fit.terse))
        offer(self.incidents, shown=bool(words.incidents))
        offer(self.weather, shown=bool(words.weather.caption))
        if words.weather.caption:
            set_caption(self.weather, words.weather.terse if fit.terse else words.weather.caption, _NO_LIMIT)
            set_style(self.weather, "tone", words.weather.tone)
            self.weather.setToolTip(tip(words.weather.about))
        offer(self.orders, shown=bool(words.orders))
        set_caption(self.orders, f"{words.orders_caption(fit.order_letters)} ▾", _NO_LIMIT)
        self.orders.setToolTip(tip("\n".join(words.orders)))
        self._show_posts(words, fit)
        in_full, terse = self._sources_words
        offer(self.sources, shown=bool(in_full))
        set_caption(self.sources, terse if fit.terse else in_full, _NO_LIMIT)

    def _show_posts(self, words: StripWords, fit: _Fit) -> None:
        """The posts and the next step, on buttons of their own or folded into one. What is wanted next stands out."""
        for post, post_button in self.posts.items():
            set_caption(post_button, words.post_caption(post), fit.post_letters)
            offer(post_button, shown=not fit.folded)
        _accent(self.posts["spoc"], words.wants_spoc)
        set_caption(self.step, words.step.label)
        _accent(self.step, not words.declared)
        offer(self.step, shown=not fit.folded)

        name = "Storm"
        if words.posts["spoc"] and not fit.terse:
            name = brief(words.post_caption("spoc"), fit.post_letters)
        set_caption(self.folded, f"{name} ▾")
        _accent(self.folded, words.wants_spoc or not words.declared)
        offer(self.folded, shown=fit.folded)

    def _fill_folded(self, menu: QMenu) -> None:
        add_items(menu, self._session, strip_words(board_at(self._session)).storm_menu())

    def _fill_orders(self, menu: QMenu) -> None:
        add_items(menu, self._session, orders_menu(self._session.op))

    def _show_weather(self) -> None:
        from stormdesk.ui.storm.weather import WeatherDialog

        dialog = self.findChild(WeatherDialog) or WeatherDialog(self._session, self)
        dialog.show()
        dialog.raise_()

    def _take_step(self) -> None:
        perform(self._session, next_storm_step(self._session.op.storm))

    def _on_tick(self) -> None:
        now = self._session.now()
        self.time.setText(clock_text(now, self._session.op.zone, now, seconds=True))
        self.refresh()

    def _on_saving(self, failure: str) -> None:
        if failure != self._failure:
            self._failure = failure
            self.restyle()


def _accent(target: QWidget, stands_out: bool) -> None:
    set_style(target, "tone", "accent" if stands_out else "")
