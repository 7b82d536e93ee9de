"""A relay on this computer that stands for a bad network between the program and a test's server."""

import select
import socket
import threading
from contextlib import suppress


class Relay:
    """Passes bytes between its own `port` and the server's. `sent` is all that clients have sent through it."""

    def __init__(self, server_port):
        self._server_port = server_port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self.sent = b""
        self.connections = 0
        self.down = False  # While it is true, each new connection is closed at once.
        self.on_request = lambda data: data  # These two see, and may change, what passes.
        self.on_reply = lambda data: data
        self._links = []
        self._ending = threading.Event()
        self._threads = [threading.Thread(target=self._accept, daemon=True)]
        self._threads[0].start()

    def drop(self):
        """Closes the connections that are open."""
        for link in self._links:
            link.dropped = True

    def hang(self):
        """The connections that are open stay open, but nothing more passes on them. New ones work."""
        for link in self._links:
            link.hung = True

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._ending.set()
        self._threads[0].join()
        self.drop()
        for thread in self._threads:
            thread.join()

    def _accept(self):
        with self._listener:
            while not self._ending.is_set():
                if select.select([self._listener], [], [], 0.02)[0]:
                    self._link(self._listener.accept()[0])

    def _link(self, client):
        self.connections += 1
        if self.down:
            client.close()
            return
        self._links.append(_Link())
        self._threads.append(threading.Thread(target=self._carry, args=(self._links[-1], client), daemon=True))
        self._threads[-1].start()

    def _carry(self, link, client):
        with client, suppress(OSError), socket.create_connection(("127.0.0.1", self._server_port)) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            while not link.dropped:
                for source in select.select([client, server], [], [], 0.02)[0]:
                    data = source.recv(2**16)
                    if not data:
                        return
                    if source is client:
                        self.sent += data
                        link.send(server, self.on_request(data))
                    else:
                        link.send(client, self.on_reply(data))


class _Link:
    """The state of one connection through the relay."""

    dropped = False
    hung = False

    def send(self, target, data):
        if not self.dropped and not self.hung:
            target.sendall(data)
