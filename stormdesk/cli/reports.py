"""`stormdesk report` and `stormdesk export`."""

from argparse import Namespace

from stormdesk.app.reporting.exporting import write_export
from stormdesk.app.reporting.writing import write_report
from stormdesk.cli.output import one_line, warn_if_damaged
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.kinds import REPORTS, export_has_prose
from stormdesk.views.redaction.outgoing import prose_notice

_PRINTING_OPTIONS = ("blank", "paper", "incident", "scene", "only")


def report(args: Namespace) -> None:
    """Write a report. Given the name of an export, it writes that."""
    options = {name: getattr(args, name) for name in _PRINTING_OPTIONS}
    if args.kind not in REPORTS:
        for name, value in options.items():
            if value:
                raise Refusal(f"--{name} is for printed reports, and {args.kind} is an export of data.")
        export(args)
        return
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        stamp = write_report(args.kind, desk, args.out, public=args.public, **options)
        if args.public and REPORTS[args.kind].has_prose:
            _print_prose(desk, with_past=False)
    print(f"Wrote {args.out}\n{stamp}")


def export(args: Namespace) -> None:
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        stamp = write_export(args.kind, desk, args.out, public=args.public)
        if args.public and export_has_prose(args.kind):
            _print_prose(desk, with_past=True)
    print(f"Wrote {args.out}\n{stamp}")


def _print_prose(desk: Desk, with_past: bool) -> None:
    """Print the author's words as the public copy gives them, so that they can be checked."""
    for line in prose_notice(desk.board, with_past=with_past):
        print(one_line(line))
