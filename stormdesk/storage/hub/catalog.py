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
from stormdesk.storage.journal.replica import Between, Intake, create_from
from stormdesk.system import machine


class Listed(NamedTuple):
    id: str
    opening: str
    name: str
    shared: datetime
    entries: int


def operations(link: Link) -> list[Listed]:
    """Newest first."""
    schema.check(link)
    each, tally = schema.operations.c, schema.writers.c
    count = select(func.coalesce(func.sum(tally.entries), 0)).where(tally.operation == each.id).scalar_subquery()
    query = select(each.id, each.opening, each.name, each.shared, count).order_by(each.shared.desc())
    return [Listed(key, opening, name, shared, int(size)) for key, opening, name, shared, size in link.run(query)]


def named(listed: list[Listed], words: str) -> Listed:
    """By its name, or the start of its id."""
    words = words.strip().casefold()
    found = [each for each in listed if each.name.casefold() == words]
    found = found or [each for each in listed if len(words) >= 4 and each.id.startswith(words)]
    if len(found) == 1:
        return found[0]
    choices = some([f'"{brief(each.name)}" ({each.id[:8]})' for each in found or listed]) or "none yet"
    if found:
        raise Refusal(f"More than one operation is called that. Give the id of one: {choices}.")
    raise Refusal(f"The hub has no such operation. It has: {choices}.")


def join(link: Link, operation: Listed, path: Path, between: Between = lambda _: None) -> Intake:
    """Make a file of it here, whole or not at all, and remember its hub."""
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
