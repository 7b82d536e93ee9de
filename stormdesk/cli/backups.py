"""backup, restore and recover; and the backups that the words in `main._WRITERS` make unasked."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event, Thread

from stormdesk.cli.output import one_line, print_table, warn
from stormdesk.model.errors import Refusal
from stormdesk.storage.backup import retention, settings
from stormdesk.storage.backup.copying import EVERY_SECONDS, BackedUp, back_up, backups_of
from stormdesk.storage.backup.rebuild import can_rebuild, name_beside, rebuild
from stormdesk.storage.journal.failures import Damaged, Locked, Unusable
from stormdesk.storage.journal.merge import entries
from stormdesk.system import folders, machine
from stormdesk.system.collector import bulk


def backup(args: Namespace) -> None:
    if args.list and not args.file:
        raise Refusal("Say whose backups to list: stormdesk backup FILE --list")
    if args.second_folder or args.no_second_folder:
        settings.choose_second_folder(args.second_folder)
    for words in filter(None, map(folders.backup_warning, retention.shelves())):
        warn(words)
    if not args.file:
        print(one_line(f"Backups go to {' and to '.join(map(str, retention.shelves()))}."))
    elif args.list:
        _list(args.file)
    else:
        done = back_up(args.file, machine.system_clock(), recheck=True)
        how = "Backed up and checked" if done.new else "Nothing has changed since the last backup, which is sound"
        print(one_line(f"{how}: {entries(done.backup.entries)} in {done.backup.path}"))
        if done.second:
            print(one_line(f"Also in {done.second}"))
        for words in _troubles(done, args.file):
            warn(words)


def _list(path: Path) -> None:
    rows = [(f"{e.made.astimezone():%Y-%m-%d %H:%M:%S}", f"{e.entries:,}", e.path) for e in backups_of(path)]
    print_table(("Made", "Entries", "File"), rows, f"This computer has no backup of {path}.")


def rebuild_(args: Namespace) -> None:
    beside = args.file.parent.is_dir() and not retention.parsed(args.file)
    out = args.out or name_beside(args.file, args.file.parent if beside else Path(), args.done)
    with bulk():
        rebuilt = rebuild(args.file, out, args.others)
    for line in (*rebuilt.lines(), "No other file was changed. Carry on in the new one."):
        print(one_line(line))
    _back_up_unasked(out, set())


def offer(refusal: Refusal) -> str:
    """The way out, if there is one."""
    if not (isinstance(refusal, Unusable) and can_rebuild(refusal)):
        return ""
    if isinstance(refusal, Damaged):
        return f'To put its readable entries and its backups in a new file: stormdesk recover "{refusal.path}"'
    return f'This computer has a backup of it. To make a new file from that: stormdesk restore "{refusal.path}"'


@contextmanager
def backing_up(path: Path, every: float = EVERY_SECONDS) -> Iterator[None]:
    """On another thread while a long command runs, and once more when it has given all its answers."""
    ended, said = Event(), set[str]()

    def keep() -> None:
        while not ended.wait(every):
            _back_up_unasked(path, said)

    (thread := Thread(target=keep, name="backups", daemon=True)).start()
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
            _back_up_unasked(path, said)


def _back_up_unasked(path: Path, said: set[str]) -> None:
    try:
        troubles = _troubles(back_up(path, machine.system_clock()), path)
    except (Locked, Unusable):  # the lock's holder will make one, and the command itself speaks of damage
        return
    except Refusal as refusal:
        troubles = [f"The backup failed. {refusal}"]
    for words in troubles:
        if words not in said:
            said.add(words)
            warn(words)


def _troubles(done: BackedUp, path: Path) -> list[str]:
    loss = done.loss and f'{done.loss} To have them back: stormdesk restore "{path}"'
    synced = folders.operation_warning(path.resolve().parent)
    return [words for words in (loss, done.second_trouble, synced) if words]
