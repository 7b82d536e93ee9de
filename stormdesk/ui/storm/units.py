"""The Units pane: a chip for each unit, and the buttons for what the selected one reports."""

from functools import partial
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QAbstractListModel, QItemSelection, QMimeData, QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QDrag, QKeyEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QListView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.commands.reading.arguments import natural
from stormdesk.model.incidents.narration import carried
from stormdesk.model.operation import Change
from stormdesk.model.phrases import joined, some
from stormdesk.model.units.unit import Unit, UnitStatus, spoken
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.menus import fill_unit_menu
from stormdesk.ui.widgets.basic import ENTER, Line, Pane, button, label, menu_button, offer, pop_up, row, tip
from stormdesk.ui.widgets.row_list import ROOT, Index, paint_empty
from stormdesk.ui.widgets.rows import write
from stormdesk.ui.widgets.theme import look

UNIT_MIME = "application/x-stormdesk-unit"
_STATES = {  # the tone, and the word for a narrow chip
    UnitStatus.AVAILABLE: ("good", "free"),
    UnitStatus.DISPATCHED: ("warn", "disp"),
    UnitStatus.ENROUTE: ("warn", "enr"),
    UnitStatus.ONSCENE: ("accent", "scene"),
    UnitStatus.OOS: ("dim", "OOS"),
}


class Chip(NamedTuple):
    name: str
    wordings: tuple[str, ...]  # longest first
    tone: str
    late: bool  # a duty about it is overdue


def is_shown(unit: Unit) -> bool:
    """Another agency's unit is in view only while it works one of our calls."""
    return unit.ours or unit.current is not None


def chip_of(unit: Unit, session: Session) -> Chip:
    tone, short = _STATES[unit.status]
    call = session.op.number_of(unit.current.call) if unit.current else ""
    if not unit.ours:
        return Chip(unit.name, (f"not ours · {call}", call) if call else ("not ours",), "dim", False)
    queue = [session.op.number_of(each.call) for each in unit.queue]
    now = session.now()
    late = any(duty.due <= now for duty in session.board.due.of(("unit", unit.key)))
    then, plus = (f", then {some(queue, 2)}", f" +{len(queue)}") if queue else ("", "")
    long = f"{spoken(unit.status)} {call}".strip()
    wordings = (
        long + then,
        long + plus,
        f"{short} {call}".strip() + plus,
        call or short,
    )
    if unit.in_mayday:
        return Chip(unit.name, (f"MAYDAY {call}".strip(), "MAYDAY", "!!"), "danger", late)
    if unit.carrying and unit.in_service:
        patients = some([f"#{each.patient}" for each in unit.carrying], 2)
        return Chip(unit.name, (f"transporting {patients}{then}", f"transporting{plus}", "to hosp", "pt"), "warn", late)
    if unit.elsewhere and unit.in_service and not unit.current:
        return Chip(unit.name, (f"busy elsewhere{then}", f"elsewhere{plus}", "away"), "warn", late)
    return Chip(unit.name, wordings, tone, late)


class UnitModel(QAbstractListModel):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self.chips: dict[str, Chip] = {}
        self.keys: list[str] = []
        self._ours: set[str] = set()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsDragEnabled if index.isValid() else super().flags(index)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        roles = Qt.ItemDataRole
        unit = self._session.op.units.get(self.keys[index.row()]) if index.isValid() else None
        if unit is None or role not in (roles.DisplayRole, roles.AccessibleTextRole, roles.ToolTipRole):
            return None
        words = describe(unit, self._session)
        return tip(words) if role == roles.ToolTipRole else words

    def reload(self) -> None:
        self.beginResetModel()
        shown = [unit for unit in self._session.op.units.values() if is_shown(unit)]
        self.chips = {unit.key: chip_of(unit, self._session) for unit in shown}
        self._ours = {unit.key for unit in shown if unit.ours}
        self.keys = sorted(self.chips, key=lambda key: (key not in self._ours, natural(key)))  # ours come first
        self.endResetModel()

    def has_moved(self, key: str) -> bool:
        """Whether the unit's chip has come or gone, or belongs among the other agencies' or ours now."""
        unit = self._session.op.units.get(key)
        if unit is None or not is_shown(unit):
            return key in self.chips
        return key not in self.chips or unit.ours != (key in self._ours)


def describe(unit: Unit, session: Session) -> str:
    heard = f"heard {session.time(unit.heard)}" if unit.heard else ""
    also = f"also on {some([session.op.number_of(each.call) for each in unit.also_on], 3)}" if unit.also_on else ""
    state = f"{unit.name} {chip_of(unit, session).wordings[0]}"
    if unit.carrying and unit.in_service:
        call = f"{spoken(unit.status)} {session.op.number_of(unit.current.call)}" if unit.current else ""
        state = joined(f"{unit.name} transporting {carried(unit, session.op)}", call)
    away = unit.elsewhere
    in_cad = f"CAD has it on {away.summary} since {session.time(away.since)}" if away else ""
    return joined(state, "" if unit.in_service else unit.service_note, in_cad, heard, also, unit.type, unit.station)


class _ChipPainter(QStyledItemDelegate):
    def __init__(self, grid: "UnitGrid") -> None:
        super().__init__(grid)
        self._grid = grid

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._grid.gridSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        grid = self._grid
        key, area = grid.units.keys[index.row()], grid.visualRect(index).adjusted(1, 1, -1, -1)
        chip, selected = grid.units.chips[key], key == grid.session.unit_key
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(look.color("text" if selected else "line")), 1 + (selected and grid.hasFocus())))
        free = chip.tone == "good"
        painter.setBrush(QColor(look.color("good fill" if free else "selected" if selected else "raised")))
        painter.drawRoundedRect(QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        area.adjust(look.px(0.3), 0, -look.px(0.2), 0)
        ink = look.on_fill("good") if free else look.color(chip.tone)
        name_ink = ink if chip.tone in ("good", "dim") else look.color("text")
        if chip.late:
            area.setLeft(area.left() + write(painter, area, "!", look.color("danger"), look.font(True)) + 2)
        area.setLeft(area.left() + write(painter, area, chip.name, name_ink, look.font(True, 0.93)) + 3)
        painter.setFont(font := look.font(scale=0.87))
        fits = (words for words in chip.wordings if painter.fontMetrics().horizontalAdvance(words) <= area.width())
        write(painter, area, next(fits, chip.wordings[-1]), ink, font, Qt.AlignmentFlag.AlignRight)


class UnitGrid(QListView):
    """The chips narrow as the roster grows, so that sixty are in view at once."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.units = session, UnitModel(session, self)
        self.setModel(self.units)
        self.setItemDelegate(_ChipPainter(self))
        self.setAccessibleName("Units")
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setDragEnabled(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._menu)
        self.doubleClicked.connect(self._show_its_call)
        session.changed.connect(self._on_change)
        session.ticked.connect(self._on_tick)
        session.unit_selected.connect(self._follow)
        self._on_change(None)

    def enter(self) -> None:
        self.setFocus()
        if self.session.unit is None and self.units.keys:
            self.session.select_unit(self.units.keys[0])

    def restyle(self) -> None:
        count, width = len(self.units.keys), self.width() - look.px(0.9) - 6
        names = sorted(len(chip.name) for chip in self.units.chips.values())
        letters = names[count * 9 // 10] if names else 0
        roomy, tight = (max(1, width // look.px(max(ems, ems - 2 + letters * 0.55))) for ems in (10.5, 5.2))
        across = min(max(roomy, ceil(count / 4)), tight)
        self.setGridSize(QSize(width // across, look.px(1.47 if across > roomy else 1.8)))
        lines = max(ceil(count / across), 1)
        most = max(3, self.window().height() * 22 // 100 // self.gridSize().height())
        # A roster that must scroll anyway leaves the room to the calls.
        self.setFixedHeight(self.gridSize().height() * (lines if lines <= most else most * 2 // 3) + 3)

    def _on_change(self, change: Change | None) -> None:
        if change is None or any(map(self.units.has_moved, change.units)):
            self.units.reload()
            self.restyle()
            self._follow()
        else:
            self._redraw(change.units)

    def _on_tick(self) -> None:
        self._redraw({key for key, unit in self.session.op.units.items() if unit.current or unit.queue})

    def _redraw(self, keys: set[str]) -> None:
        for key in keys & self.units.chips.keys():
            chip = chip_of(self.session.op.units[key], self.session)
            if chip != self.units.chips[key]:
                self.units.chips[key] = chip
                self.update(self.units.index(self.units.keys.index(key)))

    def _follow(self) -> None:
        if self.session.unit_key in self.units.chips:
            self.setCurrentIndex(self.units.index(self.units.keys.index(self.session.unit_key)))

    def _show_its_call(self) -> None:
        if (unit := self.session.unit) and (work := unit.current or next(iter(unit.queue), None)):
            self.session.select_call(work.call)

    def _menu(self, point: QPoint) -> None:
        pop_up(self, point, partial(fill_unit_menu, session=self.session))

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not selected.isEmpty() and (key := self.units.keys[selected.indexes()[0].row()]) != self.session.unit_key:
            self.session.select_unit(key)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self._menu(self.visualRect(self.currentIndex()).center())
        elif event.text():
            event.ignore()
        else:
            super().keyPressEvent(event)

    def dragged(self) -> QMimeData:
        data = QMimeData()
        data.setData(UNIT_MIME, b"")
        data.setText(self.session.unit.name if self.session.unit else "")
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
                paint_empty(
                    painter, self.viewport().rect(), "No units yet. Press Add unit, or use File > Import a roster."
                )


class UnitsBox(Pane):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.grid = UnitGrid(session)
        self.summary = Line("Selected unit")
        self.buttons = {
            name: button(text or COMMANDS[name].label, partial(session.act, name), about=COMMANDS[name].help)
            for name, text in (("enroute", ""), ("onscene", ""), ("clear", ""), ("ok", ""), ("unit", "+ Add unit"))
        }
        more = menu_button("More", partial(fill_unit_menu, session=session))
        more.setAccessibleName("More for the unit")
        *steps, add = self.buttons.values()
        heading = row(label("Units", "title"), self.summary, *steps, more, add, gap=4)
        heading.insertSpacing(1, 6)
        self.lay_out(heading, self.grid)
        heading.setContentsMargins(7, 2, 3, 3)
        session.changed.connect(self._refresh)
        session.unit_selected.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        unit, units = self._session.unit, [each for each in self._session.op.units.values() if each.ours]
        free = f"{sum(each.free for each in units)} of {len(units)} free"
        hint = "select one, or drag it onto a call" if units and not self._session.op.until else ""
        self.summary.say(joined(free, describe(unit, self._session) if unit else hint), "text" if unit else "dim")
        working = bool(unit and unit.current)
        for name in ("enroute", "onscene"):
            offer(self.buttons[name], working or bool(unit and unit.queue))
        offer(self.buttons["clear"], working or bool(unit and unit.elsewhere))
        offer(self.buttons["ok"], working)
