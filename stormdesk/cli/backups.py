"""`stormdesk backup`, `restore` and `recover`, and the backups that other words make unasked."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event, Thread

from stormdesk.cli.arguments import FILE_HELP, add_file, add_other_files
from stormdesk.cli.output import one_line, print_table, warn
from stormdesk.model.errors import Refusal
from stormdesk.storage.backup import retention, settings
from stormdesk.storage.backup.copying import EVERY_SECONDS, BackedUp, back_up, backups_of
from stormdesk.storage.backup.rebuild import can_rebuild, name_beside, rebuild
from stormdesk.storage.journal.failures import Damaged, Locked, Unusable
from stormdesk.storage.journal.merge import counted_entries
from stormdesk.system import folders, machine
from stormdesk.system.collector import collector_paused


def declare_backup(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, nargs="?", metavar="FILE", help=FILE_HELP)
    parser.add_argument("--list", action="store_true", help="list its backups instead")
    second = parser.add_mutually_exclusive_group()
    second.add_argument("--second-folder", type=Path, metavar="DIR", help="from now on, put every backup here too")
    second.add_argument("--no-second-folder", action="store_true", help="stop doing so")
    parser.set_defaults(run=backup)


def backup(args: Namespace) -> None:
    if args.list and not args.file:
        raise Refusal("Say whose backups to list: stormdesk backup FILE --list")
    if args.second_folder or args.no_second_folder:
        settings.choose_second_folder(args.second_folder)
    for folder in retention.roots():
        warning = folders.backup_warning(folder)
        if warning:
            warn(warning)

    if not args.file:
        print(one_line(f"Backups go to {' and to '.join(map(str, retention.roots()))}."))
    elif args.list:
        _list_backups(args.file)
    else:
        _back_up_now(args.file)


def _back_up_now(path: Path) -> None:
    done = back_up(path, machine.system_clock(), recheck=True)
    if done.new:
        result = "Backed up and checked"
    else:
        result = "Nothing has changed since the last backup, which is sound"
    print(one_line(f"{result}: {counted_entries(done.backup.entries)} in {done.backup.path}"))
    if done.second:
        print(one_line(f"Also in {done.second}"))
    for warning in _warnings(done, path):
        warn(warning)


def _list_backups(path: Path) -> None:
    rows = []
    for backup in backups_of(path):
        entries = f"{backup.entries:,}" if retention.is_sound(backup) else "DAMAGED"
        rows.append((f"{backup.made.astimezone():%Y-%m-%d %H:%M:%S}", entries, backup.path))
    print_table(("Made", "Entries", "File"), rows, f"This computer has no backup of {path}.")


def declare_restore(parser: ArgumentParser) -> None:
    _declare_rebuild(parser, label="restored")


def declare_recover(parser: ArgumentParser) -> None:
    _declare_rebuild(parser, label="recovered")


def _declare_rebuild(parser: ArgumentParser, label: str) -> None:
    """`restore` and `recover` differ only in the label that the new file's name gets."""
    add_file(parser)
    parser.add_argument("-o", "--out", type=Path, metavar="NEW", help=f"by default, NAME ({label}).stormdesk")
    add_other_files(parser, "--from", "also take the entries of this backup or copy")
    parser.set_defaults(run=rebuild_file, label=label)


def rebuild_file(args: Namespace) -> None:
    folder = args.file.parent
    if not folder.is_dir() or retention.parsed(args.file):  # its folder has gone, or the file is itself a backup
        folder = Path()
    out = args.out or name_beside(args.file, folder, args.label)
    with collector_paused():
        rebuilt = rebuild(args.file, out, args.others)
    for line in rebuilt.lines():
        print(one_line(line))
    print("No other file was changed. Continue in the new one.")
    _back_up_unasked(out, warned=set())


def way_out(refusal: Refusal) -> str:
    """How to rebuild the file that was refused. Empty if that is not the trouble, or cannot be done."""
    if not (isinstance(refusal, Unusable) and can_rebuild(refusal)):
        return ""
    if isinstance(refusal, Damaged):
        return f'To put its readable entries and its backups in a new file: stormdesk recover "{refusal.path}"'
    return f'This computer has a backup of it. To make a new file from that: stormdesk restore "{refusal.path}"'


@contextmanager
def backing_up(path: Path, every: float = EVERY_SECONDS) -> Iterator[None]:
    """Back a file up on another thread while a long command runs, and again when it has given all its answers."""
    ended = Event()
    warned: set[str] = set()

    def keep_backing_up() -> None:
        while not ended.wait(every):
            _back_up_unasked(path, warned)

    thread = Thread(target=keep_backing_up, name="backups", daemon=True)
    thread.start()
    refused = False
    try:
        yield
    except Refusal:
        refused = True
        raise
    finally:
        ended.set()
        thread.join()
        with suppress(OSError):
            sys.stdout.flush()
        if not refused:
            _back_up_unasked(path, warned)


def _back_up_unasked(path: Path, warned: set[str]) -> None:
    """A failure is only a warning, and each warning is given once."""
    try:
        warnings = _warnings(back_up(path, machine.system_clock()), path)
    except (Locked, Unusable):  # the lock's holder will make one, and the command itself speaks of damage
        return
    except Refusal as refusal:
        warnings = [f"The backup failed. {refusal}"]
    for warning in warnings:
        if warning not in warned:
            warned.add(warning)
            warn(warning)


def _warnings(done: BackedUp, path: Path) -> list[str]:
    warnings = [done.second_trouble, folders.operation_warning(path.resolve().parent)]
    if done.loss:
        warnings.insert(0, f'{done.loss} To have them back: stormdesk restore "{path}"')
    return [warning for warning in warnings if warning]
