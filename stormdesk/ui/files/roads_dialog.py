"""The dialog that imports a road map."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from stormdesk.app.importing.files import import_roads
from stormdesk.app.jobs.process import Progress
from stormdesk.commands.context import Outcome
from stormdesk.importers.roads.files import read_roads
from stormdesk.model.phrases import brief
from stormdesk.rules.travel.roads import RoadMap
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

        def read(progress: Progress) -> tuple[RoadMap, bytes]:
            roads = read_roads(path, progress)
            return roads, roads.encode()

        self.jobs.run("Reading the roads", read, self._store)

    def _store(self, result: tuple[RoadMap, bytes]) -> None:
        roads, encoded = result

        def store() -> Outcome:
            summary = import_roads(self._session.desk, roads, encoded)
            return Outcome(f"Roads loaded: {summary.remarks[0]}")

        outcome = self._session.attempt(store)
        if outcome:
            self.result_words.setText(outcome.message)
        else:
            self.result_words.setText("The roads could not be saved.")

    def done(self, result: int) -> None:
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
