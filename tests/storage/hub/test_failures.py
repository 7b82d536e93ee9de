import subprocess
import sys
from pathlib import Path

import msgspec
import pytest

from stormdesk.storage.hub import link, worker
from stormdesk.storage.hub.errors import Unreachable
from stormdesk.storage.journal.verify import verify
from tests.storage.hub.kit import addresses, remarks, rows_at, rows_of, sync, until


def start_sync(path, url):
    command = [sys.executable, "-m", "stormdesk", "sync", path, "--hub", url]
    return subprocess.Popen(command, cwd=Path(__file__).parents[3], stdout=subprocess.DEVNULL)


def past_the_first_batch(desk):
    """How many bytes bring an exchange into its second batch. The first carries the whole policy."""
    return len(msgspec.json.encode(desk.op.policy)) + 310_000


def test_a_server_killed_in_mid_exchange_loses_and_doubles_nothing(desk, laptop, hub, server, relay, follow):
    eoc = laptop("EOC")
    listening = follow(eoc, hub)
    until(lambda: listening.status.connected)
    remarks(desk, 100, actions=15)
    relay.after(past_the_first_batch(desk), server.kill)
    try:
        with pytest.raises(Unreachable):
            sync(desk.path, relay.url(hub))
        until(lambda: listening.status.trouble)
        eoc.do("call tree down @ 1 Elm St")
    finally:
        server.start()
    assert 2 < len(rows_at(hub)) < 1502
    follow(desk, hub)
    until(lambda: len(rows_of(desk.path)) == len(rows_of(eoc.path)) == 1503)
    assert rows_at(hub) == rows_of(desk.path) == rows_of(eoc.path) and not listening.status.needs_person


def test_a_station_killed_while_sending_or_taking_in_loses_and_doubles_nothing(desk, laptop, hub, relay):
    eoc = laptop("EOC")
    remarks(desk, 100, actions=40)
    with start_sync(desk.path, relay.url(hub)) as sending:
        relay.after(past_the_first_batch(desk), sending.kill)
    assert len(rows_at(hub)) in range(102, 4002, 100)
    sync(desk.path, hub)
    with start_sync(eoc.path, hub) as taking:
        until(lambda: len(rows_of(eoc.path)) > 2)
        taking.kill()
    assert len(rows_of(eoc.path)) % 100 == 2 and not verify(eoc.path).faults
    sync(eoc.path, hub)
    assert rows_at(hub) == rows_of(desk.path) == rows_of(eoc.path)


def test_a_connection_that_hangs_is_given_up_and_made_again(desk, hub, relay, follow, monkeypatch):
    sync(desk.path, hub)
    monkeypatch.setattr(link, "PATIENCE", 1.0)
    following = follow(desk, f"{relay.url(hub)}?connect_timeout=2")
    until(lambda: following.status.connected)
    relay.hanging = True
    desk.do("call tree down @ 1 Elm St")
    following.poke()
    until(lambda: "stopped answering" in following.status.trouble)
    relay.hanging = False
    until(lambda: following.status.sent == 3)
    assert rows_at(hub) == rows_of(desk.path) and not following.status.trouble


def test_entries_cross_on_notice_with_no_polling(desk, laptop, hub, follow, monkeypatch):
    monkeypatch.setattr(worker, "HEARTBEAT", 3600)
    eoc = laptop("EOC")
    ours, theirs = follow(desk, hub), follow(eoc, hub)
    until(lambda: ours.status.connected and theirs.status.connected)
    for number in range(1, 4):
        desk.do(f"call tree down @ {number} Elm St")
        ours.poke()
        until(lambda number=number: len(addresses(eoc)) == number)
