"""The wall's window. Each second it repaints only the pieces that have changed, which is usually the clock."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QCloseEvent,
    QColor,
    QGuiApplication,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QScreen,
    QShowEvent,
)
from PySide6.QtWidgets import QWidget

from stormdesk.model.operation import Change
from stormdesk.model.phrases import brief
from stormdesk.ui.sharing.following import HubFollower
from stormdesk.ui.sharing.words import age_of, is_well
from stormdesk.ui.shell.layout import USUAL
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.theme import look
from stormdesk.views.wall.freshness import HubContact, freshness
from stormdesk.views.wall.page import page
from stormdesk.views.wall.pieces import WallArea, WallPiece
from stormdesk.views.wall.summary import WallSummary

_SIDES = {
    "left": Qt.AlignmentFlag.AlignLeft,
    "right": Qt.AlignmentFlag.AlignRight,
    "center": Qt.AlignmentFlag.AlignHCenter,
}
_SMALLEST_SHRINK = 0.55  # the least share of its size that a text shrinks to
_SHRINK_MARGIN = 0.94  # a font's width is not quite in proportion to its size
_MOST_LETTERS = 200
_CORNER_RADIUS = 5
_BADGE_PADDING = 8


class Wall(QWidget):
    """The wall display's window. It has no parent, so it stays up while the desk's window is minimized."""

    closed = Signal()

    def __init__(self, session: Session, following: HubFollower) -> None:
        super().__init__()
        self._session = session
        self._following = following
        self._summary: WallSummary | None = None  # None when it must be worked out again
        self._entries_seen = 0
        self._newest_entry: datetime | None = None  # the latest time among those entries
        self._own_screen = ""  # the name of the monitor that it was sent to fill
        self.pieces: list[WallPiece] = []
        self.fault = ""  # why the file is not being followed
        self.setWindowTitle("StormDesk wall display (F11: full screen)")
        self.setAccessibleName("Wall display")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setMinimumSize(USUAL / 2)
        self.resize(USUAL.boundedTo(self.screen().availableSize()))
        self.offer("Full screen, or not", "F11", self._toggle_full_screen)
        self.offer("Leave the full screen", "Esc", self.showNormal)
        self.offer("Close the wall display", "Ctrl+Q", self.close)
        session.changed.connect(self._on_change)
        session.ticked.connect(self.refresh)
        app = QGuiApplication.instance()
        if isinstance(app, QGuiApplication):
            app.screenRemoved.connect(self._on_screen_gone)

    def offer(self, words: str, key: str, chosen: Callable[[], object]) -> None:
        """Offer an action by its key, and in the right-click menu."""
        action = QAction(words, self)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: chosen())
        self.addAction(action)

    def show_beside(self, desk: QWidget) -> None:
        """Show the wall. If there is another monitor it fills that one, and the keyboard stays at the desk."""
        other = next((screen for screen in QGuiApplication.screens() if screen is not desk.screen()), None)
        if other and not self.isVisible():
            self._own_screen = other.name()
            self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
            self.setScreen(other)
            self.move(other.geometry().topLeft())
            self.showFullScreen()
        else:
            self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
            self.show()
            self.raise_()

    def refresh(self) -> None:
        if not self.isVisible() or self.isMinimized():
            return
        at = board_at(self._session)
        if self._summary is None:
            self._summary = WallSummary(at.board)
        self._note_new_entries()
        fresh = freshness(at, self._newest_entry, self._hub_contact(at.now), self._file_trouble())
        screen = WallArea(0, 0, self.width() / self._scale(), self.height() / self._scale())
        pieces = list(page(self._summary, fresh, at.now, at.op.zone, screen))
        changed = set(self.pieces).symmetric_difference(pieces)
        self.pieces = pieces
        for piece in changed:
            self.update(self._rect(piece).toAlignedRect().adjusted(-1, -1, 1, 1))
        self.setAccessibleDescription(" ".join(piece.text.words for piece in pieces if piece.text.words))

    def _file_trouble(self) -> str:
        worker = self._following.worker
        if self.fault:
            return self.fault
        if self._session.desk.journal.faults:
            return "the file is damaged"
        if worker and worker.status.viewer and self._following.unsent:
            return "entries made at this viewer's desk are mixed in, and no station has them"
        return ""

    def _hub_contact(self, now: datetime) -> HubContact | None:
        worker = self._following.worker
        if not worker:
            return None
        status = worker.status
        return HubContact(status.exchanged, age_of(status, now), is_well(status, now), status.needs_person)

    def _note_new_entries(self) -> None:
        entries = self._session.op.ledger.entries
        for entry in entries[self._entries_seen :]:
            if self._newest_entry is None or entry.recorded > self._newest_entry:
                self._newest_entry = entry.recorded
        self._entries_seen = len(entries)

    def _on_change(self, change: Change | None) -> None:
        """A change waits for the next second, so that a command at the desk is no slower. A Mayday does not wait."""
        self._summary = None
        if change is None:
            self._entries_seen = 0
            self._newest_entry = None
            self.update()
        if change is None or change.maydays:
            self.refresh()

    def _on_screen_gone(self, screen: QScreen) -> None:
        """Close with an unplugged monitor. Otherwise the system would put the wall, at full size, over the board."""
        if screen.name() == self._own_screen:
            self.close()

    def _toggle_full_screen(self) -> None:
        if self.isFullScreen():
            self.showNormal()
        else:
            self.showFullScreen()

    def _scale(self) -> float:
        return min(self.width() / USUAL.width(), self.height() / USUAL.height())

    def _rect(self, piece: WallPiece) -> QRectF:
        area = piece.area
        scale = self._scale()
        return QRectF(area.x * scale, area.y * scale, area.width * scale, area.height * scale)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(look.color("window")))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for piece in self.pieces:
                rect = self._rect(piece)
                if event.region().intersects(rect.toAlignedRect()):
                    _paint(painter, piece, rect, self._scale())

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._toggle_full_screen()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()


def _paint(painter: QPainter, piece: WallPiece, rect: QRectF, scale: float) -> None:
    text = piece.text
    ground = piece.ground
    ink = look.color(text.tone)
    room = int(rect.width())
    if text.filled:
        ground = f"{text.tone} fill"
        ink = look.on_fill(text.tone)
        room = int(rect.width() - _BADGE_PADDING * scale)
    if ground:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look.color(ground)))
        painter.drawRoundedRect(rect, _CORNER_RADIUS * scale, _CORNER_RADIUS * scale)

    words = brief(text.words, _MOST_LETTERS)
    size = text.size * scale / look.em
    painter.setFont(look.font(text.bold, size))
    if text.shrinks:
        needed = painter.fontMetrics().horizontalAdvance(words)
        if needed > room:
            shrink = max(_SMALLEST_SHRINK, _SHRINK_MARGIN * room / needed)
            painter.setFont(look.font(text.bold, size * shrink))
    painter.setPen(QColor(ink))
    shown = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, room + 1)
    painter.drawText(rect, _SIDES[text.side] | Qt.AlignmentFlag.AlignVCenter, shown)
