"""sync and hub."""

import getpass
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial

from stormdesk.cli.merging import warn_of
from stormdesk.cli.output import one_line, print_json, print_table, warn
from stormdesk.model.errors import Refusal
from stormdesk.storage.hub import address, catalog, passwords, roles, schema
from stormdesk.storage.hub import remembered as memory
from stormdesk.storage.hub.errors import PasswordNeeded
from stormdesk.storage.hub.exchange import Exchange
from stormdesk.storage.hub.link import Link
from stormdesk.storage.journal.merge import entries
from stormdesk.storage.journal.replica import Replica
from stormdesk.system import machine
from stormdesk.system.collector import bulk


def sync(args: Namespace) -> None:
    with bulk(), closing(Replica(args.file)) as replica:
        operation = replica.held.identity.id
        with connected(usual_hub(operation) if args.hub is None else args.hub) as link:
            exchange = Exchange(replica, link)
            done = exchange.run()
    memory.remember(operation, memory.Remembered(link.address.url, exchange.at_hub, machine.system_clock()))
    warn_of(done.set_aside)
    print(f"Sent {entries(done.sent)} to {link.address.url}, and took in {entries(done.taken)}.")
    if exchange.unsent:
        raise Refusal(f"This role is a viewer, which can only read. Not sent: {entries(exchange.unsent)} of this file.")


def setup(args: Namespace) -> None:
    with connected(args.hub) as link:
        print(f"{link.address.url} is {'now' if schema.set_up(link) else 'already'} a hub.")


def list_(args: Namespace) -> None:
    with connected(args.hub) as link:
        listed = catalog.operations(link)
    if args.json:
        print_json([{"id": e.id, "name": e.name, "shared": e.shared, "entries": e.entries} for e in listed])
    else:
        rows = [(e.id[:8], e.name, f"{e.shared.astimezone():%Y-%m-%d %H:%M}", f"{e.entries:,}") for e in listed]
        print_table(("Id", "Name", "Shared", "Entries"), rows, "The hub has no operations. `stormdesk sync` adds one.")


def join(args: Namespace) -> None:
    with bulk(), connected(args.hub) as link:
        operation = catalog.named(catalog.operations(link), args.operation)
        intake = catalog.join(link, operation, args.file)
    warn_of(intake.set_aside)
    print(one_line(f'Joined "{operation.name}": {args.file} has {entries(intake.taken)}.'))


def admit(args: Namespace) -> None:
    with connected(args.hub) as link:
        new = roles.admit(link, args.role, may_append=args.may_append, password=partial(_new_password, args.role))
    kept = "" if new else " It keeps the password it had."
    print(f"{args.role} can {args.rights}, at {link.address.for_user(args.role).url}.{kept}")


def usual_hub(operation: str) -> str:
    if remembered := memory.recall(operation):
        return remembered.url
    raise Refusal("This operation has no hub on this computer yet. Give one with --hub URL.")


@contextmanager
def connected(url: str) -> Iterator[Link]:
    hub = address.parse(url)
    try:
        link = Link(hub)
    except PasswordNeeded:
        if not sys.stdin.isatty():
            raise
        link = Link(hub.with_password(_ask(f"Password for {hub.url}: ")))
    with closing(link):
        if not passwords.keep(link.address):
            warn(passwords.NOT_KEPT)
        yield link


def _new_password(role: str) -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = _ask(f"Password for the new role {role}: ")
    if password != _ask("The same again: "):
        raise Refusal("The two passwords differ. Nothing was changed.")
    return password


def _ask(prompt: str) -> str:
    try:
        return getpass.getpass(prompt)
    except EOFError:
        return ""
