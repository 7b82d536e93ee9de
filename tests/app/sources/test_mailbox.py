"""What a mailbox has given is known from the journal alone."""

from contextlib import closing
from dataclasses import replace

import pytest

from stormdesk.app.sources import mail_pages
from stormdesk.app.sources.live import LiveSource
from stormdesk.app.sources.reader import Access
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.importers.pages.page import read_message
from stormdesk.model.entry import IMPORT
from stormdesk.model.errors import StorageFailure
from stormdesk.model.sources.facts import MAILBOX, SourceSettings
from tests.app.messages.outbox import enqueue
from tests.importers.pager import page
from tests.servers.imap import DISPATCH, PASSWORD, message


@pytest.fixture
def link(relay, imap_server):
    return relay(imap_server)


@pytest.fixture
def start(imap_server, link):
    sources = []

    def starting():
        url = imap_server.url_at(link.port)
        settings = SourceSettings("pages", MAILBOX, "Mailbox", url, senders=(DISPATCH,))
        sources.append(LiveSource(settings, lambda: Access(url, PASSWORD)))
        return sources[-1]

    yield starting
    for source in sources:
        source.close()


@pytest.fixture
def deliver(imap_server, clock):
    return lambda data: imap_server.deliver(data, clock())


def run_until(source, desk, done):
    for _ in range(600):
        source.turn(desk)
        if done():
            return
        source.wait(0.05)
    pytest.fail(f"It never came to pass. {source.health.failure}")


def test_what_was_fetched_and_not_committed_is_fetched_again(desk, start, deliver, clock):
    deliver(page(0, number="F26001"))
    first = start()
    first.begin_look(desk.op, clock())
    first.wait()
    first.close()
    assert not desk.op.calls
    run_until(start(), desk, lambda: desk.op.calls)


def test_what_was_committed_is_not_fetched_again(desk, start, deliver, link):
    for minute in range(25):
        deliver(page(minute, address=f"{minute + 1} OAK ST", number=f"F260{minute:02}"))
    run_until(start(), desk, lambda: len(desk.op.calls) == 25)
    again = start()
    run_until(again, desk, lambda: again.health.last_look)
    assert link.sent.count(b"BODY.PEEK") == 25 and again.health.last_look.summary == "25 pages"


def test_a_page_outlasts_a_failed_save(desk, start, deliver, monkeypatch):
    def full(*_):
        raise StorageFailure("The disk is full.")

    deliver(page(0, number="F26001"))
    source = start()
    with monkeypatch.context() as patch, pytest.raises(StorageFailure):
        patch.setattr(desk.journal, "append", full)
        run_until(source, desk, lambda: False)
    run_until(source, desk, lambda: desk.op.calls)


def test_undoing_the_import_of_a_page_does_not_lose_the_mailboxs_copy(desk, start, deliver, run, clock):
    records = read_message(data := page(0, number="F26001"), desk.op.setup, clock()).records
    desk.write(lambda ctx: replace(ctx.outcome(""), drafts=tuple(CallPlan(ctx).add(records).drafts)), IMPORT)
    deliver(data)
    source = start()
    run_until(source, desk, lambda: source.health.last_look)
    run("undo")
    assert not desk.op.calls
    deliver(page(1, address="4 ELM ST", number="F26002"))
    run_until(source, desk, lambda: len(desk.op.calls) == 2)


def test_a_fault_in_reading_a_page_puts_its_text_on_the_stack(desk, start, deliver, call, monkeypatch):
    monkeypatch.setattr(mail_pages, "read_message", lambda *_: 1 / 0)
    deliver(page(0, number="F26001"))
    run_until(start(), desk, lambda: desk.op.calls)
    assert "12 OAK ST" in call(1).notes[0].text


def test_a_source_that_keeps_failing_is_tried_less_and_less_often(desk, start, link, clock):
    link.down = True
    source = start()
    tried_at = []
    for second in range(200):
        source.turn(desk)
        if source.wait():
            tried_at.append(second)
            source.collect(clock())
        clock.advance(seconds=1)
    assert tried_at == [0, 1, 3, 7, 15, 31, 63, 123, 183]
    [outage] = desk.op.sources.outages
    assert (clock() - outage.since).seconds == 200


def refusing(link, uid, how):
    """The server fails at each request for that message's content."""

    def hook(data):
        if f"FETCH {uid} (BODY".encode() not in data:
            return data
        if how == "hangs up":
            link.drop()
        return data.replace(b"BODY.PEEK", b"NONSENSE")

    link.on_request = hook


@pytest.mark.parametrize("how", ["says no", "hangs up"])
def test_a_message_that_is_not_given_is_shown_and_holds_up_no_other(desk, start, deliver, link, clock, call, how):
    refusing(link, deliver(page(0, number="F26001")), how)
    deliver(page(1, address="4 ELM ST", number="F26002"))
    source = start()
    run_until(source, desk, lambda: desk.op.calls)
    assert call(1).cad_id == "F26002"
    assert "NOT taken: the message of" in source.health.trouble(desk.op.policy, clock())

    link.on_request = lambda data: data
    clock.advance(minutes=3)
    deliver(page(2, address="9 ASH ST", number="F26003"))
    run_until(source, desk, lambda: len(desk.op.calls) == 3)
    assert not source.health.trouble(desk.op.policy, clock())


@pytest.mark.parametrize("how", ["says no", "hangs up"])
def test_a_single_look_also_gets_past_such_a_message(desk, imap_server, deliver, link, clock, how):
    deliver(page(0, number="F26001"))
    refusing(link, deliver(page(1, address="4 ELM ST", number="F26002")), how)
    deliver(page(2, address="9 ASH ST", number="F26003"))
    url = imap_server.url_at(link.port)
    settings = SourceSettings("pages", MAILBOX, "Mailbox", url, senders=(DISPATCH,))
    with closing(LiveSource(settings, lambda: Access(url, PASSWORD), once=True)) as source:
        run_until(source, desk, lambda: desk.op.calls)
    assert len(desk.op.calls) == 2 and len(source.health.last_look.faults) == 1


def test_a_reply_to_our_own_e_mail_is_no_page_even_from_dispatch(desk, start, deliver, clock):
    [message_id] = enqueue(desk, DISPATCH)
    subject = f"Re: {desk.op.messages[message_id].said.subject}"
    deliver(message("CALL: Bus crash\nADDR: 12 Mill Rd\nWe have paged the county.", subject, sent=clock()))
    deliver(message("CALL: Tree down\nADDR: 7 Elm St\nID: 26-1", sent=clock()))
    run_until(start(), desk, lambda: desk.op.calls)
    assert [call.nature for call in desk.op.calls.values()] == ["Tree down"]
