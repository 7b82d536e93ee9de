"""The Units pane: a tile for each unit, and the buttons for what the selected one reports."""

from functools import partial
from math import ceil

from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelection,
    QMimeData,
    QModelIndex,
    QPoint,
    QRect,
    QRectF,
    QSize,
    Qt,
    QTimer,
)
from PySide6.QtGui import QColor, QDrag, QKeyEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QListView, QMenu, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from stormdesk.model.operation import Change
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import ActionButton, add_items, board_at, command_label, help_for
from stormdesk.ui.widgets.basic import ENTER, Line, Pane, button, label, menu_button, pop_up, row, tip
from stormdesk.ui.widgets.row_list import OTHERS_AFTER_MS, ROOT, TEXT_ROLES, Index, paint_empty
from stormdesk.ui.widgets.rows import write
from stormdesk.ui.widgets.theme import look
from stormdesk.views.storm.units.actions import call_to_show, unit_buttons, unit_menu
from stormdesk.views.storm.units.state import is_listed
from stormdesk.views.storm.units.texting import text_button
from stormdesk.views.storm.units.tiles import Tile, describe, tile_of, tiled_units, units_summary

UNIT_MIME = "application/x-stormdesk-unit"
_NO_UNITS = "No units yet. Press Add unit, or use File > Import a roster."
# A tile's width and height, in ems. Tiles shrink from roomy to tight to keep the roster within `_USUAL_LINES`.
_ROOMY_WIDTH = 10.5
_SPARING_WIDTH = 6.4  # the narrowest that they become to save the stack a line
_TIGHT_WIDTH = 5.2
_ROOMY_HEIGHT = 1.8
_TIGHT_HEIGHT = 1.47
_LETTER_WIDTH = 0.55
_USUAL_LINES = 4
_SPARING_LINES = 3
_MOST_PERCENT_OF_WINDOW = 22


class UnitModel(QAbstractListModel):
    """The units' tiles, in order."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self.keys: list[str] = []
        self.tiles: dict[str, Tile] = {}
        self.ours: set[str] = set()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if index.isValid():
            flags |= Qt.ItemFlag.ItemIsDragEnabled
        return flags

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not index.isValid() or role not in TEXT_ROLES:
            return None
        unit = self._session.op.units.get(self.keys[index.row()])
        if unit is None:
            return None
        words = describe(unit, board_at(self._session))
        if role == Qt.ItemDataRole.ToolTipRole:
            return tip(words)
        return words

    def index_of(self, key: str) -> QModelIndex:
        return self.index(self.keys.index(key))

    def reload(self) -> None:
        at = board_at(self._session)
        units = tiled_units(at.op)
        self.beginResetModel()
        self.keys = [unit.key for unit in units]
        self.tiles = {unit.key: tile_of(unit, at) for unit in units}
        self.ours = {unit.key for unit in units if unit.ours}
        self.endResetModel()

    def has_moved(self, key: str) -> bool:
        """Whether the unit's tile has come or gone, or has crossed between ours and the other agencies'."""
        unit = self._session.op.units.get(key)
        if unit is None or not is_listed(unit):
            return key in self.tiles
        return key not in self.tiles or unit.ours != (key in self.ours)


class _TilePainter(QStyledItemDelegate):
    """The delegate that draws a tile: the unit's name and crew on the left, and its state on the right."""

    def __init__(self, grid: "UnitGrid") -> None:
        super().__init__(grid)
        self._grid = grid

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._grid.gridSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        key = self._grid.units.keys[index.row()]
        tile = self._grid.units.tiles[key]
        area = self._grid.visualRect(index).adjusted(1, 1, -1, -1)
        self._paint_ground(painter, area, tile, selected=key == self._grid.session.unit_key)
        self._paint_words(painter, area.adjusted(look.px(0.3), 0, -look.px(0.2), 0), tile)

    def _paint_ground(self, painter: QPainter, area: QRect, tile: Tile, selected: bool) -> None:
        if tile.tone == "good":
            ground = "good fill"
        elif selected:
            ground = "selected"
        else:
            ground = "raised"
        edge = QPen(QColor(look.color("text" if selected else "line")))
        if selected and self._grid.hasFocus():
            edge.setWidth(2)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(edge)
        painter.setBrush(QColor(look.color(ground)))
        painter.drawRoundedRect(QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)

    def _paint_words(self, painter: QPainter, area: QRect, tile: Tile) -> None:
        state_color = look.color(tile.tone)
        name_color = look.color("text")
        if tile.tone == "good":
            state_color = look.on_fill("good")
        if tile.tone in ("good", "dim"):
            name_color = state_color
        if tile.late:
            used = write(painter, area, "!", look.color("danger"), look.font(bold=True))
            area.adjust(used + 2, 0, 0, 0)
        used = write(painter, area, tile.name, name_color, look.font(bold=True, scale=0.93))
        if tile.crew:
            raised = area.adjusted(used + 1, -look.px(0.45), 0, 0)
            used += 1 + write(painter, raised, tile.crew, state_color, look.font(bold=True, scale=0.68))
        area.adjust(used + 2, 0, 0, 0)
        font = look.font(scale=0.87)
        painter.setFont(font)
        width_of = painter.fontMetrics().horizontalAdvance
        fitting = (words for words in tile.timed_wordings if width_of(words) <= area.width())
        write(painter, area, next(fitting, tile.wordings[-1]), state_color, font, Qt.AlignmentFlag.AlignRight)


class UnitGrid(QListView):
    """The grid of tiles. They narrow as the roster grows, so that sixty are in view at once."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._sparing = False
        self._catching_up = QTimer(self, singleShot=True, interval=OTHERS_AFTER_MS)
        self._catching_up.timeout.connect(self._redraw_free_units)
        self.units = UnitModel(session, self)
        self.setModel(self.units)
        self.setItemDelegate(_TilePainter(self))
        self.setAccessibleName("Units")
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setDragEnabled(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.doubleClicked.connect(self._show_its_call)
        session.changed.connect(self._on_change)
        session.ticked.connect(self._on_tick)
        session.unit_selected.connect(self._follow_selection)
        self._on_change(None)

    def enter(self) -> None:
        """Take the keyboard, with a unit selected to work on."""
        self.setFocus()
        if self.session.unit is None and self.units.keys:
            self.session.select_unit(self.units.keys[0])

    def set_sparing(self, sparing: bool) -> None:
        """While the stack is crowded, take only the lines that our own units need. The others' tiles then scroll."""
        if sparing != self._sparing:
            self._sparing = sparing
            self.restyle()

    def restyle(self) -> None:
        count = len(self.units.keys)
        width = self.width() - look.px(0.9) - 6  # less the scroll bar and the frame
        roomy = self._tiles_across(width, _ROOMY_WIDTH)
        tight = self._tiles_across(width, _TIGHT_WIDTH)
        across = min(max(roomy, ceil(count / _USUAL_LINES)), tight)
        if self._sparing:
            ours = len(self.units.ours)
            in_two_lines = min(ceil(ours / 2), self._tiles_across(width, _SPARING_WIDTH))
            across = min(max(across, in_two_lines, ceil(ours / _SPARING_LINES)), tight)
        height = look.px(_TIGHT_HEIGHT if self._sparing or across > roomy else _ROOMY_HEIGHT)
        self.setGridSize(QSize(width // across, height))

        lines = max(ceil(count / across), 1)
        if self._sparing:
            lines = min(lines, max(2, ceil(len(self.units.ours) / across)))
        most_lines = max(3, self.window().height() * _MOST_PERCENT_OF_WINDOW // 100 // height)
        if lines > most_lines:  # a roster that must scroll anyway leaves more of the room to the calls
            lines = _SPARING_LINES if self._sparing else most_lines * 2 // 3
        self.setFixedHeight(height * lines + 3)

    def _tiles_across(self, width: int, ems: float) -> int:
        """How many tiles of about this size fit in a line. They widen until nine names in ten have room."""
        lengths = sorted(len(tile.name) for tile in self.units.tiles.values())
        letters = lengths[len(lengths) * 9 // 10] if lengths else 0
        ems_for_names = ems - 2 + letters * _LETTER_WIDTH
        return max(1, width // look.px(max(ems, ems_for_names)))

    def fill_menu(self, menu: QMenu) -> None:
        session = self.session
        add_items(menu, session, unit_menu(session.unit, session.call, session.board, command_label))

    def _on_change(self, change: Change | None) -> None:
        if change is None or any(map(self.units.has_moved, change.units)):
            self.units.reload()
            self.restyle()
            self._follow_selection()
        else:
            self._redraw(change.units)
            self._catching_up.start()

    def _redraw_free_units(self) -> None:
        """Any change may give a free unit another next call. That is slow to find, so the receipt does not wait."""
        self._redraw({key for key, unit in self.session.op.units.items() if unit.free})

    def _on_tick(self) -> None:
        """Only a unit with work can fall overdue, or shows its minutes, as time passes."""
        if self._catching_up.isActive():  # a steady run of changes must not put it off for good
            self._redraw_free_units()
        self._redraw({key for key, unit in self.session.op.units.items() if unit.committed or unit.queue})

    def _redraw(self, keys: set[str]) -> None:
        at = board_at(self.session)
        for key in keys & self.units.tiles.keys():
            tile = tile_of(at.op.units[key], at)
            if tile != self.units.tiles[key]:
                self.units.tiles[key] = tile
                self.update(self.units.index_of(key))

    def _follow_selection(self) -> None:
        if self.session.unit_key in self.units.tiles:
            self.setCurrentIndex(self.units.index_of(self.session.unit_key))

    def _show_its_call(self) -> None:
        unit = self.session.unit
        if unit and call_to_show(unit):
            self.session.select_call(call_to_show(unit))

    def _show_menu(self, point: QPoint) -> None:
        pop_up(self, point, self.fill_menu)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if selected.isEmpty():
            return
        key = self.units.keys[selected.indexes()[0].row()]
        if key != self.session.unit_key:
            self.session.select_unit(key)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self._show_menu(self.visualRect(self.currentIndex()).center())
        elif event.text():
            event.ignore()  # typing goes to the command bar
        else:
            super().keyPressEvent(event)

    def dragged(self) -> QMimeData:
        """What a drag of the selected unit carries."""
        data = QMimeData()
        data.setData(UNIT_MIME, b"")
        if self.session.unit:
            data.setText(self.session.unit.name)
        return data

    def startDrag(self, supportedActions: Qt.DropAction) -> None:
        drag = QDrag(self)
        drag.setMimeData(self.dragged())
        drag.setPixmap(self.viewport().grab(self.visualRect(self.currentIndex())))
        drag.exec(Qt.DropAction.CopyAction)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.restyle()
        super().resizeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.units.keys:
            with QPainter(self.viewport()) as painter:
                paint_empty(painter, self.viewport().rect(), _NO_UNITS)


class UnitsBox(Pane):
    """The pane of units: a summary and buttons, over the grid."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.grid = UnitGrid(session)
        self.summary = Line("Selected unit")
        self.buttons = {
            action.command: ActionButton(session, about=help_for(action.command)) for action in unit_buttons(None)
        }
        self.text = ActionButton(session, about=help_for("text-unit"))
        more = menu_button("More", self.grid.fill_menu)
        more.setAccessibleName("More for the unit")
        add = button("+ Add unit", partial(session.act, "unit"), about=help_for("unit"))
        heading = row(label("Units", "title"), self.summary, *self.buttons.values(), self.text, more, add, gap=4)
        heading.insertSpacing(1, 6)
        self.lay_out(heading, self.grid)
        heading.setContentsMargins(7, 2, 3, 3)
        session.changed.connect(self._refresh)
        session.ticked.connect(self._on_tick)
        session.unit_selected.connect(self._refresh)
        self._refresh()

    def _on_tick(self) -> None:
        if self._session.unit:  # its line says how long it has been where it is
            self._refresh()

    def _refresh(self) -> None:
        unit = self._session.unit
        summary = units_summary(unit, board_at(self._session))
        self.summary.say(summary.text, summary.tone)
        for action in unit_buttons(unit):
            self.buttons[action.command].set_action(action)
        self.text.set_action(text_button(unit))
