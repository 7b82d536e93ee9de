"""new, setup, report and verify."""

from argparse import Namespace
from importlib import metadata

from stormdesk import operations
from stormdesk.cli.output import one_line, warn_if_damaged
from stormdesk.desk import Desk
from stormdesk.journal.verify import verify
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted
from stormdesk.reports.catalog import write_report


def version(args: Namespace) -> None:
    print(f"StormDesk {metadata.version('stormdesk')}")


def new(args: Namespace) -> None:
    operations.create(args.file, name=args.name, zone=args.zone, policy=args.policy, earlier=args.earlier)
    with Desk(args.file) as desk:
        print(one_line(f"Created {args.file}: zone {desk.op.zone.key}, policy {desk.op.policy.name}"))


def setup(args: Namespace) -> None:
    with Desk(args.file) as desk:
        outcome = operations.configure(desk, agency=args.agency, paper=args.paper, logo=args.logo, policy=args.policy)
    print(one_line(outcome.message))


def report(args: Namespace) -> None:
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        write_report(
            args.kind, desk, args.out, blank=args.blank, paper=args.paper, incident=args.incident, scene=args.scene
        )
    print(f"Wrote {args.out}")


def verify_(args: Namespace) -> None:
    result = verify(args.file)
    if result.faults:
        raise Refusal("\n".join([f"{args.file} has {counted(len(result.faults), 'fault')}:", *result.faults]))
    print(f"ok: {args.file} is whole; entries checked: {result.entries:,}")
    print("The file alone cannot show whether its very newest entries were removed.")
