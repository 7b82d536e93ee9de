"""A way for a worker's thread to wake the window at once, without touching anything of Qt's."""

import socket
from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject, QSocketNotifier

_MOST_RINGS = 1024  # that are answered at once


class Bell:
    """A pair of sockets. Any thread may `ring`, even once it is closed, and the window's thread calls `answer`."""

    def __init__(self, answer: Callable[[], None], parent: QObject) -> None:
        self._answer = answer
        self._pull, self._ear = socket.socketpair()
        self._pull.setblocking(False)
        self._ear.setblocking(False)
        self._notifier = QSocketNotifier(self._ear.fileno(), QSocketNotifier.Type.Read, parent)
        self._notifier.activated.connect(self._heard)

    def ring(self) -> None:
        with suppress(OSError):
            self._pull.send(b"!")

    def close(self) -> None:
        self._notifier.setEnabled(False)
        self._pull.close()
        self._ear.close()

    def _heard(self) -> None:
        with suppress(OSError):
            self._ear.recv(_MOST_RINGS)
        self._answer()
