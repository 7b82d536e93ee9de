"""The operations at a hub: listing them, and joining one."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import func, select

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, some
from stormdesk.storage.hub import remembered, schema
from stormdesk.storage.hub.link import Link
from stormdesk.storage.hub.progress import Progress
from stormdesk.storage.hub.remote import Remote
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.holdings import Holdings
from stormdesk.storage.journal.replica import BetweenBatches, Intake, create_from
from stormdesk.system import machine

_SHORTEST_ID = 4  # characters


class HubOperation(NamedTuple):
    """An operation as the hub lists it."""

    id: str
    opening: str  # the hash of its opening entry
    name: str
    shared: datetime
    entries: int


def operations(link: Link) -> list[HubOperation]:
    """The hub's operations, newest first."""
    schema.check(link)
    operation = schema.operations.c
    writer = schema.writers.c
    count = select(func.coalesce(func.sum(writer.entries), 0)).where(writer.operation == operation.id).scalar_subquery()
    query = select(operation.id, operation.opening, operation.name, operation.shared, count)
    rows = link.run(query.order_by(operation.shared.desc()))
    return [HubOperation(key, opening, name, shared, int(entries)) for key, opening, name, shared, entries in rows]


def named(listed: list[HubOperation], words: str) -> HubOperation:
    """The one operation that has this name, or else whose id starts so."""
    words = words.strip().casefold()
    matches = [operation for operation in listed if operation.name.casefold() == words]
    if not matches and len(words) >= _SHORTEST_ID:
        matches = [operation for operation in listed if operation.id.startswith(words)]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise Refusal(f"More than one operation is called that. Give the id of one: {_choices(matches)}.")
    raise Refusal(f"The hub has no such operation. It has: {_choices(listed)}.")


def _choices(listed: list[HubOperation]) -> str:
    return some([f'"{brief(operation.name)}" ({operation.id[:8]})' for operation in listed]) or "none yet"


def join(link: Link, operation: HubOperation, path: Path, between: BetweenBatches = lambda _: None) -> Intake:
    """Makes a local file of an operation, whole or not at all, and remembers its hub."""
    if path.exists():
        raise Refusal(f"{path} already exists. Choose another name, or bring it up to date with `stormdesk sync`.")
    remote = Remote(link, operation.id)
    wanted = Progress(remote, Holdings()).survey(remote.tallies())
    rows: list[StoredEntry] = []
    for page in remote.pages(wanted):
        rows += page
        between(len(rows) / len(wanted))
    intake = create_from(path, operation.opening, rows, list(remote.blobs(remote.blob_sizes())))
    remembered.remember(operation.id, remembered.Remembered(link.address.url, intake.taken, machine.system_clock()))
    return intake
