"""Small parts that the window is built from. Whatever text they are given, they show as text."""

import html
from collections.abc import Callable

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QColor, QEnterEvent, QFocusEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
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

GAP = 5  # pixels between panes
ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
Part = QWidget | QLayout | None  # of a row or a column; None is a stretch
About = str | Callable[[], str]  # a tooltip, or a function that gives it when it is first wanted
_LONGEST_TIP = 1500
_LONGEST_LINE = 400


# Text


def marked_up(text: str) -> str:
    """Plain text as rich text that reads the same."""
    return html.escape(text).replace("\n", "<br>")


def tip(text: str) -> str:
    """Plain text as a tooltip. It is escaped, since Qt reads a tooltip as HTML whenever it looks like some."""
    if not text:
        return ""
    return f"<qt>{marked_up(text[:_LONGEST_TIP])}</qt>"


def caption(text: str, most: int = 70) -> str:
    """Plain text for a button or a menu, where a single & would underline the next letter."""
    return brief(text, most).replace("&", "&&")


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """A label of plain text. Its `style` may be "title" or "large"."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setObjectName(style)
    widget.setWordWrap(wrap)
    return widget


def as_warning(target: QLabel) -> QLabel:
    target.setStyleSheet(f"color: {look.color('warn')}; font-weight: bold")
    return target


class Line(QLabel):
    """One line of text in a tone. It is cut short to fit, so it never widens the window; its tooltip has the rest."""

    def __init__(self, name: str, right: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        if right:
            self._side = Qt.AlignmentFlag.AlignRight
        else:
            self._side = Qt.AlignmentFlag.AlignLeft
        self.words = ""
        self.tone = "dim"

    def say(self, words: str, tone: str = "dim") -> None:
        if words == self.words and tone == self.tone:
            return
        # The words are painted, and not given to setText, which would lay the window out again on every command.
        self.words = words
        self.tone = tone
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
            words = brief(self.words, _LONGEST_LINE)
            shown = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), self._side | Qt.AlignmentFlag.AlignVCenter, shown)


# Buttons and menus


class DropDown(QComboBox):
    """A combo box that ignores the mouse wheel, so that scrolling a page never changes its value unnoticed."""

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


class Button(QPushButton):
    """A push button that leaves the keyboard where it was when clicked, so a half-typed line can be carried on."""

    def __init__(self, text: str, pressed: Callable[[], object], tone: str = "", about: About = "") -> None:
        super().__init__(text)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAutoDefault(False)
        self.setAccessibleName(text.strip("+…▾ "))
        self.setProperty("tone", tone)
        self.clicked.connect(lambda: pressed())
        self._about = about
        if isinstance(about, str):
            self.setToolTip(tip(about))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A double click is one click: it must not undo twice, or send two units."""

    def enterEvent(self, event: QEnterEvent) -> None:
        self._fetch_tip()
        super().enterEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._fetch_tip()  # a screen reader speaks it
        super().focusInEvent(event)

    def _fetch_tip(self) -> None:
        if not isinstance(self._about, str):
            self._about = self._about()
            self.setToolTip(tip(self._about))


def button(text: str, pressed: Callable[[], object], tone: str = "", about: About = "") -> QPushButton:
    return Button(text, pressed, tone, about)


def tab_button(text: str, pressed: Callable[[], object]) -> QPushButton:
    tab = Button(text, pressed)
    tab.setFlat(True)
    tab.setCheckable(True)
    return tab


def menu_button(text: str, fill: Callable[[QMenu], None], about: About = "") -> QPushButton:
    """A button whose menu is filled afresh each time that it opens."""
    opener = Button(f"{text} ▾", lambda: None, about=about)
    menu = QMenu(opener)

    def refill() -> None:
        menu.clear()
        fill(menu)

    menu.aboutToShow.connect(refill)
    opener.setMenu(menu)
    return opener


def pop_up(view: QAbstractScrollArea, point: QPoint, fill: Callable[[QMenu], None]) -> None:
    """Open a menu at this point of a list."""
    menu = QMenu(view)
    fill(menu)
    menu.aboutToHide.connect(menu.deleteLater)
    menu.popup(view.viewport().mapToGlobal(point))


def add_item(menu: QMenu, text: str, chosen: Callable[[], object]) -> None:
    menu.addAction(caption(text)).triggered.connect(lambda: chosen())


# Changing a widget. These run on every command, so each leaves alone what is right already.


def set_caption(target: QAbstractButton, text: str, most: int = 70) -> None:
    shown = caption(text, most)
    if target.text() != shown:
        target.setText(shown)
        target.setAccessibleName(text)


def set_style(target: QWidget, name: str, value: str) -> None:
    """Set a property that the style sheet selects by."""
    if target.property(name) == value:
        return
    target.setProperty(name, value)
    if target.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):  # or else it will be styled when it is shown
        for widget in (target, *target.findChildren(QLabel)):
            widget.style().unpolish(widget)
            widget.style().polish(widget)


def set_shown(target: QWidget, shown: bool) -> None:
    if target.isHidden() == shown:
        target.setVisible(shown)


def offer(target: QWidget, enabled: bool = True, shown: bool = True) -> None:
    """Enable and show a widget, or not.

    One that has the keyboard stays enabled and shown, or the keyboard would move. Its command will refuse.
    """
    focused = target.hasFocus()
    target.setEnabled(enabled or focused)
    set_shown(target, shown or focused)


# Laying out


class Pane(QFrame):
    """A pane of the window: a heading row above its body."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("box")

    def lay_out(self, heading: QBoxLayout, *body: Part) -> None:
        heading.setContentsMargins(7, 2, 3, 1)
        self.setLayout(column(heading, *body, margin=1, gap=0))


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
    """Parts side by side. Any `Line` among them takes the spare width."""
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
        elif isinstance(part, Line) and isinstance(layout, QHBoxLayout):
            layout.addWidget(part, stretch=1)
        else:
            layout.addWidget(part)
    return layout


def splitter(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """A splitter of these parts, each with its share of the room in percent."""
    divider = QSplitter(orientation, childrenCollapsible=False, handleWidth=GAP)
    for position, (part, _) in enumerate(parts):
        divider.addWidget(part)
        divider.setStretchFactor(position, 1)
    divider.setSizes([share * 100 for _, share in parts])  # more than any screen has, so that Qt scales them down
    return divider


def follow_in_tab_order(first: QWidget, newcomer: QWidget) -> None:
    """Have Tab go from `first` through all that is in `newcomer`. Qt puts whatever is built late at the very end."""
    policy = first.focusPolicy()
    first.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # Qt orders only widgets that take the keyboard
    previous = first
    for widget in newcomer.findChildren(QWidget):
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy():
            QWidget.setTabOrder(previous, widget)
            previous = widget
    first.setFocusPolicy(policy)
