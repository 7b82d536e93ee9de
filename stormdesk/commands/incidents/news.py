"""What the incident commands share: their warnings, and the news that a change makes for those already told."""

from msgspec import Struct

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

_MOST_PEOPLE = 100_000


class Consequence(Struct, frozen=True):
    """What follows from a change: more words for its message, and more facts to record."""

    words: str = ""
    facts: tuple[Fact, ...] = ()


def checked_headcount(number: int, what: str) -> int:
    """The number, if it can be a count of people. `what` names it in the refusal."""
    if not 0 <= number <= _MOST_PEOPLE:
        raise Refusal(f"{what} must be between 0 and {_MOST_PEOPLE:,}, not {number:,}.")
    return number


def assessment(ctx: Context, incident_id: str, victims: int) -> Assessed:
    major = victims >= ctx.op.policy.incident.least_victims
    return Assessed(incident_id, checked_headcount(victims, "The victims"), major)


def incident_prefix(ctx: Context, incident: Incident) -> str:
    """What a message begins with to say which incident it is about, where there are several."""
    if len(ctx.op.incidents) > 1:
        return f"{incident.label}: "
    return ""


def who_to_tell(ctx: Context, incident: Incident, news: News) -> str:
    """Who must hear an announcement, in words. Empty if nobody must."""
    parties = ctx.board.casualties.situations[incident.id].parties
    names = [party.title for party in to_tell(parties, incident, ctx.op, news)]
    if not names:
        return ""
    return f"{len(names)} to tell: {some(names, 4)}"


def on_growth(ctx: Context, incident: Incident, size: int) -> Consequence:
    """Growth is announced even if nobody is known to have been told, since another station may be telling them."""
    if not has_outgrown(incident, size, ctx.op.policy.incident):
        return Consequence()
    announced = Announced(incident.id, ctx.new_id(), News.UPDATE, f"It has grown to about {size} victims.", VICTIMS)
    who = who_to_tell(ctx, incident, News.UPDATE)
    if not who:
        return Consequence(facts=(announced,))
    return Consequence(ctx.warn(f"IT HAS GROWN, so {who}", duty=ctx.duty_if_on(CALL_DOWN)), (announced,))


def on_more_patients(ctx: Context, incident: Incident, counted: int, to_transport: int) -> Consequence:
    """An incident under the local plan that turns out larger starts the notifications by itself."""
    if incident.major_since:
        return on_growth(ctx, incident, counted)
    assessed = assessment(ctx, incident.id, max(to_transport, incident.victims))
    if not assessed.major:
        return Consequence()
    return Consequence("now a multiple-victim incident: begin the call-down", (assessed,))


def on_change(ctx: Context, incident: Incident, about: str, text: str) -> Consequence:
    """An update for those already told, because what they are acting on is no longer so."""
    if incident.stood_down:
        return Consequence()
    who = who_to_tell(ctx, incident, News.UPDATE)
    if not who:
        return Consequence()
    announced = Announced(incident.id, ctx.new_id(), News.UPDATE, text, about)
    return Consequence(ctx.warn(who, duty=ctx.duty_if_on(CALL_DOWN)), (announced,))


def over_beds_warning(ctx: Context, hospital: Hospital, category: Category, more: int) -> str:
    """A warning if this many more patients would be over what the hospital can take."""
    if category not in PLANNED or more <= 0:
        return ""
    beds = ctx.board.casualties.beds(hospital)
    before_the_poll = beds.news.beds_at is not None and ctx.at < beds.news.beds_at
    used = beds.used[category] + more
    if before_the_poll or used <= beds.capacity[category]:
        return ""
    words = f"OVER ITS BEDS: {used} {category.label} for {beds.capacity[category]} ({beds.basis})"
    return ctx.warn(words, duty=ctx.duty_if_on("over-beds"))
