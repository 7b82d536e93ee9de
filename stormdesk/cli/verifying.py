"""verify: the file by itself, and against whatever else holds the operation."""

from argparse import Namespace
from contextlib import closing
from pathlib import Path

from stormdesk.cli.backups import offer
from stormdesk.cli.output import one_line
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted, some
from stormdesk.storage.backup import retention
from stormdesk.storage.journal.digest import confirm, digest_of
from stormdesk.storage.journal.failures import Damaged
from stormdesk.storage.journal.merge import entries
from stormdesk.storage.journal.replica import Replica
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import Verification, verify
from stormdesk.system.collector import bulk

_MOST_NAMED = 50
_LIMIT = (
    "The file alone cannot show that its newest entries were removed. That can be found only against a report's "
    "digest (--digest), a backup or another copy (--against), or the hub (--hub)."
)


def verify_(args: Namespace) -> None:
    path = args.file
    with bulk():
        # Before the file is read, so that a backup made meanwhile cannot be ahead of it.
        backups = retention.of_path(path)
        found = verify(path)
        witnesses = dict([*_backups(backups, found), *(_copy(other, found) for other in args.others)])
        if args.hub is not None and not found.damage:
            witnesses["the hub"] = _at_hub(path, args.hub)
    lacking = [words for name, ids in witnesses.items() if (words := _lacking(name, ids, found))]
    faults = _digest_faults(path, args.digest) + lacking + found.faults
    compared = f"Compared with {' and with '.join(witnesses)}." if witnesses else "It has no backup to compare with."
    if faults:
        more = [f"and {len(faults) - _MOST_NAMED:,} more."] * (len(faults) > _MOST_NAMED)
        lines = [f"{path} has {counted(len(faults), 'fault')}:", *faults[:_MOST_NAMED], *more, _advice(path, found)]
        raise Refusal("\n".join(map(one_line, [*lines, _LIMIT])))
    with closing(Journal(path)) as journal:
        digest = digest_of(journal)
    print(f"ok: {path} is whole; entries checked: {found.entries:,}")
    print(f"Journal digest now: {digest}", one_line(compared), *[_LIMIT] * (args.hub is None), sep="\n")


def _digest_faults(path: Path, digest: str | None) -> list[str]:
    if digest is None:
        return []
    try:
        with closing(Journal(path)) as journal:
            covered, others = confirm(journal, digest)
    except Damaged:
        return ["The digest cannot be confirmed in a file this damaged."]
    print(f"The digest is confirmed. Entries it covers, all unaltered: {covered:,}; others: {others:,}")
    return []


def _backups(backups: list[retention.Backup], found: Verification) -> list[tuple[str, dict[str, str]]]:
    """Only those made from this path. Another copy's may rightly hold what this one has never had."""
    ours = [
        each for each in backups if not found.opening or each.path.parent.name == retention.folder_name(found.opening)
    ]
    held: dict[str, str] = {}
    read = []
    for each in ours:
        if (ids := retention.ids_in(each.path)) is not None:
            held |= ids
            read.append(each)
    if not read:
        return []
    return [(f"its {counted(len(read), 'backup')} (newest {read[0].made.astimezone():%Y-%m-%d %H:%M})", held)]


def _copy(other: Path, found: Verification) -> tuple[str, dict[str, str]]:
    with closing(Replica(other, read_only=True)) as theirs:
        if found.opening and theirs.held.identity.opening != found.opening.hash:
            raise Refusal(f"{other} is a different operation, so there is nothing to compare.")
        return str(other), {each.hash: f"{each.writer}:{each.seq}" for each in theirs.held.log}


def _at_hub(path: Path, url: str) -> dict[str, str]:
    """Those that the file does not hold. Nothing is sent or taken in."""
    from stormdesk.cli.sharing import connected, usual_hub
    from stormdesk.storage.hub import schema
    from stormdesk.storage.hub.progress import Progress
    from stormdesk.storage.hub.remote import Remote

    with closing(Replica(path, read_only=True)) as ours, connected(url or usual_hub(ours.held.identity.id)) as link:
        schema.check(link)
        remote = Remote(link, ours.held.identity.id)
        if remote.opening() != ours.held.identity.opening:
            raise Refusal("The hub does not have this operation, so there is nothing to compare.")
        return {name: f"{writer}:{seq}" for writer, seq, name in Progress(remote, ours.held).survey(remote.tallies())}


def _lacking(witness: str, ids: dict[str, str], found: Verification) -> str:
    altered = set(found.altered)
    names = [name for key, name in ids.items() if key not in found.ids and name not in altered]
    return f"Against {witness}, it is missing {entries(len(names))}: {some(names, 10)}." if names else ""


def _advice(path: Path, found: Verification) -> str:
    if found.damage:
        return f"Nothing is written to it. {offer(Damaged(path, ''))}"
    return (
        "It can still be written to. `stormdesk restore` brings back what a backup holds; "
        "`merge` and `sync` bring what another copy or the hub holds, which may never have been here."
    )
