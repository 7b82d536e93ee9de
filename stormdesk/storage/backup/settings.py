"""This computer's choice of a second folder for backups."""

import os
from pathlib import Path

import msgspec
from msgspec import Struct

from stormdesk.model.errors import Refusal
from stormdesk.storage.journal import disk
from stormdesk.system import machine


class _Settings(Struct):
    """The contents of backups.json."""

    second_folder: str = ""
    home: str = ""  # where this file was when it was written, so that the folder is followed when a stick moves


def second_folder() -> Path | None:
    try:
        settings = msgspec.json.decode(_file().read_bytes(), type=_Settings)
    except (OSError, msgspec.DecodeError, UnicodeError):
        return None
    if not settings.second_folder:
        return None
    return Path(machine.moved_path(settings.second_folder, settings.home))


def choose_second_folder(folder: Path | None) -> None:
    if folder:
        _require_writable(folder)
    try:
        chosen = str(folder.resolve()) if folder else ""
        data = msgspec.json.encode(_Settings(second_folder=chosen, home=str(machine.home().resolve())))
    except UnicodeError:
        raise Refusal("That folder's name has bytes in it that are not characters. Choose another.") from None
    disk.private_folder(machine.home())
    partial = _file().with_suffix(f".{os.getpid()}.partial")
    try:
        partial.touch(0o600)
        partial.write_bytes(data)
        partial.replace(_file())
    except OSError as error:
        raise Refusal(f"Cannot keep that choice in {_file()}: {error.strerror or error}.") from None


def _require_writable(folder: Path) -> None:
    if not folder.is_dir():
        raise Refusal(f"There is no folder {folder}.")
    try:
        disk.try_writing(folder)
    except OSError as error:
        raise Refusal(f"Cannot write in {folder}: {error.strerror or error}.") from None


def _file() -> Path:
    return machine.home() / "backups.json"
