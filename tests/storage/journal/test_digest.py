import shutil
import sqlite3
from contextlib import closing
from hashlib import sha256

import pytest

from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal
from stormdesk.storage.journal.digest import confirm, digest_of


def sql(path, statement, *values):
    with closing(sqlite3.connect(path)) as db, db:
        for [trigger] in db.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            db.execute(f"DROP TRIGGER {trigger}")
        return db.execute(statement, values).fetchall()


def carry(source, target):
    for row in sql(source, "SELECT writer, seq, hash, body FROM entries ORDER BY position"):
        sql(target, "INSERT OR IGNORE INTO entries (writer, seq, hash, body) VALUES (?, ?, ?, ?)", *row)


@pytest.fixture
def digest(desk, run):
    run("call wires down @ 12 Oak St", "note 1 first", "note 1 newest")
    return digest_of(desk.journal, desk.op.ledger.entries)


def test_a_digest_is_confirmed_after_more_entries(desk, run, digest, capsys):
    run("note 1 later", "undo")
    assert confirm(desk.journal, f" {digest.upper()} ").others == 2
    assert main(["verify", str(desk.path), "--digest", digest]) == 0
    assert digest_of(desk.journal) in capsys.readouterr().out


def test_it_is_of_what_was_read_and_not_of_what_others_wrote_since(desk, open_desk, digest):
    open_desk().do("note 1 from another window")
    assert digest_of(desk.journal, desk.op.ledger.entries) == digest != digest_of(desk.journal)


def test_it_is_confirmed_where_the_entries_came_in_another_order(desk, run, open_desk, digest, tmp_path):
    for name in ("second", "third"):
        shutil.copy(desk.path, tmp_path / f"{name}.stormdesk")
    second, third = open_desk("second"), open_desk("third")
    for each in (desk, second, third):
        each.do(f"note 1 from {each.path.stem}")
    carry(second.path, desk.path)
    desk.catch_up()
    forked = digest_of(desk.journal, desk.op.ledger.entries)
    carry(second.path, third.path)
    third.do("note 1 in between")
    carry(desk.path, third.path)
    assert confirm(third.journal, forked) == (len(desk.op.ledger.entries), 2)
    with pytest.raises(Refusal, match="older copy"):
        confirm(second.journal, forked)


@pytest.mark.parametrize("word", [b"first", b"newest"])
@pytest.mark.parametrize(("harm", "why"), [("remove", "missing"), ("alter", "altered"), ("rehash", "replaced")])
def test_harm_to_a_covered_entry_fails_and_says_why(desk, digest, word, harm, why, capsys):
    [(place, name, body)] = [
        row for row in sql(desk.path, "SELECT position, hash, body FROM entries") if b'"text":"' + word in row[2]
    ]
    body = body.replace(word, b"other")
    if harm == "remove":
        sql(desk.path, "DELETE FROM entries WHERE position = ?", place)
    else:
        name = sha256(body).hexdigest() if harm == "rehash" else name
        sql(desk.path, "UPDATE entries SET body = ?, hash = ? WHERE position = ?", body, name, place)
    assert main(["verify", str(desk.path), "--digest", digest]) == 1
    assert why in capsys.readouterr().err


@pytest.mark.parametrize("text", ["", "abc", "3-0-0"])
def test_what_is_not_a_digest_is_refused(desk, text):
    with pytest.raises(Refusal, match="not a digest"):
        confirm(desk.journal, text)


def test_a_mistyped_digest_fails(desk, digest):
    with pytest.raises(Refusal, match="how it was typed"):
        confirm(desk.journal, f"1{digest}")
