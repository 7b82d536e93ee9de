"""The arguments that several words share."""

from argparse import ArgumentParser
from pathlib import Path

FILE_HELP = "the operation, NAME.stormdesk"
SCENE_HELP = "LAT,LON, a saved place, or two streets"


def add_file(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=FILE_HELP)


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def add_paper(parser: ArgumentParser, default: str | None = "") -> None:
    parser.add_argument("--paper", choices=("letter", "a4"), type=str.lower, default=default)


def add_other_files(parser: ArgumentParser, flag: str, about: str) -> None:
    """A flag that may be repeated, and gathers its paths in `others`."""
    parser.add_argument(flag, dest="others", type=Path, action="append", default=[], metavar="OTHER", help=about)
