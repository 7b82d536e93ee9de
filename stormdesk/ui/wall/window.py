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
from stormdesk.ui.sharing.following import Following
from stormdesk.ui.shell.layout import USUAL
from stormdesk.ui.shell.session import Session
from stormdesk.ui.wall.freshness import freshness
from stormdesk.ui.wall.page import page
from stormdesk.ui.widgets.theme import look
from stormdesk.views.wall.pieces import WallArea, WallPiece
from stormdesk.views.wall.summary import WallSummary

_SIDES = {
    "left": Qt.AlignmentFlag.AlignLeft,
    "right": Qt.AlignmentFlag.AlignRight,
    "centre": Qt.AlignmentFlag.AlignHCenter,
}
_SMALLEST = 0.55  # of its size, that a figure shrinks to


class Wall(QWidget):
    """It has no parent, so it stays up while the desk's window is minimized."""

    closed = Signal()

    def __init__(self, session: Session, following: Following) -> None:
        super().__init__()
        self._session, self._following = session, following
        self._summary: WallSummary | None = None
        self._counted = 0
        self._newest: datetime | None = None
        self._own_screen = ""
        self.pieces: list[WallPiece] = []
        self.fault = ""  # why the file is not being followed
        self.setWindowTitle("StormDesk wall display (F11: full screen)")
        self.setAccessibleName("Wall display")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setMinimumSize(USUAL / 2)
        self.resize(USUAL.boundedTo(self.screen().availableSize()))
        self.offer("Full screen, or not", "F11", self._turn_full_screen)
        self.offer("Leave the full screen", "Esc", self.showNormal)
        self.offer("Close the wall display", "Ctrl+Q", self.close)
        session.changed.connect(self._on_change)
        session.ticked.connect(self.refresh)
        if isinstance(app := QGuiApplication.instance(), QGuiApplication):
            app.screenRemoved.connect(self._on_screen_gone)

    def offer(self, words: str, key: str, chosen: Callable[[], object]) -> None:
        """By its key, and on a right click."""
        action = QAction(words, self)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: chosen())
        self.addAction(action)

    def show_beside(self, desk: QWidget) -> None:
        """Filling another monitor if there is one, with the keyboard left at the desk."""
        other = next((each for each in QGuiApplication.screens() if each is not desk.screen()), None)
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
        session, worker = self._session, self._following.worker
        now, zone, scale = session.now(), session.op.zone, self._scale()
        self._summary = self._summary or WallSummary(session.board)
        fault = self.fault or "the file is damaged" * bool(session.desk.journal.faults)
        if not fault and worker and worker.status.viewer and self._following.unsent:
            fault = "entries made at this viewer's desk are mixed in, and no station has them"
        fresh = freshness(self._newest_entry(), worker.status if worker else None, fault, now, zone)
        screen = WallArea(0, 0, self.width() / scale, self.height() / scale)
        before, self.pieces = self.pieces, list(page(self._summary, fresh, now, zone, screen))
        for piece in set(before) ^ set(self.pieces):
            self.update(self._rect(piece).toAlignedRect().adjusted(-1, -1, 1, 1))
        self.setAccessibleDescription(" ".join(filter(None, (each.text.words for each in self.pieces))))

    def _newest_entry(self) -> datetime | None:
        entries = self._session.op.ledger.entries
        times = (each.recorded for each in entries[self._counted :])
        self._counted, self._newest = len(entries), max(filter(None, (self._newest, *times)), default=None)
        return self._newest

    def _on_change(self, change: Change | None) -> None:
        """It waits for the next second, so that a command at the desk is no slower. A Mayday does not wait."""
        self._summary = None
        if change is None:
            self._counted, self._newest = 0, None
            self.update()
        if change is None or change.maydays:
            self.refresh()

    def _on_screen_gone(self, screen: QScreen) -> None:
        """Or the system would put it, still at full size, over the board."""
        if screen.name() == self._own_screen:
            self.close()

    def _turn_full_screen(self) -> None:
        self.showNormal() if self.isFullScreen() else self.showFullScreen()

    def _scale(self) -> float:
        return min(self.width() / USUAL.width(), self.height() / USUAL.height())

    def _rect(self, piece: WallPiece) -> QRectF:
        return QRectF(*(each * self._scale() for each in piece.area))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(look.color("window")))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for piece in self.pieces:
                if event.region().intersects((rect := self._rect(piece)).toAlignedRect()):
                    _paint(painter, piece, rect, self._scale())

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._turn_full_screen()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()


def _paint(painter: QPainter, piece: WallPiece, rect: QRectF, scale: float) -> None:
    text = piece.text
    if ground := f"{text.tone} fill" if text.filled else piece.ground:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look.color(ground)))
        painter.drawRoundedRect(rect, 5 * scale, 5 * scale)
    words, size = brief(text.words, 200), text.size * scale / look.em
    room = int(rect.width() - 8 * scale * text.filled)
    painter.setFont(look.font(text.bold, size))
    if text.whole and (needed := painter.fontMetrics().horizontalAdvance(words)) > room:
        painter.setFont(look.font(text.bold, size * max(_SMALLEST, 0.94 * room / needed)))
    painter.setPen(QColor(look.on_fill(text.tone) if text.filled else look.color(text.tone)))
    shown = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, room + 1)
    painter.drawText(rect, _SIDES[text.side] | Qt.AlignmentFlag.AlignVCenter, shown)
