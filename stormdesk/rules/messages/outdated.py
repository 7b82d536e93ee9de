"""How the calls that a crew was last texted differ from those that it has now.

The duty to tell the crew, the next text, and the check of the crew's replies all go by these differences.
"""

from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.messages.facts import WAITING, thread_of
from stormdesk.model.messages.message import LOST, Message
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.crew_messages import (
    has_new_trouble,
    is_elsewhere,
    place_words,
    stops_of,
    trouble_words,
    why_off_the_call,
)
from stormdesk.rules.duties.calls.new_address import has_own_duty
from stormdesk.rules.duties.duty import done_at
from stormdesk.rules.messages.party_addresses import readdressed_at

RULE = "text-outdated"

# The ways in which a text can be out of date
OFF = "off"
ORDER = "order"
ADDRESS = "address"
TROUBLE = "trouble"
UNSENT = "unsent"

_TAKEN_BACK = "a call in it has been taken back"


class Difference(Struct, frozen=True):
    """One thing in a text that is no longer true."""

    kind: str
    token: str  # which `done` records
    since: datetime
    words: str
    in_short: str  # for a new text, which gives the particulars itself
    bears_on_next: bool  # it is about the stop that the crew is at, or will go to first


def differences(unit: Unit, op: Operation) -> list[Difference]:
    """What the crew has been told neither by radio nor by a later text. One that is still to leave counts."""
    found: list[Difference] = []
    for thread in reversed(op.unit_threads.get(unit.key, ())):
        message = thread.best()
        is_overtaken = message.state in (WAITING, *LOST) and why_off_the_call(message.said, op)
        if is_overtaken:
            found = found or _never_sent(message, unit, op)
        elif message.state not in LOST:
            return untold(message, unit, op) + found
    return found


def _never_sent(message: Message, unit: Unit, op: Operation) -> list[Difference]:
    """A text that is overtaken before it gets there has no duty of its own, though the crew lacks the rest of it."""
    left = [op.number_of(stop.call) for stop in stops_of(unit, op) if stop.call in message.said.about]
    token = _token(message, UNSENT)
    told_another_way = any(message.id in mark.covers for mark in op.posture.marks)
    if not left or told_another_way or done_at(unit.marks, RULE, token):
        return []
    words = f"the text of call {', '.join(left)} never got there"
    return [Difference(UNSENT, token, message.queued, words, "an earlier text was not sent", bears_on_next=False)]


def untold(message: Message, unit: Unit, op: Operation, at: datetime | None = None) -> list[Difference]:
    """The differences from one text that the crew has not been told by radio, or had not been by `at`."""
    found = []
    for difference in _differences(message, unit, op):
        told = done_at(unit.marks, RULE, difference.token)
        if told is None or (at and told > at):
            found.append(difference)
    return found


def _differences(message: Message, unit: Unit, op: Operation) -> Iterator[Difference]:
    stops = {stop.call: stop for stop in stops_of(unit, op)}
    listed: list[str] = []  # the calls that the unit still has, in the text's order
    for call_id in message.said.about:
        texted = op.call(call_id)
        call = op.head(texted) if texted else None
        if call and call.id in listed:
            continue
        if call and call.id in stops:
            yield from _of_a_stop(message, call_id, call, stops[call.id], op, is_next=not listed)
            listed.append(call.id)
            continue
        token = _token(message, OFF, call_id)
        if call is None:
            yield Difference(OFF, token, message.queued, _TAKEN_BACK, _TAKEN_BACK, not listed)
            continue
        own = [each for each in call.assignments if key_of(each.unit) == unit.key]
        own.sort(key=lambda each: each.order)
        if not (own and _crew_knows_it_is_over(own[-1])):
            since = _after(message, *(each.ended for each in own))
            words = f"call {call.number} is OFF the list"
            yield Difference(OFF, token, since, words, f"do NOT go to call {call.number}", not listed)

    order = list(stops)[: len(listed)]
    if order != listed:
        numbers = ", ".join(op.number_of(call_id) for call_id in stops)
        first_moved = next(now for now, was in zip(order, listed, strict=True) if now != was)
        since = _after(message, stops[first_moved].since)
        # The order that is left after a stop is done is no news, so the token has only what has jumped ahead.
        token = _token(message, ORDER, stops[first_moved].id)
        yield Difference(ORDER, token, since, f"the order is now {numbers}", "new order", order[0] != listed[0])


def _of_a_stop(
    message: Message, texted_id: str, call: Call, stop: Assignment, op: Operation, *, is_next: bool
) -> Iterator[Difference]:
    said = message.said
    was = said.place_of(texted_id)
    now = place_words(call)
    if said.places and is_elsewhere(was, now) and not has_own_duty(stop, call, op):
        words = f"call {call.number} is at {now}"
        if was:
            words += f", NOT {was}"
        since = _after(message, readdressed_at(call, op))
        token = _token(message, ADDRESS, call.id, key_of(now))
        yield Difference(ADDRESS, token, since, words, f"new address for call {call.number}", is_next)
    # A crew that has arrived sees the trouble for itself, and `tell-crews` brings it any new threat.
    if said.troubles and not stop.onscene and has_new_trouble(said.trouble_of(texted_id), call, op):
        trouble = trouble_words(call, op)
        since = _after(message, call.retyped, *call.joins, *(note.at for note in call.notes[-1:]))
        token = _token(message, TROUBLE, call.id, trouble)
        words = f"call {call.number} is now {trouble}"
        yield Difference(TROUBLE, token, since, words, f"more is wrong at call {call.number}", is_next)


def _crew_knows_it_is_over(stop: Assignment) -> bool:
    """It has been there, or it left by its own report."""
    return bool(stop.onscene) or bool(stop.ended and stop.begun and not stop.ending) or stop.ending == "out of service"


def _token(message: Message, *parts: str) -> str:
    return derived_id(thread_of(message.id), *parts)


def _after(message: Message, *times: datetime | None) -> datetime:
    return max([message.queued, *filter(None, times)])
