"""What the answer of a hospital or an agency changes: its own poll, its own status, and that it has been reached."""

from collections import Counter
from collections.abc import Sequence

from stormdesk.commands.context import Context
from stormdesk.commands.replies.answers import Answer, read_agency, read_hospital
from stormdesk.commands.replies.effect import Effect
from stormdesk.commands.replies.senders import Sender
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import Contacted, ContactResult
from stormdesk.model.messages.facts import (
    ANSWERED,
    CALL_DOWN_PURPOSES,
    CHECK,
    HEARD,
    STAND_DOWN,
    TEST,
    UNCLEAR,
    UTILITY_LIST,
    reply_words,
)
from stormdesk.model.messages.message import Message
from stormdesk.model.phrases import joined
from stormdesk.model.region.facts import Door, DoorSet, Polled, by_category
from stormdesk.model.region.hospital import PLANNED, Category, Hospital
from stormdesk.model.region.region import HospitalNews
from stormdesk.rules.casualty.beds import claims_by_hospital


def agency_effect(ctx: Context, sender: Sender, words: str, messages: Sequence[Message]) -> Effect:
    """`messages` are those that it may answer, the oldest first."""
    answer = read_agency(words, sender.name)
    if not answer.heard:
        return Effect(UNCLEAR, answer.why, to_read=True)
    if messages and messages[-1].said.purpose == UTILITY_LIST:
        # Only a person can say that the utility has each call, and with what ETA.
        return Effect(HEARD, "if it has the calls, mark them told", to_read=True)
    return Effect(ANSWERED, answer.why, tuple(_reached(ctx, messages[-1:])), to_read=bool(answer.why))


def hospital_effect(ctx: Context, hospital: Hospital, words: str, messages: Sequence[Message], channel: str) -> Effect:
    answer = read_hospital(words, hospital.label, hospital.beds, ctx.at.astimezone(ctx.op.zone).date())
    if not answer.heard:
        return Effect(UNCLEAR, answer.why, to_read=True)
    if not (answer.beds or answer.door):
        return Effect(HEARD, answer.why, tuple(_reached(ctx, messages[-1:])), to_read=bool(answer.why))
    if messages and messages[-1].said.purpose in (TEST, CHECK) and not _is_wanted(ctx):
        return Effect(HEARD, "it answers a test", to_read=bool(answer.why))

    news = ctx.op.hospital_news.get(hospital.id) or HospitalNews()
    source = f"the hospital, by {reply_words(channel, ctx.op.setup.drill)}"
    facts: list[Fact] = []
    taken = []
    if answer.door:
        facts.append(DoorSet(hospital.id, answer.door, source))
        taken.append(_as_taken(ctx, f"status {answer.door}", ctx.back_dated_before(news.door_at)))
    if answer.beds and _is_wanted(ctx):
        beds = _with_earlier_figures(ctx, hospital, news, answer.beds)
        if len(beds) < len(PLANNED):
            source += f" ({' and '.join(category.label for category in beds)} only)"
        facts.append(Polled(hospital.id, beds, source))
        taken.append(_as_taken(ctx, f"can take {by_category(answer.beds)}", ctx.back_dated_before(news.beds_at)))
    elif answer.beds:
        taken.append("no incident is waiting for beds")
    # Figures answer the alert, and do not show that a stand-down sent since then has been read.
    facts += _reached(ctx, [message for message in messages if message.said.purpose != STAND_DOWN])
    doubt = joined(answer.why, _conflict(ctx, answer, news))
    return Effect(ANSWERED, joined(*taken, doubt), tuple(facts), to_read=bool(doubt))


def _is_wanted(ctx: Context) -> bool:
    """Figures that come when all is over would pass for a fresh poll in the next incident."""
    incidents = ctx.op.incidents.values()
    return any(not incident.stood_down or ctx.at < incident.stood_down or incident.waiting() for incident in incidents)


def _as_taken(ctx: Context, words: str, is_overtaken: bool) -> str:
    if is_overtaken:
        return f"{words} at {ctx.time(ctx.at)}, but later word stands"
    return words


def _conflict(ctx: Context, answer: Answer, news: HospitalNews) -> str:
    is_later = not ctx.back_dated_before(news.door_at)
    if any(answer.beds.values()) and not answer.door and news.door is not Door.OPEN and is_later and _is_wanted(ctx):
        return f"its status is still {news.door}, so nobody is planned for it"
    return ""


def _with_earlier_figures(
    ctx: Context, hospital: Hospital, news: HospitalNews, beds: dict[Category, int]
) -> dict[Category, int]:
    """A category that is not given keeps what was left of the poll before, since a new poll starts the count again."""
    earlier = [poll for poll in news.polls if poll.at <= ctx.at]
    if not earlier or len(beds) == len(PLANNED):
        return beds
    poll = earlier[-1]
    claims = claims_by_hospital(ctx.op.incidents.values()).get(hospital.id, [])
    come = Counter(claim.patient.category for claim in claims if claim.arrived and poll.at <= claim.arrived < ctx.at)
    for report in news.walk_ins[poll.walk_ins :]:
        if report.at <= ctx.at:
            come[report.category] += report.number
    figures = {category: max(0, count - max(0, come[category])) for category, count in poll.beds.items()} | beds
    return {category: figures[category] for category in PLANNED if category in figures}


def _reached(ctx: Context, messages: Sequence[Message]) -> list[Contacted]:
    """For each incident, that the party has heard the last of these messages, and nothing later."""
    latest = {message.said.incident: message.said for message in messages if message.said.purpose in CALL_DOWN_PURPOSES}
    contacts = []
    for said in latest.values():
        incident = ctx.op.incidents.get(said.incident)
        if incident is None:
            continue
        calls = (attempt.said for attempt in incident.attempts if attempt.said.party == said.party)
        if not any(call.result is ContactResult.REACHED and call.notice == said.notice for call in calls):
            note = f"answered by {reply_words(said.channel, ctx.op.setup.drill)}"
            contacts.append(
                Contacted(incident.id, said.party, said.name, ContactResult.REACHED, said.notice, note, said.ring)
            )
    return contacts
