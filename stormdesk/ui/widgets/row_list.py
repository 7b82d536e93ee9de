"""A list whose work is in proportion to what changed and what is on screen, however long it is."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from contextlib import contextmanager

from PySide6.QtCore import QAbstractListModel, QItemSelection, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from stormdesk.rules.dispatch.sorted_ids import SortedIds, SortKey
from stormdesk.ui.widgets.basic import ENTER, tip
from stormdesk.ui.widgets.rows import ROW_EMS, Highlight, RowStyle, alignment, picture, spans, write
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import Columns, ListRow

Index = QModelIndex | QPersistentModelIndex
OTHERS_AFTER_MS = 100  # from the last of a burst of changes until what they did not name is refreshed
ROOT = QModelIndex()
TEXT_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole, Qt.ItemDataRole.ToolTipRole)
_ARROWS = (Qt.Key.Key_Up, Qt.Key.Key_Down)
_PAGING = (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class RowModel(QAbstractListModel):
    """The ids of a list's rows, in order. It keeps the order itself, since a Qt proxy is a hundred times slower."""

    def __init__(self, row_for: Callable[[str], ListRow], parent: QWidget) -> None:
        super().__init__(parent)
        self.row_for = row_for
        self.order = SortedIds()

    def rowCount(self, parent: Index = ROOT) -> int:
        if parent.isValid():
            return 0
        return len(self.order.keys)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not index.isValid() or role not in TEXT_ROLES:
            return None
        words = self.row_for(self.order[index.row()]).words
        if role == Qt.ItemDataRole.ToolTipRole:
            return tip(words)
        return words

    def reset(self, keys: list[SortKey]) -> None:
        self.beginResetModel()
        self.order = SortedIds(keys)
        self.endResetModel()

    def put(self, item: str, key: SortKey | None) -> None:
        """Add a row, move it, or with no key remove it."""
        if self.order.key_of(item) == key:
            return
        place = self.order.place_of(item)
        if place is not None:
            self.beginRemoveRows(ROOT, place, place)
            self.order.put(item, None)
            self.endRemoveRows()
        if key is not None:
            place = self.order.place_for(key)
            self.beginInsertRows(ROOT, place, place)
            self.order.put(item, key)
            self.endInsertRows()


class RowList(QTableView):
    """A list of ids, each drawn as the row that `row_for` gives for it when it is on screen.

    The selection is an id, so it stays with its row as others come and go.
    """

    picked = Signal(str)  # only when a person changes the selection
    opened = Signal(str)  # by Enter or a double click
    row_ems = ROW_EMS

    def __init__(self, name: str, columns: Columns, row_for: Callable[[str], ListRow]) -> None:
        super().__init__()
        self.columns = columns
        self.rows = RowModel(row_for, self)
        self.selected = ""
        self.marked = ""  # the row that a dragged unit is over
        self.empty_words = ""
        self._painted: dict[str, ListRow] = {}  # the rows on screen
        self._by_program = False  # the selection is being changed by the program, and not by a person
        # Asked for a viewport that Qt made, PySide first loads every widget class, to learn which one it is.
        self.setViewport(QWidget())
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAutoScroll(False)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerItem)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.doubleClicked.connect(self._open)
        self.restyle()

    def __len__(self) -> int:
        return len(self.rows.order)

    def __bool__(self) -> bool:
        """True even when it has no rows, as any other widget is."""
        return True

    @property
    def has_row(self) -> bool:
        """Whether what is selected is in this list."""
        return self.rows.order.place_of(self.selected) is not None

    @property
    def row_height(self) -> int:
        return look.px(self.row_ems)

    def restyle(self) -> None:
        self.verticalHeader().setDefaultSectionSize(self.row_height)
        self.setMinimumHeight(self.row_height * 2)
        self.reset_to(self.rows.order.keys)

    def reset_to(self, keys: list[SortKey]) -> None:
        with self._keeping_place():
            self.rows.reset(keys)

    def put(self, keys: Mapping[str, SortKey | None]) -> None:
        """Add, move or remove these rows."""
        moved = [item for item, key in keys.items() if self.rows.order.key_of(item) != key]
        if moved:
            with self._keeping_place():
                for item in moved:
                    self.rows.put(item, keys[item])

    def refresh(self) -> None:
        """Repaint those rows on screen that no longer read as they did."""
        self.refresh_all_but(())

    def refresh_all_but(self, unchanged: Container[str]) -> None:
        """Like `refresh`, but these rows are taken to read as they were last painted."""
        before = self._painted
        self._painted = {}
        if not self.isVisible():
            return
        for place in self._on_screen():
            item = self.rows.order[place]
            if item in unchanged and item in before:
                self._painted[item] = before[item]
                continue
            self._painted[item] = self.rows.row_for(item)
            if self._painted[item] != before.get(item):
                self.viewport().update(self._area(place))

    def select(self, item: str, scroll: bool = False) -> None:
        """Select a row without emitting `picked`."""
        self.selected = item
        place = self.rows.order.place_of(item)
        was_by_program = self._by_program
        self._by_program = True
        selection = self.selectionModel()
        if place is None:
            selection.clear()
        else:
            index = self.rows.index(place)
            self.setCurrentIndex(index)
            selection.select(index, selection.SelectionFlag.ClearAndSelect)
            if scroll:
                self.scrollTo(index)
        self._by_program = was_by_program

    def enter(self) -> None:
        """Take the keyboard, with a row selected to work on."""
        self.setFocus()
        if len(self) and not self.has_row:
            self._pick(max(0, self.place_at(0)))
        self.scrollTo(self.currentIndex())

    def place_at(self, y: int) -> int:
        """The place of the row at this height, or -1."""
        return self.rowAt(y)

    def item_at(self, y: int) -> str:
        place = self.place_at(y)
        if place >= 0:
            return self.rows.order[place]
        return ""

    def rows_in_sight(self) -> int:
        """How many whole rows there is room for, which counts as at least one."""
        return max(self.viewport().height() // self.row_height, 1)

    def is_in_sight(self, item: str) -> bool:
        place = self.rows.order.place_of(item)
        first = self.verticalScrollBar().value()
        return place is not None and first <= place < first + self.rows_in_sight()

    def canvas(self) -> RowStyle:
        width = self.viewport().width()
        return RowStyle(self.columns, width, self.row_height, self.devicePixelRatioF(), look.name, look.em)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._by_program and not selected.isEmpty():
            self.selected = self.rows.order[selected.indexes()[0].row()]
            self.picked.emit(self.selected)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in ENTER and self.has_row:
            self.opened.emit(self.selected)
        elif key in _ARROWS and not self.has_row:
            self.enter()
        elif key == Qt.Key.Key_Home and len(self):
            self._pick(0)
        elif key == Qt.Key.Key_End and len(self):
            self._pick(len(self) - 1)
        elif key in _ARROWS or key in _PAGING:
            super().keyPressEvent(event)
            self.scrollTo(self.currentIndex())
        else:
            event.ignore()  # typing goes to the command bar

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on the row already selected asks to see it again."""
        again = self.selected and self.item_at(event.position().toPoint().y()) == self.selected
        super().mousePressEvent(event)
        if again:
            self.picked.emit(self.selected)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A hand jolted in mid-click must not select the next row."""

    def paintEvent(self, event: QPaintEvent) -> None:
        style = self.canvas()
        with QPainter(self.viewport()) as painter:
            bottom = 0
            for place in self._on_screen():
                area = self._area(place)
                bottom = max(bottom, area.bottom() + 1)
                if event.region().intersects(area):
                    painter.drawPixmap(area.topLeft(), self._picture(self.rows.order[place], style))
            rest = self.viewport().rect().adjusted(0, bottom, 0, 0)
            painter.fillRect(rest, QColor(look.color("panel")))
            if not bottom:
                paint_empty(painter, rest, self.empty_words)

    def _picture(self, item: str, style: RowStyle) -> QPixmap:
        if item not in self._painted:
            self._painted[item] = self.rows.row_for(item)
        return picture(self._painted[item], self._highlight(item), style)

    def _highlight(self, item: str) -> Highlight:
        if item == self.marked:
            return Highlight.FOCUSED
        if item == self.selected:
            if self.hasFocus():
                return Highlight.FOCUSED
            return Highlight.SELECTED
        return Highlight.NONE

    def _pick(self, place: int) -> None:
        self.select(self.rows.order[place], scroll=True)
        self.picked.emit(self.selected)

    def _first_on_screen(self) -> int:
        return max(0, self.rowAt(0))

    def _on_screen(self) -> Sequence[int]:
        """The places of the rows on screen, with any that is partly so at either end."""
        first = self._first_on_screen()
        count = self.viewport().height() // self.row_height + 2
        return range(first, min(len(self), first + count))

    def _area(self, place: int) -> QRect:
        return QRect(0, self.rowViewportPosition(place), self.viewport().width(), self.row_height)

    def _open(self, index: QModelIndex) -> None:
        """A row that has moved under the pointer between the two clicks is not opened."""
        if self.rows.order[index.row()] == self.selected:
            self.opened.emit(self.selected)

    @contextmanager
    def _keeping_place(self) -> Iterator[None]:
        """At the top, the list shows whatever is now first. Scrolled down, it stays on the rows being read."""
        scrolled = self.verticalScrollBar().value()
        top_key = None
        if 0 < scrolled < len(self):
            top_key = self.rows.order.keys[scrolled]
        self._by_program = True
        try:
            yield
            self.select(self.selected)
        finally:
            self._by_program = False
        if top_key:
            self.updateGeometries()
            self.verticalScrollBar().setValue(self.rows.order.place_for(top_key))
        self.viewport().update()


class Headings(QWidget):
    """The titles over a list's columns."""

    def __init__(self, rows: RowList) -> None:
        super().__init__()
        self._rows = rows
        rows.horizontalHeader().sectionResized.connect(self._realign)
        self.restyle()

    def _realign(self) -> None:
        self.update()

    def restyle(self) -> None:
        self.setFixedHeight(look.px(1.2))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, self.height() - 1, self.width(), 1, QColor(look.color("line")))
            for column, (left, width) in zip(self._rows.columns, spans(self._rows.canvas()), strict=True):
                area = QRect(left, 0, width, self.height() - 1)
                write(painter, area, column.title, look.color("dim"), look.font(scale=0.8), alignment(column))


def paint_empty(painter: QPainter, area: QRect, words: str) -> None:
    """Write what an empty list says, in the middle of it."""
    painter.setFont(look.font())
    painter.setPen(QColor(look.color("dim")))
    painter.drawText(area.adjusted(16, 0, -16, 0), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, words)
