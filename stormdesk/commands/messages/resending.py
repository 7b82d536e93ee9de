"""Sending a message again, which only a person may decide."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.messages.queuing import Letter, Recipient, giving_up, queue_in
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.messages.facts import EMAIL, TEXT, UNKNOWN, WAITING, MessageQueued
from stormdesk.model.messages.message import Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some
from stormdesk.rules.board import Board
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
        raise Refusal(f"{some([each.said.name for each in threads], 3)} no longer has an address. Add one in Set-up.")
    names = [f"the {each.said.purpose} to {each.said.name}" for each in sent_again]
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
    """The same words, to the addresses that are on file now."""
    by_channel = {message.said.channel: message for message in thread.latest}
    text = by_channel.get(TEXT, thread.messages[-1])
    email = by_channel.get(EMAIL, thread.messages[-1]).said
    said = thread.said
    letter = Letter(
        purpose=said.purpose,
        topic="",
        words=text.said.words,
        subject=email.subject.removesuffix(f" [{email.code}]") or brief(email.words),
        email_words=email.words,
        incident=said.incident,
        notice=said.notice,
        about=said.about,
    )
    return queue_in(ctx, thread.id, _recipient_now(ctx.op, thread), letter)


def _recipient_now(op: Operation, thread: Thread) -> Recipient:
    said = thread.said
    sort, _, key = said.party.partition(":")
    email = ""
    mobile = ""
    if sort == "hospital" and key in op.hospitals:
        email, mobile = op.hospitals[key].email, op.hospitals[key].mobile
    elif sort == "contact" and key in op.contacts:
        email, mobile = op.contacts[key].email, op.contacts[key].mobile
    elif key_of(said.unit) in op.units:
        unit = op.units[key_of(said.unit)]
        email, mobile = unit.email, unit.mobile
    elif not (said.party or said.unit):
        addresses = {message.said.channel: message.said.address for message in thread.latest}
        email, mobile = addresses.get(EMAIL, ""), addresses.get(TEXT, "")
    return Recipient(name=said.name, email=email, mobile=mobile, party=said.party, unit=said.unit, ring=said.ring)


def _warning_of_twice(ctx: Context, threads: list[Thread]) -> str:
    doubtful = []
    for thread in threads:
        for message in thread.latest:
            waits_elsewhere = message.state == WAITING and not is_waiting_here(message, ctx.station, ctx.file)
            if message.state == UNKNOWN or waits_elsewhere:
                doubtful.append(thread.said.name)
    if not doubtful:
        return ""
    return ctx.warn(f"{some(list(dict.fromkeys(doubtful)), 3)} may get it twice", duty=None)
