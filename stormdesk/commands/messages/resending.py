"""Sending a message again, which only a person may decide."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Annotated

from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.messages.alerting import letter_for
from stormdesk.commands.messages.queuing import Letter, Recipient, giving_up, queue_in
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.messages.facts import (
    CALL_DOWN_PURPOSES,
    EMAIL,
    TEXT,
    UNKNOWN,
    UTILITY_LIST,
    WAITING,
    MessageQueued,
)
from stormdesk.model.messages.message import Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.messages.alerts import latest_notice
from stormdesk.rules.messages.sending import is_waiting_here
from stormdesk.rules.messages.trouble import in_trouble, told_otherwise

_EVERYONE = "all"
_IN_FLIGHT = timedelta(minutes=1)  # another station has this long to send what it has queued
_ONLY_THESE = "Only a message that failed, is unknown or is stuck can be sent again."


def _names(board: Board) -> Iterable[str]:
    threads = board.op.threads.values()
    return dict.fromkeys(thread.said.name for thread in threads if in_trouble(thread, board.op))


@command("resend [{to}]", label="Send again", group="Incident")
def resend(ctx: Context, to: Annotated[str, Arg("To", choices=_names)] = "") -> Outcome:
    """Send again, from this station, a message that failed, is unknown or is stuck: to one recipient, or to all."""
    threads = _threads_meant(ctx, to)
    facts: list[Fact] = []
    sent_again = []
    for each in threads:
        queued = _queued_again(ctx, each)
        if queued:
            facts += [*queued, *giving_up(each, f"it was queued again at {ctx.station}")]
            sent_again.append(each)
    if not facts:
        raise Refusal(f"{some([each.said.title for each in threads], 3)} no longer has an address. Add one in Set-up.")
    names = [f"the {each.said.purpose} to {each.said.title}" for each in sent_again]
    return ctx.outcome(joined(f"Queued again: {some(names, 3)}", _warning_of_twice(ctx, sent_again)), *facts)


def _threads_meant(ctx: Context, to: str) -> list[Thread]:
    """A recipient's latest message that needs it, or with no name, every one that has not been made up for."""
    threads = sorted(ctx.op.threads.values(), key=lambda thread: thread.order)
    stuck = [thread for thread in threads if _may_go_again(ctx, thread)]
    if key_of(to) in ("", _EVERYONE):
        untold = [thread for thread in stuck if not _is_made_up_for(ctx, thread)]
        if not untold:
            raise Refusal(f"No message needs sending again. {_ONLY_THESE}")
        return untold
    if not threads:
        raise Refusal(f'No message has been sent to "{brief(to, 30)}".')
    names = list(dict.fromkeys(thread.said.name for thread in threads))
    name = to if to in names else one_of(to, "message to", str, names)
    theirs = [thread for thread in threads if thread.said.name == name]
    meant = [thread for thread in theirs if thread in stuck]
    if not meant:
        last = theirs[-1].best(ctx.now)
        raise Refusal(f"The {last.said.label} is {last.state_at(ctx.now)}, and is not to be sent again. {_ONLY_THESE}")
    untold = [thread for thread in meant if not _is_made_up_for(ctx, thread)]
    return (untold or meant)[-1:]


def _may_go_again(ctx: Context, thread: Thread) -> bool:
    """One that is waiting is left to go by itself, unless it has gone stale or another desk is not sending it."""
    message = in_trouble(thread, ctx.op)
    if message is None:
        return False
    if message.state_at(ctx.now) != WAITING:
        return True
    return not is_waiting_here(message, ctx.station, ctx.file) and ctx.now - message.since >= _IN_FLIGHT


def _is_made_up_for(ctx: Context, thread: Thread) -> bool:
    """Whether the recipient was told another way, or a person has said that it need not be."""
    message = thread.best()
    marked_done = any(message.id in mark.covers for mark in ctx.op.posture.marks)
    return marked_done or told_otherwise(message, ctx.op) is not None


def _queued_again(ctx: Context, thread: Thread) -> list[MessageQueued]:
    """It goes to the addresses that are on file now."""
    letter = _with_present_figures(ctx, thread) or _as_it_was(thread)
    return queue_in(ctx, thread.id, _recipient_now(ctx.op, thread), letter)


def _with_present_figures(ctx: Context, thread: Thread) -> Letter | None:
    """The latest news of a call-down is worded afresh, since the counts may have changed while it was stuck."""
    said = thread.said
    situation = ctx.board.casualties.situations.get(said.incident)
    if situation is None or said.purpose not in CALL_DOWN_PURPOSES or said.notice != latest_notice(situation.incident):
        return None
    party = next((party for party in situation.parties if party.key == said.party), None)
    if party is None:
        return None
    return letter_for(ctx, said.purpose, party, situation.incident)


def _as_it_was(thread: Thread) -> Letter:
    by_channel = {message.said.channel: message for message in thread.latest}
    text = by_channel.get(TEXT, thread.messages[-1])
    email = by_channel.get(EMAIL, thread.messages[-1]).said
    said = thread.said
    return Letter(
        purpose=said.purpose,
        topic="",
        words=text.said.words,
        subject=email.subject.removesuffix(f" [{email.code}]") or brief(email.words),
        email_words=email.words,
        incident=said.incident,
        notice=said.notice,
        about=said.about,
        places=said.places,
        troubles=said.troubles,
    )


def _recipient_now(op: Operation, thread: Thread) -> Recipient:
    said = thread.said
    recipient = Recipient(name=said.name, party=said.party, unit=said.unit, ring=said.ring)
    if not (said.party or said.unit):  # a test message has nothing but its address
        addresses = {message.said.channel: message.said.address for message in thread.latest}
        return replace(recipient, email=addresses.get(EMAIL, ""), mobile=addresses.get(TEXT, ""))
    record = _on_file(op, said)
    if record is None:
        return recipient
    if said.purpose == UTILITY_LIST:  # it is too long for a text
        return replace(recipient, email=record.email)
    return replace(recipient, email=record.email, mobile=record.mobile)


def _on_file(op: Operation, said: MessageQueued) -> Hospital | Contact | Unit | None:
    sort, _, key = said.party.partition(":")
    if sort == "hospital":
        return op.hospitals.get(key)
    if sort == "contact":
        return op.contacts.get(key)
    return op.units.get(key_of(said.unit))


def _warning_of_twice(ctx: Context, threads: list[Thread]) -> str:
    doubtful = []
    for thread in threads:
        for message in thread.latest:
            waits_elsewhere = message.state == WAITING and not is_waiting_here(message, ctx.station, ctx.file)
            if message.state == UNKNOWN or waits_elsewhere:
                doubtful.append(thread.said.title)
    if not doubtful:
        return ""
    return ctx.warn(f"{some(list(dict.fromkeys(doubtful)), 3)} may get it twice", duty=None)
