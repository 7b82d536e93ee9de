"""A stretch of network on loopback that counts what passes, and can hang without closing."""

import select
import socket
from contextlib import suppress
from threading import Event, Thread


class Relay:
    def __init__(self, port):
        self._port, self._door = port, socket.create_server(("127.0.0.1", 0))
        self._pairs, self._dead, self._ending = {}, [], Event()
        self.hanging = False
        self.swallowed = Event()
        self.passed = 0  # bytes, both ways
        self._trap = None
        self._thread = Thread(target=self._run, daemon=True)
        self._thread.start()

    def url(self, direct):
        return direct.replace(f":{self._port}/", f":{self._door.getsockname()[1]}/")

    def after(self, size, spring):
        """Call `spring` once that many more bytes have passed, and before any others do."""
        self._trap = self.passed + size, spring

    def close(self):
        self._ending.set()
        self._thread.join()
        for each in (self._door, *self._pairs, *self._dead):
            each.close()

    def _run(self):
        while not self._ending.is_set():
            for ready in select.select([self._door, *self._pairs], [], [], 0.02)[0]:
                if ready is self._door:
                    self._admit()
                elif ready in self._pairs:
                    self._carry(ready, self._pairs[ready])

    def _admit(self):
        near = self._door.accept()[0]
        try:
            far = socket.create_connection(("127.0.0.1", self._port))
        except OSError:
            near.close()
            return
        for each in (near, far):
            each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._pairs |= {near: far, far: near}

    def _carry(self, source, sink):
        if self.hanging:  # for good: only a new connection will get through
            self._dead += [self._pairs.pop(source), self._pairs.pop(sink)]
            self.swallowed.set()
            return
        with suppress(OSError):
            if data := source.recv(16_384):
                sink.sendall(data)
                self._count(len(data))
                return
        self._pairs.pop(source).close()
        self._pairs.pop(sink).close()

    def _count(self, size):
        self.passed += size
        if self._trap and self.passed >= self._trap[0]:
            (_, spring), self._trap = self._trap, None
            spring()
