"""`stormdesk setup-file` and `stormdesk spreadsheet`."""

from argparse import Namespace

from stormdesk.app import lifecycle
from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.transfer import read_setup
from stormdesk.cli.output import one_line
from stormdesk.desk import Desk


def setup_file(args: Namespace) -> None:
    with Desk(args.file) as desk:
        if args.action == "save":
            message = lifecycle.save_setup(desk, args.setup)
        else:
            message = lifecycle.load_setup(desk, read_setup(args.setup)).message
        print(one_line(message))


def spreadsheet(args: Namespace) -> None:
    from stormdesk.app.setup.workbook import contents_of, save_workbook

    with Desk(args.file) as desk:
        contents = contents_of(LISTS[args.kind].sheet, desk.board, args.blank)
        save_workbook(contents, args.out, args.file)
    print(one_line(f"Wrote {args.out}"))
