import os
import random
import shutil
import tempfile
from hashlib import sha256
from pathlib import Path

import pytest

from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.storage.backup.copying import back_up
from stormdesk.storage.backup.rebuild import rebuild
from stormdesk.storage.journal import packing
from stormdesk.storage.journal.failures import Locked
from stormdesk.storage.journal.salvage import salvage
from stormdesk.storage.journal.verify import verify
from tests.storage.backup.harm import HARMS, fill, hashes, locked, overwrite, posix, remark, sql


@pytest.fixture
def file(desk, clock):
    """Forty entries, a backup, and forty more."""
    remark(desk, "early")
    back_up(desk.path, clock())
    remark(desk, "late")
    return desk.path


@pytest.mark.parametrize("harm", HARMS)
def test_a_damaged_file_is_never_written_to_and_is_recovered_into_a_new_one(file, desk, harm, stormdesk, tmp_path):
    whole = hashes(file)
    shutil.copy(file, other := tmp_path / "other.stormdesk")
    stormdesk("do", other, typed="log elsewhere")
    (export := tmp_path / "export.csv").write_text("id,received,nature,address\nF1,2026-06-01 13:00,Tree,1 Oak St\n")
    HARMS[harm](file)
    before = file.read_bytes()
    with pytest.raises(StorageFailure):
        desk.do("log by the desk that had it open")
    for words in (["do"], ["merge", other], ["setup", "--agency", "X"], ["watch", export, "--once"], ["verify"]):
        code, said = stormdesk(words[0], file, *words[1:], typed="log more")
        assert code == 1 and ("stormdesk recover" in said or "stormdesk restore" in said), words
    assert stormdesk("import", "calls", file, export)[0] == stormdesk("backup", file)[0] == 1
    code, said = stormdesk("recover", file)
    assert code == 0 and file.read_bytes() == before
    lost = whole - hashes(new := tmp_path / "storm (recovered).stormdesk")
    assert len(lost) <= {"truncated": 20, "emptied": 40}.get(harm, 0)
    assert not lost or "could be lost without trace" in said
    assert stormdesk("do", new, typed="log carrying on")[0] == 0
    assert not verify(new).damage and bool(verify(new).gaps) == ("Still missing" in said)


def test_what_no_backup_has_is_named_as_missing_and_the_new_file_still_works(file, desk, stormdesk, tmp_path):
    overwrite(file, file.read_bytes().rindex(b"late 5."), b"LATE")
    name = f"{desk.journal.writer}:46"
    assert f"Entry {name} has been altered" in stormdesk("verify", file)[1]
    said = stormdesk("recover", file, "-o", new := tmp_path / "new.stormdesk")[1]
    assert f"Still missing:\n  Entry {name} is damaged" in said
    assert stormdesk("do", new, typed="log carrying on") == (0, "ok Logged: carrying on\n")


def test_verify_finds_a_missing_newest_entry_only_against_a_backup_or_a_copy(file, desk, stormdesk, tmp_path):
    shutil.copy(file, copy := tmp_path / "copy.stormdesk")
    stormdesk("backup", copy)
    for each in (file, copy):
        sql(each, "DELETE FROM entries WHERE position = 82")
    code, said = stormdesk("verify", file)
    assert code == 0 and "only against a report's digest" in said
    code, said = stormdesk("verify", copy)
    assert code == 1 and f"missing 1 entry: {desk.journal.writer}:80" in said
    stormdesk("restore", copy, "-o", whole := tmp_path / "whole.stormdesk")
    code, said = stormdesk("verify", file, "--against", whole)
    assert code == 1 and f"{desk.journal.writer}:80" in said


def test_an_open_file_overwritten_by_an_older_copy_is_not_written_to(desk, run):
    older = desk.path.read_bytes()
    run("log newer")
    desk.path.write_bytes(older)
    with pytest.raises(StorageFailure, match="newest entries have gone"):
        run("log more")
    assert desk.path.read_bytes() == older


def test_salvage_reads_long_entries_and_blobs_without_the_header(desk, region, run):
    run("log " + "long " * 9000)
    whole, blobs = hashes(desk.path), desk.journal.blob_names()
    HARMS["header"](desk.path)
    found = salvage(desk.path)
    assert ({row.hash for row in found.rows}, set(found.blobs)) == (whole, blobs) and blobs


def test_noise_anywhere_is_harmless_or_refused_and_always_recoverable(file, tmp_path):
    pick, sound, whole = random.Random(6), file.read_bytes(), hashes(file)
    for n in range(int(os.environ.get("STORMDESK_NOISES", 30))):
        file.write_bytes(sound)
        at = pick.choice([pick.randrange(4096), pick.randrange(len(sound)), pick.randrange(0, len(sound), 4096)])
        overwrite(file, at, pick.randbytes(pick.choice([1, 8, 300])))
        before = file.read_bytes()
        try:
            with Desk(file) as desk:
                desk.do("log more")
        except Refusal as refusal:
            assert file.read_bytes() == before
            if "newer StormDesk" not in str(refusal):
                rebuild(file, new := tmp_path / f"{n}.stormdesk")
                assert len(whole - hashes(new)) <= 3
        else:
            assert whole < hashes(file) and not verify(file).faults


@posix
@pytest.mark.parametrize("fate", ["deleted", "replaced"])
def test_nothing_is_acknowledged_into_a_file_that_has_gone_and_memory_has_it_all(
    desk, region, open_desk, fate, tmp_path
):
    desk.do("log ours")
    if fate == "deleted":
        open_desk().do("log another process's, not yet read")
    whole, blobs = hashes(desk.path), desk.journal.blob_names()
    desk.path.unlink() if fate == "deleted" else open_desk("stranger").path.replace(desk.path)
    with pytest.raises(StorageFailure, match=r"deleted|in its place"):
        desk.do("log into the void")
    rebuilt = rebuild(desk.path, tmp_path / "new.stormdesk", memory=desk.in_memory())
    assert (hashes(rebuilt.path), open_desk("new").journal.blob_names(), rebuilt.missing) == (whole, blobs, [])


def test_memory_has_it_all_when_a_large_file_was_packed(desk, open_desk, monkeypatch):
    remark(desk, "early")
    monkeypatch.setattr(packing, "MANY", 20)
    reopened = open_desk()
    assert not reopened.journal._bodies.loose
    monkeypatch.setattr(packing, "MANY", 1)
    reopened.do("log packed")
    reopened.catch_up()
    assert not reopened.journal._bodies.loose
    reopened.do("log later")
    assert reopened.in_memory()[0] == [row.body for _, row in desk.journal.rows()]


def test_a_really_full_disk_refuses_and_works_again_when_there_is_room(small_disk, open_desk):
    desk = open_desk("stick/storm")
    fill(small_disk)
    with pytest.raises(StorageFailure, match="disk is full"):
        desk.do("log no room")
    (small_disk / "filler").unlink()
    desk.do("log room")
    assert len(hashes(desk.path)) == len(desk.in_memory()[0]) == 3 and not verify(desk.path).faults


@posix
def test_a_read_only_folder_is_named_and_works_again_when_it_is_mended(desk):
    with tempfile.TemporaryDirectory() as folder, Desk(Path(shutil.copy(desk.path, folder))) as there:
        Path(folder).chmod(0o555)
        user = os.geteuid()
        os.seteuid(user or 65534)  # root may write anywhere
        try:
            with pytest.raises(StorageFailure, match="read-only"):
                there.do("log refused")
        finally:
            os.seteuid(user)
            Path(folder).chmod(0o700)
        there.do("log taken")
        assert len(hashes(there.path)) == 3


def test_an_entry_rewritten_with_its_hash_is_named_and_the_backups_is_restored(file, desk, stormdesk, tmp_path):
    whole = hashes(file)
    body = sql(file, "SELECT body FROM entries WHERE position = 3")[0][0].replace(b"early", b"false")
    sql(file, f"UPDATE entries SET body = x'{body.hex()}', hash = '{sha256(body).hexdigest()}' WHERE position = 3")
    assert f"missing 1 entry: {desk.journal.writer}:1" in stormdesk("verify", file)[1]
    assert hashes(rebuild(file, tmp_path / "new.stormdesk").path) == whole


def test_a_locked_file_is_not_restored_without_its_newer_entries(file, tmp_path, monkeypatch):
    monkeypatch.setattr("stormdesk.storage.backup.rebuild.PATIENCE", 0.01)
    with locked(file), pytest.raises(Locked):
        rebuild(file, tmp_path / "new.stormdesk")
    assert not (tmp_path / "new.stormdesk").exists()
