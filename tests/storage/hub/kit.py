"""Fixtures and helpers for tests of sharing, with or without the window."""

import json
import os
import shutil
import sqlite3
import time
from contextlib import closing

import pytest

from stormdesk.cli.main import main
from stormdesk.model.journal_facts import Logged
from stormdesk.storage.hub import address
from stormdesk.storage.hub.exchange import Exchange
from stormdesk.storage.hub.link import Link
from stormdesk.storage.hub.status import HubStatus
from stormdesk.storage.hub.worker import Worker
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.replica import Replica
from tests.storage.hub.relay import Relay
from tests.storage.hub.server import Server, sql


@pytest.fixture(scope="session")
def server():
    with Server() as started:
        yield started


@pytest.fixture
def hub(server):
    return server.database()


@pytest.fixture
def relay(server):
    with closing(Relay(server.port)) as made:
        yield made


@pytest.fixture
def follow():
    workers = []

    def start(desk, url):
        workers.append(Worker(desk.path, url, desk.author.station, HubStatus()))
        return workers[-1]

    yield start
    for each in workers:
        each.stop()
        each.thread.join()


@pytest.fixture(autouse=True)
def no_secrets(no_keyring, monkeypatch, tmp_path):
    """Neither the developer's keyring nor their own PostgreSQL settings are touched."""
    for name in [name for name in os.environ if name.startswith("PG")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PGPASSFILE", str(tmp_path / "pgpass"))


@pytest.fixture
def laptop(desk, open_desk, tmp_path):
    """Another station, which starts from a copy of the file made by hand."""

    def copied(station, **options):
        shutil.copy(desk.path, tmp_path / f"{station}.stormdesk")
        return open_desk(station, station=station, **options)

    return copied


@pytest.fixture
def stormdesk(capsys):
    """Runs the program, and gives its exit code and all that it printed."""

    def run(*arguments):
        try:
            code = main([str(each) for each in arguments])
        except SystemExit as stop:
            code = stop.code
        return code, "".join(capsys.readouterr())

    return run


def connected(url, **options):
    return closing(Link(address.parse(url), **options))


def sync(path, url):
    with closing(Replica(path)) as replica, connected(url) as link:
        return Exchange(replica, link).run()


def rows_of(path):
    with closing(sqlite3.connect(path, timeout=60)) as db:
        return sorted(StoredEntry(*row) for row in db.execute("SELECT writer, seq, hash, body FROM entries"))


def rows_at(url):
    return sorted(StoredEntry(*row) for row in sql(url, "SELECT writer, seq, hash, body FROM stormdesk.entries"))


def alter(path, statement, *values):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(statement, values)


def plant(path, *rows):
    with closing(sqlite3.connect(path)) as db, db:
        db.executemany("INSERT INTO entries (writer, seq, hash, body) VALUES (?, ?, ?, ?)", rows)


def plant_at(url, desk, *rows):
    for row in rows:
        sql(url, "INSERT INTO stormdesk.entries VALUES (%s, %s, %s, %s, %s)", (desk.op.setup.id, *row))


def raw(body, writer="feed", seq=1):
    return StoredEntry(writer, seq, codec.digest(body), body)


def made_up(writer="feed", seq=1, **changes):
    """An entry that no desk wrote. As it stands it is sound."""
    when = "2026-06-01T19:00:00Z"
    fields = {"writer": writer, "seq": seq, "action": seq, "clock": 2 + seq, "parents": [], "at": when}
    fields |= {"recorded": when, "station": "Elsewhere", "operator": "", "via": ""}
    fields |= {"kind": "log.remark", "payload": {"text": "made up"}}
    return raw(json.dumps(fields | changes).encode(), writer, seq)


def remarks(desk, count, actions=1):
    for _ in range(actions):
        desk.write(lambda ctx: ctx.outcome("", *(Logged(f"remark {n}") for n in range(count))))


def until(condition):
    """The limit is only so that a failure ends."""
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.005)
    raise AssertionError("It never happened.")


def addresses(desk):
    desk.catch_up()
    return sorted(call.address for call in desk.op.calls.values())
