"""`stormdesk new` and `stormdesk setup`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from stormdesk.app import lifecycle
from stormdesk.cli.arguments import add_file, add_paper
from stormdesk.cli.output import one_line, warn
from stormdesk.desk import Desk
from stormdesk.system import folders


def declare_new(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--name", default="", metavar="TEXT", help="by default, the file's name")
    parser.add_argument(
        "--zone", default="", metavar="IANA", help="such as America/Chicago; by default, this computer's"
    )
    parser.add_argument(
        "--policy", default="", metavar="PRESET|PATH", help="storm (the default), box-alarm or regional"
    )
    parser.add_argument(
        "--from", dest="earlier", type=Path, metavar="EARLIER_FILE", help="an operation or a set-up file"
    )
    parser.set_defaults(run=new)


def new(args: Namespace) -> None:
    lifecycle.create(args.file, name=args.name, zone=args.zone, policy=args.policy, earlier=args.earlier)
    with Desk(args.file) as desk:
        print(one_line(f"Created {args.file}: zone {desk.op.zone.key}, policy {desk.op.policy.name}"))
    folder_warning = folders.operation_warning(args.file.resolve().parent)
    if folder_warning:
        warn(folder_warning)


def declare_setup(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--agency", metavar="TEXT", help="the name that heads every report")
    parser.add_argument("--logo", type=Path, metavar="PICTURE")
    add_paper(parser, default=None)
    parser.add_argument("--policy", metavar="PRESET|PATH", help="in force from now on")
    parser.set_defaults(run=setup)


def setup(args: Namespace) -> None:
    with Desk(args.file) as desk:
        outcome = lifecycle.configure(desk, agency=args.agency, paper=args.paper, logo=args.logo, policy=args.policy)
    print(one_line(outcome.message))
