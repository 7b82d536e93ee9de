"""The arguments of verify, backup, restore and recover."""

import argparse
from collections.abc import Callable
from pathlib import Path


def add_words(word: Callable[..., argparse.ArgumentParser]) -> None:
    verify = word("verify", "verifying.verify_", "check that no entry has been altered or lost")
    verify.add_argument("--digest", metavar="D", help="also confirm the digest on a report or an export")
    _copies(verify, "--against", "also compare with another file of the operation")
    verify.add_argument("--hub", nargs="?", const="", metavar="URL", help="also with a hub; by default, its usual one")
    backup = word("backup", "backups.backup", "back an operation up now, or choose a second folder", file=False)
    backup.add_argument("file", type=Path, nargs="?", metavar="FILE", help="the operation, NAME.stormdesk")
    backup.add_argument("--list", action="store_true", help="list its backups instead")
    second = backup.add_mutually_exclusive_group()
    second.add_argument("--second-folder", type=Path, metavar="DIR", help="from now on, put every backup here too")
    second.add_argument("--no-second-folder", action="store_true", help="stop doing so")
    for name, done, text in (
        ("restore", "restored", "make a new file from a file's backups, keeping whatever is newer"),
        ("recover", "recovered", "make a new file from a damaged one's readable entries and its backups"),
    ):
        sub = word(name, "backups.rebuild_", text)
        sub.set_defaults(done=done)
        sub.add_argument("-o", "--out", type=Path, metavar="NEW", help=f"by default, NAME ({done}).stormdesk")
        _copies(sub, "--from", "also take the entries of this backup or copy")


def _copies(sub: argparse.ArgumentParser, flag: str, text: str) -> None:
    sub.add_argument(flag, dest="others", type=Path, action="append", default=[], metavar="OTHER", help=text)
