"""The dialog that imports a file of the Weather Service's alerts."""

from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from stormdesk.app.importing.preview import not_taken
from stormdesk.app.importing.weather import area_in, import_weather
from stormdesk.app.jobs.process import Progress
from stormdesk.desk import Desk
from stormdesk.importers.summary import ImportSummary
from stormdesk.model.phrases import brief
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog

_MOST_LINES = 10


class AlertsDialog(Dialog):
    """A dialog that takes the district's alerts from a file. It can be tried again with other counties."""

    def __init__(self, session: Session, path: Path, parent: QWidget) -> None:
        super().__init__(f"Import weather alerts: {brief(path.name)}", parent)
        self._session = session
        self._path = path
        self.counties = QLineEdit(area_in(session.op).words, placeholderText="Camden County, MO; Miller County, MO")
        self.counties.setAccessibleName("Counties")
        self.jobs = JobBar()
        self.result_words = label(wrap=True)
        self.take = button("Import", self._import, "accent")
        buttons = row(None, self.take, button("Close", self.reject))
        counties = row(label("The district's counties"), self.counties)
        self.setLayout(column(counties, self.jobs, self.result_words, buttons, margin=14))
        self.take.setDefault(True)
        self.setMinimumWidth(560)
        self.jobs.refused.connect(self._finish)

    def _import(self) -> None:
        desk = self._session.desk
        counties = self.counties.text()

        def work(_: Progress) -> ImportSummary:
            with Desk(desk.path, desk.clock, desk.author) as job_desk:
                return import_weather(job_desk, self._path, counties)

        self.take.setEnabled(False)
        self.jobs.run("Importing", work, self._on_imported)

    def _on_imported(self, summary: ImportSummary) -> None:
        self._session.tick()
        lines = [summary.headline(), *summary.warnings, *summary.findings(), *not_taken(summary.skipped)]
        self._finish("\n".join(lines[:_MOST_LINES]))

    def _finish(self, words: str) -> None:
        self.result_words.setText(words)
        self.take.setEnabled(True)

    def done(self, result: int) -> None:
        self.jobs.finish()
        super().done(result)
