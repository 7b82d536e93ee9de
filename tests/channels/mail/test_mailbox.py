from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta, timezone
from email import message_from_bytes
from email.message import EmailMessage
from threading import Event

import pytest

from stormdesk.channels.failures import BadReply, NotThere, Outage
from stormdesk.channels.mail import connection
from stormdesk.channels.mail.mailbox import Listed, Mail, Mailbox, MailLimits
from stormdesk.model.errors import Stopped
from tests.servers.imap import PASSWORD, ImapServer, message

PAGE = message("CALL: TREE DOWN\nADDR: 12 ELM ST")
NOON = datetime(2026, 6, 1, 12, tzinfo=UTC)
LONG = 30  # seconds that a passing test never waits


@pytest.fixture
def network(imap_server, relay):
    return relay(imap_server)


@pytest.fixture
def opened(imap_server, network, started):
    def mailbox(folder="", stop=None, **limits):
        url = f"{imap_server.url_at(network.port)}/{folder}"
        return started(Mailbox(url, PASSWORD, limits=MailLimits(**limits), stop=stop))

    return mailbox


def uids(listing):
    return [each.uid for each in listing]


def once(marker, action):
    """A relay's hook that acts when those bytes first pass, and may give others in their place."""
    done = []

    def hook(data):
        if marker not in data or done:
            return data
        done.append(True)
        changed = action(data)
        return changed if isinstance(changed, bytes) else data

    return hook


def test_mail_is_read_and_left_exactly_as_it_was(imap_server, network, opened):
    uid = imap_server.deliver(PAGE, NOON.astimezone(timezone(timedelta(hours=-5))))
    mailbox = opened()
    assert mailbox.listing() == [Listed(uid, NOON, len(PAGE))]
    assert mailbox.fetch(uid) == Mail(PAGE, whole=True)
    mailbox.close()
    assert imap_server.flags() == {uid: set()}
    assert b"EXAMINE" in network.sent and b"BODY.PEEK" in network.sent and b"SELECT" not in network.sent


def test_the_newest_message_is_not_listed_again(imap_server, opened):
    mailbox = opened()
    assert mailbox.listing() == []
    first, second = imap_server.deliver(PAGE), imap_server.deliver(PAGE)
    assert uids(mailbox.listing(after=first)) == [second]
    assert mailbox.listing(after=second) == []


def test_since_is_exact_whatever_the_servers_time_zone(imap_server, opened):
    since = NOON.replace(hour=1)
    imap_server.deliver(PAGE, since - timedelta(days=9))
    imap_server.deliver(PAGE, since - timedelta(seconds=1))
    on_the_day_before_there = imap_server.deliver(PAGE, since.astimezone(timezone(timedelta(hours=-10))))
    assert uids(opened().listing(since=since)) == [on_the_day_before_there]


def test_a_long_listing_is_whole(imap_server, opened, monkeypatch):
    monkeypatch.setattr("stormdesk.channels.mail.mailbox._LISTED_AT_ONCE", 2)
    delivered = [imap_server.deliver(PAGE) for _ in range(5)]
    assert uids(opened().listing()) == delivered


@pytest.mark.parametrize("written", ["Caña Pages", "Ca%C3%B1a%20Pages", "caña pages"])
def test_a_folder_is_found_by_its_name(imap_server, opened, written):
    imap_server.deliver(message("Lunch"))
    uid = imap_server.deliver(PAGE, folder="Caña Pages")
    assert opened(written).fetch(uid).data == PAGE


def test_a_missing_folder_is_answered_with_those_there_are(imap_server, opened):
    imap_server.deliver(PAGE, folder="Dispatch")
    with pytest.raises(NotThere, match=r"no folder named Pages\. It has INBOX, Dispatch"):
        opened("Pages")


def test_a_renumbered_mailbox_has_another_validity(imap_server, opened):
    imap_server.deliver(PAGE)
    before = opened()
    imap_server.renumber()
    with pytest.raises(Outage):
        before.listing()
    after = opened()
    assert after.validity != before.validity and uids(after.listing()) == [1]


def test_a_renumbering_that_is_only_announced_ends_the_connection_too(network, opened):
    mailbox = opened()
    network.on_reply = once(b"NOOP", lambda data: b"* OK [UIDVALIDITY 7] Changed\r\n" + data)
    with pytest.raises(Outage, match="numbered its messages again"):
        mailbox.listing()


def test_an_oversize_message_gives_its_headers_and_first_part(imap_server, opened):
    mail = EmailMessage()
    mail["Subject"] = "Structure fire"
    mail.set_content("ADDR: 12 ELM ST")
    mail.add_attachment(bytes(20_000), maintype="image", subtype="png")
    got = opened(message_bytes=2000).fetch(imap_server.deliver(mail.as_bytes()))
    start = message_from_bytes(got.data)
    assert (got.whole, len(got.data), start["Subject"]) == (False, 2000, "Structure fire")
    assert "12 ELM ST" in start.get_payload(0).get_payload()


def test_a_message_that_was_deleted_meanwhile_is_none(imap_server, opened):
    uid = imap_server.deliver(PAGE)
    mailbox = opened()
    imap_server.delete(uid)
    mailbox.listing()
    assert mailbox.fetch(uid) is None


def test_a_message_that_the_server_cannot_give_is_reported_by_its_headers(imap_server, network, opened):
    uid = imap_server.deliver(PAGE)
    network.on_request = lambda data: data.replace(b"BODY.PEEK[]", b"NONSENSE")
    got = opened().fetch(uid)
    assert not got.whole and got.data.startswith(b"From: cad@") and b"ELM" not in got.data


def test_idle_ends_when_mail_arrives(imap_server, network, opened):
    mailbox = opened(idle_seconds=LONG)
    network.on_reply = once(b"+ Idling", lambda _: imap_server.deliver(PAGE))
    assert mailbox.pushes and mailbox.wait(LONG)
    assert len(mailbox.listing()) == 1
    assert not mailbox.wait(0.01)


@pytest.mark.parametrize("moment", [b"SEARCH", b"FETCH", b"never"])
def test_mail_that_arrives_between_a_search_and_idle_is_not_missed(imap_server, network, opened, moment):
    first = imap_server.deliver(PAGE)
    mailbox = opened(idle_seconds=LONG)
    network.on_reply = once(moment, lambda _: imap_server.deliver(PAGE))
    assert uids(mailbox.listing()) == [first]
    if moment == b"never":
        imap_server.deliver(PAGE)
    mailbox.fetch(first)
    assert mailbox.wait(LONG)
    assert uids(mailbox.listing(after=first)) == [first + 1]


@pytest.mark.parametrize("reply", [b"* 1 EXISTS\r\n+ Idling.\r\n", b"+ Idling.\r\n* 1 EXISTS\r\n"])
def test_news_that_comes_with_the_go_ahead_is_heard(network, opened, reply):
    mailbox = opened(idle_seconds=LONG)
    network.on_reply = once(b"+ Idling", lambda data: data.replace(b"+ Idling.\r\n", reply))
    assert mailbox.wait(LONG)


def test_a_count_that_is_only_repeated_is_no_news(network, opened):
    mailbox = opened()
    network.on_reply = lambda data: data.replace(b"+ Idling.\r\n", b"+ Idling.\r\n* 0 EXISTS\r\n* OK Here\r\n")
    assert not mailbox.wait(0.1)
    assert network.sent.count(b"IDLE") == 1


def test_one_deleted_and_one_delivered_is_news(imap_server, opened):
    uid = imap_server.deliver(PAGE)
    mailbox = opened(idle_seconds=LONG)
    imap_server.delete(uid)
    imap_server.deliver(PAGE)
    assert mailbox.wait(LONG)


def test_idle_is_renewed(imap_server, network, opened):
    def deliver_in_the_third_round(data):
        if b"IDLE" in data and network.sent.count(b"IDLE") == 3:
            imap_server.deliver(PAGE)
        return data

    network.on_request = deliver_in_the_third_round
    assert opened(idle_seconds=0.01).wait(LONG)
    assert network.sent.count(b"DONE") >= 3


def test_a_server_without_idle_is_polled(started):
    server = started(ImapServer(idle=False))
    mailbox = started(Mailbox(server.url, PASSWORD, limits=MailLimits(poll_seconds=0.01)))
    assert not mailbox.pushes and not mailbox.wait(0.02)
    server.deliver(PAGE)
    assert mailbox.wait(LONG)


def test_a_server_that_offers_idle_and_then_refuses_it_is_polled(imap_server, network, opened):
    mailbox = opened(poll_seconds=0.01)
    network.on_request = lambda data: data.replace(b"IDLE", b"NONSENSE")
    assert not mailbox.wait(0.02) and not mailbox.pushes
    imap_server.deliver(PAGE)
    assert mailbox.wait(LONG)


def test_a_dropped_connection_ends_the_wait(network, opened):
    mailbox = opened(idle_seconds=LONG)
    network.on_reply = once(b"+ Idling", lambda _: network.drop())
    with pytest.raises(Outage, match="broke"):
        mailbox.wait(LONG)


def test_a_half_open_connection_is_noticed(network, opened):
    mailbox = opened(idle_seconds=0.01, silent_seconds=1)
    network.on_request = once(b"DONE", lambda _: network.hang())
    with pytest.raises(Outage, match="stopped answering"):
        mailbox.wait(LONG)


def test_half_a_message_is_never_given(imap_server, network, opened):
    uid = imap_server.deliver(PAGE)
    mailbox = opened(most_seconds=1)
    network.on_reply = lambda data: data.partition(b"ADDR")[0]
    with pytest.raises(Outage, match="took over"):
        mailbox.fetch(uid)


def test_an_endless_answer_is_cut_off(network, opened, monkeypatch):
    mailbox = opened()
    monkeypatch.setattr(connection, "MOST_BYTES", 10**5)
    network.on_reply = lambda _: b"* 1 FETCH (BODY[] {99999999999}\r\n" + bytes(10**6)
    with pytest.raises(BadReply, match="over the limit"):
        mailbox.listing()


@pytest.mark.parametrize("by_event", [False, True])
@pytest.mark.parametrize("step", [lambda mailbox: mailbox.wait(LONG), Mailbox.listing])
def test_another_thread_can_stop_it_while_the_server_is_silent(network, opened, step, by_event):
    stop, asked = Event(), Event()
    mailbox = opened(stop=stop, silent_seconds=2 * LONG)
    network.hang()
    network.on_request = once(b"NOOP", lambda _: asked.set())
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(step, mailbox)
        assert asked.wait(LONG)
        (stop.set if by_event else mailbox.close)()
        assert isinstance(waiting.exception(LONG), Stopped)
