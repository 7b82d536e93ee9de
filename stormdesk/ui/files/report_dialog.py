"""A report's preview, from which it is printed or saved."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.app.jobs.rereading import writing
from stormdesk.app.reporting.writing import write_report
from stormdesk.reports.kinds import REPORTS, Option
from stormdesk.ui.files.compare_row import CompareRow
from stormdesk.ui.files.pages_dialog import PagesDialog
from stormdesk.ui.files.public import LEFT_OUT, suggested_stem
from stormdesk.ui.review.prose_check import ProseCheck
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, row
from stormdesk.views.storm.units.tiles import tiled_units


class ReportDialog(PagesDialog):
    """The preview of any report in the registry, with the options that its form takes."""

    def __init__(self, session: Session, kind: str, blank: bool, parent: QWidget) -> None:
        report = REPORTS[kind]
        super().__init__(f"{report.title}, blank" if blank else report.title, session, parent)
        form = report.form(blank=blank)
        assert form is not None
        self._kind = kind
        self._blank = blank
        self._takes = form.takes
        self._laid_out = False

        # Where a scene is typed, Enter draws its rings and must not also print.
        self.print_button.setDefault(Option.SCENE not in self._takes)
        self.word_button = button("Save as Word…", lambda: self._ask_destination(".docx", "Word", self.save_word))
        self.public = QCheckBox("Public version")
        self.public.setToolTip(f"Leaves out {LEFT_OUT}.")
        self.public.toggled.connect(self._make_pages)
        self.prose = ProseCheck()
        self.prose.changed.connect(lambda: self._enable_outputs(self._laid_out))
        self.scene = QLineEdit(placeholderText="Scene: coordinates, a place or two streets")
        self.scene.setAccessibleName("Scene")
        self.scene.setMinimumWidth(300)
        self.scene.returnPressed.connect(self._make_pages)
        self.unit = self._unit_choice()
        self.compare = CompareRow()
        self.compare.changed.connect(self._make_pages)
        self._lay_out()
        self.view.setFocus()
        self._make_pages()

    def _unit_choice(self) -> QComboBox:
        """The units that have runs. It starts at the selected unit, if that is one of them."""
        choice = QComboBox()
        choice.setAccessibleName("Unit")
        choice.addItem("Every unit with a run", "")
        if Option.UNIT in self._takes:
            for unit in tiled_units(self._session.op):
                if unit.queue:
                    choice.addItem(unit.name, unit.name)
        if self._session.unit:
            choice.setCurrentIndex(max(0, choice.findData(self._session.unit.name)))
        choice.currentIndexChanged.connect(self._make_pages)
        return choice

    def _lay_out(self) -> None:
        outputs = self.print_button, self.save_button, self.word_button
        tool_rows = [row(*outputs, self.paper, self.public, self.state, button("Close", self.reject), gap=8)]
        if Option.SCENE in self._takes:
            tool_rows.append(row(self.scene, button("Draw its rings", self._make_pages), gap=8))
        if Option.UNIT in self._takes:
            tool_rows.append(row(self.unit, None, gap=8))
        if Option.COMPARE in self._takes:
            tool_rows.append(row(self.compare))
        self.setLayout(column(*tool_rows, self.prose, self.jobs, self.view, margin=8))

    def _make_pages(self) -> None:
        self._laid_out = False
        wanted = self.public.isChecked() and REPORTS[self._kind].has_prose
        self.prose.check(self._session.desk, wanted=wanted, with_past=False)
        super()._make_pages()

    def _file_writer(self) -> Callable[[Path, Progress], str]:
        """A function that writes the report as it is now chosen. It touches no widget, so a job may call it."""
        write = partial(
            write_report,
            self._kind,
            blank=self._blank,
            paper=self._chosen_paper(),
            incident=self._incident_in_view(),
            scene=self.scene.text().strip(),
            only=self.unit.currentData(),
            compare=self.compare.paths,
            public=self.public.isChecked(),
        )
        return writing(self._session.desk, write)

    def _incident_in_view(self) -> str:
        if Option.INCIDENT not in self._takes:
            return ""
        situation = self._session.situation
        if situation:
            return situation.incident.label
        return ""

    def _pdf_maker(self) -> Callable[[Progress], bytes]:
        write = self._file_writer()

        def make_pdf(progress: Progress) -> bytes:
            with tempfile.TemporaryDirectory() as folder:
                out = Path(folder, "report.pdf")
                write(out, progress)
                return out.read_bytes()

        return make_pdf

    def _file_stem(self) -> str:
        contents = f"{self._kind} blank" if self._blank else self._kind
        return suggested_stem(self._session.op, contents, public=self.public.isChecked())

    def _enable_outputs(self, laid_out: bool) -> None:
        self._laid_out = laid_out
        ready = laid_out and self.prose.ready
        super()._enable_outputs(ready)
        self.word_button.setEnabled(ready)

    def save_word(self, path: Path) -> None:
        self.jobs.run("Writing the Word file", partial(self._file_writer(), path), lambda _: self._say_saved(path))

    def done(self, result: int) -> None:
        self.prose.close_job()
        super().done(result)
