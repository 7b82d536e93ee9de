"""The arguments of `stormdesk setup-file` and `stormdesk spreadsheet`."""

import argparse
from collections.abc import Callable
from pathlib import Path

from stormdesk.app.setup.catalog import LISTS


def add_words(word: Callable[..., argparse.ArgumentParser]) -> None:
    about = "save an operation's set-up as one file, or load one into it"
    setup_file = word("setup-file", "setup_files.setup_file", about, ("action", ("save", "load")))
    setup_file.add_argument("setup", type=Path, metavar="SETUP", help="NAME.stormdesk-setup; `new --from` takes it too")

    about = "write a list as a spreadsheet that imports back"
    spreadsheet = word("spreadsheet", "setup_files.spreadsheet", about, ("kind", tuple(LISTS)))
    spreadsheet.add_argument("-o", "--out", type=Path, required=True, metavar="OUT", help="NAME.xlsx")
    spreadsheet.add_argument("--blank", action="store_true", help="only the headings, to fill in")
