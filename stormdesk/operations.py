"""Starting an operation, and changing its set-up."""

import io
import uuid
from pathlib import Path

from stormdesk import machine, policies
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.journal.store import Author, creating
from stormdesk.machine import Clock
from stormdesk.model import facts
from stormdesk.model.casualty_facts import HOSPITALS, ContactListed, HospitalCorrected
from stormdesk.model.dispatch_facts import BoxesListed, UnitEquipped
from stormdesk.model.entry import TYPED, Draft, logical_order
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.operation import Operation
from stormdesk.model.region import hospital_lists
from stormdesk.model.review import carried_actions
from stormdesk.model.setup import find_zone

_LOGO_PIXELS = 600


def create(
    path: Path,
    *,
    name: str = "",
    zone: str = "",
    policy: str = "",
    earlier: Path | None = None,
    drill: bool = False,
    clock: Clock = machine.system_clock,
    author: Author | None = None,
) -> None:
    """Make the file, whole or not at all. With `earlier`, it starts from that operation's set-up."""
    setup: list[Fact] = []
    blobs: list[bytes | None] = []
    if earlier:
        with Desk(earlier) as desk:
            zone = zone or desk.op.zone.key
            blobs = [desk.journal.blob(desk.op.setup.logo), desk.board.router.blob]
            rules = policies.load_policy(policy) if policy else policies.renewed(desk.op.setup.policy_set)
            setup = _carried_over(desk.op)
    else:
        rules = policies.load_policy(policy or policies.DEFAULT)
    zone = machine.zone_as_listed(zone or machine.local_zone())
    if not find_zone(zone):
        raise Refusal(f'"{zone}" is not a time zone. Use an IANA name, such as America/Chicago.')
    now = clock()
    opened = facts.Opened(uuid.uuid4().hex, name.strip() or path.stem, zone, drill)
    with creating(path) as journal:
        for blob in filter(None, blobs):
            journal.put_blob(blob)
        journal.append([Draft(fact, now) for fact in (opened, rules, *setup)], author or machine.author(), now, TYPED)


def _carried_over(op: Operation) -> list[Fact]:
    setup, hospitals = op.setup, sorted(op.about(HOSPITALS), key=logical_order)
    return [
        *(facts.Configured(key, value) for key in ("agency", "paper", "logo") if (value := getattr(setup, key))),
        *(facts.UnitListed(unit.name, unit.type, unit.station, unit.home) for unit in op.units.values()),
        *(UnitEquipped(unit.name, unit.equipment) for unit in op.units.values() if unit.equipment),
        *([BoxesListed(tuple(op.boxes.by_number.values()))] if op.boxes else []),
        *(facts.Taught(nature, priority) for nature, priority in setup.taught.items()),
        *setup.mappings.values(),
        *hospital_lists(hospitals).values(),
        *(entry.fact for entry in hospitals if isinstance(entry.fact, HospitalCorrected)),
        *map(ContactListed, op.contacts.values()),
        *filter(None, [op.roads.loaded]),
        *op.roads.places.values(),
        *carried_actions(op.review, setup.name),
    ]


def configure(desk: Desk, *, logo: Path | None = None, policy: str | None = None, **settings: str | None) -> Outcome:
    """Change the name, agency, paper, logo or policy as one action. Calls already ranked keep their rank."""
    picture = _as_png(logo) if logo else None
    rules = [policies.load_policy(policy)] if policy else []

    def plan(ctx: Context) -> Outcome:
        wanted = settings | ({"logo": desk.journal.put_blob(picture)} if picture else {})
        changed = {key: value for key, value in wanted.items() if value not in (None, getattr(ctx.op.setup, key))}
        names = [*changed, *(f"the policy is {each.policy.name} from now on" for each in rules)]
        message = f"Set-up changed: {', '.join(names)}" if names else "The set-up is unchanged"
        return ctx.outcome(message, *(facts.Configured(key, value or "") for key, value in changed.items()), *rules)

    return desk.write(plan)


def watch(desk: Desk, source: Path | None, only: str = "") -> Outcome:
    """Record which file or folder this station's window follows; with none, it stops."""
    if source and not source.exists():
        raise Refusal(f"{source} does not exist.")
    feed = facts.FeedSet(str(source.resolve()), only.strip()) if source else facts.FeedSet("")
    return desk.write(lambda ctx: ctx.outcome(f"Watching {source}" if source else "Stopped watching the feed", feed))


def _as_png(picture: Path) -> bytes:
    """Checked and scaled down now, so that a bad picture can never stop a report."""
    from PIL import Image, ImageOps

    try:
        with Image.open(picture) as opened:
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        cause = getattr(error, "strerror", None) or "it is not a picture that can be read (use PNG or JPEG)"
        raise Refusal(f"Cannot use {picture} as the logo: {cause}.") from None
    image.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
    image.save(data := io.BytesIO(), "PNG")
    return data.getvalue()
