"""The words that tell a crew or a utility of calls. They give a call's type, since its nature may name a person."""

import re
from collections.abc import Sequence
from urllib.parse import quote_plus

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.messages.facts import MessageQueued
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import Unit

_MAP = "https://www.google.com/maps/search/?api=1&query="
_LONGEST_ADDRESS = 100  # characters
_ROOM_FOR_CALLS = 1350  # characters, which leaves enough of a text for the rest
_HOW_TO_REPLY = "Reply with your status. For a Mayday use the radio."


def stops_of(unit: Unit) -> list[Assignment]:
    """The call that a unit is on, and then its queue."""
    return [stop for stop in (unit.current, *unit.queue) if stop]


def crew_words(unit: Unit, op: Operation) -> tuple[str, list[Call]]:
    """The text, and the calls that it has room for."""
    calls = [op.calls[stop.call] for stop in stops_of(unit)]
    lines: list[str] = []
    for call in calls:
        line = call_words(call, op)
        if call.marks.of(MarkKind.SAFETY):
            line = f"SAFETY NOTE, ask by radio. {line}"
        if len(calls) > 1:
            line = f"{len(lines) + 1}) {line}"
        if lines and sum(map(len, lines)) + len(line) > _ROOM_FOR_CALLS:
            break
        lines.append(line)
    told = calls[: len(lines)]
    if len(told) < len(calls):
        lines.append(f"{len(calls) - len(told)} more to follow.")
    heading = f"{unit.name}, from {brief(op.setup.agency) or 'the storm desk'}"
    if not unit.current:
        heading += ", queued for you"
    return "\n".join((f"{heading}:", *lines, _HOW_TO_REPLY)), told


def utility_words(name: str, calls: Sequence[Call], op: Operation) -> str:
    lines = [f"{op.setup.agency or 'The fire district'} has these calls for {name}, the gravest first.", ""]
    for call in calls:
        lines.append(call_words(call, op))
        ended = "" if call.open else " Our call has ended, but nobody has said that it is safe."
        lines += [f"Reported {call.since.astimezone(op.zone):%b %d %H:%M}.{ended}", ""]
    return "\n".join((*lines, "Please reply that you have them, with any ETAs, and leave the subject as it is."))


def call_words(call: Call, op: Operation) -> str:
    address = brief(_without_the_caller(call.address or call.place, call), _LONGEST_ADDRESS)
    what = call.call_type.replace("-", " ") or "ask by radio what it is"
    words = f"Call {call.number}, {call.priority.label}: {what} at {address or 'a place not yet known'}."
    if call.point:
        latitude, longitude = call.point
        return f"{words} {_MAP}{latitude:.5f}%2C{longitude:.5f}"
    if address:
        return f"{words} Not on our map, so check this: {_MAP}{quote_plus(address)}"
    return words


def _without_the_caller(address: str, call: Call) -> str:
    """One word of a name is left, since it may as well be the street's."""
    if len(call.caller.split()) < 2:
        return address
    return re.sub(rf"\(?{re.escape(call.caller)}(?:'s)?\)?", "", address, flags=re.IGNORECASE).strip(" ,-")


def why_off_the_call(said: MessageQueued, op: Operation) -> str:
    """Why a waiting text would now send a crew to the wrong call, or empty."""
    unit = op.unit_named(said.unit)
    calls = [stop.call for stop in stops_of(unit)] if unit else []
    if calls[: len(said.about)] != list(said.about):
        return f"{said.unit}'s calls have changed"
    return ""
