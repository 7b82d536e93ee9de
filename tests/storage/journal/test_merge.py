import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest

from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.storage.journal import intake
from stormdesk.storage.journal.merge import copy_in, merge, save_copy
from stormdesk.storage.journal.replica import Replica
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import verify
from tests.storage.hub.kit import addresses, alter, made_up, plant, raw, remarks, rows_of

SECOND_OPENING = {"kind": "operation.opened", "payload": {"operation": "other", "name": "Coup", "zone": "UTC"}}
UNSOUND = {
    "not JSON": (raw(b"\xff\xfe"), "malformed"),
    "not UTF-8": (raw(made_up().body.replace(b"Elsewhere", b"\xff")), "malformed"),
    "bottomless": (raw(made_up().body.replace(b'"made up"', b"[" * 100_000)), "malformed"),
    "no payload": (made_up(payload=7), "malformed"),
    "action after itself": (made_up(action=9), "malformed"),
    "altered": (made_up()._replace(hash="0" * 64), "does not match its hash"),
    "misfiled": (made_up()._replace(seq=2), "another entry's id"),
    "huge clock": (made_up(clock=2**62), "clock is absurd"),
    "negative clock": (made_up(clock=-1), "clock is absurd"),
    "year 9999": (made_up(at="9999-12-31T23:59:59Z"), "absurd time"),
    "year 1": (made_up(recorded="0001-01-01T00:00:00Z"), "absurd time"),
    "no zone": (made_up(kind="journal.retimed", payload={"entry": "a:1", "to": "2026-06-01T10:00:00"}), "absurd time"),
    "endless shift": (
        made_up(kind="journal.clock-shifted", payload={"writer": "a", "through": 1, "seconds": 10**15}),
        "absurd time",
    ),
    "second opening": (made_up(**SECOND_OPENING), "second time"),
}


def test_a_merge_says_what_came_and_what_the_other_lacks_and_leaves_it_unchanged(desk, laptop, stormdesk):
    eoc = laptop("EOC")
    desk.do("log one")
    remarks(eoc, 2)
    before = eoc.path.read_bytes()
    assert stormdesk("merge", desk.path, eoc.path) == (
        0,
        f"Took in 2 entries from {eoc.path}. It lacks 1 entry that this file has.\n",
    )
    assert eoc.path.read_bytes() == before
    assert set(rows_of(eoc.path)) < set(rows_of(desk.path))


def test_merging_again_or_with_itself_changes_nothing(desk, laptop):
    eoc = laptop("EOC")
    eoc.do("call tree down @ 1 Elm St")
    merge(desk.path, eoc.path)
    before = desk.path.read_bytes()
    assert merge(desk.path, eoc.path).taken == merge(desk.path, desk.path).taken == 0
    assert desk.path.read_bytes() == before and not verify(desk.path).faults


def test_the_other_file_is_opened_so_that_it_cannot_be_written(desk, tmp_path):
    (stick := tmp_path / ("a stick #1 100%" + "?" * (sys.platform != "win32"))).mkdir()
    save_copy(desk.path, copy := stick / "storm.stormdesk")
    with closing(Journal(copy, read_only=True)) as journal, pytest.raises(StorageFailure), journal.writing():
        journal.put_blob(b"x")
    copy.chmod(0o400)
    stick.chmod(0o500)
    assert merge(desk.path, copy).lacking == 0
    stick.chmod(0o700)


def test_a_different_operation_is_refused_with_both_names(desk, open_desk, stormdesk):
    desk.do("name June derecho")
    other, before = open_desk("Ice storm"), desk.path.read_bytes()
    code, said = stormdesk("merge", desk.path, other.path)
    assert code == 1 and '"June derecho"' in said and '"Ice storm"' in said
    assert desk.path.read_bytes() == before


@pytest.mark.parametrize("content", [None, b"", b"not a database, though long enough to be taken for one" * 9])
def test_what_is_no_operation_is_refused(desk, tmp_path, stormdesk, content):
    other = tmp_path / "other.stormdesk"
    if content is not None:
        other.write_bytes(content)
    code, said = stormdesk("merge", desk.path, other)
    assert code == 1 and str(other) in said and other.exists() == (content is not None)


@pytest.mark.parametrize("case", UNSOUND)
def test_an_unsound_entry_is_set_aside_and_stops_nothing_else(desk, laptop, case):
    row, why = UNSOUND[case]
    eoc, setup = laptop("EOC"), desk.op.setup
    eoc.do("call tree down @ 1 Elm St")
    plant(eoc.path, row)
    [report] = merge(desk.path, eoc.path).set_aside
    assert why in report and "feed:" in report
    assert addresses(desk) == ["1 Elm St"] and desk.op.setup == setup and not verify(desk.path).faults


def test_the_opening_cannot_be_undone_from_elsewhere(desk, laptop):
    eoc = laptop("EOC")
    plant(eoc.path, made_up(kind="journal.undone", payload={"action": desk.op.ledger.entries[0].id}))
    assert "undo the opening" in merge(desk.path, eoc.path).set_aside[0]


def test_an_id_already_held_keeps_its_bytes(desk, laptop):
    eoc = laptop("EOC")
    plant(desk.path, ours := made_up())
    plant(eoc.path, made_up(payload={"text": "something else"}))
    merged = merge(desk.path, eoc.path)
    assert "already held" in merged.set_aside[0] and merged.lacking == 1 and ours in rows_of(desk.path)


def test_work_done_after_a_high_clock_is_still_accepted(desk, laptop):
    eoc = laptop("EOC")
    plant(eoc.path, made_up(clock=10_000_002))
    eoc.do("call tree down @ 1 Elm St")
    assert not merge(desk.path, eoc.path).set_aside


def test_unknown_kinds_a_clock_at_1970_and_blobs_are_passed_on_exactly(desk, laptop):
    eoc = laptop("EOC")
    plant(eoc.path, made_up(kind="drone.launched", later="field"), made_up(seq=2, at="1970-01-01T00:00:00Z"))
    with eoc.journal.writing():
        good, bad = eoc.journal.put_blob(b"roads"), eoc.journal.put_blob(b"logo")
    alter(eoc.path, "UPDATE blobs SET data = x'00' WHERE hash = ?", bad)
    [report] = merge(desk.path, eoc.path).set_aside
    assert rows_of(desk.path) == rows_of(eoc.path)
    assert desk.journal.blob(good) == b"roads" and desk.journal.blob(bad) is None and bad[:12] in report


def test_a_damaged_file_is_not_written_to(desk, laptop):
    eoc = laptop("EOC")
    eoc.do("log news")
    desk.do("log ours")
    alter(desk.path, "UPDATE entries SET body = x'00' WHERE position = 3")
    before = desk.path.read_bytes()
    with pytest.raises(StorageFailure, match="damaged"):
        merge(desk.path, eoc.path)
    assert desk.path.read_bytes() == before


def test_a_large_intake_lets_go_of_the_file_often_and_never_in_mid_action(desk, laptop):
    eoc = laptop("EOC")
    remarks(eoc, 70, actions=30)
    sizes = []

    def between(_):
        with closing(sqlite3.connect(desk.path, timeout=0)) as db:
            db.execute("BEGIN EXCLUSIVE")
        desk.do("log typed meanwhile")
        sizes.append(set(Counter(e.action_id for e in desk.op.ledger.entries if e.station == "EOC").values()))

    assert merge(desk.path, eoc.path, between).taken == 2100
    assert sizes == [{70}] * 3 and not verify(desk.path).faults


def test_a_huge_import_is_the_one_action_that_comes_in_parts(desk, laptop):
    eoc, shares = laptop("EOC"), []
    remarks(eoc, intake.LARGEST_UNSPLIT_ACTION + 1)
    merge(desk.path, eoc.path, shares.append)
    assert len(shares) == intake.LARGEST_UNSPLIT_ACTION // intake.BATCH and rows_of(desk.path) == rows_of(eoc.path)


def test_two_intakes_of_the_same_entries_at_once_double_nothing(desk, laptop):
    eoc = laptop("EOC")
    remarks(eoc, 300, actions=4)
    with closing(Replica(desk.path)) as replica:
        taken = replica.take_in(rows_of(eoc.path), between=lambda _: merge(desk.path, eoc.path))
    assert taken.taken == 600 and not taken.set_aside and rows_of(desk.path) == rows_of(eoc.path)


def test_a_copy_already_on_the_stick_is_added_to(desk, laptop):
    eoc = laptop("EOC")
    eoc.do("call tree down @ 1 Elm St")
    desk.do("call wires down @ 2 Oak St")
    save_copy(desk.path, eoc.path)
    assert addresses(eoc) == ["1 Elm St", "2 Oak St"]
    with pytest.raises(Refusal, match="itself"):
        save_copy(desk.path, desk.path)


def test_without_a_hub_neither_psycopg_nor_keyring_is_imported(desk):
    script = (
        "import sys, stormdesk.ui.shell.app; from stormdesk.cli.main import main; main(['merge', *sys.argv[1:]]);"
        "sys.exit(bool({'psycopg', 'keyring'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", script, desk.path, desk.path]
    subprocess.run(command, check=True, capture_output=True, cwd=Path(__file__).parents[3])


def test_a_stick_copy_goes_into_the_one_there_whatever_its_name_and_never_into_a_stranger(desk, open_desk, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    save_copy(open_desk("stranger").path, stick / desk.path.name)
    assert copy_in(stick, desk.path) == stick / f"{desk.path.stem} (2).stormdesk"
    save_copy(desk.path, stick / "renamed.stormdesk")
    assert copy_in(stick, desk.path) == stick / "renamed.stormdesk"
