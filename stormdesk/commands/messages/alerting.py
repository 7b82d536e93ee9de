"""Sending an incident's news to the whole call-down list at once."""

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import command
from stormdesk.commands.incidents.news import incident_prefix
from stormdesk.commands.messages.queuing import Letter, Recipient, giving_up, queue
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.messages.facts import ALERT, MessageQueued
from stormdesk.model.phrases import joined, some
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.messages.alert_words import email_for, subject_for, text_for
from stormdesk.rules.messages.alerts import audience, latest_notice, purpose_for, to_alert, withheld_words
from stormdesk.rules.messages.sending import TOO_OLD
from stormdesk.rules.messages.trouble import in_trouble


@command("alert", label="Alert by text and e-mail", group="Incident")
def alert(ctx: Context, incident: Incident) -> Outcome:
    """Send the incident's latest news to everyone on the call-down list who has an address and has not been sent it."""
    situation = ctx.board.casualties.situations[incident.id]
    if not incident.major_since:
        raise Refusal(f"{incident.label} is under the local plan. If it has grown, write: victims NUMBER")
    if not any(recipient_of(party).addresses for party in situation.parties):
        raise Refusal(f"Nobody on {incident.label}'s list has an e-mail address or a mobile. Add them in Set-up.")
    parties = to_alert(situation, ctx.now, ctx.station, ctx.file)
    if not parties:
        return ctx.outcome(incident_prefix(ctx, incident) + _why_nobody(ctx, situation))

    facts: list[Fact] = []
    for party in parties:
        facts += _queued_for(ctx, party, incident)
    purposes = dict.fromkeys(fact.purpose for fact in facts if isinstance(fact, MessageQueued))
    names = some([party.title for party in parties], 3)
    queued = f"{incident_prefix(ctx, incident)}{' and '.join(purposes).capitalize()} queued for {len(parties)}: {names}"
    withheld = withheld_words(parties, incident, ctx.op)
    return ctx.outcome(joined(queued, withheld, _left_to_phone(situation), _drill_words(ctx)), *facts)


def recipient_of(party: Party) -> Recipient:
    return Recipient(name=party.name, email=party.email, mobile=party.mobile, party=party.key, ring=party.ring)


def letter_for(ctx: Context, purpose: str, party: Party, incident: Incident) -> Letter:
    """The incident as it now stands, worded for one party."""
    notice = latest_notice(incident)
    return Letter(
        purpose=purpose,
        topic=f"{ALERT}/{incident.id}/{notice}",
        subject=subject_for(purpose, incident, ctx.op),
        words=text_for(purpose, party, incident, ctx.op),
        email_words=email_for(purpose, party, incident, ctx.op),
        incident=incident.id,
        notice=notice,
    )


def _queued_for(ctx: Context, party: Party, incident: Incident) -> list[Fact]:
    letter = letter_for(ctx, purpose_for(party, incident), party, incident)
    earlier = party.thread_about(letter.notice)
    if earlier is None:
        return [*queue(ctx, recipient_of(party), letter)]
    return [*queue(ctx, recipient_of(party), letter, again=True), *giving_up(earlier, TOO_OLD)]


def _left_to_phone(situation: Situation) -> str:
    unaddressed = [party.title for party in situation.parties if party.due and not recipient_of(party).addresses]
    if not unaddressed:
        return ""
    return f"no address, so phone {len(unaddressed)}: {some(unaddressed, 2)}"


def _drill_words(ctx: Context) -> str:
    return "in a drill nothing really leaves, and the replies are simulated" if ctx.op.setup.drill else ""


def _why_nobody(ctx: Context, situation: Situation) -> str:
    notice = latest_notice(situation.incident)
    threads = [party.thread_about(notice) for party in audience(situation)]
    queued = [thread for thread in threads if thread]
    if not queued:
        return "Nothing to send: nobody who needs this news has an address"
    troubled = [thread.said.name for thread in queued if in_trouble(thread, ctx.op)]
    words = f"Nothing new to send: it has been queued for all {len(queued)} who have an address"
    if troubled:
        return joined(words, f"not known to have gone to {some(troubled, 3)}")
    return words
