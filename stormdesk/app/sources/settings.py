"""Adding, changing, pausing and removing sources."""

from datetime import datetime

from msgspec.structs import replace

from stormdesk.app.sources import access
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined, some
from stormdesk.model.policy.facts import FeedSet
from stormdesk.model.sources.facts import EARLIER, FOLDER, SourceSet, SourceSettings
from stormdesk.model.sources.sources import station_feed


def save_source(desk: Desk, settings: SourceSettings, warning: str = "") -> Outcome:
    """Adds or changes a source whose settings have been checked. To save one is to ask this computer to read it."""

    def plan(ctx: Context) -> Outcome:
        message = joined(f"{settings.name} is set up", ctx.warn(warning, duty=None))
        return ctx.outcome(message, *_setting(ctx, settings))

    before = desk.op.sources.listed.get(settings.id)
    outcome = desk.write(plan)
    if before and before.address != settings.address:
        access.forget_access(before)
    access.allow(settings, desk.op.setup.id, desk.clock())
    return outcome


def pause_source(desk: Desk, settings: SourceSettings) -> Outcome:
    def plan(ctx: Context) -> Outcome:
        message = joined(f"{settings.name} is paused", _units_left_away(ctx, settings))
        return ctx.outcome(message, *_setting(ctx, replace(settings, paused=True)))

    return desk.write(plan)


def remove_source(desk: Desk, settings: SourceSettings) -> Outcome:
    def plan(ctx: Context) -> Outcome:
        forgotten = ""
        if access.may_have_secrets(settings):
            forgotten = "this computer has forgotten its password or token"
        message = joined(f"{settings.name} is removed", forgotten, _units_left_away(ctx, settings))
        return ctx.outcome(message, *_ending_the_feed(ctx, settings), SourceSet(settings, removed=True))

    outcome = desk.write(plan)
    access.forget_access(settings)
    return outcome


def _setting(ctx: Context, settings: SourceSettings) -> list[Fact]:
    if ctx.op.sources.listed.get(settings.id) == settings:
        return []
    return [*_ending_the_feed(ctx, settings), SourceSet(settings)]


def _ending_the_feed(ctx: Context, settings: SourceSettings) -> list[Fact]:
    """A feed that an earlier release set up becomes an ordinary source when it is first changed."""
    feed = station_feed(ctx.op.setup, ctx.station)
    if feed and feed.id == settings.id:
        return [FeedSet("")]
    return []


def _units_left_away(ctx: Context, settings: SourceSettings) -> str:
    away = [unit.name for unit in ctx.op.units.values() if unit.ours and unit.elsewhere]
    if not away or not (settings.only or settings.kind == FOLDER):
        return ""
    return ctx.warn(f"CAD last had {some(away)} on other calls: write UNIT available as each is back", duty=None)


def with_earlier_pages(settings: SourceSettings) -> SourceSettings:
    return replace(settings, options=settings.options | {EARLIER: "yes"})


def new_id(op: Operation, kind: str, address: str) -> str:
    """Two laptops that each add one source give it one id, so that a merge lists it once."""
    source_id = derived_id(kind, address)
    while source_id in op.sources.listed:
        source_id = derived_id(source_id)
    return source_id


def is_wanted_here(settings: SourceSettings, op: Operation, station: str, now: datetime) -> bool:
    """Whether this computer's user has asked for it to be read into this operation."""
    return settings == station_feed(op.setup, station) or access.is_allowed(settings, op.setup.id, now)
