"""`stormdesk watch` as a real process, against real servers on a bad network. Nothing is lost or doubled."""

import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from threading import Event

import pytest

from stormdesk.storage.journal.verify import verify
from tests.servers.imap import DISPATCH, PASSWORD, message
from tests.servers.web import busy, endless, silent

ROOT = Path(__file__).parents[2]
PATIENCE = 60  # seconds that a passing test never waits

# The program itself, but one that gives up on a silent server sooner.
IMPATIENT = """
import sys
from functools import partial
from stormdesk.channels.mail import mailbox
from stormdesk.channels.web import client, feed
from stormdesk.cli.main import main
mailbox.MailLimits = partial(mailbox.MailLimits, idle_seconds=0.2, silent_seconds=2)
client.Limits = partial(client.Limits, silent_seconds=2)
sys.exit(main())
"""


class Watch:
    """One run of `stormdesk watch`."""

    def __init__(self, file, arguments, password, log):
        self._log = log
        secrets = {"STORMDESK_SOURCE_PASSWORD": password, "PYTHON_KEYRING_BACKEND": "keyring.backends.fail.Keyring"}
        command = [sys.executable, "-c", IMPATIENT, "watch", file, *arguments]
        with log.open("wb") as output:
            self.process = subprocess.Popen(command, cwd=ROOT, env=os.environ | secrets, stdout=output, stderr=output)

    @property
    def said(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def exit_code(self):
        return self.process.wait(PATIENCE)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def until(self, holds):
        deadline = time.monotonic() + PATIENCE
        while not holds():
            assert self.process.poll() is None and time.monotonic() < deadline, self.said
            time.sleep(0.05)


@pytest.fixture
def desk(open_desk):
    """An operation on the real clock, which the other process has too. It began a minute ago."""
    open_desk(clock=lambda: datetime.now(UTC) - timedelta(minutes=1))
    return open_desk(clock=lambda: datetime.now(UTC))


@pytest.fixture
def watch(desk, tmp_path):
    runs = []

    def started(*arguments, password=""):
        runs.append(Watch(desk.path, arguments, password, tmp_path / f"watch-{len(runs)}.log"))
        return runs[-1]

    yield started
    for run in runs:
        run.kill()
    said = "".join(run.said for run in runs)
    assert "Traceback" not in said and PASSWORD not in said
    assert [file for file in tmp_path.rglob("*") if file.is_file() and PASSWORD.encode() in file.read_bytes()] == []


@pytest.fixture
def network(imap_server, relay):
    return relay(imap_server)


@pytest.fixture
def watch_mail(watch, imap_server, network):
    url = imap_server.url_at(network.port)
    return lambda *flags, password=PASSWORD: watch(url, "--from", DISPATCH, *flags, password=password)


@pytest.fixture
def on_board(desk):
    """The house number of each call, in order. A call that is doubled is there twice."""

    def numbers():
        desk.catch_up()
        return sorted(int(call.address.split()[0]) for call in desk.op.calls.values())

    return numbers


def page(number):
    return message(f"CALL: TREE DOWN\nADDR: {number} ELM ST\nID: 26-{number:06}\nUNIT: E1")


def page_with_no_id(number):
    return message(f"CALL: WIRES DOWN\nADDR: {number} OAK AVE\nCROSS: MAIN ST")


def rows(*numbers):
    return [{"incident": f"26-{each:06}", "call_type": "TREE DOWN", "address": f"{each} ELM ST"} for each in numbers]


def test_pages_that_come_during_a_dropped_or_hung_connection_are_caught_up(imap_server, network, watch_mail, on_board):
    uids = [imap_server.deliver(page(1))]
    run = watch_mail()
    run.until(lambda: on_board() == [1])

    network.down = True
    network.drop()
    uids.append(imap_server.deliver(page(2)))
    run.until(lambda: "is down" in run.said)
    network.down = False
    run.until(lambda: on_board() == [1, 2] and "working again" in run.said)

    network.hang()
    uids.append(imap_server.deliver(page(3)))
    run.until(lambda: on_board() == [1, 2, 3])
    assert imap_server.flags() == {uid: set() for uid in uids}


def test_a_connection_that_drops_in_the_middle_of_a_page_loses_none(imap_server, network, watch_mail, on_board):
    def drops_once(data):
        if b"2 ELM ST" in data and network.connections == 1:
            network.drop()
        return data

    network.on_reply = drops_once
    for number in (1, 2, 3):
        imap_server.deliver(page(number))
    watch_mail().until(lambda: on_board() == [1, 2, 3])
    assert network.connections > 1


def test_a_wrong_password_is_named_and_not_tried_again(imap_server, network, watch_mail, on_board):
    imap_server.deliver(page(1))
    run = watch_mail(password=PASSWORD + "x")
    assert run.exit_code() == 1
    assert "did not accept the name and password" in run.said
    assert (network.connections, on_board()) == (1, [])


def test_a_repeated_message_or_a_renumbered_mailbox_doubles_nothing(imap_server, watch_mail, on_board):
    first, second = page(1), page_with_no_id(2)
    for data in (first, second, first, second):
        imap_server.deliver(data)
    run = watch_mail()
    run.until(lambda: on_board() == [1, 2])

    imap_server.renumber()
    imap_server.deliver(page(3))  # Its uid is below those that were taken before.
    run.until(lambda: 3 in on_board())
    assert on_board() == [1, 2, 3]

    run.kill()
    imap_server.renumber()
    imap_server.deliver(page(4))
    assert watch_mail("--once").exit_code() == 0
    assert on_board() == [1, 2, 3, 4]


def test_a_kill_between_fetching_and_committing_loses_nothing(desk, imap_server, network, watch_mail, on_board):
    fetched = Event()

    def notices(data):
        if b"2 OAK AVE" in data:
            fetched.set()
        return data

    network.on_reply = notices
    imap_server.deliver(page(1))
    run = watch_mail()
    run.until(lambda: on_board() == [1])
    with closing(sqlite3.connect(desk.path, isolation_level=None, timeout=PATIENCE)) as other_program:
        other_program.execute("BEGIN IMMEDIATE")  # While this is held, nothing can be committed.
        imap_server.deliver(page_with_no_id(2))
        run.until(fetched.is_set)
        run.kill()
    assert on_board() == [1]

    assert watch_mail("--once").exit_code() == 0
    assert on_board() == [1, 2]
    assert not verify(desk.path).faults


def test_two_programs_on_one_mailbox_double_nothing(imap_server, network, watch_mail, on_board):
    runs = [watch_mail(), watch_mail()]
    runs[0].until(lambda: network.connections >= 2)
    for number in range(1, 6):
        imap_server.deliver(page_with_no_id(number))
    runs[0].until(lambda: 5 in on_board())
    imap_server.deliver(page(6))
    runs[1].until(lambda: 6 in on_board())
    assert on_board() == [1, 2, 3, 4, 5, 6]


def test_a_feed_is_left_alone_after_a_429_and_then_caught_up(web_server, watch, on_board):
    asked_at = []

    def too_many(handler):
        asked_at.append(time.monotonic())
        if len(asked_at) == 1:
            busy(2)(handler)
        else:
            handler.answer(200, rows(1, 2))

    web_server.answers["calls"] = too_many
    run = watch(f"{web_server.url}/calls?token={PASSWORD}", "--every", "1")
    run.until(lambda: on_board() == [1, 2])
    assert "429" in run.said
    assert asked_at[1] - asked_at[0] >= 2


def cut_short(handler):
    handler.answer(200, "incident,call_type,address\n26-000001,TREE DOWN,1 ELM ST\n", **{"Content-Length": 500})


def test_an_endless_or_broken_reply_closes_no_call(desk, web_server, watch, on_board):
    web_server.answers["calls"] = rows(1, 2)
    run = watch(f"{web_server.url}/calls", "--every", "1", "--close-gone")
    run.until(lambda: on_board() == [1, 2])
    for answer, cause in ((endless, "over the limit"), (cut_short, "broke before")):
        web_server.answers["calls"] = answer
        run.until(lambda cause=cause: cause in run.said)
    web_server.answers["calls"] = rows(1, 2, 3)
    run.until(lambda: on_board() == [1, 2, 3])
    assert all(call.open for call in desk.op.calls.values())


def test_a_call_is_typed_while_a_feed_hangs_and_the_feed_catches_up(desk, web_server, watch, on_board):
    web_server.answers["calls"] = silent
    run = watch(f"{web_server.url}/calls")
    run.until(lambda: web_server.asked)
    desk.do("call wires down @ 1 Oak St")
    assert on_board() == [1]
    web_server.answers["calls"] = rows(2)
    run.until(lambda: on_board() == [1, 2] and "stopped answering" in run.said)
