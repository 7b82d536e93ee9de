"""The dialog that downloads a county's roads and house numbers."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QFormLayout, QLineEdit, QWidget

from stormdesk.channels.census import download_edges, edges_url, years_to_try
from stormdesk.importers.roads.counties import County, counties
from stormdesk.system import machine
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, as_warning, button, column, label, row
from stormdesk.ui.widgets.dialogs import ManyButtons, pick_file
from stormdesk.ui.widgets.theme import look

_ABOUT = (
    "The Census Bureau has a free file for each county, with its roads, house numbers, water and railways. "
    "If your district spans counties, download each in turn, and they are joined."
)
_OFFLINE = "With no network here, open this address on another computer, and bring the file over on a USB drive:"


class CountyDialog(ManyButtons):
    """It asks for a state and a county, fetches the file when told to, and hands it to `import_`."""

    def __init__(self, session: Session, import_: Callable[[Path], object], parent: QWidget) -> None:
        super().__init__("Download a county's map", parent)
        self._this_year = session.desk.clock().year
        self._import = import_
        self.state = DropDown("State")
        self.state.addItems(["Choose a state", *dict.fromkeys(county.state for county in counties().values())])
        self.county = DropDown("County")
        self.address = QLineEdit(readOnly=True, placeholderText="Choose a county first")
        self.address.setAccessibleName("Address of the file")
        self.jobs = JobBar()
        self.trouble = as_warning(label(wrap=True))
        self.download = button("Download", self._download, "accent")
        self.download.setDefault(True)
        self._lay_out()

        self.state.currentIndexChanged.connect(self._list_counties)
        self.county.currentIndexChanged.connect(self._on_county)
        self.jobs.refused.connect(self._on_refused)
        self._list_counties()

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow("State", self.state)
        form.addRow("County", self.county)
        copy = button("Copy", lambda: QApplication.clipboard().setText(self.address.text()))
        buttons = row(button("Choose the file…", self._choose), None, self.download, button("Close", self.reject))
        elsewhere = column(label(_OFFLINE, wrap=True), row(self.address, copy))
        parts = (label(_ABOUT, wrap=True), form, self.jobs, self.trouble, None, elsewhere, buttons)
        self.setLayout(column(*parts, margin=14, gap=10))
        self.resize(look.px(48), look.px(22))

    def _chosen(self) -> County | None:
        return counties().get(self.county.currentData())

    def _list_counties(self) -> None:
        self.county.clear()
        self.county.addItem("Choose a county", "")
        for county in counties().values():
            if county.state == self.state.currentText():
                dated = f" (as of {county.last_year})" if county.last_year else ""
                self.county.addItem(county.name + dated, county.code)

    def _on_county(self) -> None:
        county = self._chosen()
        self.download.setEnabled(county is not None)
        self.address.clear()
        if county:
            # This year's file may not be out yet, and a person with a browser gets no second try.
            year = years_to_try(self._this_year - 1, county.last_year)[0]
            self.address.setText(edges_url(county.code, year))
            self.address.setCursorPosition(0)

    def _download(self) -> None:
        county = self._chosen()
        if county is None or self.jobs.busy:
            return
        years = years_to_try(self._this_year, county.last_year)
        self.trouble.clear()
        work = partial(download_edges, county.code, years, machine.home() / "downloads")
        self.jobs.run(f"Downloading {county.name}", work, self._hand_over)

    def _on_refused(self, cause: str) -> None:
        self.trouble.setText(f"Not downloaded. {cause}")

    def _choose(self) -> None:
        path = pick_file(self, "The county's file", "TIGER files (*.zip *.shp);;All files (*)")
        if path:
            self._hand_over(path)

    def _hand_over(self, path: Path) -> None:
        if self.isVisible():
            self._import(path)
            self.accept()

    def done(self, result: int) -> None:
        self.hide()
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
