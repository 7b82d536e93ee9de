import gzip
import socket
import traceback
import zlib
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import httpx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.channels.failures import BadAddress, BadReply, Busy, LoginRefused, NotThere, Outage, Untrusted
from stormdesk.channels.web.address import WebAddress
from stormdesk.channels.web.client import Limits, Version, fetch
from stormdesk.model.errors import Stopped
from tests.servers.web import WebServer, busy, dripping, endless, silent

CSV = b"id,type\n1,TREE DOWN\n" * 50
SECRET = "tulip-anvil-93"
BASIC = "Basic " + b64encode(f"chief:{SECRET}".encode()).decode()
SENT = "Mon, 01 Jun 2026 19:00:00 GMT"


@pytest.fixture
def answered(web_server):
    def fetched(answer, **options):
        web_server.answers["calls"] = answer
        return fetch(f"{web_server.url}/calls?token={SECRET}", **options)

    return fetched


def with_headers(body, status=200, **headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return lambda handler: handler.answer(status, body, **named)


def sent_on(url):
    return with_headers(b"", 302, Location=url)


def dated(handler):
    handler.date_time_string = lambda: SENT
    return handler


def as_chief(server):
    return server.url.replace("//", "//chief@")


def test_it_names_the_program_and_says_what_came(web_server, answered):
    reply = answered(with_headers(CSV, Content_Type="Text/CSV; charset=cp1252"), accept="text/csv")
    assert (reply.body, reply.media_type, reply.charset) == (CSV, "text/csv", "cp1252")
    assert web_server.headers[0]["User-Agent"].startswith("StormDesk")
    assert web_server.headers[0]["Accept"] == "text/csv"


@pytest.mark.parametrize(
    ("encoding", "packed"),
    [
        ("gzip", gzip.compress(CSV * 300)),
        ("gzip", gzip.compress(CSV * 100) + gzip.compress(CSV * 200)),
        ("deflate", zlib.compress(CSV * 300)),
        ("UTF-8", CSV * 300),
    ],
    ids=["gzip", "two members", "deflate", "a charset by mistake"],
)
def test_a_compressed_reply_is_expanded(answered, encoding, packed):
    assert answered(with_headers(packed, Content_Encoding=encoding)).body == CSV * 300


@pytest.mark.parametrize(
    ("answer", "kind", "cause"),
    [
        (401, LoginRefused, "did not accept"),
        (403, LoginRefused, "did not accept"),
        (404, NotThere, "does not offer it"),
        (400, BadReply, "error 400"),
        (304, BadReply, "error 304"),
        (500, Outage, "error 500"),
        (511, Outage, "sign in"),
        (with_headers(CSV, 206), BadReply, "error 206"),
        (with_headers(CSV, Content_Length=len(CSV) + 1), Outage, "broke before"),
        (with_headers(b"5\r\nhello\r\n", Content_Length=None, Transfer_Encoding="chunked"), Outage, "broke before"),
        (with_headers(gzip.compress(CSV)[:-9], Content_Encoding="gzip"), Outage, "broke before"),
        (with_headers(CSV, Content_Encoding="gzip"), BadReply, "damaged"),
        (with_headers(gzip.compress(bytes(2 * 10**6)), Content_Encoding="gzip"), BadReply, "limit of 1 MB"),
        (with_headers(b"", Content_Length=10**10), BadReply, "limit of 1 MB"),
        (endless, BadReply, "limit of 1 MB"),
        (lambda handler: handler.wfile.write(b"* OK ready\r\n\r\n"), Outage, "broke before"),
        (sent_on(f"/calls?token={SECRET}"), BadReply, "somewhere else"),
        (sent_on("file:///calls.csv"), BadReply, "somewhere else"),
    ],
)
def test_a_failure_has_a_kind_and_a_cause_and_no_secret(answered, answer, kind, cause):
    with pytest.raises(kind, match=cause) as raised:
        answered(answer, limits=Limits(most_bytes=10**6))
    assert SECRET not in "".join(traceback.format_exception(raised.value))
    assert raised.value.login_rejected == (kind is LoginRefused)


def drips_its_headers(handler):
    handler.wfile.write(b"HTTP/1.1 200 OK\r\nX-Padding: ")
    while not handler.server.ending.wait(0.02):
        handler.wfile.write(b"x")


@pytest.mark.parametrize("answer", [dripping, drips_its_headers])
def test_a_dripping_reply_ends(answered, answer):
    with pytest.raises(Outage, match="took over"):
        answered(answer, limits=Limits(most_seconds=0.3))


def test_a_silent_server_is_given_up_on(answered):
    with pytest.raises(Outage, match="stopped answering"):
        answered(silent, limits=Limits(silent_seconds=0.2))


@pytest.mark.parametrize("encrypted", [False, True])
def test_another_thread_can_stop_it_and_the_connection_ends_too(started, authority, encrypted):
    stop, hung_up = Event(), Event()

    def waits(handler):
        stop.set()
        try:
            handler.rfile.read()
        finally:
            hung_up.set()

    server = started(WebServer(encrypted and authority.good()))
    server.answers["calls"] = waits
    with ThreadPoolExecutor() as pool:
        fetching = pool.submit(fetch, f"{server.url}/calls", stop=stop, limits=Limits(silent_seconds=60))
        assert isinstance(fetching.exception(30), Stopped)
    assert hung_up.wait(30)


def test_with_no_network_it_says_so():
    with socket.socket() as ours, pytest.raises(Outage, match="may be offline"):
        ours.bind(("127.0.0.1", 0))  # held, and never listening
        fetch(f"http://127.0.0.1:{ours.getsockname()[1]}/")


@pytest.mark.parametrize("status", [429, 503])
@pytest.mark.parametrize(
    ("asked", "seconds"),
    [("120", 120), ("Mon, 01 Jun 2026 19:01:30 GMT", 90), ("Mon, 01 Jun 2026 18:00:00 GMT", 0), ("soon", 0), (None, 0)],
)
def test_a_busy_server_says_how_long_to_wait(answered, status, asked, seconds):
    with pytest.raises(Busy) as raised:
        answered(lambda handler: busy(asked, status)(dated(handler)))
    assert raised.value.retry_after == seconds


@pytest.mark.parametrize(
    ("header", "value", "condition"),
    [("ETag", 'W/"é1"', "If-None-Match"), ("Last-Modified", "Mon, 01 Jun 2026 18:59:00 GMT", "If-Modified-Since")],
)
def test_what_has_not_changed_is_not_sent_again(answered, header, value, condition):
    def answer(handler):
        if handler.headers[condition] == value:
            handler.answer(304)
        else:
            dated(handler).answer(200, CSV, **{header: value})

    assert answered(answer, known=answered(answer).version) is None
    assert answered(answer, known=Version(b'"0"')).body == CSV


def test_a_time_within_the_second_of_the_reply_is_not_relied_on(answered):
    assert answered(lambda handler: with_headers(CSV, Last_Modified=SENT)(dated(handler))).version == Version()


def test_a_password_follows_a_redirection_on_its_own_server(web_server):
    web_server.answers |= {"old": sent_on("/new"), "new": CSV}
    assert fetch(f"{as_chief(web_server)}/old", SECRET).body == CSV
    assert fetch(web_server.url.replace("//", f"//chief:{SECRET}@") + "/new").body == CSV
    assert [headers["Authorization"] for headers in web_server.headers] == [BASIC] * 3


def test_no_password_or_token_follows_a_redirection_to_another_server(web_server, started):
    other = started(WebServer())
    other.answers["new"] = CSV
    web_server.answers["old"] = sent_on(f"{as_chief(other)}/new?token=abc123&signed=theirs")
    assert fetch(f"{as_chief(web_server)}/old?token=abc123", SECRET).body == CSV
    assert other.asked == ["/new?signed=theirs"] and "Authorization" not in other.headers[0]


def test_a_web_page_on_another_host_is_taken_for_a_sign_in_page(web_server, answered):
    web_server.answers["welcome"] = with_headers(b"<table></table>", Content_Type="text/html")
    with pytest.raises(BadReply, match="sign in"):
        answered(sent_on(f"http://localhost:{web_server.port}/welcome"))


def test_https_is_never_left_for_http(web_server, started, authority):
    secure = started(WebServer(authority.good()))
    secure.answers |= {"calls": CSV, "old": sent_on(f"{web_server.url}/calls")}
    assert fetch(f"{secure.url}/calls").body == CSV
    with pytest.raises(Untrusted, match="unencrypted"):
        fetch(f"{secure.url}/old")
    assert web_server.asked == []


def test_plain_http_carries_no_secret_to_another_computer(web_server, started, authority, far_away):
    for url, password in ((as_chief(web_server), SECRET), (f"{web_server.url}/?api_key={SECRET}", "")):
        with pytest.raises(Untrusted, match="Use https"):
            fetch(url, password)
    assert web_server.asked == []
    secure = started(WebServer(authority.good()))
    web_server.answers["calls"] = secure.answers["calls"] = CSV
    assert fetch(f"{web_server.url}/calls").body == fetch(f"{as_chief(secure)}/calls", SECRET).body == CSV


def test_a_proxy_never_sees_what_is_for_this_computer(started, answered, monkeypatch):
    proxy = started(WebServer())
    monkeypatch.setenv("http_proxy", proxy.url)
    monkeypatch.setenv("no_proxy", "")
    assert answered(CSV).body == CSV and proxy.asked == []


@pytest.mark.parametrize("fault", ["self_signed", "wrong_name", "expired"])
def test_nothing_is_sent_to_a_server_with_a_bad_certificate(started, authority, fault):
    server = started(WebServer(getattr(authority, fault)()))
    with pytest.raises(Untrusted, match="certificate"):
        fetch(as_chief(server), SECRET)
    assert server.asked == []


def test_https_on_a_plain_port_is_named(web_server, relay, authority):
    network = relay(web_server)
    network.on_request = lambda _: b"GET / HTTP/1.0\r\n\r\n"
    with pytest.raises(Untrusted, match="does not offer an encrypted"):
        fetch(f"https://127.0.0.1:{network.port}/")


def test_another_computer_cannot_send_a_request_on_to_this_one():
    address = WebAddress("https://feed.example/calls")
    with pytest.raises(BadReply):
        address.redirected(address.url, httpx.URL("https://localhost/"))


@pytest.mark.parametrize(
    "text", ["", "feed.example/a", "ftp://feed.example", "https://", "https://a:b:c", "http://[::"]
)
def test_what_is_no_web_address_is_refused(text):
    with pytest.raises(BadAddress):
        WebAddress(text)


@given(st.text("ab:@/?#[]%. \né"), st.text("a:é\n"))
def test_any_text_is_an_address_or_a_clear_refusal(text, password):
    try:
        address = WebAddress(f"https://{text}", password)
    except BadAddress as failure:
        assert "web address" in str(failure)
    else:
        assert address.host and not address.url.userinfo
