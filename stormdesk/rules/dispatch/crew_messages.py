"""The words that tell a crew or a utility of calls. They give a call's type, since its nature may name a person."""

import re
from collections.abc import Mapping, Sequence
from urllib.parse import quote_plus

from stormdesk.model.calls.address_words import STATES
from stormdesk.model.calls.addresses import place_of, plain_words, same_place, town_label
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.messages.facts import MessageQueued
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.stack import is_parked

_MAP = "https://www.google.com/maps/search/?api=1&query="
_LONGEST_ADDRESS = 100  # characters
_ROOM_FOR_CALLS = 1200  # characters, which leaves enough of a text for the rest
_HOW_TO_REPLY = "Reply with your status. For a Mayday use the radio."
_LONGEST_CHANGES = 150  # characters
_FINDING_WORDS = {
    CallFinding.ENTRAPMENT: "person trapped or unaccounted for",
    CallFinding.WATER: "person in the water",
    CallFinding.VIOLENCE: "violence",
    CallFinding.MANY_VICTIMS: "many victims",
    CallFinding.FIRE: "fire",
    CallFinding.PATIENT: "patient",
    CallFinding.HAZARD: "hazard",
    CallFinding.CRASH: "crash",
}


def stops_of(unit: Unit, op: Operation) -> list[Assignment]:
    """The call that a unit is on, and then its queue, less the stops that its run skips."""
    queue = [stop for stop in unit.queue if not (stop.in_run and is_parked(op.calls[stop.call]))]
    return [stop for stop in (unit.current, *queue) if stop]


def crew_words(unit: Unit, op: Operation, changes: str = "") -> tuple[str, list[Call]]:
    """The text, and the calls that it has room for. `changes` says how it differs from the last one."""
    calls = [op.calls[stop.call] for stop in stops_of(unit, op)]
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
    if not calls:
        lines.append("You have no call now.")
    elif not unit.current:
        heading += ", queued for you"
    if changes:
        lines.insert(0, f"CHANGED, this replaces your last text: {brief(changes, _LONGEST_CHANGES)}.")
    return "\n".join((f"{heading}:", *lines, _HOW_TO_REPLY)), told


def utility_words(name: str, calls: Sequence[Call], op: Operation, corrected: Mapping[str, str]) -> str:
    """`corrected` has, by call, the wrong address that the utility was given before."""
    lines = [f"{op.setup.agency or 'The fire district'} has these calls for {name}, the gravest first.", ""]
    for call in calls:
        if call.id in corrected:
            lines.append(f"CORRECTION: call {call.number} is NOT at {corrected[call.id]}.")
        lines.append(call_words(call, op))
        ended = "" if call.open else " Our call has ended, but nobody has said that it is safe."
        lines += [f"Reported {call.since.astimezone(op.zone):%b %d %H:%M}.{ended}", ""]
    return "\n".join((*lines, "Please reply that you have them, with any ETAs, and leave the subject as it is."))


def call_words(call: Call, op: Operation) -> str:
    address = place_words(call)
    what = trouble_words(call, op) or "ask by radio what it is"
    rank = call.priority.label
    if call.prompt and call.prompt.suggests and call.prompt.suggests.outranks(call.priority):
        rank = f"may be {call.prompt.suggests.label}"
    words = f"Call {call.number}, {rank}: {what} at {address or 'a place not yet known'}."
    if call.point:
        latitude, longitude = call.point
        return f"{words} {_MAP}{latitude:.5f}%2C{longitude:.5f}"
    if address:
        return f"{words} Not on our map, so check this: {_MAP}{quote_plus(_with_a_town(address, op))}"
    return words


def place_words(call: Call) -> str:
    return fit_to_give(call.address or call.place, call)


def fit_to_give(address: str, call: Call) -> str:
    return brief(_without_the_caller(address, call), _LONGEST_ADDRESS)


def trouble_words(call: Call, op: Operation) -> str:
    """All that is now known to be wrong, the gravest first. Only the policy's words are used, so it names nobody."""
    triage = op.policy.triage
    account = CallProcedure(call, op).account
    types = [key for key in dict.fromkeys((*account.types, call.call_type)) if key in triage.types]

    def is_replaced(key: str) -> bool:
        """A call keeps the type that it was ranked by, though its nature may have changed since."""
        return key == call.call_type and bool(call.earlier_natures)

    types.sort(key=lambda key: (triage.types[key].priority.order, is_replaced(key)))
    types[1:] = [key for key in types[1:] if triage.types[key].utility or not is_replaced(key)]
    words = [key.replace("-", " ") for key in types]
    for finding, finding_words in _FINDING_WORDS.items():
        rule = triage.findings.get(finding)
        goes_without_saying = rule and finding is not CallFinding.ENTRAPMENT and set(rule.types).intersection(types)
        if finding in account.findings and not goes_without_saying:
            words.append(finding_words)
    return ", ".join(words)


def has_new_trouble(given: str, call: Call, op: Operation) -> bool:
    return not set(trouble_words(call, op).split(", ")) <= {"", *given.split(", ")}


def is_elsewhere(was: str, now: str) -> bool:
    """Another spelling, or the name of the town, is no news. Another apartment is."""
    if not now or key_of(was) == key_of(now):
        return False
    old, new = place_of(was), place_of(now)
    if (old.sites or new.sites) and not same_place(old, new):
        return True
    added = plain_words(now) - plain_words(was) - plain_words(town_label(now)) - {new.postcode}
    if new.town:
        added = added.difference(STATES)
    return bool(added)


def _with_a_town(address: str, op: Operation) -> str:
    """Without one, a map goes to a street of that name anywhere."""
    district = op.roads.district
    place = place_of(address)
    if district is None or place.town or place.tail or place.postcode:
        return address
    parts = [part.strip() for part in district.name.split(",") if part.strip() not in ("", "United States")]
    if parts and any(map(str.isdigit, parts[0])):  # The district was placed by an address.
        parts = parts[1:]
    return ", ".join((address, *parts[:1], *parts[1:][-1:]))


def _without_the_caller(address: str, call: Call) -> str:
    """One word of a name is left, since it may as well be the street's."""
    if len(call.caller.split()) < 2:
        return address
    return re.sub(rf"\(?{re.escape(call.caller)}(?:'s)?\)?", "", address, flags=re.IGNORECASE).strip(" ,-")


def why_off_the_call(said: MessageQueued, op: Operation) -> str:
    """Why a waiting text would now send a crew to the wrong call, or empty."""
    unit = op.unit_named(said.unit)
    calls = [stop.call for stop in stops_of(unit, op)] if unit else []
    if calls[: len(said.about) or 1] != list(said.about):
        return f"{said.unit}'s calls have changed"
    return why_misplaced(said, op)


def why_misplaced(said: MessageQueued, op: Operation) -> str:
    """Why a message now gives the wrong address for a call, or empty."""
    for call_id, place in zip(said.about, said.places, strict=False):
        call = op.call(call_id)
        if call and is_elsewhere(place, place_words(call)):
            return f"the address of call {call.number} has changed"
    return ""
