"""A real web server on this computer, whose answers a test chooses."""

import json
import sys
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from stormdesk.channels import census


class Handler(BaseHTTPRequestHandler):
    """One request. An answer that is a function is given this, with `query` and `headers` to look at."""

    def do_GET(self):
        address = urlsplit(self.path)
        self.query = dict(parse_qsl(address.query))
        self.server.asked.append(self.path)
        self.server.headers.append(self.headers)
        answer = self.server.answers.get(address.path.rpartition("/")[2], 404)
        with suppress(OSError):
            if callable(answer):
                answer(self)
            elif isinstance(answer, int):
                self.answer(answer)
            else:
                self.answer(200, answer)

    def answer(self, status, body=b"", **headers):
        """The body is bytes, text, or a list or dict to send as JSON. A header that is None is left out."""
        if isinstance(body, dict | list):
            body = json.dumps(body)
        if isinstance(body, str):
            body = body.encode()
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class WebServer(ThreadingHTTPServer):
    """`answers` has a status, a body or a function, by the last part of the path. `asked` and `headers` record."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answers, self.asked, self.headers = {}, [], []
        self.ending = threading.Event()
        self.port = self.server_port
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}"
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)

    def __exit__(self, *_):
        self.ending.set()
        self.shutdown()
        self.server_close()


def silent(handler):
    handler.server.ending.wait(60)


def endless(handler):
    handler.answer(200, b"[", **{"Content-Length": None})
    while not handler.server.ending.is_set():
        handler.wfile.write(b" " * 2**16)


def dripping(handler):
    handler.answer(200, b"[", **{"Content-Length": None})
    while not handler.server.ending.wait(0.02):
        handler.wfile.write(b" ")


def busy(seconds, status=429):
    return lambda handler: handler.answer(status, **{"Retry-After": seconds})


@contextmanager
def census_server(monkeypatch, tls=None):
    """A server that stands in for the Census Bureau's."""
    with WebServer(tls) as server:
        monkeypatch.setattr(census, "SERVER", server.url)
        yield server
