"""What the hub's two dialogs share: its URL and password, and asking it something off the window's thread."""

from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.widgets.basic import as_warning, label
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.theme import look

if TYPE_CHECKING:
    from stormdesk.storage.hub.link import Link

T = TypeVar("T")


class HubForm(Dialog):
    """A dialog with fields for a hub's URL and password."""

    def __init__(self, title: str, url: str, parent: QWidget | None) -> None:
        super().__init__(title, parent)
        self.url = QLineEdit(url, placeholderText="postgresql://car1@hub.example.org/stormdesk")
        self.url.setMinimumWidth(look.px(30))
        self.password = QLineEdit(echoMode=QLineEdit.EchoMode.Password, placeholderText="if this computer lacks it")
        self.fields = QFormLayout()
        for words, field in (("Hub's URL", self.url), ("Password", self.password)):
            field.setAccessibleName(words)
            field.setMinimumHeight(field.sizeHint().height())  # a long message makes room by growing the dialog
            self.fields.addRow(words, field)
        first_field = self.password if url else self.url
        first_field.setFocus()
        self.fault = as_warning(label(wrap=True))
        self.jobs = JobBar()
        self.jobs.refused.connect(self._on_refused)
        self.finished.connect(self.jobs.stop)  # and not waited for: the hub may be hanging

    def _on_refused(self, cause: str) -> None:
        self.fault.setText(cause)
        self.fit()

    def fit(self) -> None:
        """Grow to hold a long message."""
        if self.isVisible() and self.heightForWidth(self.width()) > self.height():
            self.resize(self.width(), self.heightForWidth(self.width()))

    def ask(self, words: str, work: Callable[["Link", Progress], T], done: Callable[[T], None]) -> None:
        """Do `work` at the hub, and give its answer to `done`. By then the URL field has no password in it."""
        url = self.url.text()
        password = self.password.text()

        def finish(reply: tuple[str, str, T]) -> None:
            bare_url, warning, answer = reply
            self.url.setText(bare_url)
            self.password.clear()
            self.fault.setText(warning)
            done(answer)

        self.fault.clear()
        self.jobs.run(words, lambda progress: _ask(url, password, work, progress), finish)


def _ask(url: str, password: str, work: Callable[["Link", Progress], T], progress: Progress) -> tuple[str, str, T]:
    """The URL without its password, any warning about keeping the password, and the work's answer."""
    from stormdesk.storage.hub import address, link, passwords

    hub = address.parse(url).with_password(password)
    with closing(link.Link(hub)) as connection:
        progress(0)
        warning = "" if passwords.keep(hub) else passwords.NOT_KEPT
        return hub.url, warning, work(connection, progress)
