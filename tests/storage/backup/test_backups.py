import os
import shutil
import stat
import time

import pytest

from stormdesk.cli.backups import backing_up
from stormdesk.model.errors import StorageFailure
from stormdesk.storage.backup import retention
from stormdesk.storage.backup.copying import back_up, backups_of
from stormdesk.storage.journal.verify import verify
from stormdesk.system import machine
from tests.storage.backup.harm import HARMS, fill, hashes, posix, remark


def test_a_writing_command_backs_up_unasked_but_not_when_nothing_changed(desk, stormdesk):
    stormdesk("show", "calls", desk.path)
    assert not backups_of(desk.path)
    stormdesk("do", desk.path, typed="log one")
    stormdesk("do", desk.path, typed="nonsense")
    [backup] = backups_of(desk.path)
    assert hashes(backup.path) == hashes(desk.path) and backup.path.parents[1] == machine.home() / "backups"
    assert str(backup.path) in stormdesk("backup", desk.path, "--list")[1]


def test_a_long_command_is_backed_up_while_it_runs(desk):
    with backing_up(desk.path, every=0.01):
        for _ in range(3000):
            desk.do("log busy")
            if retention.of_path(desk.path):
                break
            time.sleep(0.01)
        assert not verify(retention.of_path(desk.path)[0].path).faults


def test_a_file_too_busy_to_copy_in_steps_is_copied_at_a_stroke(desk, clock, monkeypatch):
    with desk.journal.writing():
        desk.journal.put_blob(bytes(6_000_000))
    monkeypatch.setattr("stormdesk.storage.backup.copying._MOST_RESTARTS", 0)
    assert hashes(back_up(desk.path, clock()).backup.path) == hashes(desk.path)


def test_a_copy_that_fails_its_check_is_not_kept_nor_blamed_on_the_file(desk, clock, monkeypatch):
    monkeypatch.setattr(
        "stormdesk.storage.backup.copying._copy", lambda path, copy, _: copy.write_bytes(path.read_bytes()[:-9])
    )
    with pytest.raises(StorageFailure, match="failed its check") as raised:
        back_up(desk.path, clock())
    assert raised.type is StorageFailure and not [each for each in machine.home().rglob("*") if each.is_file()]


def test_backups_thin_with_age(desk, clock):
    for gap in [24 * 60] * 20 + [30] * 12 + [2] * 20:
        clock.advance(minutes=gap)
        desk.do("log more")
        back_up(desk.path, clock())
    ages = [(clock() - each.made).total_seconds() / 60 for each in backups_of(desk.path)]
    assert ages[:3] == [0, 2, 4] and len([age for age in ages if age < 60]) <= 9
    assert 20 < len(ages) < 32 and len([age for age in ages if age > 14 * 24 * 60]) <= 2


def test_a_backup_with_an_entry_that_the_file_has_lost_is_spoken_of_and_never_thinned(
    desk, open_desk, clock, stormdesk
):
    older = desk.path.read_bytes()
    desk.do("log only here")
    only = back_up(desk.path, clock()).backup
    desk.path.write_bytes(older)
    again, losses = open_desk(), []
    for _ in range(6):
        clock.advance(seconds=5)
        again.do("log more")
        losses.append(back_up(desk.path, clock()).loss)
    assert "lacks 1 entry" in losses[0] and only in backups_of(desk.path) and len(backups_of(desk.path)) == 4
    stormdesk("restore", desk.path)
    assert hashes(desk.path.with_name("storm (restored).stormdesk")) == hashes(desk.path) | hashes(only.path)


def test_the_second_folder_gets_each_backup_and_its_going_is_only_a_warning(desk, stormdesk, tmp_path):
    stick = tmp_path / "stick"
    assert stormdesk("backup", "--second-folder", stick) == (1, f"stormdesk: There is no folder {stick}.\n")
    stick.mkdir()
    stormdesk("backup", "--second-folder", stick)
    stormdesk("do", desk.path, typed="log one")
    assert [hashes(each) for each in stick.rglob("*.stormdesk")] == [hashes(desk.path)]
    stick.rename(away := tmp_path / "away")
    code, said = stormdesk("do", desk.path, typed="log two")
    assert code == 0 and "is not there" in said and not stick.exists()
    away.rename(stick)
    stormdesk("backup", desk.path)
    whole = hashes(desk.path)
    shutil.rmtree(machine.home() / "backups")
    desk.close()
    desk.path.unlink()
    assert "stormdesk restore" in stormdesk("show", "calls", desk.path)[1]
    assert stormdesk("restore", desk.path, "-o", desk.path)[0] == 0 and hashes(desk.path) == whole


def test_a_full_first_folder_does_not_stop_the_command_or_the_second_folder(desk, small_disk, stormdesk, monkeypatch):
    monkeypatch.setenv("STORMDESK_HOME", str(small_disk))
    (second := desk.path.parent / "second").mkdir()
    stormdesk("backup", "--second-folder", second)
    fill(small_disk)
    code, said = stormdesk("do", desk.path, typed="log one")
    assert code == 0 and "nearly full" in said and len(list(second.rglob("*.stormdesk"))) == 1


def test_restoring_keeps_newer_entries_and_replaces_no_file(desk, stormdesk, open_desk, tmp_path):
    stormdesk("backup", desk.path)
    [backup] = backups_of(desk.path)
    desk.do("log newer")
    before = desk.path.read_bytes()
    assert stormdesk("restore", desk.path, "-o", desk.path)[0] == 1
    assert stormdesk("restore", desk.path, "--from", open_desk("stranger").path)[0] == 1
    for name in ("storm (restored)", "storm (restored) (2)"):
        assert stormdesk("restore", desk.path, "--from", backup.path)[0] == 0
        assert hashes(tmp_path / f"{name}.stormdesk") == hashes(desk.path)
    assert desk.path.read_bytes() == before


def test_a_damaged_backup_is_made_again_when_asked_and_passed_over_in_a_restore(desk, clock, stormdesk, tmp_path):
    remark(desk, "early", 2)
    first = back_up(desk.path, clock()).backup
    HARMS["header"](first.path)
    assert back_up(desk.path, clock(), recheck=True).new and not verify(first.path).faults
    desk.do("log more")
    HARMS["emptied"](back_up(desk.path, clock()).backup.path)
    HARMS["emptied"](desk.path)
    stormdesk("restore", desk.path, "-o", new := tmp_path / "new.stormdesk")
    assert hashes(new) == hashes(first.path)


@posix
def test_every_file_and_folder_written_is_private(stormdesk, tmp_path):
    usual = os.umask(0o022)
    (out := tmp_path / "out").mkdir()
    file = out / "a.stormdesk"
    for words in (
        ["new", file],
        ["backup", file, "--second-folder", out],
        ["report", "worksheet", file, "-o", out / "w.pdf"],
        ["export", "log", file, "-o", out / "log.csv"],
        ["restore", file],
    ):
        assert stormdesk(*words)[0] == 0
    os.umask(usual)
    written = [*out.rglob("*"), machine.home(), *machine.home().rglob("*")]
    assert len(written) > 10 and [each for each in written if stat.S_IMODE(each.stat().st_mode) & 0o077] == []


def test_a_fault_in_a_command_is_logged(desk, stormdesk, monkeypatch):
    monkeypatch.setattr("stormdesk.cli.show.show", lambda _: {}["e1"])
    with pytest.raises(KeyError):
        stormdesk("show", "calls", desk.path)
    assert "KeyError" in (machine.home() / "faults.log").read_text()
