import email
import email.policy
from contextlib import closing
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.channels.failures import (
    BadAddress,
    Deferred,
    LoginRefused,
    Outage,
    Rejected,
    Unconfirmed,
    Untrusted,
)
from stormdesk.channels.mail.outgoing import OutgoingMail
from stormdesk.channels.mail.sending import MailSender, SendLimits
from tests.servers.smtp import PASSWORD, USER, SmtpServer

# aiosmtpd warns of an attribute that it sets itself.
pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")


def mail(**changes):
    usual = {"sender": USER, "to": "ed@mercy.example", "subject": "Bus crash", "body": "How many?", "token": "K7.a:1"}
    return OutgoingMail(**usual | changes, written=datetime(2026, 6, 1, 19, tzinfo=UTC))


@pytest.fixture
def connect(started):
    def opened(url, password="", **limits):
        sender = started(closing(MailSender(url, password, limits=SendLimits(**limits))))
        sender.open()
        return sender

    return opened


def test_a_message_arrives_whole_with_one_recipient(smtp_server, connect):
    body = "Café Road\n.\n..dots\n" + "long " * 400
    connect(smtp_server.url).send(mail(body=body, subject="Crash · Café", sender_name='Oak "Fire", District'))
    (received,) = smtp_server.received
    assert smtp_server.recipients == ["ed@mercy.example"]
    assert received.get_content().splitlines() == body.splitlines()
    assert (received["Subject"], received["Message-ID"]) == ("Crash · Café", "<K7.a.1@district.example>")
    assert [each.addr_spec for each in received["From"].addresses] == [USER]


_TYPED = st.lists(
    st.sampled_from(["\r", "\n", "\x85", "\0", "Bcc: x@y.example", "=?utf-8?q?=0A?=", '"', ",", "é", "."])
)


@given(_TYPED.map("".join))
def test_typed_text_adds_no_header(typed):
    data = mail(subject=f"A{typed}", sender_name=typed, body=typed, token=f"a{typed}").as_bytes()
    parsed = email.message_from_bytes(data, policy=email.policy.default)
    assert parsed.keys() == email.message_from_bytes(mail().as_bytes()).keys()
    assert parsed["Subject"].isprintable() and len(parsed["From"].addresses) == 1
    assert b"\n" not in data.replace(b"\r\n", b"") and b"\r" not in data.replace(b"\r\n", b"")


@pytest.mark.parametrize(
    "to",
    ["a@x.example, b@y.example", "a@x.example>\r\nRCPT TO:<b@y.example", "a@x.example\n", "a%y.example@x.example", ""],
)
def test_an_address_that_is_not_one_address_is_refused(smtp_server, connect, to):
    with pytest.raises(Rejected, match="not one e-mail address"):
        connect(smtp_server.url).send(mail(to=to))
    assert not smtp_server.envelopes


def test_a_message_that_is_too_large_is_refused():
    with pytest.raises(Rejected, match="500 KB"):
        mail(body="word\n" * 100_000).as_bytes()


@pytest.mark.parametrize(("answer", "failure"), [("550 No such user", Rejected), ("451 Greylisted", Deferred)])
def test_one_refused_recipient_does_not_hold_up_the_next(smtp_server, connect, answer, failure):
    smtp_server.refusals["gone@mercy.example"] = answer
    sender = connect(smtp_server.url)
    with pytest.raises(failure, match=answer):
        sender.send(mail(to="gone@mercy.example"))
    sender.send(mail())
    assert (smtp_server.recipients, smtp_server.connections) == (["ed@mercy.example"], 1)


@pytest.mark.parametrize(("answer", "failure"), [("554 Spam", Rejected), ("452 Full", Deferred), ("421 Bye", Outage)])
def test_a_refusal_of_the_whole_message_means_that_it_did_not_leave(smtp_server, connect, answer, failure):
    smtp_server.on_message = lambda _: answer
    with pytest.raises(failure):
        connect(smtp_server.url).send(mail())


def test_a_break_before_the_message_is_an_outage(smtp_server, connect):
    smtp_server.on_recipient = lambda _: smtp_server.hang_up()
    with pytest.raises(Outage):
        connect(smtp_server.url).send(mail())
    assert not smtp_server.envelopes


def test_a_break_after_the_message_is_unconfirmed(smtp_server, connect):
    smtp_server.on_message = lambda _: smtp_server.hang_up()
    with pytest.raises(Unconfirmed):
        connect(smtp_server.url).send(mail())


def test_silence_after_the_message_is_unconfirmed(smtp_server, connect):
    smtp_server.delay = 60
    with pytest.raises(Unconfirmed):
        connect(smtp_server.url, silent_seconds=1).send(mail())


@pytest.mark.parametrize("way", ["tls", "starttls"])
def test_a_password_goes_to_another_computer_only_encrypted(started, connect, authority, far_away, relay, way):
    server = started(SmtpServer(password=PASSWORD, **{way: authority.good()}))
    between = relay(server)
    connect(server.url_at(between.port), PASSWORD).send(mail())
    assert server.logins == [(USER, PASSWORD)] and server.envelopes
    assert b"AUTH" not in between.sent and b"Bus crash" not in between.sent


@pytest.mark.parametrize("way", ["tls", "starttls"])
@pytest.mark.parametrize("fault", ["self_signed", "wrong_name", "expired"])
def test_a_bad_certificate_gets_no_password(started, connect, authority, far_away, way, fault):
    server = started(SmtpServer(password=PASSWORD, **{way: getattr(authority, fault)()}))
    with pytest.raises(Untrusted, match="certificate"):
        connect(server.url, PASSWORD)
    assert not server.logins


def test_a_plain_server_on_another_computer_gets_no_password(started, connect, far_away):
    server = started(SmtpServer(password=PASSWORD))
    with pytest.raises(Untrusted, match="password was not sent"):
        connect(server.url, PASSWORD)
    assert not server.logins


def test_a_wrong_password_is_tried_once_and_never_repeated(started, connect):
    server = started(SmtpServer(password=PASSWORD))
    with pytest.raises(LoginRefused) as raised:
        connect(server.url, "wröng")
    assert server.logins == [(USER, "wröng")] and "wröng" not in str(raised.value)


def test_a_server_with_only_the_older_login_is_signed_in_to(started, connect):
    server = started(SmtpServer(password=PASSWORD, auth_exclude_mechanism=["PLAIN"]))
    connect(server.url, PASSWORD).send(mail())
    assert server.envelopes


def test_a_server_that_wants_a_login_fails_no_message(started, connect):
    server = started(SmtpServer(password=PASSWORD))
    with pytest.raises(LoginRefused, match="needs a name and password"):
        connect(server.url).send(mail())


def test_another_kind_of_server_is_named_as_such(imap_server, connect):
    with pytest.raises(Outage, match="did not answer as an outgoing mail server"):
        connect(f"smtp://127.0.0.1:{imap_server.port}")


@pytest.mark.parametrize("url", ["imap://127.0.0.1", "smtp://", "smtp://me:se/cret@127.0.0.1", "127.0.0.1:25"])
def test_a_bad_address_is_refused_without_repeating_it(url):
    with pytest.raises(BadAddress) as raised:
        MailSender(url)
    assert "cret" not in str(raised.value)
