"""Writing the night's whole packet to a folder, whole or not at all."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from msgspec import Struct

from stormdesk.app.reporting.edition import edition_of
from stormdesk.app.reporting.exporting import export_bytes
from stormdesk.app.reporting.writing import WRITERS, write_report
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.document import Progress, ignore_progress, share
from stormdesk.reports.edition import Edition
from stormdesk.reports.packet.contents import PacketFile, contents_of
from stormdesk.reports.packet.index import INDEX, PUBLIC_FOLDER, build_index
from stormdesk.reports.paper import choose_paper
from stormdesk.reports.saving import save
from stormdesk.system.collector import collector_paused

_LEFT_BY_FILE_BROWSERS = (".DS_Store", "desktop.ini", "Thumbs.db")


class Packet(Struct, frozen=True):
    """What was written."""

    names: list[str]  # of its files, within its folder
    stamp: str


def write_packet(
    desk: Desk,
    folder: Path,
    *,
    public: bool = False,
    with_public: bool = False,
    paper: str = "",
    progress: Progress = ignore_progress,
) -> Packet:
    """Write the packet to a new or empty folder. If it fails or is stopped, the folder is as it was.

    `public` writes only the public version. `with_public` writes the private one, and the public one in a folder in it.
    """
    with_public = with_public and not public
    paper = choose_paper(paper, desk.op.setup)
    halfway = 0.5 if with_public else 1
    with _filling(folder) as unfinished:
        packet = _write_edition(desk, unfinished, public, with_public, paper, share(progress, 0, halfway))
        if with_public:
            apart = _write_edition(desk, unfinished / PUBLIC_FOLDER, True, False, paper, share(progress, halfway, 1))
            packet.names.extend(f"{PUBLIC_FOLDER}/{name}" for name in apart.names)
        progress(1)
    return packet


def write_file(
    file: PacketFile, desk: Desk, edition: Edition, folder: Path, paper: str = "", progress: Progress = ignore_progress
) -> Path:
    out = folder / file.name
    out.parent.mkdir(parents=True, exist_ok=True)
    if file.is_export:
        with collector_paused():
            save(export_bytes(file.kind, out.suffix, edition, desk.clock(), progress), out)
    else:
        write = partial(write_report, public=edition.public, edition=edition, progress=progress)
        write(file.kind, desk, out, blank=file.blank, paper=paper)
    return out


def unused_folder(parent: Path, name: str) -> Path:
    """A folder of this name, or with a number after it, that does not yet exist."""
    folder = parent / name
    number = 1
    while folder.exists():
        number += 1
        folder = parent / f"{name} {number}"
    return folder


def _write_edition(desk: Desk, folder: Path, public: bool, with_public: bool, paper: str, progress: Progress) -> Packet:
    progress(0)
    edition = edition_of(desk, public)
    contents = contents_of(edition)
    count = len(contents.files)
    for place, file in enumerate(contents.files):
        write_file(file, desk, edition, folder, paper, share(progress, place / count, (place + 1) / count))
    logo = desk.journal.blob(desk.op.setup.logo)
    index = build_index(contents, edition, desk.clock(), paper, logo, with_public=with_public)
    save(WRITERS[".pdf"](index, ignore_progress), folder / INDEX)
    return Packet([INDEX, *(file.name for file in contents.files)], edition.stamp)


@contextmanager
def _filling(folder: Path) -> Iterator[Path]:
    """Give a folder to write in, whose files move up into `folder` once all is written.

    It is inside `folder`, and so on the same drive. If the power fails, its name says what was left behind.
    """
    unfinished = folder / f"UNFINISHED-{secrets.token_hex(4)}"
    made = False
    try:
        _check_unused(folder)
        if not folder.exists():
            folder.mkdir(parents=True)
            made = True
        unfinished.mkdir()
        yield unfinished
        _move_up(unfinished)
    except OSError as error:
        raise Refusal(f"Cannot write the packet in {folder}: {error.strerror or error}.") from None
    finally:
        shutil.rmtree(unfinished, ignore_errors=True)
        if made:
            with suppress(OSError):
                folder.rmdir()  # This fails unless it is empty.


def _check_unused(folder: Path) -> None:
    if not folder.exists():
        return
    if not folder.is_dir():
        raise Refusal(f"{folder} is a file. Give a new or an empty folder for the packet.")
    if any(path.name not in _LEFT_BY_FILE_BROWSERS for path in folder.iterdir()):
        other = unused_folder(folder, "packet")
        raise Refusal(f"{folder} has files in it, and a packet replaces none. Give a new folder, such as {other}.")


def _move_up(unfinished: Path) -> None:
    """The index goes last. If anything cannot be moved, what has been is taken back."""
    moved = []
    try:
        for path in sorted(unfinished.iterdir(), key=lambda path: path.name == INDEX):
            target = unfinished.parent / path.name
            if target.exists():
                raise Refusal(f"{target} has appeared since the packet was begun, and is not replaced.")
            moved.append(path.rename(target))
    except BaseException:
        for target in moved:
            target.rename(unfinished / target.name)
        raise
