"""The dialog that imports a table: it shows how the file will be read, lets its columns be changed, and takes it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QSpinBox,
    QWidget,
)

from stormdesk.app.importing.files import Radius, Source, import_calls, import_list
from stormdesk.app.importing.preview import CALL_COLUMNS, ImportPreview, not_taken, preview_of
from stormdesk.app.jobs.process import Progress
from stormdesk.app.setup.catalog import LISTS, import_title
from stormdesk.desk import Desk
from stormdesk.importers.calls.columns import guess_call_columns
from stormdesk.importers.calls.fields import CALL_FIELDS
from stormdesk.importers.gis.lists import read_list_file
from stormdesk.importers.pages.files import PageFile, read_calls_file
from stormdesk.importers.summary import ImportSummary
from stormdesk.importers.tables.grid import Table
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.system.collector import collector_paused
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, Line, Pane, button, column, label, row, scrolling
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import Columns, ListRow

_DAY_FIRST = {"Dates: as the file shows": None, "Dates: day first": True, "Dates: month first": False}
_ROWS_SEARCHED_FOR_A_SAMPLE = 50


class _SystemField(QLineEdit):
    """The field for a coordinate system. Enter in it reads the file again, and does not go on to press Import."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()


class ImportDialog(Dialog):
    """The dialog for importing calls or an agency list. `kind` is "calls", or a name in LISTS."""

    def __init__(self, session: Session, kind: str, path: Path, parent: QWidget) -> None:
        super().__init__(f"{import_title(kind)}: {brief(path.name)}", parent)
        self._session = session
        self._kind = kind
        self.preview: ImportPreview | None = None
        self._source: Source | None = None
        self._rows: list[ListRow] = []
        self._guess_columns: Callable[[Table], dict[str, str]]
        if kind in LISTS:
            sheet = LISTS[kind].sheet
            self._guess_columns = sheet.importer.guess
            self._make_widgets(sheet.importer.fields, sheet.preview_columns)
        else:
            self._guess_columns = guess_call_columns
            self._make_widgets(CALL_FIELDS, CALL_COLUMNS)
        self._lay_out()
        self.dates.activated.connect(lambda: self._read_again(day_first=_DAY_FIRST[self.dates.currentText()]))
        self.system.editingFinished.connect(self._on_system_typed)
        self.jobs.refused.connect(self._on_refused)
        self.take.setEnabled(False)
        read = read_list_file if kind in LISTS else read_calls_file
        self.jobs.run("Reading the file", partial(read, path), self._on_table)

    def _make_widgets(self, fields: Mapping[str, str], preview_columns: Columns) -> None:
        self.columns = {field: DropDown(field_label) for field, field_label in fields.items()}
        self.records = RowList("Preview", preview_columns, lambda place: self._rows[int(place)])
        self.headline = Line("What the import will do")
        self.jobs = JobBar()
        self.remarks = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.remarks.setAccessibleName("Remarks")
        self.twins = QListWidget()
        self.twins.setAccessibleName("Matches to typed calls")
        self._twins_title = label("These look like calls already typed. Check each one that is the same call:")
        self.dates = DropDown("Date order")
        self.dates.setMinimumContentsLength(17)
        self.dates.addItems(list(_DAY_FIRST))
        self.system = _SystemField(placeholderText="coordinate system: EPSG code or name")
        self.system.setAccessibleName("Coordinate system")
        self.system.setMinimumWidth(look.px(19))
        self.system.hide()
        self.history = QCheckBox("The storm is over: take it as history, with no alarms")
        self.radius = QSpinBox(minimum=1, maximum=3000, value=125, suffix=" mi")
        self.radius.setAccessibleName("Radius")
        self.near = QLineEdit(placeholderText="coordinates or a saved place; empty for all")
        self.near.setAccessibleName("Center")
        self.near.setMinimumWidth(look.px(20))
        self.take = button("Import", self._import, "accent")
        self.take.setDefault(True)
        self.close_button = button("Cancel", self.reject)

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.setVerticalSpacing(3)
        for field, choice in self.columns.items():
            choice.setMinimumContentsLength(4)  # the drop-down takes whatever room the labels leave
            choice.activated.connect(partial(self._on_column_chosen, field))
            form.addRow(choice.accessibleName(), choice)
        self._mapping = scrolling(form)
        left = Pane()
        self._columns_pane = left
        left.lay_out(row(label("Columns", "title"), label("remembered for files like this"), None), self._mapping)
        left.setFixedWidth(look.px(27))

        preview = Pane()
        preview.lay_out(row(label("Preview", "title"), self.headline, gap=10), Headings(self.records), self.records)
        self.remarks.setMaximumHeight(look.px(7))
        self.twins.setMaximumHeight(look.px(6))
        self.twins.hide()
        self._twins_title.hide()
        right = column(preview, self._twins_title, self.twins, self.remarks)

        buttons = row(*self._options(), None, self.take, self.close_button)
        self.setLayout(column(row(left, right), self.jobs, buttons, margin=8))
        self.resize(1180, 640)

    def _options(self) -> list[QWidget]:
        if self._kind not in LISTS:
            return [self.dates, self.system, self.history]
        if LISTS[self._kind].has_places:
            within = [label("Only those within"), self.radius, label("of"), self.near, button("Apply", self._narrow)]
            return [*within, self.system]
        return [self.system]

    def _on_table(self, table: Table) -> None:
        self._source = Source(self._kind, table).with_remembered(self._session.op.setup)
        if isinstance(table, PageFile) and not table.headers:
            self._columns_pane.hide()
            self.dates.hide()
        for choice in self.columns.values():
            choice.addItem("–", "")
        for place, header in enumerate(table.headers):
            cells = (table_row.cells[place] for table_row in table.rows[:_ROWS_SEARCHED_FOR_A_SAMPLE])
            sample = next(filter(None, cells), "empty")
            for choice in self.columns.values():
                choice.addItem(f"{brief(header, 40)}  ({brief(sample, 30)})", header)
        self.dates.setCurrentIndex(list(_DAY_FIRST.values()).index(self._source.day_first))
        self.system.setText(self._source.crs or "")
        self._read_again(day_first=self._source.day_first)

    def _on_system_typed(self) -> None:
        typed = self.system.text().strip()
        if self._source and typed != (self._source.crs or ""):
            self._source = replace(self._source, crs=typed)
            self._read_again(day_first=self._source.day_first)

    def _on_column_chosen(self, field: str, _: int) -> None:
        if self._source is None:
            return
        mapping = {**self._source.mapping, field: self.columns[field].currentData()}
        self._source = replace(self._source, mapping=mapping)
        self._read_again(day_first=self._source.day_first)

    def _narrow(self) -> None:
        """Keeps only the records within the radius, or all of them if no place is typed."""
        session = self._session
        place = self.near.text().strip()
        within = None
        if place:
            try:
                within = Radius(session.board.places.locate(place), self.radius.value())
            except Refusal as refusal:
                self._say("That place cannot be found", "warn", [str(refusal)])
                return
        if self._source and not session.importing and self.take.isVisible():
            self._source = replace(self._source, within=within)
            self._read_again(day_first=None)

    def _read_again(self, day_first: bool | None) -> None:
        if self._source is None:
            return
        source = replace(self._source, day_first=day_first)
        self._source = source
        desk = self._session.desk

        def work(progress: Progress) -> ImportPreview:
            with Desk(desk.path, desk.clock, desk.author) as job_desk, collector_paused():
                return preview_of(source, job_desk, progress)

        self.take.setEnabled(False)
        self.jobs.run("Reading its rows", work, self._show)

    def _show(self, preview: ImportPreview) -> None:
        self.preview = preview
        if preview.reading:
            mapping = preview.reading.mapping
        else:
            mapping = {**self._guess_columns(preview.source.table), **preview.source.mapping}
        for field, choice in self.columns.items():
            choice.setCurrentIndex(max(0, choice.findData(mapping.get(field, ""))))

        self.records.reset_to([])
        self._rows = preview.rows
        self.records.reset_to([(place, str(place)) for place in range(len(preview.rows))])
        self.records.refresh()
        if preview.needs_system or preview.source.crs:
            self.system.show()
        all_is_well = preview.reading and not preview.skipped and not preview.reading.warnings
        self._say(preview.headline, "text" if all_is_well else "warn", preview.remarks)

        self.twins.clear()
        for words in preview.twins.values():
            QListWidgetItem(brief(words, 200), self.twins).setCheckState(Qt.CheckState.Unchecked)
        self.twins.setVisible(bool(preview.twins))
        self._twins_title.setVisible(bool(preview.twins))
        self.take.setEnabled(preview.reading is not None)

    def _import(self) -> None:
        if self.preview is None or self.preview.reading is None:
            return
        source = self.preview.source
        reading = self.preview.reading
        desk = self._session.desk
        history = self.history.isChecked()
        match = self._checked_twins(self.preview)

        def work(progress: Progress) -> tuple[Desk, ImportSummary]:
            """The job's desk stays open, since the window takes it over."""
            job_desk = Desk(desk.path, desk.clock, desk.author)
            try:
                if source.kind in LISTS:
                    summary = import_list(job_desk, source, reading)
                else:
                    summary = import_calls(job_desk, source, reading, history=history, match=match, progress=progress)
            except BaseException:
                job_desk.close()
                raise
            return job_desk, summary

        self._allow_changes(False)
        self._session.importing = True
        self.jobs.run("Importing", work, self._on_imported)

    def _checked_twins(self, preview: ImportPreview) -> set[str]:
        checked = set()
        for place, record_id in enumerate(preview.twins):
            if self.twins.item(place).checkState() == Qt.CheckState.Checked:
                checked.add(record_id)
        return checked

    def _on_imported(self, result: tuple[Desk, ImportSummary]) -> None:
        desk, summary = result
        self._session.importing = False
        self._session.adopt(desk)
        headline = f"✓ {summary.headline()}"
        tone = "warn" if summary.skipped or summary.warnings else "good"
        self._session.said.emit(headline, tone)
        self._say(headline, tone, [*summary.findings(), *summary.warnings, *not_taken(summary.skipped)])
        self.take.hide()
        self.close_button.setText("Close")
        self.close_button.setDefault(True)

    def _on_refused(self, cause: str) -> None:
        self._session.importing = False
        self._say("Nothing was imported", "warn", [cause])
        self._allow_changes(True)
        preview_is_current = self.preview and self.preview.reading and self.preview.source == self._source
        self.take.setEnabled(bool(preview_is_current))

    def _allow_changes(self, allowed: bool) -> None:
        for widget in (self._mapping, self.dates, self.system, self.history, self.twins, self.take):
            widget.setEnabled(allowed)

    def _say(self, headline: str, tone: str, remarks: list[str]) -> None:
        self.headline.say(headline, tone)
        self.remarks.setPlainText("\n".join(remarks))
        self.remarks.setVisible(bool(remarks))

    def done(self, result: int) -> None:
        while self.jobs.busy:
            self.jobs.stop()
            self.jobs.finish()
        super().done(result)
