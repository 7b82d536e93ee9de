"""`stormdesk setup-file` and `stormdesk spreadsheet`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from stormdesk.app import lifecycle
from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.transfer import read_setup
from stormdesk.cli.arguments import add_file
from stormdesk.cli.output import one_line
from stormdesk.desk import Desk


def declare_setup_file(parser: ArgumentParser) -> None:
    parser.add_argument("action", choices=("save", "load"))
    add_file(parser)
    parser.add_argument("setup", type=Path, metavar="SETUP", help="NAME.stormdesk-setup; `new --from` takes it too")
    parser.set_defaults(run=setup_file)


def setup_file(args: Namespace) -> None:
    with Desk(args.file) as desk:
        if args.action == "save":
            message = lifecycle.save_setup(desk, args.setup)
        else:
            message = lifecycle.load_setup(desk, read_setup(args.setup)).message
        print(one_line(message))


def declare_spreadsheet(parser: ArgumentParser) -> None:
    parser.add_argument("kind", choices=tuple(LISTS))
    add_file(parser)
    parser.add_argument("-o", "--out", type=Path, required=True, metavar="OUT", help="NAME.xlsx")
    parser.add_argument("--blank", action="store_true", help="only the headings, to fill in")
    parser.set_defaults(run=spreadsheet)


def spreadsheet(args: Namespace) -> None:
    from stormdesk.app.setup.workbook import contents_of, save_workbook

    with Desk(args.file) as desk:
        contents = contents_of(LISTS[args.kind].sheet, desk.board, args.blank)
        save_workbook(contents, args.out, args.file)
    print(one_line(f"Wrote {args.out}"))
