"""report and export."""

from argparse import Namespace

from stormdesk.cli.output import warn_if_damaged
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.catalog import write_report
from stormdesk.reports.exports.writing import write_export
from stormdesk.reports.kinds import REPORTS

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
    print(f"Wrote {args.out}\n{stamp}")


def export(args: Namespace) -> None:
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        stamp = write_export(args.kind, desk, args.out, public=args.public)
    print(f"Wrote {args.out}\n{stamp}")
