"""`stormdesk sync` and `stormdesk hub`."""

import getpass
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from stormdesk.cli.arguments import add_file, add_json
from stormdesk.cli.merging import warn_of_set_aside
from stormdesk.cli.output import one_line, print_json, print_table, warn
from stormdesk.model.errors import Refusal
from stormdesk.storage.hub import address, catalog, passwords, remembered, roles, schema
from stormdesk.storage.hub.errors import PasswordNeeded
from stormdesk.storage.hub.exchange import Exchange
from stormdesk.storage.hub.link import Link
from stormdesk.storage.journal.merge import counted_entries
from stormdesk.storage.journal.replica import Replica
from stormdesk.system import machine
from stormdesk.system.collector import collector_paused

_URL_HELP = "postgresql://USER@HOST/DATABASE"
_SHORT_ID = 8  # characters


def declare_sync(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--hub", metavar="URL", help=f"{_URL_HELP}; by default, the one last used for this operation")
    parser.set_defaults(run=sync)


def sync(args: Namespace) -> None:
    with collector_paused(), closing(Replica(args.file)) as replica:
        operation = replica.held.identity.id
        url = usual_hub(operation) if args.hub is None else args.hub
        with connected(url) as link:
            exchange = Exchange(replica, link)
            done = exchange.run()
    remembered.remember(operation, remembered.Remembered(link.address.url, exchange.at_hub, machine.system_clock()))
    warn_of_set_aside(done.set_aside)
    print(f"Sent {counted_entries(done.sent)} to {link.address.url}, and took in {counted_entries(done.taken)}.")
    if exchange.unsent:
        raise Refusal(
            f"This role is a viewer, which can only read. Not sent: {counted_entries(exchange.unsent)} of this file."
        )


def declare_hub(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)

    def add_action(name: str, run: Callable[[Namespace], None], about: str) -> ArgumentParser:
        action = actions.add_parser(name, help=about, description=about)
        action.add_argument("--hub", required=True, metavar="URL", help=_URL_HELP)
        action.set_defaults(run=run)
        return action

    add_action("setup", setup, "make the hub's tables in a database that this role owns")

    listing = add_action("list", list_operations, "list the hub's operations")
    add_json(listing)

    joining = add_action("join", join, "make a file here of one of the hub's operations")
    joining.add_argument("operation", metavar="OPERATION", help="its name, or the start of its id")
    joining.add_argument("file", type=Path, metavar="FILE", help="the file to make, NAME.stormdesk")
    joining.set_defaults(backs_up=True)

    for kind, rights in (("station", "read and append"), ("viewer", "only read")):
        adding = add_action(f"add-{kind}", admit, f"let in a role that can {rights}")
        adding.add_argument(
            "role", metavar="ROLE", help="a new one's password is asked for, or read from standard input"
        )
        adding.set_defaults(may_append=kind == "station", rights=rights)


def setup(args: Namespace) -> None:
    with connected(args.hub) as link:
        if schema.set_up(link):
            print(f"{link.address.url} is now a hub.")
        else:
            print(f"{link.address.url} is already a hub.")


def list_operations(args: Namespace) -> None:
    with connected(args.hub) as link:
        operations = catalog.operations(link)
    if args.json:
        print_json([{"id": op.id, "name": op.name, "shared": op.shared, "entries": op.entries} for op in operations])
        return
    rows = []
    for op in operations:
        rows.append((op.id[:_SHORT_ID], op.name, f"{op.shared.astimezone():%Y-%m-%d %H:%M}", f"{op.entries:,}"))
    print_table(("Id", "Name", "Shared", "Entries"), rows, "The hub has no operations. `stormdesk sync` adds one.")


def join(args: Namespace) -> None:
    with collector_paused(), connected(args.hub) as link:
        operation = catalog.named(catalog.operations(link), args.operation)
        intake = catalog.join(link, operation, args.file)
    warn_of_set_aside(intake.set_aside)
    print(one_line(f'Joined "{operation.name}": {args.file} has {counted_entries(intake.taken)}.'))


def admit(args: Namespace) -> None:
    with connected(args.hub) as link:
        new = roles.admit(link, args.role, may_append=args.may_append, password=partial(_new_password, args.role))
    kept = "" if new else " It keeps the password it had."
    print(f"{args.role} can {args.rights}, at {link.address.for_user(args.role).url}.{kept}")


def usual_hub(operation: str) -> str:
    """The URL of the hub that this computer last used for an operation."""
    last_used = remembered.recall(operation)
    if last_used:
        return last_used.url
    raise Refusal("This operation has no hub on this computer yet. Give one with --hub URL.")


@contextmanager
def connected(url: str) -> Iterator[Link]:
    """A link to a hub. At a terminal, a password that is needed is asked for, and kept."""
    hub = address.parse(url)
    try:
        link = Link(hub)
    except PasswordNeeded:
        if not sys.stdin.isatty():
            raise
        link = Link(hub.with_password(_ask_password(f"Password for {hub.url}: ")))
    with closing(link):
        if not passwords.keep(link.address):
            warn(passwords.NOT_KEPT)
        yield link


def _new_password(role: str) -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = _ask_password(f"Password for the new role {role}: ")
    if password != _ask_password("The same again: "):
        raise Refusal("The two passwords differ. Nothing was changed.")
    return password


def _ask_password(prompt: str) -> str:
    try:
        return getpass.getpass(prompt)
    except EOFError:
        return ""
