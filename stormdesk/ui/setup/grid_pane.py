"""The pane in which many rows of a list are typed or pasted."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableWidget, QTableWidgetItem, QWidget

from stormdesk.app.setup.grid import MOST_ROWS, Grid
from stormdesk.app.setup.sheet import SetupList
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, counted
from stormdesk.ui.setup.page import PageServices
from stormdesk.ui.widgets.basic import ENTER, DropDown, Pane, as_warning, button, column, label, row, set_caption
from stormdesk.ui.widgets.theme import look

_BLANK_ROWS = 20  # below the last that is filled
_COLUMN_EMS = 8
_WIDEST_EMS = 18
_LONGEST_WARNINGS = 450  # letters
_HOW = "Paste rows, with or without headings, or type them. Tab goes to the next cell, and Enter to the next row."


class _Cells(QTableWidget):
    """A table that is worked as a spreadsheet is. Tab leaves it from a blank row."""

    pasted = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit()
        elif event.key() in ENTER:
            if self.state() != QTableWidget.State.EditingState:  # An editor that is open closes first.
                self._next_row()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            for item in self.selectedItems():
                item.setText("")
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # by Enter
            self._next_row()

    def focusNextPrevChild(self, forward: bool) -> bool:
        items = (self.item(self.currentRow(), place) for place in range(self.columnCount()))
        is_blank = not any(item and item.text() for item in items)
        is_at_an_end = is_blank if forward else self.currentRow() == 0
        self.setTabKeyNavigation(not (is_at_an_end and self.currentColumn() == 0))
        return super().focusNextPrevChild(forward)

    def finish_editing(self) -> None:
        editor = self.indexWidget(self.currentIndex())
        if editor:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _next_row(self) -> None:
        self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), 0)


class GridPane(Pane):
    """The grid, with what would be left out of it. It stays open after saving while anything is."""

    ended = Signal()

    def __init__(self, services: PageServices, sheet: SetupList) -> None:
        super().__init__()
        self._services = services
        self.grid = Grid(sheet)
        self._is_saved = True
        self.cells = _Cells()
        self.cells.setAccessibleName(f"Grid of {sheet.kind.title.lower()}")
        self.cells.setWordWrap(False)
        self.cells.setStyleSheet(f"QTableView {{ gridline-color: {look.color('line')} }}")
        self.holds = DropDown("This column holds")
        self.holds.addItem("Nothing to use", "")
        for field, heading in sheet.importer.fields.items():
            self.holds.addItem(heading, field)
        self.warnings = as_warning(label(wrap=True))
        self._save = button("Save", self.save, tone="accent")
        paste = button("Paste", lambda: self._paste(self.grid.paste_list), about="Add the rows that you have copied")
        self._cancel = button("Cancel", self._end)
        buttons = row(paste, self._save, self._cancel, None, label("This column holds"), self.holds)
        self.lay_out(row(label(_HOW, wrap=True)), self.cells, column(self.warnings, buttons, margin=6))
        self._show_grid()

        self.cells.itemChanged.connect(self._on_typed)
        self.cells.currentCellChanged.connect(self._show_column)
        self.cells.pasted.connect(self._paste_at_the_cursor)
        self.holds.activated.connect(self._on_holds)

    def leave(self) -> bool:
        """Save what has been typed. Returns False if that is refused."""
        self.cells.finish_editing()
        if not (self._is_saved or self.grid.is_blank):
            self._is_saved = self._services.attempt(lambda: self._services.session.desk.write(self.grid.save))
            self._show_state()
        return self._is_saved or self.grid.is_blank

    def save(self) -> None:
        if self.leave() and not self.grid.warnings():
            self._end()

    def _end(self) -> None:
        self.grid = Grid(self.grid.sheet)
        self._is_saved = True
        self.cells.setRowCount(0)
        self._show_grid()
        self.ended.emit()

    def _paste_at_the_cursor(self) -> None:
        self._paste(lambda text: self.grid.paste(text, self.cells.currentRow(), self.cells.currentColumn()))

    def _paste(self, put: Callable[[str], None]) -> None:
        self.cells.finish_editing()
        try:
            put(QApplication.clipboard().text())
        except Refusal as refusal:
            self._services.say(f"Not pasted: {refusal}", "warn")
            return
        self._services.say("Pasted. See that each column is under the right heading, then save.", "good")
        self._is_saved = False
        self._show_grid()

    def _on_typed(self, item: QTableWidgetItem) -> None:
        self.grid.put(item.row(), item.column(), item.text())
        self._is_saved = False
        self._show_state()

    def _on_holds(self) -> None:
        self.grid.assign(self.cells.currentColumn(), self.holds.currentData())
        self._is_saved = False
        self._show_grid()

    def _show_grid(self) -> None:
        grid = self.grid
        cells = self.cells
        cells.blockSignals(True)
        cells.setColumnCount(len(grid.columns))
        cells.setHorizontalHeaderLabels([grid.heading(place) for place in range(len(grid.columns))])
        self._show_state()
        for line, texts in enumerate(grid.rows):
            for place, text in enumerate(texts):
                cells.setItem(line, place, QTableWidgetItem(text))
        cells.resizeColumnsToContents()
        for place in range(len(grid.columns)):
            width = min(cells.columnWidth(place), look.px(_WIDEST_EMS))
            cells.setColumnWidth(place, max(width, look.px(_COLUMN_EMS)))
        if cells.currentRow() < 0:
            cells.setCurrentCell(0, 0)
        cells.blockSignals(False)
        self._show_column()

    def _show_column(self) -> None:
        field = self.grid.columns[self.cells.currentColumn()].field
        self.holds.setCurrentIndex(self.holds.findData(field))

    def _show_state(self) -> None:
        grid = self.grid
        self.cells.setRowCount(min(len(grid.rows) + _BLANK_ROWS, MOST_ROWS))
        self.warnings.setText(brief(" ".join(grid.warnings()), _LONGEST_WARNINGS))
        self.warnings.setVisible(bool(self.warnings.text()))
        filled = sum(map(any, grid.rows))
        set_caption(self._save, f"Save {counted(filled, 'row')}" if filled else "Save")
        set_caption(self._cancel, "Done" if filled and self._is_saved else "Cancel")
