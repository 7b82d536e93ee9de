"""new, setup and --version."""

from argparse import Namespace

from stormdesk.app import lifecycle
from stormdesk.cli.output import one_line, warn
from stormdesk.desk import Desk
from stormdesk.system import bundled, folders


def version(args: Namespace) -> None:
    print(f"StormDesk {bundled.version()}")


def new(args: Namespace) -> None:
    lifecycle.create(args.file, name=args.name, zone=args.zone, policy=args.policy, earlier=args.earlier)
    with Desk(args.file) as desk:
        print(one_line(f"Created {args.file}: zone {desk.op.zone.key}, policy {desk.op.policy.name}"))
    if synced := folders.operation_warning(args.file.resolve().parent):
        warn(synced)


def setup(args: Namespace) -> None:
    with Desk(args.file) as desk:
        outcome = lifecycle.configure(desk, agency=args.agency, paper=args.paper, logo=args.logo, policy=args.policy)
    print(one_line(outcome.message))
