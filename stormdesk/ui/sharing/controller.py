"""All that the main window needs of sharing: a banner, some menu items, and something to stop when it closes."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from stormdesk.system import folders
from stormdesk.ui.sharing import words
from stormdesk.ui.sharing.following import HubFollower
from stormdesk.ui.sharing.hub_dialog import HubDialog
from stormdesk.ui.sharing.join_dialog import JoinDialog
from stormdesk.ui.sharing.stick_dialog import StickDialog, copying, merging
from stormdesk.ui.shell.menus import Item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.strip import StatusStrip
from stormdesk.ui.widgets.banner import Banner
from stormdesk.ui.widgets.dialogs import OPERATIONS, pick_file, pick_folder


class SharingController(QObject):
    """The window's link to a hub, and its menu items for joining, merging and copying."""

    joined = Signal(object)  # the path of an operation just fetched from a hub

    def __init__(self, session: Session, strip: StatusStrip, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._strip = strip
        self._window = window
        self.banner = Banner("Hub trouble", "warn", "Dismiss")
        self.banner.offer("Hub…", self.show_hub)
        self.following = HubFollower(session, self)
        self.following.moved.connect(self._refresh)
        strip.hub_wanted.connect(self.show_hub)
        self._refresh_strip()

    def items(self) -> list[Item]:
        return [
            None,
            ("Hub…", "", self.show_hub),
            ("Join an operation at a hub…", "", self._join),
            ("Merge another laptop's file…", "", self._merge),
            ("Save a copy to a USB drive…", "", self._copy),
        ]

    def stop(self) -> None:
        self.following.stop()

    def show_hub(self) -> None:
        HubDialog(self._session, self.following, self._window).show()

    def _join(self) -> None:
        dialog = JoinDialog(folders.beside(self._session.desk.path), self._window)
        dialog.joined.connect(self.joined)
        dialog.show()

    def _merge(self) -> None:
        other = pick_file(self._window, "The file to merge into this one", OPERATIONS)
        if other:
            work = partial(merging, self._session.desk.path, other)
            StickDialog("Merge", self._session, work, self._window).show()

    def _copy(self) -> None:
        folder = pick_folder(self._window, "The USB drive or folder to save a copy in")
        if folder:
            work = partial(copying, self._session.desk.path, folder)
            StickDialog("Save a copy", self._session, work, self._window).show()

    def _refresh(self) -> None:
        worker = self.following.worker
        if worker:
            saving = self._session.failure is None
            self.banner.say(words.notice(worker.status, self.following.unsent, saving))
        else:
            self.banner.say("")
        self._refresh_strip()

    def _refresh_strip(self) -> None:
        worker = self.following.worker
        if not worker:
            self._strip.show_hub("")
            return
        status = worker.status
        unsent = self.following.unsent
        now = self._session.now()
        hanging = status.connected and not words.is_well(status, now)
        warning = bool(status.trouble) or status.viewer or hanging
        self._strip.show_hub(words.short(status, unsent, now), words.full(worker.url, status, unsent, now), warning)
