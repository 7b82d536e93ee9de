"""Listing a hub's operations, and joining one."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, joined
from stormdesk.model.times import day_text
from stormdesk.storage.hub import remembered
from stormdesk.storage.journal import disk
from stormdesk.storage.journal.merge import counted_entries
from stormdesk.system.permissions import make_folder
from stormdesk.ui.sharing.hub_form import HubForm
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import file_stem

if TYPE_CHECKING:
    from stormdesk.storage.hub.catalog import HubOperation
    from stormdesk.storage.hub.link import Link


class JoinDialog(HubForm):
    """The dialog that lists a hub's operations, and makes a file here of one of them."""

    joined = Signal(object)  # the new file's path

    def __init__(self, folder: Path, parent: QWidget) -> None:
        super().__init__("Join an operation at a hub", remembered.latest_url(), parent)
        self._folder = folder
        self._listed: list[HubOperation] = []
        self.operations = QListWidget()
        self.operations.setAccessibleName("Operations")
        self._list_button = button("List its operations", self._ask_for_list)
        self._list_button.setDefault(True)
        self._join_button = button("Join", self._ask_to_join, "accent")
        self._join_button.setEnabled(False)
        where = label(f"This computer keeps its own whole copy, in {folder}", wrap=True)
        buttons = row(self._list_button, self._join_button, None, button("Close", self.reject))
        self.setLayout(column(self.fields, self.operations, where, self.fault, self.jobs, buttons, margin=14, gap=10))

    def _ask_for_list(self) -> None:
        self.ask("Asking the hub", _list_operations, self._show)

    def _show(self, listed: "list[HubOperation]") -> None:
        self._listed = listed
        self.operations.clear()
        for operation in listed:
            shared = f"shared {day_text(operation.shared.astimezone().date(), year=True)}"
            self.operations.addItem(joined(brief(operation.name), shared, counted_entries(operation.entries)))
        self.operations.setCurrentRow(0)
        self._join_button.setEnabled(bool(listed))
        next_step = self._join_button if listed else self._list_button
        next_step.setDefault(True)
        if not listed:
            self.fault.setText("The hub has no operations yet. On the laptop that has one, use File > Hub.")

    def _ask_to_join(self) -> None:
        if not self.jobs.busy:
            chosen = self._listed[max(0, self.operations.currentRow())]
            self.ask("Fetching the operation", partial(_join, chosen, self._folder), self._open)

    def _open(self, path: Path) -> None:
        self.accept()
        self.joined.emit(path)


def _list_operations(link: "Link", _: Progress) -> "list[HubOperation]":
    from stormdesk.storage.hub import catalog

    return catalog.operations(link)


def _join(operation: "HubOperation", folder: Path, link: "Link", progress: Progress) -> Path:
    from stormdesk.storage.hub import catalog

    path = unused_path(folder, operation.name)
    catalog.join(link, operation, path, progress)
    return path


def unused_path(folder: Path, name: str) -> Path:
    """A free path for an operation of this name. The folder is made if need be."""
    try:
        make_folder(folder)
    except OSError as error:
        raise Refusal(f"Cannot use {folder}: {error.strerror}.") from None
    return disk.unused(folder, file_stem(name))
