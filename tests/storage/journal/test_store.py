import json
import shutil
import sqlite3
from contextlib import closing
from hashlib import sha256

import pytest

from stormdesk.app.lifecycle import create
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.rules.narration import narrate
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import verify


def sql(path, statement, *values):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement, values).fetchall()


def bodies(path):
    return [json.loads(body) | {"hash": name} for name, body in sql(path, "SELECT hash, body FROM entries")]


def test_an_entry_holds_all_that_a_merge_needs(desk, run):
    run("[1355] log roll call")
    *_, before, entry = bodies(desk.path)
    assert entry == {
        "writer": desk.journal.writer,
        "seq": 1,
        "action": 1,
        "clock": before["clock"] + 1,
        "parents": [before["hash"]],
        "at": "2026-06-01T18:55:00Z",
        "recorded": "2026-06-01T19:00:00Z",
        "station": "Car 1",
        "operator": "Chief 1",
        "via": "",
        "kind": "log.remark",
        "payload": {"text": "roll call"},
        "hash": entry["hash"],
    }


def test_a_copy_taken_while_the_file_is_open_is_whole(desk, run, tmp_path):
    run("call wires down @ 1 Oak St")
    shutil.copy(desk.path, copy := tmp_path / "stick.stormdesk")
    with Desk(copy) as other:
        assert len(other.op.calls) == 1
        assert other.journal.writer != desk.journal.writer
    assert sql(copy, "PRAGMA journal_mode") == [("delete",)]


def test_two_holders_of_one_file_catch_up_before_they_write(desk, open_desk):
    other = open_desk(station="EOC")
    messages = [each.do("call tree down @ Oak St").message for each in (desk, other, desk)]
    assert [message.split()[1] for message in messages] == ["1", "2", "3"]
    assert not verify(desk.path).faults


def test_a_kind_or_field_from_a_later_release_is_kept(desk, run, open_desk):
    run("log first")
    last = bodies(desk.path)[-1]
    for seq, kind, payload in ((1, "drone.launched", {"height": 40}), (2, "log.remark", {"text": "hi", "tone": 2})):
        changes = {"writer": "later", "seq": seq, "clock": 90 + seq, "kind": kind, "payload": payload, "extra": 1}
        body = json.dumps(last | changes).encode()
        sql(desk.path, "INSERT INTO entries VALUES (NULL, 'later', ?, ?, ?)", seq, sha256(body).hexdigest(), body)
    again = open_desk()
    again.do("log last")
    told = [narrate(entry, again.op) for entry in again.op.ledger.entries[-3:]]
    assert told == ["An entry from a later release of StormDesk (drone.launched)", "hi", "last"]
    assert not verify(desk.path).faults


def test_a_newer_format_is_refused_untouched(desk):
    sql(desk.path, "PRAGMA user_version = 99")
    before = desk.path.read_bytes()
    with pytest.raises(Refusal, match="newer StormDesk"):
        Desk(desk.path)
    assert desk.path.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"id,nature\n" * 100])
def test_another_kind_of_file_is_refused_untouched(tmp_path, content):
    (path := tmp_path / "other.stormdesk").write_bytes(content)
    with pytest.raises(Refusal, match="not a StormDesk operation"):
        Desk(path)
    assert path.read_bytes() == content


def test_an_existing_file_is_never_replaced(desk):
    with pytest.raises(Refusal, match="already exists"):
        create(desk.path)


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        ("UPDATE entries SET body = replace(body, 'Oak', 'Elm')", "altered"),
        ("DELETE FROM entries WHERE position = 3", "missing"),
    ],
)
def test_verify_finds_an_altered_or_missing_entry(desk, run, damage, fault):
    run("call wires down @ 1 Oak St", "close 1")
    sql(desk.path, damage)
    assert fault in " ".join(verify(desk.path).faults)


def test_a_full_disk_is_reported_changes_nothing_and_can_be_recovered_from(desk, run):
    desk.journal._driver.execute("PRAGMA max_page_count = 1")
    with pytest.raises(StorageFailure, match="the disk is full"):
        run("call wires down @ 1 Oak St ; " + "long " * 5000)
    assert not desk.op.calls
    desk.journal._driver.execute("PRAGMA max_page_count = 100000")
    assert run("call wires down @ 1 Oak St").startswith("Call 1")
    assert not verify(desk.path).faults


def test_the_opening_read_gives_what_sqlalchemy_reads(desk, open_desk):
    desk.do("call wires down @ 12 Oak St")
    with desk.journal.writing():
        name = desk.journal.put_blob(b"a road map")
    with closing(Journal(desk.path)) as journal:
        rows, blob = journal._unread_rows(), journal.blob(name)
        assert journal._tables is None
        assert rows == [tuple(row) for row in journal.tables().rows_after(0)] != []
        assert blob == journal.tables().blob(name) == b"a road map"


def test_a_row_whose_text_is_not_characters_is_named_and_the_rest_are_read(desk):
    desk.do("log one")
    desk.do("log two")
    with closing(sqlite3.connect(desk.path)) as db, db:
        db.execute("UPDATE entries SET hash = CAST(x'ff' AS TEXT) WHERE position = (SELECT max(position) FROM entries)")
    with closing(Journal(desk.path)) as journal:
        assert journal.read_new()[-1].fact.text == "one"
        [fault] = journal.faults
    assert f"{desk.journal.writer}:2 has been altered" in fault
