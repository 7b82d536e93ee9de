"""The timeline has the whole of each time in which a source could not be relied on."""

import pytest

from stormdesk.app.sources.live import LiveSource
from stormdesk.app.sources.reader import Access
from stormdesk.model.sources.facts import MAILBOX, WEB, SourceSettings
from stormdesk.rules.review.timeline import timeline
from tests.importers.feeds import HEAD, row
from tests.importers.pager import page
from tests.servers.imap import DISPATCH, PASSWORD, USER


@pytest.fixture
def start(web_server):
    web_server.answers["open.csv"] = HEAD + row(1)
    settings = SourceSettings("web", WEB, "Feed", f"{web_server.url}/open.csv", every_seconds=10)
    return lambda: LiveSource(settings, lambda: Access(settings.address))


@pytest.fixture
def work(desk, clock):
    def working(source, seconds):
        for _ in range(seconds // 10):
            clock.advance(seconds=10)
            source.try_now()
            source.turn(desk)
            source.wait()
            source.turn(desk)

    return working


def outages(desk):
    return [(event.at, event.text) for event in timeline(desk.op, [])[0] if " on Car 1" in event.text]


def test_an_outage_runs_from_the_last_sound_look_to_the_next(desk, clock, start, work, web_server):
    work(source := start(), 30)
    sound = clock()
    web_server.answers["open.csv"] = 500
    work(source, 80)
    web_server.answers["open.csv"] = HEAD + row(1)
    work(source, 30)
    assert outages(desk) == [(sound, "Feed was down on Car 1 for 1 min 30 s")]


@pytest.mark.parametrize("is_killed", [True, False])
def test_time_closed_or_asleep_is_not_sound_and_asks_for_nothing(desk, clock, start, work, is_killed):
    work(source := start(), 30)
    sound = clock()
    clock.advance(minutes=20, seconds=-10)
    work(start() if is_killed else source, 30)
    work(start(), 30)
    assert outages(desk) == [(sound, "Feed was not being read on Car 1 for 20 min")]
    assert not [line for line in desk.board.due.lines(clock()) if "being read" in line.text]


def test_an_outage_lasts_through_a_kill_and_is_counted_once(desk, clock, start, work, web_server):
    work(source := start(), 30)
    sound = clock()
    web_server.answers["open.csv"] = 500
    work(source, 60)
    clock.advance(minutes=10, seconds=-10)
    web_server.answers["open.csv"] = HEAD + row(1)
    work(start(), 30)
    assert outages(desk) == [(sound, "Feed was down on Car 1 for 11 min")]


def test_a_mail_connection_that_is_lost_while_it_waits_is_no_sign_of_health(desk, clock, imap_server, relay):
    link = relay(imap_server)
    settings = SourceSettings("mail", MAILBOX, "Mailbox", f"imap://{USER}@127.0.0.1:{link.port}", senders=(DISPATCH,))
    source = LiveSource(settings, lambda: Access(settings.address, PASSWORD))

    def end_the_look():
        source.wait()
        source.turn(desk)

    source.turn(desk)
    end_the_look()
    imap_server.deliver(page(0), clock())
    end_the_look()
    end_the_look()
    sound = clock()
    for _ in range(2):
        clock.advance(seconds=25)
        source.turn(desk)
    link.drop()
    end_the_look()
    clock.advance(seconds=5)
    end_the_look()
    source.close()
    assert outages(desk) == [(sound, "Mailbox was down on Car 1 for 55 s")]
