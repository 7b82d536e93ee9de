"""A list whose work is in proportion to what changed and what is on screen, however long it is."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from PySide6.QtCore import QAbstractListModel, QItemSelection, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from stormdesk.rules.dispatch.sorted_ids import Ordered, SortKey
from stormdesk.ui.widgets.basic import ENTER, tip
from stormdesk.ui.widgets.rows import ROW_EMS, Columns, ListRow, RowStyle, picture, spans, write
from stormdesk.ui.widgets.theme import look

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_ROLES = Qt.ItemDataRole


class RowModel(QAbstractListModel):
    """Ids in order. Sorting and filtering are done here: a proxy over a Python model is a hundred times slower."""

    def __init__(self, row_for: Callable[[str], ListRow], parent: QWidget) -> None:
        super().__init__(parent)
        self.row_for = row_for
        self.order = Ordered()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order.keys)

    def data(self, index: Index, role: int = _ROLES.DisplayRole) -> str | None:
        if index.isValid() and role in (_ROLES.DisplayRole, _ROLES.AccessibleTextRole, _ROLES.ToolTipRole):
            words = self.row_for(self.order[index.row()]).words
            return tip(words) if role == _ROLES.ToolTipRole else words
        return None

    def reset(self, keys: list[SortKey]) -> None:
        self.beginResetModel()
        self.order = Ordered(keys)
        self.endResetModel()

    def put(self, item: str, key: SortKey | None) -> None:
        if self.order.key_of(item) == key:
            return
        if (place := self.order.place_of(item)) is not None:
            self.beginRemoveRows(ROOT, place, place)
            self.order.put(item, None)
            self.endRemoveRows()
        if key is not None:
            place = self.order.place_for(key)
            self.beginInsertRows(ROOT, place, place)
            self.order.put(item, key)
            self.endInsertRows()


class RowList(QTableView):
    """The selection is an id, not a row. Only a person changes it, and then `picked` is emitted."""

    picked = Signal(str)
    opened = Signal(str)  # by Enter or a double click

    def __init__(self, name: str, columns: Columns, row_for: Callable[[str], ListRow]) -> None:
        super().__init__()
        self.columns, self.rows, self.selected, self.empty_words = columns, RowModel(row_for, self), "", ""
        self.marked = ""  # the row that a dragged unit is over
        self._painted: dict[str, ListRow] = {}
        self._quiet = False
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
        return True

    @property
    def has_row(self) -> bool:
        """Whether what is selected is in this list."""
        return self.rows.order.place_of(self.selected) is not None

    def restyle(self) -> None:
        self.verticalHeader().setDefaultSectionSize(look.px(ROW_EMS))
        self.setMinimumHeight(look.px(ROW_EMS) * 2)
        self.reset_to(self.rows.order.keys)

    def reset_to(self, keys: list[SortKey]) -> None:
        with self._keeping_place():
            self.rows.reset(keys)

    def put(self, keys: Mapping[str, SortKey | None]) -> None:
        """Add, move or remove these rows."""
        if moved := [item for item, key in keys.items() if self.rows.order.key_of(item) != key]:
            with self._keeping_place():
                for item in moved:
                    self.rows.put(item, keys[item])

    def refresh(self) -> None:
        """Repaint those rows on screen that no longer read as they did."""
        before, self._painted = self._painted, {}
        for place in self._on_screen() if self.isVisible() else ():
            item = self.rows.order[place]
            self._painted[item] = self.rows.row_for(item)
            if self._painted[item] != before.get(item):
                self.viewport().update(self._area(place))

    def select(self, item: str, scroll: bool = False) -> None:
        self.selected = item
        place = self.rows.order.place_of(item)
        quiet, self._quiet = self._quiet, True
        if place is None:
            self.selectionModel().clear()
        else:
            self.setCurrentIndex(self.rows.index(place))
            self.selectionModel().select(self.rows.index(place), self.selectionModel().SelectionFlag.ClearAndSelect)
            if scroll:
                self.scrollTo(self.rows.index(place))
        self._quiet = quiet

    def enter(self) -> None:
        """Take the keyboard, with a row selected to work on."""
        self.setFocus()
        if len(self) and not self.has_row:
            self._pick(max(0, self.rowAt(0)))
        self.scrollTo(self.currentIndex())

    def item_at(self, y: int) -> str:
        return self.rows.order[place] if (place := self.rowAt(y)) >= 0 else ""

    def canvas(self) -> RowStyle:
        return RowStyle(self.columns, self.viewport().width(), self.devicePixelRatioF(), look.name, look.em)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._quiet and not selected.isEmpty():
            self.selected = self.rows.order[selected.indexes()[0].row()]
            self.picked.emit(self.selected)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in ENTER and self.has_row:
            self.opened.emit(self.selected)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not self.has_row:
            self.enter()
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End) and len(self):
            self._pick(0 if key == Qt.Key.Key_Home else len(self) - 1)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            super().keyPressEvent(event)
            self.scrollTo(self.currentIndex())
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on the row already selected asks to see it again."""
        again = self.selected and self.item_at(event.position().toPoint().y()) == self.selected
        super().mousePressEvent(event)
        if again:
            self.picked.emit(self.selected)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A hand jolted in mid-click must not select the next row."""

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas, focused = self.canvas(), self.hasFocus()
        with QPainter(self.viewport()) as painter:
            bottom = 0
            for place in self._on_screen():
                area, item = self._area(place), self.rows.order[place]
                bottom = area.bottom() + 1
                if event.region().intersects(area):
                    row = self._painted[item] = self._painted.get(item) or self.rows.row_for(item)
                    lit = item == self.marked or (item == self.selected and focused)
                    ground = "focused" if lit else "selected" if item == self.selected else "panel"
                    painter.drawPixmap(area.topLeft(), picture(row, ground, canvas))
            rest = self.viewport().rect().adjusted(0, bottom, 0, 0)
            painter.fillRect(rest, QColor(look.color("panel")))
            if not bottom:
                paint_empty(painter, rest, self.empty_words)

    def _pick(self, place: int) -> None:
        self.select(self.rows.order[place], scroll=True)
        self.picked.emit(self.selected)

    def _on_screen(self) -> range:
        first = max(0, self.rowAt(0))
        return range(first, min(len(self), first + self.viewport().height() // look.px(ROW_EMS) + 2))

    def _area(self, place: int) -> QRect:
        return QRect(0, self.rowViewportPosition(place), self.viewport().width(), look.px(ROW_EMS))

    def _open(self, index: QModelIndex) -> None:
        if self.rows.order[index.row()] == self.selected:
            self.opened.emit(self.selected)

    @contextmanager
    def _keeping_place(self) -> Iterator[None]:
        """At the top, the list shows what is now first. Scrolled down, it stays on the rows being read."""
        scrolled = self.verticalScrollBar().value()
        top = self.rows.order.keys[scrolled] if 0 < scrolled < len(self) else None
        self._quiet = True
        try:
            yield
            self.select(self.selected)
        finally:
            self._quiet = False
        if top:
            self.updateGeometries()
            self.verticalScrollBar().setValue(self.rows.order.place_for(top))
        self.viewport().update()


def paint_empty(painter: QPainter, area: QRect, words: str) -> None:
    painter.setFont(look.font())
    painter.setPen(QColor(look.color("dim")))
    painter.drawText(area.adjusted(16, 0, -16, 0), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, words)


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
                side = Qt.AlignmentFlag.AlignRight if column.right else Qt.AlignmentFlag.AlignLeft
                area = QRect(left, 0, width, self.height() - 1)
                write(painter, area, column.title, look.color("dim"), look.font(scale=0.8), side)
