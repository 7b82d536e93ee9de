"""The dialog that imports addresses: it shows how the file will be read, lets that be corrected, and takes it."""

from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from stormdesk.app.importing import maps
from stormdesk.app.importing.address_preview import ADDRESS_COLUMNS, example_row, preview_headline, preview_remarks
from stormdesk.app.jobs.process import Progress
from stormdesk.commands.context import Outcome
from stormdesk.importers.addresses.fields import ADDRESS_FIELDS, RANGE_ENDS
from stormdesk.importers.addresses.files import AddressFile, Choices, LayerColumns
from stormdesk.model.phrases import brief
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import ENTER, DropDown, Line, Pane, button, column, label, row, scrolling
from stormdesk.ui.widgets.dialogs import ManyButtons
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import ListRow

_Read = tuple[AddressFile, maps.RoadsChange]
_ONLY_FOR_POINTS = ("number", "number_prefix", "number_suffix", "address", "name", "lat", "lon")


class AddressDialog(ManyButtons):
    """The preview reads only the start of a large file, and Import reads the rest."""

    def __init__(self, session: Session, path: Path, parent: QWidget) -> None:
        super().__init__(f"Import addresses: {brief(path.name)}", parent)
        self._session = session
        self._path = path
        self._choices = maps.choices_in(session.op.setup)
        self._previewed: AddressFile | None = None
        self._loaded_roads = b""  # those that the last reading was weighed against
        self._layer_shown = ""
        self._rows: list[ListRow] = []
        self._make_widgets()
        self._lay_out()
        self.layer.activated.connect(self._on_layer_chosen)
        self.replace_roads.clicked.connect(self._preview)
        self.name.textChanged.connect(self._say_what_it_replaces)
        self.jobs.refused.connect(self._on_refused)
        self._preview()

    def _make_widgets(self) -> None:
        self.columns = {field: DropDown(words) for field, words in ADDRESS_FIELDS.items()}
        self.layer = DropDown("Layer")
        self.layer.addItem("Every layer that has addresses", "")
        self.system = QLineEdit(placeholderText="as the file says, or an EPSG code or name")
        self.system.setAccessibleName("Coordinate system")
        self.name = QLineEdit()
        self.name.setAccessibleName("Name")
        self._replaces = Line("What it replaces")
        self.replace_roads = QCheckBox("Use this file's roads in place of the loaded ones")
        self.records = RowList("Preview", ADDRESS_COLUMNS, lambda place: self._rows[int(place)])
        self.headline = Line("What the import will do")
        self.remarks = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.remarks.setAccessibleName("Remarks")
        self.jobs = JobBar()
        self.take = button("Import", self._import, "accent")
        self.take.setDefault(True)
        self.close_button = button("Cancel", self.reject)

    def _lay_out(self) -> None:
        self._form = QFormLayout()
        self._form.setVerticalSpacing(3)
        self._form.addRow("Layer", self.layer)
        self._form.setRowVisible(self.layer, False)
        for field, choice in self.columns.items():
            choice.setMinimumContentsLength(4)
            choice.activated.connect(partial(self._on_column_chosen, field))
            self._form.addRow(choice.accessibleName(), choice)
        self._columns_pane = Pane()
        heading = row(label("Columns", "title"), label("remembered for files like this"), None)
        self._columns_pane.lay_out(heading, scrolling(self._form))
        self._columns_pane.setFixedWidth(look.px(27))

        preview = Pane()
        preview.lay_out(row(label("Preview", "title"), self.headline, gap=10), Headings(self.records), self.records)
        self.remarks.setMaximumHeight(look.px(7))
        self._system_row = QWidget()
        self._system_row.setLayout(row(label("Coordinate system"), self.system, button("Apply", self._preview)))
        self.replace_roads.hide()
        right = column(preview, self.remarks, self._system_row, self.replace_roads)

        self.name.setFixedWidth(look.px(24))
        buttons = row(label("Keep it as"), self.name, self._replaces, self.take, self.close_button)
        self.setLayout(column(row(self._columns_pane, right), self.jobs, buttons, margin=8))
        self.resize(1180, 640)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER and self.system.hasFocus():
            self._preview()
        else:
            super().keyPressEvent(event)

    def _on_layer_chosen(self, _: int) -> None:
        self._choices = replace(self._choices, layer=self.layer.currentData(), mapping={})
        self._preview()

    def _on_column_chosen(self, field: str, _: int) -> None:
        mapping = {**self._choices.mapping, field: self.columns[field].currentData()}
        self._choices = replace(self._choices, mapping=mapping)
        self._preview()

    def _preview(self) -> None:
        self._choices = replace(self._choices, system=self.system.text().strip())
        self._previewed = None
        self.take.setEnabled(False)
        self.jobs.run("Reading the file", self._reading(only_a_sample=True), self._show)

    def _reading(self, only_a_sample: bool) -> "partial[_Read]":
        """The work of a job, with all that it needs from the window taken now."""
        self._loaded_roads = self._session.board.router.blob
        replace_roads = self.replace_roads.isChecked()
        return partial(self._read, self._previewed, self._choices, self._loaded_roads, replace_roads, only_a_sample)

    def _read(
        self,
        file: AddressFile | None,
        choices: Choices,
        loaded_roads: bytes,
        replace_roads: bool,
        only_a_sample: bool,
        progress: Progress,
    ) -> _Read:
        if file is None or not file.is_whole:
            file = maps.read_file(self._path, "addresses", choices, progress, only_a_sample)
        change = maps.roads_change(loaded_roads, file, replace_roads)
        if not only_a_sample:
            maps.refuse_if_useless(self._path, file, change)
        progress(1)
        return file, change

    def _show(self, read: _Read) -> None:
        file, change = read
        self._previewed = file
        self._columns_pane.setVisible(bool(file.layers))
        self._system_row.setVisible(bool(file.layers))
        if file.layers:
            self._show_layers(file.layers)
        self.records.reset_to([])
        self._rows = list(map(example_row, file.examples))
        self.records.reset_to([(place, str(place)) for place in range(len(self._rows))])
        self.records.refresh()
        if not self.name.isModified():
            self.name.setText(file.name)
        self.replace_roads.setVisible(change.is_declined or self.replace_roads.isChecked())
        tone = "warn" if file.trouble or file.left_out or file.warnings else "text"
        self._say(preview_headline(file), tone, preview_remarks(file, change))
        self.take.setEnabled(not file.trouble or bool(change.blob))

    def _show_layers(self, layers: list[LayerColumns]) -> None:
        if len(layers) > 1 and self.layer.count() == 1:
            for each in layers:
                self.layer.addItem(brief(each.name), each.name)
            self._form.setRowVisible(self.layer, True)
        layer = next((each for each in layers if not each.trouble), layers[0])
        has_ranges = any(end in layer.mapping for end in RANGE_ENDS)
        for field, choice in self.columns.items():
            self._form.setRowVisible(choice, not (has_ranges and field in _ONLY_FOR_POINTS))
            if layer.name != self._layer_shown:
                choice.clear()
                choice.addItem("–", "")
                for header, example in layer.examples.items():
                    choice.addItem(f"{brief(header, 40)}  ({brief(example or 'empty', 30)})", header)
            choice.setCurrentIndex(max(0, choice.findData(layer.mapping.get(field, ""))))
        self._layer_shown = layer.name

    def _say_what_it_replaces(self, name: str) -> None:
        earlier = self._session.op.roads.addresses.get(" ".join(name.split()))
        self._replaces.say(f"It replaces {earlier.summary}. Rename it to keep both." if earlier else "", "warn")

    def _import(self) -> None:
        if self.system.text().strip() != self._choices.system:
            self._preview()  # What is imported must have been seen.
            return
        self._allow_changes(False)
        self.jobs.run("Importing", self._reading(only_a_sample=False), self._store)

    def _store(self, read: _Read) -> None:
        file, change = read
        if self._session.board.router.blob != self._loaded_roads and file.roads:
            self._previewed = file
            self._import()  # Other roads were loaded meanwhile.
            return
        remarks: list[str] = []

        def store() -> Outcome:
            summary = maps.import_file(self._session.desk, file, change, self.name.text())
            remarks.extend((*summary.remarks, *summary.warnings, *maps.left_out_sentences(file)))
            return Outcome(summary.headline())

        outcome = self._session.attempt(store)
        if outcome is None:
            self._on_refused("The addresses could not be saved.")
            return
        self._say(f"✓ {outcome.message}", "warn" if file.left_out else "good", remarks)
        self._replaces.say("")
        self.take.hide()
        self.close_button.setText("Close")
        self.close_button.setDefault(True)
        self.close_button.setFocus(Qt.FocusReason.OtherFocusReason)

    def _on_refused(self, cause: str) -> None:
        self._say("Nothing was imported", "warn", [cause])
        self._allow_changes(True)
        self.take.setEnabled(self._previewed is not None)

    def _allow_changes(self, allowed: bool) -> None:
        for widget in (self._columns_pane, self._system_row, self.replace_roads, self.name, self.take):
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
