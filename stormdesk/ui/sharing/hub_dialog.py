"""Connecting the open operation to a hub, seeing how that stands, and disconnecting."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.storage.hub import remembered
from stormdesk.ui.sharing import words
from stormdesk.ui.sharing.following import HubFollower
from stormdesk.ui.sharing.hub_form import HubForm
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, offer, row

if TYPE_CHECKING:
    from stormdesk.storage.hub.link import Link

_ABOUT = (
    "A hub is a PostgreSQL database through which laptops share this operation. Each goes on working when the network "
    "is down, and catches up afterward. An empty database is set up when its owner connects."
)


class HubDialog(HubForm):
    """The dialog that connects the open operation to a hub, and shows how that stands."""

    def __init__(self, session: Session, following: HubFollower, parent: QWidget) -> None:
        url = following.worker.url if following.worker else remembered.latest_url()
        super().__init__("Hub", url, parent)
        self._session = session
        self._following = following
        self.state = label(wrap=True)
        self.state.setAccessibleName("Hub status")
        start = button("Connect", self._connect, "accent")
        start.setDefault(True)
        self._leave = button("Disconnect", following.leave, about="Nothing is removed, here or at the hub")
        buttons = row(start, self._leave, None, button("Close", self.reject))
        parts = label(_ABOUT, wrap=True), self.fields, self.state, self.fault, None, self.jobs, buttons
        self.setLayout(column(*parts, margin=14, gap=10))
        following.moved.connect(self._refresh)
        self._refresh()

    def _connect(self) -> None:
        self.ask("Connecting", _set_up, self._following.connect_to)

    def _refresh(self) -> None:
        worker = self._following.worker
        if worker:
            self.state.setText(words.full(worker.url, worker.status, self._following.unsent, self._session.now()))
        else:
            self.state.setText("Not connected.")
        offer(self._leave, enabled=worker is not None)
        self.fit()


def _set_up(link: "Link", progress: Progress) -> str:
    from stormdesk.storage.hub import schema

    schema.set_up(link)
    progress(1)  # raises if the dialog was closed meanwhile
    return link.address.url
