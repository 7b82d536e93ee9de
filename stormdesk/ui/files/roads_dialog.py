"""The dialog that imports a road map."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from stormdesk.app.importing import maps
from stormdesk.app.jobs.process import Progress
from stormdesk.commands.context import Outcome
from stormdesk.importers.addresses.files import AddressFile
from stormdesk.model.phrases import brief, joined
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog


class RoadsDialog(Dialog):
    """A dialog that reads a road map in the background, stores it, and says what was loaded."""

    def __init__(self, session: Session, path: Path, parent: QWidget) -> None:
        super().__init__(f"Import roads: {brief(path.name)}", parent)
        self._session = session
        self.jobs = JobBar()
        self.result_words = label(wrap=True)
        close = button("Close", self.reject)
        self.setLayout(column(self.jobs, self.result_words, row(None, close), margin=14))
        close.setDefault(True)
        self.setMinimumWidth(560)
        self.jobs.refused.connect(self.result_words.setText)

        loaded = session.board.router.blob
        choices = maps.choices_in(session.op.setup)

        def read(progress: Progress) -> tuple[AddressFile, maps.RoadsChange]:
            file = maps.read_file(path, "roads", choices, progress)
            return file, maps.roads_change(loaded, file, replace=True)

        self.jobs.run("Reading the roads", read, self._store)

    def _store(self, result: tuple[AddressFile, maps.RoadsChange]) -> None:
        def store() -> Outcome:
            summary = maps.import_road_file(self._session.desk, *result)
            return Outcome(f"Roads loaded: {joined(*summary.remarks)}")

        outcome = self._session.attempt(store)
        if outcome:
            self.result_words.setText(outcome.message)
        else:
            self.result_words.setText("The roads could not be saved.")

    def done(self, result: int) -> None:
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
