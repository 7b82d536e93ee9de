"""`stormdesk verify`: checks a file by itself, and against its backups, other copies and the hub."""

from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path

from stormdesk.cli.arguments import add_file, add_other_files
from stormdesk.cli.backups import way_out
from stormdesk.cli.output import one_line
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted, some
from stormdesk.storage.backup import retention
from stormdesk.storage.journal.digest import confirm, digest_of
from stormdesk.storage.journal.failures import Damaged
from stormdesk.storage.journal.merge import counted_entries
from stormdesk.storage.journal.replica import Replica
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import Verification, verify
from stormdesk.system.collector import collector_paused

# The entries that a backup, a copy or the hub holds: each one's hash, and its id (WRITER:SEQ).
Held = dict[str, str]

_MOST_NAMED = 50
_MOST_MISSING_NAMED = 10
_LIMIT = (
    "The file alone cannot show that its newest entries were removed. That can be found only against a report's "
    "digest (--digest), a backup or another copy (--against), or the hub (--hub)."
)


def declare_verify(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--digest", metavar="D", help="also confirm the digest on a report or an export")
    add_other_files(parser, "--against", "also compare with another file of the operation")
    parser.add_argument("--hub", nargs="?", const="", metavar="URL", help="also with a hub; by default, its usual one")
    parser.set_defaults(run=verify_file)


def verify_file(args: Namespace) -> None:
    path = args.file
    with collector_paused():
        # Listed before the file is read, so that a backup made meanwhile cannot be ahead of the file.
        backups = retention.of_path(path)
        found = verify(path)
        witnesses = _held_by_backups(backups, found)
        for other in args.others:
            witnesses[str(other)] = _held_by_copy(other, found)
        if args.hub is not None and not found.damage:
            witnesses["the hub"] = _held_by_hub(path, args.hub)

    faults = _digest_faults(path, args.digest) + _missing_entries(witnesses, found) + found.faults
    if faults:
        raise Refusal(_fault_report(path, faults, found))

    with closing(Journal(path)) as journal:
        digest = digest_of(journal)
    print(f"ok: {path} is whole; entries checked: {found.entries:,}")
    print(f"Journal digest now: {digest}")
    if witnesses:
        print(one_line(f"Compared with {' and with '.join(witnesses)}."))
    else:
        print("It has no backup to compare with.")
    if args.hub is None:
        print(_LIMIT)


def _fault_report(path: Path, faults: list[str], found: Verification) -> str:
    lines = [f"{path} has {counted(len(faults), 'fault')}:", *faults[:_MOST_NAMED]]
    if len(faults) > _MOST_NAMED:
        lines.append(f"and {len(faults) - _MOST_NAMED:,} more.")
    lines += [_advice(path, found), _LIMIT]
    return "\n".join(map(one_line, lines))


def _digest_faults(path: Path, digest: str | None) -> list[str]:
    """Confirm a digest, if one was given, and print what it covers."""
    if digest is None:
        return []
    try:
        with closing(Journal(path)) as journal:
            covered, others = confirm(journal, digest)
    except Damaged:
        return ["The digest cannot be confirmed in a file this damaged."]
    print(f"The digest is confirmed. Entries it covers, all unaltered: {covered:,}; others: {others:,}")
    return []


def _held_by_backups(backups: list[retention.Backup], found: Verification) -> dict[str, Held]:
    """What the file's backups hold together, under one name for them all. Empty if none can be read.

    Only those made from this path count. Another copy's backups may rightly hold what this one has never had.
    """
    if found.opening:
        folder = retention.folder_name(found.opening)
        backups = [backup for backup in backups if backup.path.parent.name == folder]
    held: Held = {}
    readable = []
    for backup in backups:
        ids = retention.ids_in(backup.path)
        if ids is not None:
            held |= ids
            readable.append(backup)
    if not readable:
        return {}
    newest = readable[0].made.astimezone()
    return {f"its {counted(len(readable), 'backup')} (newest {newest:%Y-%m-%d %H:%M})": held}


def _held_by_copy(other: Path, found: Verification) -> Held:
    with closing(Replica(other, read_only=True)) as theirs:
        if found.opening and theirs.held.identity.opening != found.opening.hash:
            raise Refusal(f"{other} is a different operation, so there is nothing to compare.")
        return {row.hash: f"{row.writer}:{row.seq}" for row in theirs.held.log}


def _held_by_hub(path: Path, url: str) -> Held:
    """The hub's entries that the file does not hold. Nothing is sent or taken in."""
    from stormdesk.cli.sharing import connected, usual_hub
    from stormdesk.storage.hub import schema
    from stormdesk.storage.hub.progress import Progress
    from stormdesk.storage.hub.remote import Remote

    with closing(Replica(path, read_only=True)) as ours, connected(url or usual_hub(ours.held.identity.id)) as link:
        schema.check(link)
        remote = Remote(link, ours.held.identity.id)
        if remote.opening() != ours.held.identity.opening:
            raise Refusal("The hub does not have this operation, so there is nothing to compare.")
        only_at_hub = Progress(remote, ours.held).survey(remote.tallies())
        return {entry_hash: f"{writer}:{seq}" for writer, seq, entry_hash in only_at_hub}


def _missing_entries(witnesses: dict[str, Held], found: Verification) -> list[str]:
    """A fault for each backup, copy or hub that holds entries which the file lacks."""
    altered = set(found.altered)  # these are reported already
    faults = []
    for witness, held in witnesses.items():
        missing = [name for entry_hash, name in held.items() if entry_hash not in found.ids and name not in altered]
        if missing:
            named = some(missing, _MOST_MISSING_NAMED)
            faults.append(f"Against {witness}, it is missing {counted_entries(len(missing))}: {named}.")
    return faults


def _advice(path: Path, found: Verification) -> str:
    if found.damage:
        return f"Nothing is written to it. {way_out(Damaged(path, ''))}"
    return (
        "It can still be written to. `stormdesk restore` brings back what a backup holds; "
        "`merge` and `sync` bring what another copy or the hub holds, which may never have been here."
    )
