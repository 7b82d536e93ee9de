"""merge."""

from argparse import Namespace

from stormdesk.cli.output import one_line, warn
from stormdesk.storage.journal.merge import merge
from stormdesk.system.collector import bulk

_MOST_NAMED = 20


def merge_(args: Namespace) -> None:
    with bulk():
        merged = merge(args.file, args.other)
    warn_of(merged.set_aside)
    print(one_line(merged.words(str(args.other))))


def warn_of(set_aside: list[str]) -> None:
    for report in set_aside[:_MOST_NAMED]:
        warn(report)
    if len(set_aside) > _MOST_NAMED:
        warn(f"{len(set_aside) - _MOST_NAMED:,} more were set aside.")
