"""Saving the operation's tables for a spreadsheet or another program."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QWidget

from stormdesk.app.jobs.rereading import writing
from stormdesk.app.reporting.exporting import ALL, WITH_PROSE, write_export
from stormdesk.reports.document import DAMAGED
from stormdesk.ui.review.prose_check import ProseCheck
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, Line, button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog, file_stem, pick_destination, with_ending
from stormdesk.views.redaction.wording import without_identifiers

PUBLIC = "Leaves out callers, phone numbers, patient identifiers, notes, and the address of any call with a patient."
_TABLES = {
    "Every table": ALL,
    "Calls": "calls",
    "Assignments": "assignments",
    "Unit hours": "hours",
    "Patients": "patients",
    "Log": "log",
}
_FORMATS = {"Excel workbook": ".xlsx", "JSON": ".json", "CSV": ".csv"}


def operation_stem(session: Session, public: bool) -> str:
    """A file's name goes out with it."""
    name = session.op.setup.name
    return file_stem(without_identifiers(name) if public else name)


class ExportDialog(Dialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Export", parent)
        self._session = session
        self.table, self.format, self.public = DropDown("Table"), DropDown("Format"), QCheckBox("Public version")
        self.jobs, self.state, self.prose = JobBar(), Line("State"), ProseCheck()
        self.table.addItems(list(_TABLES))
        self.format.addItems(list(_FORMATS))
        self.save_button = button("Export…", self._ask_destination, "accent")
        self.save_button.setDefault(True)
        choices = row(label("Export"), self.table, label("as"), self.format, self.public, gap=8)
        actions = row(self.state, self.save_button, button("Close", self.reject), gap=8)
        about = label(f"A public version {PUBLIC[0].lower()}{PUBLIC[1:]}", wrap=True)
        self.setLayout(column(choices, about, self.prose, self.jobs, actions, margin=12, gap=10))
        self.table.currentIndexChanged.connect(self._check)
        self.table.currentIndexChanged.connect(self._check_prose)
        self.public.toggled.connect(self._check_prose)
        self.prose.changed.connect(self._check)
        self.format.currentIndexChanged.connect(self._check)
        self.jobs.refused.connect(lambda cause: self.state.say(f"Not saved. {cause}", "warn"))
        self.setMinimumWidth(640)

    def _chosen(self) -> tuple[str, str]:
        return _TABLES[self.table.currentText()], _FORMATS[self.format.currentText()]

    def _check_prose(self) -> None:
        wanted = self.public.isChecked() and self._chosen()[0] in WITH_PROSE
        self.prose.check(self._session.desk, wanted=wanted, with_past=True)
        self._check()

    def _check(self) -> None:
        possible = self._chosen() != (ALL, ".csv")
        self.save_button.setEnabled(possible and self.prose.ready)
        self.state.say("" if possible else "A CSV file holds one table. Choose which.", "warn")

    def _ask_destination(self) -> None:
        kind, ending = self._chosen()
        public = self.public.isChecked()
        name = f"{operation_stem(self._session, public)} {kind}{' public' if public else ''}{ending}"
        if path := pick_destination(self, "Save the export", name, f"{self.format.currentText()} (*{ending})"):
            self.save(with_ending(path, ending))

    def save(self, path: Path) -> None:
        desk, (kind, _), public = self._session.desk, self._chosen(), self.public.isChecked()
        work = partial(writing(desk, partial(write_export, kind, public=public)), path)
        self.state.say("")
        self.jobs.run("Exporting", work, partial(self._saved, path))

    def _saved(self, path: Path, stamp: str) -> None:
        if DAMAGED in stamp:
            self.state.say(f"Saved as {path}, from a damaged record. The file says how.", "warn")
        else:
            self.state.say(f"✓ Saved as {path}", "good")

    def done(self, result: int) -> None:
        self.prose.close_job()
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
