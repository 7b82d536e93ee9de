"""report and export."""

from argparse import Namespace

from stormdesk.app.reporting.exporting import WITH_PROSE, write_export
from stormdesk.app.reporting.writing import write_report
from stormdesk.cli.output import one_line, warn_if_damaged
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.kinds import REPORTS
from stormdesk.views.redaction.outgoing import prose_notice

_OF_PAGES = ("blank", "paper", "incident", "scene", "only")


def report(args: Namespace) -> None:
    options = {name: getattr(args, name) for name in _OF_PAGES}
    if args.kind not in REPORTS:
        if given := next((name for name, value in options.items() if value), None):
            raise Refusal(f"--{given} is for printed reports, and {args.kind} is an export of data.")
        export(args)
        return
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        stamp = write_report(args.kind, desk, args.out, public=args.public, **options)
        if args.public and REPORTS[args.kind].has_prose:
            _show_prose(desk, with_past=False)
    print(f"Wrote {args.out}\n{stamp}")


def export(args: Namespace) -> None:
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        stamp = write_export(args.kind, desk, args.out, public=args.public)
        if args.public and args.kind in WITH_PROSE:
            _show_prose(desk, with_past=True)
    print(f"Wrote {args.out}\n{stamp}")


def _show_prose(desk: Desk, with_past: bool) -> None:
    for line in prose_notice(desk.board, with_past=with_past):
        print(one_line(line))
