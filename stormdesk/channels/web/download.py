"""Saving one large file from the web."""

import uuid
from collections.abc import Callable
from pathlib import Path

from stormdesk.channels.failures import NotThere
from stormdesk.channels.web.address import WebAddress
from stormdesk.channels.web.client import Limits, Visit, stated_size
from stormdesk.model.errors import Refusal

LIMITS = Limits(most_bytes=400 * 10**6, most_seconds=30 * 60)


def download(url: str, target: Path, progress: Callable[[float], None], signature: bytes = b"") -> None:
    """The target is written whole or not at all. It must start with `signature`, as a sign-in page would not.

    `progress` may raise Stopped, which takes effect at once, even while the server is silent.
    """
    visit = Visit(WebAddress(url), LIMITS)
    transfer = _Transfer(visit, target, signature)
    try:
        visit.run(transfer.save, lambda: progress(transfer.fraction))
    except OSError as error:
        raise Refusal(f"It cannot be saved in {target.parent}: {error.strerror}.") from error


class _Transfer:
    """One download, and how far it has come."""

    def __init__(self, visit: Visit, target: Path, signature: bytes) -> None:
        self._visit = visit
        self._target = target
        self._signature = signature
        self.fraction = 0.0

    def save(self) -> None:
        self._target.parent.mkdir(parents=True, exist_ok=True)
        unfinished = self._target.with_name(f"{uuid.uuid4().hex}.part")
        try:
            self._write(unfinished)
            unfinished.replace(self._target)
        finally:
            unfinished.unlink(missing_ok=True)

    def _write(self, path: Path) -> None:
        # A redirection to another server is most likely a hotel's sign-in page.
        request = self._visit.stream(self._visit.address.url, {b"Accept-Encoding": b"identity"}, roam=False)
        with request as response, path.open("w+b") as file:
            size = stated_size(response)
            for piece in self._visit.pieces(response):
                file.write(piece)
                self.fraction = file.tell() / size if size else 0
            file.seek(0)
            if file.read(len(self._signature)) != self._signature:
                raise NotThere("A web page came in place of the file. This network may need you to sign in.")
