"""The dialog that saves the operation's tables for a spreadsheet or another program."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QWidget

from stormdesk.app.jobs.rereading import writing
from stormdesk.app.reporting.exporting import can_hold, write_export
from stormdesk.reports.document import DAMAGED
from stormdesk.reports.kinds import ALL, SUMMARIES, TABLES, export_has_prose
from stormdesk.ui.files.public import LEFT_OUT, suggested_stem
from stormdesk.ui.review.prose_check import ProseCheck
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, Line, button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog, pick_destination, with_ending

_EXPORTS_BY_TITLE = {"Every table": ALL} | {table.title: name for name, table in TABLES.items()}
_EXPORTS_BY_TITLE |= {summary.title: name for name, summary in SUMMARIES.items()}
_ENDINGS_BY_TITLE = {"Excel workbook": ".xlsx", "JSON": ".json", "CSV": ".csv"}


class ExportDialog(Dialog):
    """A dialog that chooses a table and a format, and saves the export."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Export", parent)
        self._session = session
        self.table = DropDown("Table")
        self.table.addItems(list(_EXPORTS_BY_TITLE))
        self.format = DropDown("Format")
        self.format.addItems(list(_ENDINGS_BY_TITLE))
        self.public = QCheckBox("Public version")
        self.jobs = JobBar()
        self.state = Line("State")
        self.prose = ProseCheck()
        self.save_button = button("Export…", self._ask_destination, "accent")
        self.save_button.setDefault(True)
        self._lay_out()

        self.table.currentIndexChanged.connect(self._check_prose)
        self.public.toggled.connect(self._check_prose)
        self.prose.changed.connect(self._update_save_button)
        self.format.currentIndexChanged.connect(self._update_save_button)
        self.jobs.refused.connect(lambda cause: self.state.say(f"Not saved. {cause}", "warn"))

    def _lay_out(self) -> None:
        choices = row(label("Export"), self.table, label("as"), self.format, self.public, gap=8)
        about = label(f"A public version leaves out {LEFT_OUT}.", wrap=True)
        actions = row(self.state, self.save_button, button("Close", self.reject), gap=8)
        self.setLayout(column(choices, about, self.prose, self.jobs, actions, margin=12, gap=10))
        self.setMinimumWidth(640)

    @property
    def _kind(self) -> str:
        return _EXPORTS_BY_TITLE[self.table.currentText()]

    @property
    def _ending(self) -> str:
        return _ENDINGS_BY_TITLE[self.format.currentText()]

    def _check_prose(self) -> None:
        wanted = self.public.isChecked() and export_has_prose(self._kind)
        self.prose.check(self._session.desk, wanted=wanted, with_past=True)
        self._update_save_button()

    def _update_save_button(self) -> None:
        possible = can_hold(self._ending, self._kind)
        self.save_button.setEnabled(possible and self.prose.ready)
        if possible:
            self.state.say("")
        else:
            self.state.say("A CSV file holds one table. Choose which.", "warn")

    def _ask_destination(self) -> None:
        name = suggested_stem(self._session.op, self._kind, public=self.public.isChecked()) + self._ending
        path = pick_destination(self, "Save the export", name, f"{self.format.currentText()} (*{self._ending})")
        if path:
            self.save(with_ending(path, self._ending))

    def save(self, path: Path) -> None:
        write = writing(self._session.desk, partial(write_export, self._kind, public=self.public.isChecked()))
        self.state.say("")
        self.jobs.run("Exporting", partial(write, path), partial(self._on_saved, path))

    def _on_saved(self, path: Path, stamp: str) -> None:
        if DAMAGED in stamp:
            self.state.say(f"Saved as {path}, from a damaged record. The file says how.", "warn")
        else:
            self.state.say(f"✓ Saved as {path}", "good")

    def done(self, result: int) -> None:
        self.prose.close_job()
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
