"""Folders as Windows has them: synced, forbidden, or shared between accounts."""

import errno
import os
import re
import sys
from pathlib import Path, PurePosixPath, PureWindowsPath
from types import SimpleNamespace

import pytest

import stormdesk as package
from stormdesk.model.errors import Refusal
from stormdesk.storage.backup import settings
from stormdesk.storage.backup.copying import back_up
from stormdesk.system import folders, permissions
from stormdesk.system.permissions import folder_mode

MOVED = {PureWindowsPath(r"D:\Cloud"): "OneDrive"}


def modules_with(pattern):
    root = Path(package.__file__).parent
    found = (path for path in root.rglob("*.py") if re.search(pattern, path.read_text(encoding="utf-8")))
    return {path.relative_to(root).as_posix() for path in found}


@pytest.mark.parametrize(
    ("folder", "service"),
    [
        (r"C:\Users\chief\OneDrive\Documents\StormDesk", "OneDrive"),
        (r"C:\Users\chief\onedrive - Fire District 4\Desktop", "OneDrive"),
        (r"d:\cloud\Documents", "OneDrive"),
        (r"C:\Users\chief\Dropbox (Station 2)\storms", "Dropbox"),
        (r"C:\Users\chief\District Dropbox\Chief", "Dropbox"),
        (r"G:\My Drive", "Google Drive"),
        (r"G:\Shared drives\EOC", "Google Drive"),
        (r"C:\Users\chief\iCloudDrive", "iCloud"),
        ("/Users/chief/Library/CloudStorage/GoogleDrive-chief@example.org/x", "Google Drive"),
        ("/Users/chief/Library/CloudStorage/OneDrive-Personal", "OneDrive"),
        ("/Users/chief/Library/Mobile Documents/com~apple~CloudDocs", "iCloud"),
        ("/home/chief/Nextcloud/storms", "Nextcloud"),
        (r"C:\Users\chief\Documents\StormDesk", ""),
        (r"C:\Users\chief\StormDesk operations", ""),
        (r"D:\Cloudburst", ""),
        (r"E:\Box\Box alarms", ""),
        (r"\\station\backups\not onedrive", ""),
    ],
)
def test_a_synced_folder_is_known_and_no_other(folder, service):
    path = PurePosixPath(folder) if folder.startswith("/") else PureWindowsPath(folder)
    assert folders.service_of(path, MOVED) == service


def test_the_command_line_warns_of_a_synced_operation_and_still_works(stormdesk, tmp_path, monkeypatch):
    monkeypatch.setenv("OneDriveCommercial", str(cloud := tmp_path / "District"))
    cloud.mkdir()
    for word in ("new", "setup"):
        code, said = stormdesk(word, cloud / "storm.stormdesk", *(["--agency", "Ours"] if word == "setup" else []))
        assert code == 0 and said.count("warning: OneDrive syncs") == 1
    assert "warning" not in stormdesk("new", tmp_path / "local.stormdesk")[1]


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_a_synced_second_folder_is_warned_of_even_through_a_link(stormdesk, tmp_path):
    (tmp_path / "Dropbox").mkdir()
    (tmp_path / "safe").symlink_to(tmp_path / "Dropbox")
    code, said = stormdesk("backup", "--second-folder", tmp_path / "safe")
    assert code == 0 and "warning: Dropbox syncs" in said
    assert "warning" not in stormdesk("backup", "--no-second-folder")[1]


def test_a_forbidden_folder_is_refused_after_one_try(tmp_path, monkeypatch):
    """As on Windows, where the folder looks writable and every new file is denied."""
    (forbidden := tmp_path / "forbidden").mkdir()
    tries, really_open = [], os.open

    def denied(path, *rest, **options):
        if Path(path).is_relative_to(forbidden):
            tries.append(path)
            raise PermissionError(errno.EACCES, "Access is denied")
        return really_open(path, *rest, **options)

    monkeypatch.setattr(os, "open", denied)
    with pytest.raises(Refusal, match=r"Cannot write in .*forbidden: Access is denied"):
        settings.choose_second_folder(forbidden)
    assert len(tries) == 1 and settings.second_folder() is None


def test_trying_a_folder_leaves_nothing_in_it(tmp_path):
    (stick := tmp_path / "stick").mkdir()
    settings.choose_second_folder(stick)
    assert not list(stick.iterdir())


def test_tempfile_is_never_given_a_folder():
    """Its own it has tried already. In any other that is forbidden, it retries for hours on Windows."""
    assert not modules_with(r"\btempfile\b") & modules_with(r"\bdir=|\btempdir\b")


def test_on_windows_backups_take_the_permissions_of_the_share_they_are_on(desk, clock, tmp_path, monkeypatch):
    (share := tmp_path / "share").mkdir()
    modes, really_make = {}, Path.mkdir
    monkeypatch.setattr(permissions, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(
        Path, "mkdir", lambda path, mode, **rest: really_make(path, modes.setdefault(path, mode), **rest)
    )
    settings.choose_second_folder(share)
    assert back_up(desk.path, clock()).second.parent in modes
    assert set(modes.values()) == {0o777}


def test_elsewhere_folders_are_private_and_one_module_decides():
    assert folder_mode("linux") == folder_mode("darwin") == 0o700
    assert modules_with("0o700") == {"system/permissions.py"}
