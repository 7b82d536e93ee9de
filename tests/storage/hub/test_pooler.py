"""A hub whose notices never come: behind a real PgBouncer, and, needing none, with the notices switched off."""

import shutil
import tempfile
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest

from stormdesk.storage.hub import link, worker
from stormdesk.storage.hub.exchange import Exchange
from stormdesk.storage.hub.remote import Remote
from stormdesk.storage.journal.replica import Replica
from stormdesk.ui.sharing import words
from tests.storage.hub import installed
from tests.storage.hub.kit import connected, made_up, plant, plant_at, remarks, rows_at, rows_of, sync, until
from tests.storage.hub.pooler import Pooler
from tests.storage.hub.server import sql


@pytest.fixture
def pooled(server, hub):
    """The hub's URL through PgBouncer."""
    if not installed.pgbouncer():
        pytest.skip("PgBouncer is not installed")
    folder = Path(tempfile.mkdtemp(prefix="stormdesk-pooler-"))
    folder.chmod(0o755)  # it may run as another user
    with closing(Pooler(server.port, folder)) as pooler:
        yield pooler.url(hub)
    shutil.rmtree(folder)


@pytest.fixture
def deaf(hub, monkeypatch):
    """The hub's URL, for stations that hear no notice and have no way to know it."""
    monkeypatch.setattr(Remote, "listen", lambda _: None)
    monkeypatch.setattr(worker, "HEARTBEAT", 0.05)
    return hub


@pytest.fixture(params=["pooled", "deaf"])
def silent(request):
    return request.getfixturevalue(request.param)


def test_a_mayday_arrives_with_no_notice_of_it(desk, laptop, silent, follow):
    eoc = laptop("EOC")
    ours, theirs = follow(desk, silent), follow(eoc, silent)
    until(lambda: ours.status.connected and theirs.status.connected)
    desk.do("mayday")
    ours.poke()
    until(theirs.has_news)
    eoc.catch_up()
    assert eoc.op.maydays_in_force()


@pytest.mark.parametrize("writers", [1, 4, 5, 40])
def test_one_exchange_finds_every_writer_that_changed(desk, hub, silent, writers):
    plant(desk.path, *(made_up(f"old{n}") for n in range(50)))
    with closing(Replica(desk.path)) as replica, connected(silent) as connection:
        (exchange := Exchange(replica, connection)).run()
        plant_at(hub, desk, *(made_up(f"old{n}", 2) for n in range(writers)), made_up("new"))
        assert exchange.run().taken == writers + 1
        assert exchange.run().taken == 0
    assert rows_of(desk.path) == rows_at(hub)


def test_a_heartbeat_with_no_notices_carries_no_more_for_a_long_journal(desk, deaf, relay):
    def cost(exchange, name):
        exchange.run()
        before = relay.passed
        exchange.run()
        plant_at(deaf, desk, made_up(name))
        assert exchange.run().taken == 1
        return relay.passed - before

    plant(desk.path, *(made_up(f"few{n}") for n in range(10)))
    with closing(Replica(desk.path)) as replica, connected(relay.url(deaf)) as connection:
        exchange = Exchange(replica, connection)
        short = cost(exchange, "first")
        remarks(desk, 1000)
        plant(desk.path, *(made_up(f"old{n}") for n in range(1000)))
        assert cost(exchange, "later") < 1.1 * short


@pytest.mark.parametrize("loss", ["everything", "the newest entry"])
def test_a_hub_restored_under_a_live_connection_is_filled_again(desk, hub, silent, follow, loss):
    desk.do("log before the backup")
    sync(desk.path, hub)
    [tally] = sql(hub, f"SELECT entries, top, checksum FROM stormdesk.writers WHERE writer = '{desk.journal.writer}'")
    desk.do("log after the backup")
    following = follow(desk, silent)
    until(lambda: following.status.sent == 4)
    if loss == "everything":
        sql(hub, "TRUNCATE stormdesk.entries, stormdesk.writers, stormdesk.blobs, stormdesk.operations")
    else:
        ours, figures = f"writer = '{desk.journal.writer}'", ", ".join(map(str, tally))
        rewind = f"UPDATE stormdesk.writers SET (entries, top, checksum) = ({figures}) WHERE {ours}"
        sql(hub, f"DELETE FROM stormdesk.entries WHERE {ours} AND seq = 2; {rewind}")
    until(lambda: rows_at(hub) == rows_of(desk.path))


def test_stations_that_share_server_connections_leave_nothing_in_them(desk, laptop, hub, pooled, follow):
    eoc = laptop("EOC")
    stations = {each: follow(each, pooled) for each in (desk, eoc, laptop("Car 2"))}
    for number in range(8):  # more often than the driver runs a statement before it would prepare it
        for station, following in stations.items():
            station.do(f"log {number}")
            following.poke()
        until(lambda number=number: len(rows_of(eoc.path)) == 2 + 3 * (number + 1))
    assert not any(following.status.trouble for following in stations.values())
    left = """SELECT current_setting('enable_seqscan'), current_setting('idle_session_timeout'),
        (SELECT count(*) FROM pg_prepared_statements), (SELECT count(*) FROM pg_listening_channels())"""
    assert {sql(pooled, left)[0] for _ in range(4)} == {("on", "0", 0, 0)}


def test_a_pooler_is_recognized_and_no_claim_is_made_of_who_is_connected(desk, hub, pooled, follow):
    with connected(hub) as direct:
        assert not direct.pooled
    following = follow(desk, pooled)
    until(lambda: following.status.connected)
    status = following.status
    assert words.short(status, 0, status.exchanged) == "Hub 0 s"
    assert "nobody" not in words.full(pooled, status, 0, status.exchanged)


def test_a_pooler_whose_server_is_gone_is_not_shown_as_well(desk, pooled, server, follow, monkeypatch):
    monkeypatch.setattr(link, "PATIENCE", 2.0)
    following = follow(desk, pooled)
    until(lambda: following.status.connected)
    server.stop()
    try:
        until(lambda: following.status.trouble)
        status = following.status
        assert words.short(status, 0, status.exchanged + timedelta(seconds=1)).startswith("! No hub")
    finally:
        server.start()


def test_a_hub_is_set_up_and_joined_through_a_pooler(desk, pooled, stormdesk, tmp_path):
    assert stormdesk("hub", "setup", "--hub", pooled)[0] == 0
    assert stormdesk("sync", desk.path, "--hub", pooled)[0] == 0
    assert stormdesk("hub", "join", "storm", joined := tmp_path / "joined.stormdesk", "--hub", pooled)[0] == 0
    assert rows_of(joined) == rows_of(desk.path)
