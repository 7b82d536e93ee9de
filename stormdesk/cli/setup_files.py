"""setup-file and spreadsheet."""

from argparse import Namespace

from stormdesk.app import lifecycle
from stormdesk.app.setup.transfer import read_setup
from stormdesk.cli.output import one_line
from stormdesk.desk import Desk


def setup_file(args: Namespace) -> None:
    with Desk(args.file) as desk:
        if args.action == "save":
            print(one_line(lifecycle.save_setup(desk, args.setup)))
        else:
            print(one_line(lifecycle.load_setup(desk, read_setup(args.setup)).message))


def spreadsheet(args: Namespace) -> None:
    from stormdesk.app.setup.catalog import SHEETS
    from stormdesk.app.setup.workbook import contents_of, save_workbook

    with Desk(args.file) as desk:
        save_workbook(contents_of(SHEETS[args.kind], desk.board, args.blank), args.out, args.file)
    print(one_line(f"Wrote {args.out}"))
