import multiprocessing.spawn  # noqa: F401  (it keeps sys.executable when first imported, and that is changed here)
import shutil
import sys
from pathlib import Path

import pytest

from installer import frozen, layout, portable
from stormdesk.storage.backup import settings
from stormdesk.system import machine
from stormdesk.ui.shell.prefs import change_prefs, load_prefs, remember


@pytest.fixture
def start_from(monkeypatch):
    """As the frozen program in that folder begins."""

    def start(folder):
        monkeypatch.setattr(sys, "frozen", True, raising=False)
        monkeypatch.setattr(sys, "executable", str(folder / layout.CONSOLE))
        for name in ("STORMDESK_HOME", "PYTHON_KEYRING_BACKEND", "LD_LIBRARY_PATH", "PYINSTALLER_RESET_ENVIRONMENT"):
            monkeypatch.setenv(name, "")  # so that it is put back afterward
            monkeypatch.delenv(name)
        frozen.settle()

    return start


@pytest.fixture
def stick(tmp_path):
    (built := tmp_path / "built").mkdir()
    (built / f"{layout.WINDOWED}{layout.EXE}").touch()
    shutil.unpack_archive(portable.pack(built, tmp_path / "stage", tmp_path / "portable"), tmp_path / "E")
    return tmp_path / "E"


def opened(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    remember(path)


def test_the_portable_folder_keeps_its_data_beside_it_and_offers_to_save_there(stick, start_from):
    start_from(stick / "StormDesk")
    assert machine.home() == Path(load_prefs().folder) == stick / "StormDesk" / "StormDesk data"


def test_an_installed_program_keeps_its_data_with_the_user(tmp_path, start_from):
    start_from(tmp_path)
    assert not machine.home().is_relative_to(tmp_path) and machine.portable_home() is None


def test_recent_files_follow_the_stick_to_another_drive_and_the_laptops_own_stay(stick, start_from, tmp_path):
    start_from(stick / "StormDesk")
    on_stick = ("StormDesk/StormDesk data/operations/a.stormdesk", "Storms/b.stormdesk")
    for path in (tmp_path / "Documents" / "c.stormdesk", *(stick / each for each in reversed(on_stick))):
        opened(path)
    change_prefs(folder=str(stick / "Storms"))
    for drive in (tmp_path / "F", tmp_path / "G"):
        stick = stick.rename(drive)
        start_from(stick / "StormDesk")
        change_prefs(theme="day")
        expected = [*(drive / each for each in on_stick), tmp_path / "Documents" / "c.stormdesk"]
        assert (list(map(Path, load_prefs().recent)), Path(load_prefs().folder)) == (expected, drive / "Storms")


def test_the_second_folder_for_backups_follows_the_stick(stick, start_from, tmp_path):
    start_from(stick / "StormDesk")
    (stick / "Backups").mkdir()
    settings.choose_second_folder(stick / "Backups")
    start_from(stick.rename(tmp_path / "F") / "StormDesk")
    assert settings.second_folder() == tmp_path / "F" / "Backups"


def test_a_copy_of_the_stick_opens_its_own_operation_and_not_the_originals(stick, start_from, tmp_path):
    start_from(stick / "StormDesk")
    opened(machine.home() / "a.stormdesk")
    start_from(shutil.copytree(stick / "StormDesk", tmp_path / "Spare"))
    assert load_prefs().recent == [str(tmp_path / "Spare" / "StormDesk data" / "a.stormdesk")]
