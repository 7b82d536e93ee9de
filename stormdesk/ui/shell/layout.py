"""The window's size, place and panes, kept from one run to the next, but never so as to hide anything."""

from collections.abc import Callable, Sequence
from functools import partial

from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QObject, QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSplitter, QWidget

from stormdesk.ui.shell.prefs import WindowLayout, load_layout, save_layout

USUAL = QSize(1280, 720)
_ROOMY = QSize(1600, 900)  # on a smaller screen the window starts maximized
_TITLE_BAR = 32
_FARTHEST = 100_000  # pixels; Qt would overflow on much more
_CHANGES = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.WindowStateChange)


class Divider(Struct, frozen=True):
    """A splitter of two panes. `usual`, `least` and `most` are the first pane's share of the room, in percent."""

    splitter: QSplitter
    usual: int
    least: int
    most: int
    swapped: Callable[[], bool] | None = None  # whether, for now, each pane has the other's share

    def read(self) -> int:
        first, second = self.splitter.sizes()
        size = second if self._is_swapped() else first
        return round(100 * size / max(1, first + second))

    def set(self, share: int) -> None:
        share = min(max(share, self.least), self.most)
        # Qt takes sizes that add up to more than the room as proportions.
        sizes = [share * 100, (100 - share) * 100]
        if self._is_swapped():
            sizes.reverse()
        self.splitter.setSizes(sizes)

    def _is_swapped(self) -> bool:
        return self.swapped is not None and self.swapped()


def onto_a_screen(place: QRect, rooms: Sequence[QRect]) -> QRect:
    """The place moved wholly onto the screen that has most of it, or else the first, with its title bar in reach."""
    room = max(rooms, key=lambda screen: _area(screen.intersected(place)))
    if room.contains(place) and place.top() > room.top():
        return place
    room = room.adjusted(0, _TITLE_BAR, 0, 0)
    size = place.size().boundedTo(room.size())
    left = min(max(place.left(), room.left()), room.right() + 1 - size.width())
    top = min(max(place.top(), room.top()), room.bottom() + 1 - size.height())
    return QRect(left, top, size.width(), size.height())


def _area(rectangle: QRect) -> int:
    return rectangle.width() * rectangle.height()


class LayoutKeeper(QObject):
    """Restores the window's place and dividers, and saves them whenever a person moves one."""

    settled = Signal()  # the window has stopped moving or changing size
    dividers_moved = Signal()  # by a person, or back to their usual places

    def __init__(self, window: QWidget, dividers: dict[str, Divider]) -> None:
        super().__init__(window)
        self._window = window
        self._dividers = dividers
        self._kept = load_layout()
        self._shares = dict(self._kept.shares)  # only those that a person has moved: the usual ones follow the policy
        # Soon after a change and not only on closing, since a storm night may end with the battery.
        self._saver = QTimer(self, singleShot=True, interval=500)
        self._saver.timeout.connect(self.save)
        self._saver.timeout.connect(self.settled)
        for name, divider in dividers.items():
            divider.set(self._shares.get(name, divider.usual))
            divider.splitter.splitterMoved.connect(partial(self._on_drag, name))
        window.resize(USUAL)
        window.installEventFilter(self)

    def show(self) -> None:
        """Show the window where it was left."""
        place = self._kept.place
        if place is None or max(map(abs, place)) > _FARTHEST:
            self._show_as_usual()
        else:
            self._place(QRect(*place))
            self._show(maximized=self._kept.maximized)

    def share_of(self, name: str) -> int | None:
        """Where a person has put a divider. None if nobody has moved it."""
        if name not in self._shares:
            return None
        divider = self._dividers[name]
        return min(max(self._shares[name], divider.least), divider.most)

    def set_usual(self, name: str, share: int) -> None:
        """A divider that a person has moved stays where it is."""
        divider = self._dividers[name]
        if divider.usual != share:
            self._dividers[name] = replace(divider, usual=share)
            divider.set(self._shares.get(name, share))

    def reset(self) -> None:
        self._shares = {}
        self._show_as_usual()
        for divider in self._dividers.values():
            divider.set(divider.usual)
        self.dividers_moved.emit()
        self.save()

    def stop(self) -> None:
        self.save()
        self._window.removeEventFilter(self)
        self._saver.stop()

    def save(self) -> None:
        if not self._window.isVisible():
            return
        normal = self._window.normalGeometry()
        place = None
        if normal.isValid():
            place = (normal.x(), normal.y(), normal.width(), normal.height())
        maximized = bool(self._window.windowState() & Qt.WindowState.WindowMaximized)
        layout = WindowLayout(place, maximized, dict(self._shares))
        if layout != self._kept:
            self._kept = layout
            save_layout(layout)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _CHANGES:
            self._saver.start()
        return False

    def _show_as_usual(self) -> None:
        room = self._window.screen().availableGeometry()
        small = room.width() < _ROOMY.width() or room.height() < _ROOMY.height()
        if self._window.isMaximized() and small:
            return
        if self._window.isVisible():
            self._window.showNormal()
        place = QRect(room.topLeft(), USUAL)
        place.moveCenter(room.center())
        self._place(place)
        self._show(maximized=small)

    def _show(self, maximized: bool) -> None:
        if maximized:
            self._window.showMaximized()
        else:
            self._window.show()

    def _place(self, place: QRect) -> None:
        place.setSize(place.size().expandedTo(self._window.minimumSize()))
        rooms = [screen.availableGeometry() for screen in QGuiApplication.screens()]
        self._window.setGeometry(onto_a_screen(place, rooms))

    def _on_drag(self, name: str, *_: int) -> None:
        divider = self._dividers[name]
        share = divider.read()
        if not divider.least <= share <= divider.most:
            divider.set(share)
        self._shares[name] = divider.read()
        self.dividers_moved.emit()
        self._saver.start()
