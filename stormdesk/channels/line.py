"""Work on the network that ends on time, and at once when it is stopped, whatever the server does."""

import socket
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from threading import Event, Lock, Thread
from typing import TypeVar

from stormdesk.channels.failures import Outage
from stormdesk.model.errors import Stopped

T = TypeVar("T")

_GLANCE_SECONDS = 0.1


class Line:
    """The sockets of one conversation with a server, which any thread can cut.

    A socket's own timeout is not enough. It starts again with each byte, and does not cover looking up a name.
    """

    def __init__(self, host: str, stop: Event | None = None) -> None:
        self._host = host
        self._stop = stop or Event()
        self._lock = Lock()
        self._sockets: list[socket.socket] = []
        self.is_cut = False

    def hold(self, connected: socket.socket) -> None:
        """It keeps a duplicate, because starting TLS makes the original unusable."""
        with self._lock:
            self._sockets.append(connected.dup())
        if self.is_cut:
            self.cut()

    def cut(self) -> None:
        """Wakes whatever is reading or writing, with an error. It does not block."""
        with self._lock:
            self.is_cut = True
            held = self._sockets
            self._sockets = []
        for each in held:
            with each, suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def within(self, seconds: float, work: Callable[[], T], meanwhile: Callable[[], None] = lambda: None) -> T:
        """Does the work on a thread of its own, and waits for it. Any failure cuts the line."""
        outcome: Future[T] = Future()
        deadline = time.monotonic() + seconds
        try:
            self._check_not_stopped()
            Thread(target=_settle, args=(outcome, work), name="network", daemon=True).start()
            while not wait([outcome], _GLANCE_SECONDS).done:
                self._check_not_stopped()
                meanwhile()
                if time.monotonic() > deadline:
                    raise Outage(f"The answer from {self._host} took over {_in_words(seconds)}.")
            self._check_not_stopped()
            return outcome.result()
        except BaseException:
            self.cut()
            raise

    def _check_not_stopped(self) -> None:
        if self.is_cut or self._stop.is_set():
            raise Stopped("Stopped.")


def _settle(outcome: Future[T], work: Callable[[], T]) -> None:
    try:
        outcome.set_result(work())
    except Exception as error:
        outcome.set_exception(error)


def _in_words(seconds: float) -> str:
    if seconds >= 120:
        return f"{seconds // 60:g} minutes"
    return f"{seconds:g} seconds"
