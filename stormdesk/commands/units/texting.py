"""Sending a crew its calls, and each utility its list."""

from stormdesk.commands.calls.wording import call_numbers
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import command
from stormdesk.commands.messages.queuing import Letter, Recipient, queue, thread_id
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.messages.facts import ASSIGNMENT, RUN, UTILITY_LIST, MessageQueued
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.region import contact_key
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.crew_messages import crew_words, place_words, stops_of, trouble_words, utility_words
from stormdesk.rules.dispatch.parties import mailbox_of
from stormdesk.rules.dispatch.utilities import OTHER, utility_list
from stormdesk.rules.messages.outdated import differences
from stormdesk.rules.messages.party_addresses import wrongly_given

_UTILITY_LIST_MINUTES = 60  # for which a list that waits is still worth sending


@command("text {unit}", label="Text it its calls", group="Unit")
def text_unit(ctx: Context, unit: Unit) -> Outcome:
    """Send the unit's call and its queue to its phone, with map links. It does not count as the crew's having heard."""
    to = Recipient(name=unit.name, unit=unit.name, mobile=unit.mobile, email=unit.email)
    if not to.addresses:
        raise Refusal(f"{unit.name} has no mobile number or e-mail address. Add one in Set-up, under Units.")
    op = ctx.op
    stops = stops_of(unit, op)
    changes = differences(unit, op)
    if not (stops or changes):
        raise Refusal(f"{unit.name} has no call to be sent. First write: assign {unit.name} CALL")
    plain, calls = crew_words(unit, op)
    numbers = "word that it has no call"
    if calls:
        numbers = f"{'calls' if calls[1:] else 'call'} {call_numbers(calls, 8)}"
    # A text is named by the one before it too, so that a list which changes back can be sent again.
    news = derived_id(plain, *(stop.id for stop in stops), *to.addresses.values())
    earlier = ["", *(thread.id for thread in op.unit_threads.get(unit.key, ()))]
    if not changes and any(thread_id(op, to, news + before) == earlier[-1] for before in earlier):
        raise Refusal(f"{unit.name} has already been sent {numbers}, and nothing in it has changed.")
    letter = Letter(
        purpose=RUN if stops[1:] else ASSIGNMENT,
        topic=news + earlier[-1],
        words=crew_words(unit, op, "; ".join(change.in_short for change in changes))[0],
        subject=f"{unit.name}: {numbers}",
        about=tuple(call.id for call in calls),
        places=tuple(map(place_words, calls)),
        troubles=tuple(trouble_words(call, op) for call in calls),
    )
    queued = queue(ctx, to, letter, again=True)
    parts = [f"{numbers.capitalize()} to be sent to {unit.name}"]
    if len(calls) < len(stops):
        parts.append(ctx.warn(f"no room for the last {counted(len(stops) - len(calls), 'call')}", duty=None))
    return ctx.outcome(joined(*parts), *queued)


@command("email utilities", "e-mail utilities", "mail utilities", label="E-mail the utility list", group="Scene")
def email_utilities(ctx: Context) -> Outcome:
    """E-mail each utility its own calls. Sent is not told: each call stays due until you record that it was."""
    lists = {key: calls for key, calls in utility_list(ctx.op).items() if key != OTHER}
    if not lists:
        raise Refusal("No call is waiting for a utility.")
    queued: list[MessageQueued] = []
    sent = []
    left_out = []
    for key, calls in lists.items():
        try:
            messages = _utility_messages(ctx, key, calls)
        except Refusal as why:
            left_out.append(str(why))
            continue
        queued += messages
        sent.append(f"{counted(len(calls), 'call')} to {messages[0].name}")
    if not queued:
        raise Refusal(f"Nothing to send: {'; '.join(left_out)}.")
    warnings = [ctx.warn(why, duty=None) for why in left_out]
    return ctx.outcome(joined(f"To be e-mailed: {', '.join(sent)}", *warnings, "sent is not told"), *queued)


def _utility_messages(ctx: Context, key: str, calls: list[Call]) -> list[MessageQueued]:
    op = ctx.op
    contact = mailbox_of(key, op)
    to = contact and Recipient(name=contact.name, party=f"contact:{contact_key(contact)}", email=contact.email)
    if not (to and to.addresses):
        raise Refusal(f"no contact for {key} has an e-mail address")
    given = {call.id: wrongly_given(key, call, op) for call in calls}
    corrected = {call_id: address for call_id, address in given.items() if address}
    words = utility_words(to.name, calls, op, corrected)
    letter = Letter(
        purpose=UTILITY_LIST,
        topic=derived_id(key, words, *to.addresses.values()),
        words=words,
        subject=f"{counted(len(calls), 'call')} for {to.name}, from {op.setup.agency or 'the fire district'}",
        about=tuple(call.id for call in calls),
        places=tuple(map(place_words, calls)),
        minutes=_UTILITY_LIST_MINUTES,
    )
    messages = queue(ctx, to, letter)
    if not messages:
        raise Refusal(f"{to.name} has been sent its list as it stands")
    return messages
