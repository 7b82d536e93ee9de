"""The dialog that chooses a CAD feed."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from stormdesk.app import lifecycle
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import TABLES, Dialog, pick_file, pick_folder


class FeedDialog(Dialog):
    """A dialog that starts or stops watching the file or folder that CAD exports to."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Watch a CAD feed", parent)
        self._session = session
        self.path = QLineEdit()
        self.path.setMinimumWidth(380)
        self.path.setAccessibleName("File or folder")
        self.only = QLineEdit(placeholderText="every call")
        self.only.setAccessibleName("Only calls with")
        self.close_gone = QCheckBox("Close a call when it leaves the feed, which lists open calls only")
        self.fault = label(wrap=True)

        current = session.op.setup.feeds.get(session.desk.author.station)
        if current:
            self.path.setText(current.path)
            self.only.setText(current.only)
            self.close_gone.setChecked(current.close_gone)
        self._lay_out(is_watching=current is not None)
        session.said.connect(self.fault.setText)

    def _lay_out(self, is_watching: bool) -> None:
        source = row(self.path, button("File…", self._pick_file), button("Folder…", self._pick_folder))
        fields = QFormLayout()
        fields.addRow("CAD exports to", source)
        fields.addRow("Only calls with", self.only)
        fields.addRow("", label("Any text in the row, or COLUMN=TEXT. Commas mean or:  city=Oakton, Elm Grove"))
        fields.addRow("", self.close_gone)
        fields.addRow("", label("A call that you ranked, held, queued or sent a unit to is never closed for you."))

        stop = button("Stop watching", lambda: self._watch(None))
        stop.setEnabled(is_watching)
        start = button("Watch", lambda: self._watch(self._typed_path()), "accent")
        start.setDefault(True)
        buttons = row(start, stop, None, button("Close", self.reject))
        about = label("New calls arrive by themselves. One that leaves the feed sinks, and frees CAD's units.")
        self.setLayout(column(about, fields, self.fault, buttons, margin=14, gap=10))

    def _pick_file(self) -> None:
        path = pick_file(self, "The file that CAD exports to", TABLES)
        if path:
            self.path.setText(str(path))

    def _pick_folder(self) -> None:
        path = pick_folder(self, "The folder that CAD exports to")
        if path:
            self.path.setText(str(path))

    def _typed_path(self) -> Path:
        # Windows puts quotes around a copied path. An empty path would mean the current folder.
        return Path(self.path.text().strip().strip('"') or "(nothing)")

    def _watch(self, source: Path | None) -> None:
        """Watch the source, or with None stop watching."""
        only = self.only.text()
        close_gone = self.close_gone.isChecked()
        if self._session.attempt(lambda: lifecycle.watch(self._session.desk, source, only, close_gone)):
            self.accept()
