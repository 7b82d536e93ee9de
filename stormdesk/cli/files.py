"""new, setup and verify."""

from argparse import Namespace
from contextlib import closing
from importlib import metadata

from stormdesk import operations
from stormdesk.cli.output import one_line
from stormdesk.desk import Desk
from stormdesk.journal.digest import confirm, digest_of
from stormdesk.journal.store import Journal
from stormdesk.journal.verify import verify
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted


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


def verify_(args: Namespace) -> None:
    with closing(Journal(args.file)) as journal:
        if args.digest is not None:
            covered, others = confirm(journal, args.digest)
            print(f"The digest is confirmed. Entries it covers, all unaltered: {covered:,}; others: {others:,}")
        digest = digest_of(journal)
    result = verify(args.file)
    if result.faults:
        raise Refusal("\n".join([f"{args.file} has {counted(len(result.faults), 'fault')}:", *result.faults]))
    print(f"ok: {args.file} is whole; entries checked: {result.entries:,}")
    print(f"Journal digest now: {digest}")
    if args.digest is None:
        print("The file alone cannot show whether its very newest entries were removed. A report's --digest can.")
