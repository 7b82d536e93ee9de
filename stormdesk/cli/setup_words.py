"""The arguments of setup-file and spreadsheet."""

import argparse
from collections.abc import Callable
from pathlib import Path

LISTS = ("units", "contacts", "hospitals", "boxes", "call-types", "timers")


def add_words(word: Callable[..., argparse.ArgumentParser]) -> None:
    about = "save an operation's set-up as one file, or load one into it"
    handing = word("setup-file", "setup_files.setup_file", about, ("action", ("save", "load")))
    handing.add_argument("setup", type=Path, metavar="SETUP", help="NAME.stormdesk-setup; `new --from` takes it too")
    sheet = word(
        "spreadsheet", "setup_files.spreadsheet", "write a list as a spreadsheet that imports back", ("kind", LISTS)
    )
    sheet.add_argument("-o", "--out", type=Path, required=True, metavar="OUT", help="NAME.xlsx")
    sheet.add_argument("--blank", action="store_true", help="only the headings, to fill in")
