"""The row in which the author picks other operations for the after-action report to be compared with."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from stormdesk.model.phrases import some
from stormdesk.ui.widgets.basic import Line, button, row
from stormdesk.ui.widgets.dialogs import OPERATIONS, pick_files


class CompareRow(QWidget):
    """A button that adds operations' files, their names, and a button that drops the last of them."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.paths: tuple[Path, ...] = ()
        self.add_button = button("Compare with earlier operations…", self._ask)
        self.remove_button = button("Remove the last", lambda: self._set(self.paths[:-1]))
        self.names = Line("Operations to compare with")
        self.setLayout(row(self.add_button, self.remove_button, self.names, gap=8))
        self._show()

    def _ask(self) -> None:
        picked = pick_files(self, "Operations to compare with", OPERATIONS)
        if picked:
            self._set(tuple(dict.fromkeys([*self.paths, *picked])))

    def _set(self, paths: tuple[Path, ...]) -> None:
        self.paths = paths
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        self.remove_button.setEnabled(bool(self.paths))
        self.names.say(some([path.stem for path in self.paths]) or "None is picked.")
