"""`stormdesk merge`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from stormdesk.cli.arguments import add_file
from stormdesk.cli.output import one_line, warn
from stormdesk.storage.journal.merge import merge
from stormdesk.system.collector import collector_paused

_MOST_NAMED = 20


def declare_merge(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("other", type=Path, metavar="OTHER", help="it is not changed")
    parser.set_defaults(run=merge_files)


def merge_files(args: Namespace) -> None:
    with collector_paused():
        merged = merge(args.file, args.other)
    warn_of_set_aside(merged.set_aside)
    print(one_line(merged.words(str(args.other))))


def warn_of_set_aside(set_aside: list[str]) -> None:
    """Name the entries that were received but not taken in."""
    for report in set_aside[:_MOST_NAMED]:
        warn(report)
    if len(set_aside) > _MOST_NAMED:
        warn(f"{len(set_aside) - _MOST_NAMED:,} more were set aside.")
