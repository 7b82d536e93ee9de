"""Starting an operation, changing its set-up, and handing that to another laptop."""

import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from stormdesk.app.policies import loading
from stormdesk.app.setup.transfer import Carried, carried, feed_of, is_setup_file, lacking, read_setup
from stormdesk.commands.calls.placing import placed_count, placements_with
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.model.entry import IMPORT, TYPED, Author, Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import joined
from stormdesk.model.policy.facts import Configured, Opened
from stormdesk.model.policy.setup import find_zone
from stormdesk.model.region.facts import AddressesLoaded
from stormdesk.model.review.judgment import carried_actions
from stormdesk.model.sources.facts import SourceSet
from stormdesk.rules.places.book import open_books
from stormdesk.storage.journal.store import creating
from stormdesk.system import machine
from stormdesk.system.machine import Clock

SETUP_SUFFIX = ".stormdesk-setup"


def create(
    path: Path,
    *,
    name: str = "",
    zone: str = "",
    policy: str = "",
    earlier: Path | None = None,
    first: Sequence[Fact] = (),
    drill: bool = False,
    clock: Clock = machine.system_clock,
    author: Author | None = None,
) -> None:
    """Make the file, whole or not at all. It starts from the set-up of `earlier`, an operation or a set-up file."""
    setup: list[Fact] = []
    blobs: list[bytes] = []
    author = author or machine.author()
    if earlier:
        op, listed, blobs = read_setup(earlier)
        zone = zone or op.zone.key
        if policy:
            policy_set = loading.load_policy(policy)
        else:
            policy_set = loading.renewed(op.setup.policy_set)
        setup = [*listed, *carried_actions(op.review, op.setup.name), *feed_of(op, author.station)]
    else:
        policy_set = loading.load_policy(policy or loading.DEFAULT)
    zone = machine.zone_as_listed(zone or machine.local_zone())
    if not find_zone(zone):
        raise Refusal(f'"{zone}" is not a time zone. Use an IANA name, such as America/Chicago.')
    opened = Opened(uuid.uuid4().hex, name.strip() or path.stem, zone, drill)
    _write(path, [opened, policy_set, *setup, *first], blobs, clock, author)
    _read_familiar_sources(setup, opened.operation, clock)


def _read_familiar_sources(setup: Sequence[Fact], operation: str, clock: Clock) -> None:
    sources = [fact.source for fact in setup if isinstance(fact, SourceSet)]
    if sources:
        from stormdesk.app.sources.access import allow_familiar

        allow_familiar(sources, operation, clock())


def _write(path: Path, facts: list[Fact], blobs: list[bytes], clock: Clock, author: Author) -> None:
    now = clock()
    with creating(path) as journal:
        for blob in blobs:
            journal.put_blob(blob)
        journal.append([Draft(fact, now) for fact in facts], author, now, TYPED)


def save_setup(desk: Desk, out: Path) -> str:
    """Write the set-up alone as one file, and say what it holds. It replaces only an older set-up file."""
    if out.exists() and not is_setup_file(out):
        raise Refusal(f"{out} is already there and is not a set-up file. Choose another name.")
    if not out.parent.is_dir():
        raise Refusal(f"Cannot write {out}: there is no folder {out.parent}.")
    setup = desk.op.setup
    held = carried(desk.op, desk.journal.blob)
    opened = Opened(uuid.uuid4().hex, setup.agency or "Set-up", setup.zone.key, setup_only=True)
    unfinished = out.with_name(f".{opened.operation[:12]}.partial")
    try:
        _write(unfinished, [opened, setup.policy_set, *held.facts], held.blobs, desk.clock, desk.author)
        unfinished.replace(out)
    except Refusal as refusal:
        raise Refusal(str(refusal).replace(str(unfinished), str(out))) from None
    except OSError as error:
        raise Refusal(f"Cannot write {out}: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            unfinished.unlink()
    return f"Saved {out.name}: {held.summary}"


def load_setup(desk: Desk, source: Carried) -> Outcome:
    """Lay another's set-up over this operation's, as one action. It adds and updates; the rest stays."""
    policy_set = loading.renewed(source.op.setup.policy_set)

    def plan(ctx: Context) -> Outcome:
        new: list[Fact] = []
        if policy_set.policy != ctx.op.setup.policy_set.policy:
            new.append(policy_set)
        new += lacking(ctx.op, source)
        if not new:
            return Outcome("This operation already has all of that set-up")
        for blob in source.blobs:
            desk.journal.put_blob(blob)
        message = f"Set-up loaded: {source.summary}"
        if source.op.zone.key != ctx.op.zone.key:
            message = joined(message, f"the time zone stays {ctx.op.zone.key}")
        placements = _placements(ctx, new, desk)
        return ctx.outcome(joined(message, placed_count(placements)), *new, *placements)

    _read_familiar_sources(source.facts, desk.op.setup.id, desk.clock)
    return desk.write(plan, IMPORT)


def _placements(ctx: Context, new: list[Fact], desk: Desk) -> list[Fact]:
    """The entries for the calls that were waiting for a set-up's address files."""
    loaded = {fact.source: fact for fact in new if isinstance(fact, AddressesLoaded)}
    if not loaded:
        return []
    sources = (ctx.op.roads.addresses | loaded).values()
    return placements_with(ctx, open_books(desk.journal.blob(source.blob) for source in sources))


def configure(desk: Desk, *, logo: Path | None = None, policy: str | None = None, **settings: str | None) -> Outcome:
    """Change the name, agency, paper, logo or policy as one action. Calls already ranked keep their rank."""
    picture = _as_png(logo) if logo else None
    policy_set = loading.load_policy(policy) if policy else None

    def plan(ctx: Context) -> Outcome:
        wanted = dict(settings)
        if picture:
            wanted["logo"] = desk.journal.put_blob(picture)
        facts: list[Fact] = []
        changes = []
        for key, value in wanted.items():
            if value is not None and value != getattr(ctx.op.setup, key):
                facts.append(Configured(key, value))
                changes.append(key)
        if policy_set:
            facts.append(policy_set)
            changes.append(f"the policy is {policy_set.policy.name} from now on")
        if not facts:
            return ctx.outcome("The set-up is unchanged")

        message = f"Set-up changed: {', '.join(changes)}"
        if policy_set and (ctx.op.setup.timers or ctx.op.setup.call_types):
            message = joined(message, "the timers and call types that you set in Set-up still apply")
        return ctx.outcome(message, *facts)

    return desk.write(plan)


def remove_logo(desk: Desk) -> Outcome:
    return desk.write(lambda ctx: ctx.outcome("Logo removed", Configured("logo", "")))


def _as_png(picture: Path) -> bytes:
    from stormdesk.app.setup.logo import logo_as_png  # it brings the picture library, which a window opens without

    return logo_as_png(picture)
