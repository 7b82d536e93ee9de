import logging
import socket
import traceback
from base64 import b64encode

import pytest

from stormdesk.channels.failures import BadAddress, Busy, LoginRefused, Outage, Untrusted
from stormdesk.channels.mail.address import MailAddress, read_address
from stormdesk.channels.mail.login import refusal
from stormdesk.channels.mail.mailbox import Mailbox, MailLimits
from stormdesk.channels.security import is_this_computer
from tests.servers.imap import PASSWORD, USER, ImapServer, message

ENCODED = b64encode(f"\0{USER}\0{PASSWORD}".encode())


def count(url, password=PASSWORD, **limits):
    with Mailbox(url, password, limits=MailLimits(**limits)) as mailbox:
        return len(mailbox.listing())


def saw_the_password(network):
    return PASSWORD.encode() in network.sent or ENCODED in network.sent


def without_plain(data):
    return data.replace(b" AUTH=PLAIN", b"")


@pytest.mark.parametrize("how", ["tls", "starttls"])
def test_mail_is_read_over_an_encrypted_connection(started, relay, authority, far_away, how):
    server = started(ImapServer(**{how: authority.good()}))
    network = relay(server)
    mailbox = started(Mailbox(server.url_at(network.port), PASSWORD))
    assert not mailbox.wait(0.05)
    page = message("TREE DOWN")
    server.deliver(page)
    assert mailbox.pushes and mailbox.wait(30)
    assert [mailbox.fetch(each.uid).data for each in mailbox.listing()] == [page]
    assert not saw_the_password(network)


@pytest.mark.parametrize("how", ["tls", "starttls"])
@pytest.mark.parametrize("fault", ["self_signed", "wrong_name", "expired"])
def test_a_bad_certificate_is_refused(started, authority, far_away, how, fault):
    server = started(ImapServer(**{how: getattr(authority, fault)()}))
    with pytest.raises(Untrusted, match="certificate"):
        count(server.url)


def test_a_password_goes_in_the_clear_to_no_other_computer(imap_server, relay, far_away):
    network = relay(imap_server)
    with pytest.raises(Untrusted, match="password was not sent"):
        count(imap_server.url_at(network.port))
    assert not saw_the_password(network)


def test_a_server_that_goes_back_on_encryption_is_sent_no_password(started, relay, authority, far_away):
    server = started(ImapServer(starttls=authority.good()))
    network = relay(server)
    network.on_reply = lambda data: data.replace(b"OK Ready to handshake", b"NO Not today")
    with pytest.raises(Untrusted, match="password was not sent"):
        count(server.url_at(network.port))
    assert not saw_the_password(network)


def test_imaps_on_a_plain_port_is_named(imap_server, authority):
    with pytest.raises(Untrusted, match="does not offer an encrypted"):
        count(imap_server.url.replace("imap:", "imaps:"))


def test_only_loopback_is_this_computer():
    assert all(map(is_this_computer, ["localhost", "LOCALHOST", "127.0.0.1", "::1"]))
    assert not any(map(is_this_computer, ["localhost.example", "127.0.0.1.example", "192.0.2.1", ""]))


@pytest.mark.parametrize("offered", [bytes, without_plain])
def test_a_wrong_password_is_tried_once_and_named(imap_server, relay, offered, caplog):
    network = relay(imap_server)
    network.on_reply = offered
    url, wrong = imap_server.url_at(network.port), PASSWORD + "x"
    with caplog.at_level(logging.DEBUG, "imapclient"), pytest.raises(LoginRefused, match="did not accept") as raised:
        count(url, wrong)
    assert network.sent.count(b" LOGIN ") + network.sent.count(b" AUTHENTICATE ") == 1
    assert PASSWORD not in "".join(traceback.format_exception(raised.value)) + caplog.text
    assert count(url) == 0


def test_no_password_opens_no_connection(imap_server, relay):
    network = relay(imap_server)
    with pytest.raises(LoginRefused, match="needs its password"):
        count(imap_server.url_at(network.port), "")
    assert network.connections == 0


def test_a_password_may_have_any_character(started):
    server = started(ImapServer(password='año "1" \\ %'))
    assert count(server.url, server.password) == 0
    assert count(server.url.replace("@", ":a%C3%B1o%20%221%22%20%5C%20%25@"), "") == 0


@pytest.mark.parametrize("fate", ["drop", "hang", "bye"])
def test_a_connection_that_fails_during_the_login_is_no_wrong_password(imap_server, relay, fate):
    def at_the_login(data):
        if b"Authentication successful" in data and fate == "bye":
            return b"* BYE Shutting down\r\n* OK\r\n"
        if b"Authentication successful" in data:
            getattr(network, fate)()
        return data

    network = relay(imap_server)
    network.on_reply = at_the_login
    with pytest.raises(Outage, match=r"broke|stopped answering"):
        count(imap_server.url_at(network.port), silent_seconds=0.5, most_seconds=30)


def test_with_no_network_it_says_so():
    with socket.socket() as ours, pytest.raises(Outage, match="may be offline"):
        ours.bind(("127.0.0.1", 0))  # held, and never listening
        count(f"imaps://{USER}@127.0.0.1:{ours.getsockname()[1]}")


def test_a_server_of_another_kind_is_named(imap_server, relay):
    network = relay(imap_server)
    network.on_reply = lambda _: b"+OK POP3 ready\r\n"
    with pytest.raises(Outage, match="did not answer as a mail server"):
        count(imap_server.url_at(network.port))


@pytest.mark.parametrize(
    ("host", "answer", "kind", "words"),
    [
        ("imap.gmail.com", "[AUTHENTICATIONFAILED] Invalid credentials", LoginRefused, "app password"),
        ("mail.example", "[ALERT] Application-specific password required", LoginRefused, "app password"),
        ("imap.gmail.com", "[ALERT] Too many simultaneous connections.", Busy, "too many connections"),
        ("outlook.office365.com", "LOGIN failed.", LoginRefused, "no longer take a password"),
        ("mail.example", "[UNAVAILABLE] Backend down", Busy, "just now"),
        ("mail.example", "[AUTHENTICATIONFAILED] Wrong. Try again later.", LoginRefused, "Check both"),
    ],
)
def test_a_refusal_is_explained(host, answer, kind, words):
    failure = refusal(host, answer)
    assert type(failure) is kind and words in str(failure)


def test_an_address_may_have_an_e_mail_address_for_its_name():
    expected = MailAddress("imap.example", 993, True, "pages@fire.example", "Fire/Pages #1")
    assert read_address("imaps://pages@fire.example@IMAP.example/Fire/Pages #1") == (expected, "")
    assert read_address("imap://a%40b:p%2Fw@imap.example") == (
        MailAddress("imap.example", 143, False, "a@b", "INBOX"),
        "p/w",
    )


@pytest.mark.parametrize("text", ["", "imaps://imap.example", "pop://a@b:110", "imaps://a:se/cret@b", "imaps://a%0D@b"])
def test_what_is_no_mailboxs_address_is_refused_without_being_repeated(text):
    with pytest.raises(BadAddress) as raised:
        read_address(text)
    assert "cret" not in str(raised.value)
