"""Fetching one file over HTTP, within limits of size and time."""

import ssl
import time
import uuid
from collections.abc import Callable
from concurrent.futures import Future, wait
from pathlib import Path
from threading import Event, Thread

import httpx
import truststore

from stormdesk.model.errors import Refusal, Stopped

MOST_MB = 400
MOST_SECONDS = 30 * 60
SILENT_SECONDS = 20

_MOST_REDIRECTS = 3
_POLL_SECONDS = 0.05
_NOT_THERE = (403, 404, 410)


class NotThere(Refusal):
    """A server's answer that it has no such file."""


def download(url: str, target: Path, progress: Callable[[float], None], signature: bytes = b"") -> None:
    """The target is written whole or not at all. It must start with `signature`, as a sign-in page would not.

    `progress` may raise Stopped, which takes effect at once, even while the server is silent.
    """
    transfer = _Transfer(url, target, signature)
    Thread(target=transfer.run, daemon=True).start()
    deadline = time.monotonic() + MOST_SECONDS
    try:
        while not wait([transfer.outcome], _POLL_SECONDS).done:
            progress(transfer.fraction)
            if time.monotonic() > deadline:
                raise Refusal(f"It took over {MOST_SECONDS // 60} minutes.")
    finally:
        transfer.abandoned.set()
    transfer.outcome.result()


class _Transfer:
    """One download, on a thread of its own."""

    def __init__(self, url: str, target: Path, signature: bytes) -> None:
        self._url = httpx.URL(url)
        self._target = target
        self._signature = signature
        self.fraction = 0.0
        self.abandoned = Event()
        self.outcome: Future[None] = Future()

    def run(self) -> None:
        try:
            self._save()
        except httpx.HTTPError as error:
            self.outcome.set_exception(Refusal(self._in_plain_words(error)))
        except OSError as error:
            self.outcome.set_exception(Refusal(f"It cannot be saved in {self._target.parent}: {error.strerror}."))
        except Exception as error:
            self.outcome.set_exception(error)
        else:
            self.outcome.set_result(None)

    def _save(self) -> None:
        self._target.parent.mkdir(parents=True, exist_ok=True)
        unfinished = self._target.with_name(f"{uuid.uuid4().hex}.part")
        certificates = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        headers = {"User-Agent": "StormDesk", "Accept-Encoding": "identity"}
        try:
            with httpx.Client(verify=certificates, timeout=SILENT_SECONDS, headers=headers) as client:
                self._write(self._response(client), unfinished)
            unfinished.replace(self._target)
        finally:
            unfinished.unlink(missing_ok=True)

    def _response(self, client: httpx.Client) -> httpx.Response:
        """It follows a redirection only on the same server. One to another is most likely a hotel's sign-in page."""
        request = client.build_request("GET", self._url)
        for _ in range(_MOST_REDIRECTS):
            response = client.send(request, stream=True)
            if response.status_code == httpx.codes.OK:
                return response
            response.close()
            if response.status_code in _NOT_THERE:
                raise NotThere(f"{self._url.host} does not offer it ({response.status_code}).")
            if response.next_request is None:
                raise Refusal(f"{self._url.host} answered with error {response.status_code}. Try again later.")
            request = response.next_request
            if (request.url.scheme, request.url.netloc) != (self._url.scheme, self._url.netloc):
                break
        raise Refusal("The request was sent on somewhere else. This network may need you to sign in.")

    def _write(self, response: httpx.Response, path: Path) -> None:
        size = int(response.headers.get("Content-Length", 0))
        with path.open("w+b") as file:
            for data in response.iter_raw():
                if self.abandoned.is_set():
                    raise Stopped("Stopped.")
                file.write(data)
                if max(size, file.tell()) > MOST_MB * 10**6:
                    raise Refusal(f"It is over the limit of {MOST_MB} MB.")
                self.fraction = file.tell() / size if size else 0
            file.seek(0)
            if file.read(len(self._signature)) != self._signature:
                raise NotThere("A web page came in place of the file. This network may need you to sign in.")

    def _in_plain_words(self, error: httpx.HTTPError) -> str:
        host = self._url.host
        if "certificate" in str(error).lower():
            return f"The certificate of {host} is not trusted. Check this computer's date, or try another network."
        if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout | httpx.ProxyError):
            return f"{host} cannot be reached. This computer may be offline."
        if isinstance(error, httpx.TimeoutException):
            return f"{host} stopped answering."
        return f"The connection to {host} broke before the file was whole."
