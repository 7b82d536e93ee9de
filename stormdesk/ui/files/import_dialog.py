"""Importing a file: see how it will be read, mend its columns, then take it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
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

from stormdesk.app.importing.files import Source, import_calls, import_list
from stormdesk.app.jobs.process import Progress
from stormdesk.desk import Desk
from stormdesk.importers.calls.table import CALL_FIELDS, guess_call_columns
from stormdesk.importers.lists.changes import LISTS
from stormdesk.importers.summary import ImportSummary
from stormdesk.importers.tables.files import Table, read_table
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.rules.travel.locate import locate
from stormdesk.system.collector import bulk
from stormdesk.ui.files.import_preview import COLUMNS, ImportPreview, not_taken, preview_of
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, Line, Pane, button, column, label, row, scrolling
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.rows import ListRow
from stormdesk.ui.widgets.theme import look

_DATE_ORDERS = {"Dates: as the file shows": None, "Dates: day first": True, "Dates: month first": False}


def kind_words(kind: str) -> str:
    return "run cards" if kind == "boxes" else kind.replace("-", " ")


class ImportDialog(Dialog):
    def __init__(self, session: Session, kind: str, path: Path, parent: QWidget) -> None:
        super().__init__(f"Import {kind_words(kind)}: {brief(path.name)}", parent)
        self._session, self._kind = session, kind
        self.preview: ImportPreview | None = None
        self._source: Source | None = None
        self._rows: list[ListRow] = []
        self.columns = {
            field: DropDown(words) for field, words in (CALL_FIELDS if kind == "calls" else LISTS[kind].fields).items()
        }
        self.records = RowList("Preview", COLUMNS[kind], lambda place: self._rows[int(place)])
        self.headline, self.jobs = Line("What the import will do"), JobBar()
        self.remarks = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.remarks.setAccessibleName("Remarks")
        self.twins = QListWidget()
        self.twins.setAccessibleName("Matches to typed calls")
        self._twins_title = label("These look like calls already typed. Tick each that is the same call:")
        self.dates = DropDown("Date order")
        self.dates.setMinimumContentsLength(17)
        self.dates.addItems(list(_DATE_ORDERS))
        self.history = QCheckBox("The storm is over: take it as history, with no alarms")
        self.radius = QSpinBox(minimum=1, maximum=5000, value=200, suffix=" km")
        self.radius.setAccessibleName("Radius")
        self.near = QLineEdit(placeholderText="coordinates or a saved place; empty for all")
        self.near.setAccessibleName("Centre")
        self.near.setMinimumWidth(look.px(20))
        self.take = button("Import", self._import, "accent")
        self.take.setDefault(True)
        self.close_button = button("Cancel", self.reject)
        self._lay_out()
        self.dates.activated.connect(lambda: self._reread(day_first=_DATE_ORDERS[self.dates.currentText()]))
        self.jobs.refused.connect(self._on_refused)
        self.take.setEnabled(False)
        self.jobs.run("Reading the file", partial(read_table, path), self._on_table)

    def _lay_out(self) -> None:
        fields = QFormLayout()
        fields.setVerticalSpacing(3)
        for field, choice in self.columns.items():
            choice.setMinimumContentsLength(4)  # it takes what room the labels leave
            choice.activated.connect(partial(self._on_column, field))
            fields.addRow(choice.accessibleName(), choice)
        self._mapping = scrolling(fields)
        self.remarks.setMaximumHeight(look.px(7))
        self.twins.setMaximumHeight(look.px(6))
        self.twins.hide()
        left, right = Pane(), Pane()
        left.lay_out(row(label("Columns", "title"), label("remembered for files like this"), None), self._mapping)
        left.setFixedWidth(look.px(27))
        right.lay_out(row(label("Preview", "title"), self.headline, gap=10), Headings(self.records), self.records)
        radius = label("Only those within"), self.radius, label("of"), self.near, button("Apply", self._narrow)
        options = {"calls": (self.dates, self.history), "hospitals": radius}.get(self._kind, ())
        lower = column(right, self._twins_title, self.twins, self.remarks)
        self._twins_title.hide()
        self.setLayout(column(row(left, lower), self.jobs, row(*options, None, self.take, self.close_button), margin=8))
        self.resize(1180, 640)

    def _on_table(self, table: Table) -> None:
        self._source = Source(self._kind, table).with_remembered(self._session.op.setup)
        for choice in self.columns.values():
            choice.addItem("–", "")
            for place, header in enumerate(table.headers):
                sample = next((each.cells[place] for each in table.rows[:50] if each.cells[place]), "empty")
                choice.addItem(f"{brief(header, 40)}  ({brief(sample, 30)})", header)
        self.dates.setCurrentIndex(list(_DATE_ORDERS.values()).index(self._source.day_first))
        self._reread(self._source.day_first)

    def _on_column(self, field: str, _: int) -> None:
        if source := self._source:
            self._source = replace(source, mapping={**source.mapping, field: self.columns[field].currentData()})
            self._reread(source.day_first)

    def _narrow(self) -> None:
        session, words = self._session, self.near.text().strip()
        try:
            within = (locate(words, session.op, session.board.router), self.radius.value()) if words else None
        except Refusal as refusal:
            self._say("That place cannot be found", "warn", [str(refusal)])
            return
        if self._source and not session.importing and self.take.isVisible():
            self._source = replace(self._source, within=within)
            self._reread(None)

    def _reread(self, day_first: bool | None) -> None:
        if self._source is None:
            return
        source = self._source = replace(self._source, day_first=day_first)
        desk = self._session.desk

        def work(progress: Progress) -> ImportPreview:
            with Desk(desk.path, desk.clock, desk.author) as own, bulk():
                return preview_of(source, own, progress)

        self.take.setEnabled(False)
        self.jobs.run("Reading its rows", work, self._show)

    def _show(self, preview: ImportPreview) -> None:
        self.preview, source = preview, preview.source
        guess = guess_call_columns if self._kind == "calls" else LISTS[self._kind].guess
        mapping = preview.reading.mapping if preview.reading else {**guess(source.table), **source.mapping}
        for field, choice in self.columns.items():
            choice.setCurrentIndex(max(0, choice.findData(mapping.get(field, ""))))
        self.records.reset_to([])
        self._rows = preview.rows
        self.records.reset_to([(place, str(place)) for place in range(len(preview.rows))])
        self.records.refresh()
        self._say(preview.headline, "text" if preview.reading and not preview.skipped else "warn", preview.remarks)
        self.twins.clear()
        for words in preview.twins.values():
            QListWidgetItem(brief(words, 200), self.twins).setCheckState(Qt.CheckState.Unchecked)
        for part in (self.twins, self._twins_title):
            part.setVisible(bool(preview.twins))
        self.take.setEnabled(preview.reading is not None)

    def _import(self) -> None:
        if (preview := self.preview) is None or (reading := preview.reading) is None:
            return
        desk, history = self._session.desk, self.history.isChecked()
        match = {
            each for n, each in enumerate(preview.twins) if self.twins.item(n).checkState() == Qt.CheckState.Checked
        }

        def work(progress: Progress) -> tuple[Desk, ImportSummary]:
            own = Desk(desk.path, desk.clock, desk.author)
            try:
                if self._kind == "calls":
                    return own, import_calls(
                        own, preview.source, reading, history=history, match=match, progress=progress
                    )
                return own, import_list(own, preview.source, reading)
            except BaseException:
                own.close()
                raise

        self._allow_changes(False)
        self._session.importing = True
        self.jobs.run("Importing", work, self._on_imported)

    def _on_imported(self, result: tuple[Desk, ImportSummary]) -> None:
        desk, summary = result
        self._session.importing = False
        self._session.adopt(desk)
        self._session.said.emit(f"✓ {summary.headline()}", "warn" if summary.skipped else "good")
        remarks = [*summary.findings(), *summary.warnings, *not_taken(summary.skipped)]
        self._say(f"✓ {summary.headline()}", "warn" if summary.skipped else "good", remarks)
        self.take.hide()
        self.close_button.setText("Close")
        self.close_button.setDefault(True)

    def _on_refused(self, cause: str) -> None:
        self._session.importing = False
        self._say("Nothing was imported", "warn", [cause])
        self._allow_changes(True)
        self.take.setEnabled(bool(self.preview and self.preview.reading and self.preview.source == self._source))

    def _allow_changes(self, allowed: bool) -> None:
        for part in (self._mapping, self.dates, self.history, self.twins, self.take):
            part.setEnabled(allowed)

    def _say(self, headline: str, tone: str, remarks: list[str]) -> None:
        self.headline.say(headline, tone)
        self.remarks.setPlainText("\n".join(remarks))
        self.remarks.setVisible(bool(remarks))

    def done(self, result: int) -> None:
        while self.jobs.busy:
            self.jobs.stop()
            self.jobs.finish()
        super().done(result)
