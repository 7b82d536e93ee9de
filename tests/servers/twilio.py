"""A stand-in for Twilio's Messages API on this computer, written from its published reference."""

import json
import re
import sys
import threading
from base64 import b64encode
from datetime import UTC, datetime
from email.utils import format_datetime, parsedate_to_datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

SID = "AC" + "5a" * 16
TOKEN = "c0ffee" * 5 + "42"
NUMBER = "+15735550100"
MESSAGES = f"/2010-04-01/Accounts/{SID}/Messages"


class Request(BaseHTTPRequestHandler):
    """One request. `fields` is its query or its form."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        self._serve(urlsplit(self.path).query)

    def do_POST(self):
        self._serve(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def answer(self, status, document, **headers):
        body = json.dumps(document).encode()
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", "Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def complain(self, status, code, words, **headers):
        self.answer(status, {"code": code, "message": words, "status": status}, **headers)

    def log_message(self, *_):
        pass

    def _serve(self, encoded):
        self.fields = dict(parse_qsl(encoded))
        server = self.server
        server.asked.append((self.command, self.path))
        path = urlsplit(self.path).path
        if self.headers["Authorization"] != "Basic " + b64encode(f"{SID}:{TOKEN}".encode()).decode():
            self.complain(401, 20003, "Authenticate")
        elif server.instead[self.command]:
            server.instead[self.command].pop(0)(self)
        elif path == f"{MESSAGES}.json" and self.command == "POST":
            server.create(self)
        elif path == f"{MESSAGES}.json":
            self.answer(200, server.page(self.fields))
        else:
            found = [text for text in server.texts if text["uri"] == path]
            if found:
                self.answer(200, found[0])
            else:
                self.complain(404, 20404, f"The requested resource {path} was not found")


class TwilioStandIn(ThreadingHTTPServer):
    """One account with one number. `instead` has functions, by method, that each answer one coming request."""

    def __init__(self, clock=lambda: datetime.now(UTC), tls=None):
        super().__init__(("127.0.0.1", 0), Request)
        self.texts = []  # in both directions, oldest first
        self.forms = []  # of the texts that were queued
        self.asked = []
        self.instead = {"GET": [], "POST": []}
        self.opted_out = set()
        self.largest_page = 1000
        self.on_queued = lambda text: None  # It is called before the text is acknowledged.
        self.ending = threading.Event()
        self._clock = clock
        self.port = self.server_port
        self.url = self.url_at(self.port, "https" if tls else "http")
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def url_at(self, port, scheme="http"):
        return f"{scheme}://127.0.0.1:{port}"

    @property
    def sent(self):
        return [text for text in self.texts if text["direction"] == "outbound-api"]

    @property
    def recipients(self):
        return [text["to"] for text in self.sent]

    def receive(self, sender, body):
        """A phone texts our number."""
        if body.strip().upper() == "STOP":
            self.opted_out.add(sender)
        return self._add("inbound", sender, NUMBER, body, status="received", date_sent=self._now())

    def settle(self, to=None, status="delivered", error_code=None):
        """The carrier reports on the queued texts to a number, or to all."""
        for text in self.sent:
            if text["status"] == "queued" and to in (None, text["to"]):
                text.update(status=status, error_code=error_code, date_sent=self._now())

    def queue(self, form):
        self.forms.append(form)
        return self._add("outbound-api", form["From"], form["To"], form["Body"], status="queued", date_sent=None)

    def create(self, request):
        form = request.fields
        if not re.fullmatch(r"\+[1-9]\d{9,14}", form.get("To", "")):
            request.complain(400, 21211, "Invalid 'To' Phone Number")
        elif form.get("From") != NUMBER:
            request.complain(400, 21606, "The 'From' phone number provided is not a message-capable Twilio number")
        elif not 0 < len(form.get("Body", "")) <= 1600:
            request.complain(400, 21617, "The concatenated message body exceeds the 1600 character limit")
        elif not 1 <= int(form.get("ValidityPeriod", 36_000)) <= 36_000:
            request.complain(400, 21624, "Invalid validity period value")
        elif form["To"] in self.opted_out:
            request.complain(400, 21610, "Attempt to send to unsubscribed recipient")
        else:
            text = self.queue(form)
            self.on_queued(text)
            request.answer(201, text)

    def page(self, query):
        texts = [text for text in reversed(self.texts) if _matches(text, query)]
        if "PageToken" in query:
            texts = [text for text in texts if text["sid"] < query["PageToken"].removeprefix("PA")]
        size = min(int(query.get("PageSize", 50)), self.largest_page)
        number = int(query.get("Page", 0))
        link = None
        if len(texts) > size:
            onward = query | {"Page": number + 1, "PageToken": f"PA{texts[size - 1]['sid']}"}
            link = f"{MESSAGES}.json?{urlencode(onward)}"
        return {"messages": texts[:size], "page": number, "page_size": size, "next_page_uri": link}

    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)

    def __exit__(self, *_):
        self.ending.set()
        self.shutdown()
        self.server_close()

    def _now(self):
        return format_datetime(self._clock())

    def _add(self, direction, sender, to, body, **state):
        sid = f"SM{len(self.texts) + 1:032x}"
        parties = {"account_sid": SID, "direction": direction, "from": sender, "to": to}
        record = {"sid": sid, "uri": f"{MESSAGES}/{sid}.json", "body": body, "date_created": self._now()}
        self.texts.append(record | parties | {"error_code": None, "error_message": None, "num_media": "0"} | state)
        return self.texts[-1]


def too_many_requests(seconds):
    return lambda request: request.complain(429, 20429, "Too Many Requests", **{"Retry-After": seconds})


def queue_and_hang_up(request):
    request.server.queue(request.fields)
    hang_up(request)


def hang_up(request):
    request.close_connection = True


def _matches(text, query):
    if any(name in query and text[name.lower()] != query[name] for name in ("To", "From")):
        return False
    if "DateSent>" not in query:
        return True
    earliest = datetime.fromisoformat(query["DateSent>"]).replace(tzinfo=UTC)
    return bool(text["date_sent"]) and parsedate_to_datetime(text["date_sent"]) >= earliest
