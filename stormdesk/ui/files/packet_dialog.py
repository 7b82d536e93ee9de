"""The dialog that writes the night's whole packet to a folder."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QCheckBox, QWidget

from stormdesk.app.jobs.rereading import writing
from stormdesk.app.reporting.packet import Packet, unused_folder, write_packet
from stormdesk.model.phrases import counted
from stormdesk.reports.document import DAMAGED
from stormdesk.ui.files.public import LEFT_OUT, suggested_stem
from stormdesk.ui.review.prose_check import ProseCheck
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, button, column, label, row
from stormdesk.ui.widgets.dialogs import ManyButtons, pick_folder

_ABOUT = (
    "The packet has every report that has something to say, the tables of data, and an index. "
    "It goes in a new folder, inside the one that you choose, and replaces nothing."
)


class PacketDialog(ManyButtons):
    """A dialog that asks where the packet goes, and writes it off the window's thread."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("The whole packet", parent)
        self._session = session
        self.folder: Path | None = None  # the packet that was last written
        self.public = QCheckBox("Add a public version, in a folder of its own")
        self.jobs = JobBar()
        self.state = Line("State")
        self.prose = ProseCheck()
        self.save_button = button("Write the packet…", self._ask_destination, "accent")
        self.save_button.setDefault(True)
        self.open_button = button("Open its folder", self._open_folder)
        self._lay_out()
        self._update_buttons()

        self.public.toggled.connect(self._check_prose)
        self.prose.changed.connect(self._update_buttons)
        self.jobs.refused.connect(self._on_refused)

    def _lay_out(self) -> None:
        about = label(_ABOUT, wrap=True)
        withheld = label(f"A public version leaves out {LEFT_OUT}.", wrap=True)
        actions = row(None, self.open_button, self.save_button, button("Close", self.reject), gap=8)
        parts = about, self.public, withheld, self.prose, self.jobs, self.state, actions
        self.setLayout(column(*parts, margin=12, gap=10))
        self.setMinimumWidth(640)

    def _check_prose(self) -> None:
        self.prose.check(self._session.desk, wanted=self.public.isChecked(), with_past=True)
        self._update_buttons()

    def _update_buttons(self) -> None:
        self.save_button.setEnabled(self.prose.ready and not self.jobs.busy)
        self.public.setEnabled(not self.jobs.busy)
        self.open_button.setVisible(self.folder is not None)

    def _ask_destination(self) -> None:
        parent = pick_folder(self, "Where to put the packet's folder")
        if parent:
            self.save(parent)

    def save(self, parent: Path) -> None:
        """Write the packet in a new folder inside `parent`."""
        folder = unused_folder(parent, suggested_stem(self._session.op, "packet", public=False))
        write = writing(self._session.desk, partial(write_packet, with_public=self.public.isChecked()))
        self.state.say("")
        self.jobs.run("Writing the packet", partial(write, folder), partial(self._on_saved, folder))
        self._update_buttons()

    def _on_saved(self, folder: Path, packet: Packet) -> None:
        self.folder = folder
        saved = f"{counted(len(packet.names), 'file')} in {folder}"
        if DAMAGED in packet.stamp:
            self.state.say(f"The record is damaged, and the index says how. Saved {saved}", "warn")
        else:
            self.state.say(f"✓ Saved {saved}", "good")
        self._update_buttons()

    def _on_refused(self, cause: str) -> None:
        self.state.say(f"Not saved. {cause}", "warn")
        self._update_buttons()

    def _open_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.folder)))

    def done(self, result: int) -> None:
        self.prose.close_job()
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
