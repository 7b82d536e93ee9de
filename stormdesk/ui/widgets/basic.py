"""Small parts that the window is built from. Whatever text they are given, they show as text."""

import html
from collections.abc import Callable
from datetime import timedelta

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from stormdesk.model.phrases import brief
from stormdesk.ui.widgets.theme import look

GAP = 5
ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
Part = QWidget | QLayout | None  # None is a stretch


def marked_up(text: str) -> str:
    return html.escape(text).replace("\n", "<br>")


def tip(text: str) -> str:
    """Qt reads a tooltip as HTML whenever it looks like some."""
    return f"<qt>{marked_up(text[:1500])}</qt>" if text else ""


def caption(text: str, most: int = 70) -> str:
    """For a button or a menu, where & would underline the next letter."""
    return brief(text, most).replace("&", "&&")


def stopwatch(span: timedelta) -> str:
    minutes, seconds = divmod(max(0, int(span.total_seconds())), 60)
    return f"{minutes} min {seconds:02} s"


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setObjectName(style)
    made.setWordWrap(wrap)
    return made


def as_warning(target: QLabel) -> QLabel:
    target.setStyleSheet(f"color: {look.color('warn')}; font-weight: bold")
    return target


class Line(QLabel):
    """One line in a tone. It is cut short to fit, so it never widens the window; its tooltip has the rest."""

    def __init__(self, name: str, right: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
        self.tone, self.words = "dim", ""

    def say(self, words: str, tone: str = "dim") -> None:
        # Not setText, which lays the window out again on every command.
        if (words, tone) != (self.words, self.tone):
            self.words, self.tone = words, tone
            self.setToolTip(tip(words))
            self.setAccessibleDescription(words)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, look.px(1.4))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(look.font(bold=self.tone in ("danger", "warn")))
            painter.setPen(QColor(look.color(self.tone)))
            shown = painter.fontMetrics().elidedText(brief(self.words, 400), Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), self._side | Qt.AlignmentFlag.AlignVCenter, shown)


class DropDown(QComboBox):
    """The wheel scrolls the page it is on, and never changes its value unnoticed."""

    def __init__(self, name: str, editable: bool = False) -> None:
        super().__init__(editable=editable, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=16)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + look.px(2))
        super().showPopup()


class _Button(QPushButton):
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A double click is one click: it must not undo twice, or send two units."""


def button(text: str, pressed: Callable[[], object], tone: str = "", about: str = "") -> QPushButton:
    """A click leaves the keyboard where it was, so a half-typed line can be carried on."""
    made = _Button(text)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setAutoDefault(False)
    made.setAccessibleName(text.strip("+…▾ "))
    made.setToolTip(tip(about))
    made.setProperty("tone", tone)
    made.clicked.connect(lambda: pressed())
    return made


def tab_button(text: str, pressed: Callable[[], object]) -> QPushButton:
    made = button(text, pressed)
    made.setFlat(True)
    made.setCheckable(True)
    return made


def menu_button(text: str, fill: Callable[[QMenu], None], about: str = "") -> QPushButton:
    """Its menu is filled as it opens."""
    made = button(f"{text} ▾", lambda: None, about=about)
    menu = QMenu(made)

    def refill() -> None:
        menu.clear()
        fill(menu)

    menu.aboutToShow.connect(refill)
    made.setMenu(menu)
    return made


def pop_up(view: QAbstractScrollArea, point: QPoint, fill: Callable[[QMenu], None]) -> None:
    menu = QMenu(view)
    fill(menu)
    menu.aboutToHide.connect(menu.deleteLater)
    menu.popup(view.viewport().mapToGlobal(point))


def set_caption(target: QAbstractButton, text: str, most: int = 70) -> None:
    if target.text() != caption(text, most):
        target.setText(caption(text, most))
        target.setAccessibleName(text)


def set_style(target: QWidget, name: str, value: str) -> None:
    if target.property(name) != value:
        target.setProperty(name, value)
        for each in (target, *target.findChildren(QLabel)):
            each.style().unpolish(each)
            each.style().polish(each)


def offer(target: QWidget, enabled: bool = True, shown: bool = True) -> None:
    """Disabling or hiding the focused widget would move the focus, so that one is left; its command will refuse."""
    focused = target.hasFocus()
    target.setEnabled(enabled or focused)
    if target.isHidden() == (shown or focused):
        target.setVisible(shown or focused)


def scrolling(layout: QLayout) -> QScrollArea:
    page = QWidget()
    page.setObjectName("page")
    page.setLayout(layout)
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(page)
    return area


def row(*parts: Part, margin: int = 0, gap: int = 5) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, gap)


def column(*parts: Part, margin: int = 0, gap: int = 5) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, gap)


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, gap: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(gap)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part, stretch=int(isinstance(part, Line) and isinstance(layout, QHBoxLayout)))
    return layout


def splitter(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Each part with its share of the room."""
    made = QSplitter(orientation, childrenCollapsible=False, handleWidth=GAP)
    for place, (part, _) in enumerate(parts):
        made.addWidget(part)
        made.setStretchFactor(place, 1)
    made.setSizes([share * 100 for _, share in parts])
    return made


class Pane(QFrame):
    """A pane of the window: a heading row above its body."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("box")

    def lay_out(self, heading: QBoxLayout, *body: Part) -> None:
        heading.setContentsMargins(7, 2, 3, 1)
        self.setLayout(column(heading, *body, margin=1, gap=0))
