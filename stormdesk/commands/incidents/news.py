"""What the incident commands share: their warnings, and the news that a change makes for those already told."""

from typing import NamedTuple

from stormdesk.commands.context import Context
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import Announced, Assessed, News
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import some
from stormdesk.model.region.hospital import PLANNED, Category, Hospital
from stormdesk.rules.casualty.calldown import VICTIMS, to_tell
from stormdesk.rules.casualty.growth import has_outgrown
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN

MOST_PEOPLE = 100_000


class Sequel(NamedTuple):
    """What follows from a change: more of its message, and more entries."""

    words: str = ""
    facts: tuple[Fact, ...] = ()


def caution(ctx: Context, words: str, rule: str) -> str:
    """A warning that a duty outlives, where the policy has that duty."""
    return ctx.warn(words, duty=rule if ctx.op.policy.is_on(rule) else None)


def people(number: int, what: str) -> int:
    if not 0 <= number <= MOST_PEOPLE:
        raise Refusal(f"{what} must be between 0 and {MOST_PEOPLE:,}, not {number:,}.")
    return number


def assessment(ctx: Context, incident: str, victims: int) -> Assessed:
    return Assessed(incident, people(victims, "The victims"), victims >= ctx.op.policy.incident.least_victims)


def told_so_far(ctx: Context, incident: Incident, news: News) -> str:
    """Who must hear an announcement. Nothing if nobody."""
    parties = ctx.board.casualties.situations[incident.id].parties
    names = [party.name for party in to_tell(parties, incident, ctx.op, news)]
    return f"{len(names)} to tell: {some(names, 4)}" if names else ""


def growth(ctx: Context, incident: Incident, size: int) -> Sequel:
    """It is announced even if nobody is known to have been told, since another station may be telling them."""
    if not has_outgrown(incident, size, ctx.op.policy.incident):
        return Sequel()
    said = Announced(incident.id, ctx.new_id(), News.UPDATE, f"It has grown to about {size} victims.", VICTIMS)
    told = told_so_far(ctx, incident, News.UPDATE)
    return Sequel(caution(ctx, told and f"IT HAS GROWN, so {told}", CALL_DOWN), (said,))


def more_patients(ctx: Context, incident: Incident, counted: int, to_transport: int) -> Sequel:
    """An incident under the local plan that turns out larger starts the notifications by itself."""
    if incident.major_since:
        return growth(ctx, incident, counted)
    assessed = assessment(ctx, incident.id, max(to_transport, incident.victims))
    if not assessed.major:
        return Sequel()
    return Sequel("now a multiple-victim incident: begin the call-down", (assessed,))


def changed(ctx: Context, incident: Incident, about: str, text: str) -> Sequel:
    """What those already told are acting on is no longer so."""
    told = "" if incident.stood_down else told_so_far(ctx, incident, News.UPDATE)
    if not told:
        return Sequel()
    return Sequel(caution(ctx, told, CALL_DOWN), (Announced(incident.id, ctx.new_id(), News.UPDATE, text, about),))


def over_beds(ctx: Context, hospital: Hospital, category: Category, more: int) -> str:
    """A warning if this many more would be over what it can take."""
    beds = ctx.board.casualties.beds(hospital)
    before_the_poll = beds.news.beds_at is not None and ctx.at < beds.news.beds_at
    used = beds.used[category] + more
    if category not in PLANNED or more <= 0 or before_the_poll or used <= beds.capacity[category]:
        return ""
    words = f"OVER ITS BEDS: {used} {category.label} for {beds.capacity[category]} ({beds.basis})"
    return caution(ctx, words, "over-beds")
