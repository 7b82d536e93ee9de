"""An agency's set-up without the night's work: what goes on to its next operation, or to another laptop."""

from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from stormdesk.app.setup.catalog import LISTS
from stormdesk.model.costs.terms import lasting_terms
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.messages.accounts import Accounts, accounts_of, accounts_set
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.policy.facts import FEED_GUESS, Configured, DispatchingSet, Opened
from stormdesk.model.sources.facts import EARLIER, SourceSet, SourceSettings
from stormdesk.storage.journal.store import Journal
from stormdesk.system.collector import collector_paused


class Carried(NamedTuple):
    """The set-up of one operation, ready to be written into another."""

    op: Operation  # the one that it comes from
    facts: list[Fact]  # all but the policy, which is renewed separately
    blobs: list[bytes]  # the logo, the road map and the address files

    @property
    def summary(self) -> str:
        parts = [self.op.setup.agency]
        for kind in LISTS.values():
            count, noun = kind.sheet.carried_count(self.op)
            if count:
                parts.append(counted(count, noun))
        if self.op.roads.loaded:
            parts.append("roads")
        if self.op.roads.addresses:
            parts.append(counted(len(self.op.roads.addresses), "address file"))
        if self.op.sources.listed:
            parts.append(counted(len(self.op.sources.listed), "source"))
        if accounts_of(self.op) != Accounts():
            parts.append("message accounts")
        parts.append(f"{self.op.policy.name} procedures")
        return ", ".join(filter(None, parts))


def read_setup(path: Path) -> Carried:
    """The set-up in a set-up file or an operation. The file is not changed."""
    with closing(Journal(path)) as journal, collector_paused():
        op = Operation(journal.read_new())
        if journal.faults and (op.setup.setup_only or not op.setup.id):
            raise Refusal(f"{path} is damaged. Save the set-up again where it came from. {journal.faults[0]}")
        return carried(op, journal.blob)


def is_setup_file(path: Path) -> bool:
    with suppress(Refusal), closing(Journal(path)) as journal, collector_paused():
        return any(isinstance(entry.fact, Opened) and entry.fact.setup_only for entry in journal.read_new())
    return False


def carried(op: Operation, read_blob: Callable[[str], bytes | None]) -> Carried:
    facts = _settings(op)
    for kind in LISTS.values():
        facts += kind.sheet.carried(op)

    blob_names = [op.setup.logo, *(source.blob for source in op.roads.addresses.values())]
    if op.roads.loaded:
        blob_names.append(op.roads.loaded.blob)
    blobs = [read_blob(name) for name in blob_names if name]
    return Carried(op, facts, [blob for blob in blobs if blob])


def lacking(op: Operation, source: Carried) -> list[Fact]:
    """The part of another set-up that this operation does not have, so that loading it twice writes nothing."""
    held = _settings(op)
    facts = [fact for fact in _settings(source.op) if fact not in held]
    for kind in LISTS.values():
        facts += kind.sheet.lacking(op, source.op)
    return facts


def feed_of(op: Operation, station: str) -> list[Fact]:
    """The CAD feed that this station watched. Another station's is left behind, since its path means nothing here."""
    if station in op.setup.feeds:
        return [op.setup.feeds[station]]
    return []


def _settings(op: Operation) -> list[Fact]:
    """The facts of the set-up that belong to no list."""
    setup = op.setup
    configured = {"agency": setup.agency, "paper": setup.paper, "logo": setup.logo}
    facts: list[Fact] = [Configured(key, value) for key, value in configured.items() if value]
    if setup.dispatches is not None:
        facts.append(DispatchingSet(setup.dispatches))
    facts += [saved for layout, saved in setup.mappings.items() if not layout.startswith(FEED_GUESS)]
    if op.roads.loaded:
        facts.append(op.roads.loaded)
    if op.roads.district:
        facts.append(op.roads.district)
    facts += op.roads.addresses.values()
    facts += op.roads.places.values()
    facts += [SourceSet(_for_another_operation(source)) for source in op.sources.listed.values()]
    accounts = accounts_set(op)
    if accounts:
        facts.append(accounts)
    return facts + lasting_terms(op)


def _for_another_operation(source: SourceSettings) -> SourceSettings:
    """Earlier mail was asked for by one operation, and the next must ask for itself."""
    return replace(source, options={key: value for key, value in source.options.items() if key != EARLIER})
