"""The part that each recipient plays in a drill: whether it answers a message, how soon, and in what words.

Parts go by the order in which recipients were first written to, so any agency's list meets the same mix.
"""

from collections.abc import Sequence

from stormdesk.model.messages.facts import ALERT, ASSIGNMENT, INCOMING, RUN, UPDATE, UTILITY_LIST, thread_of
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import Hospital

_ANSWERS = "answers"
_DIVERTS = "diverts"
_UNCLEAR = "unclear"
_AUTOMATIC = "automatic"
_FAILS = "fails"
_SILENT = "silent"
# By place in the order. Everyone else answers.
_HOSPITAL_PARTS = {1: _DIVERTS, 2: _UNCLEAR, 5: _FAILS, 7: _SILENT, 8: _AUTOMATIC}
_AGENCY_PARTS = {2: _SILENT}

_POLLS = (
    "{0} {1} {2}",
    "{0} red {1} yellow {2} green",
    "Immediate {0}, delayed {1}, minor {2}",
    "We can take {0} red, {1} yellow and {2} green",
    "{0}/{1}/{2}",
    "red-{0}, yellow-{1}, green-{2}",
    "{2} walking wounded, {1} delayed, {0} immediate",
)
_FIRST_WORDS = {
    _DIVERTS: "We are on diversion",
    _UNCLEAR: "Maybe 2 or 3, checking with the charge nurse",
    _AUTOMATIC: "Automatic reply: I am out of the office until Monday.",
    _SILENT: "",
}
_ACKNOWLEDGMENTS = ("Copy", "Received", "OK", "Got it, thanks", "Understood")

_USUAL_BEDS = 100
_IMMEDIATE_BY_LEVEL = {1: 6, 2: 2, 3: 2}
_MINOR_IN_TURN = (10, 8, 12)
_SOONEST_REPLY = 15  # seconds
_REPLIES_SPREAD_OVER = 75  # so that all are in before a silent party is due a phone call
_RECEIPTS_SPREAD_OVER = 30  # a hospital that expects patients is watching for word of them
_SECONDS_BETWEEN_REPLIES = 17
_CREW_REPLIES = (20, 110)


def fails(message: Message, op: Operation) -> bool:
    return _part(message, op) == _FAILS


def seconds_to_replies(message: Message, op: Operation) -> Sequence[int]:
    """How long after it was queued each reply comes. One who has two addresses answers from one of them."""
    latest = op.threads[thread_of(message.id)].latest
    if message.id != latest[_place(message, op) % len(latest)].id:
        return ()
    if message.said.purpose in (ASSIGNMENT, RUN):
        return _CREW_REPLIES
    spread = _REPLIES_SPREAD_OVER
    if message.said.purpose == INCOMING:
        spread = _RECEIPTS_SPREAD_OVER
    return (_SOONEST_REPLY + _place(message, op) * _SECONDS_BETWEEN_REPLIES % spread,)


def reply_to(message: Message, number: int, op: Operation) -> str:
    """The words of the reply with this number, from 0, as things now stand. Empty for none."""
    said = message.said
    if said.purpose in (ASSIGNMENT, RUN):
        return _from_a_crew(message, number, op)
    if said.purpose == UTILITY_LIST:
        return "Received. Crews are working through the list."
    part = _part(message, op)
    if part in _FIRST_WORDS:
        return _FIRST_WORDS[part]
    place = _place(message, op)
    hospital = op.hospitals.get(said.party.removeprefix("hospital:"))
    if hospital and said.purpose in (ALERT, UPDATE) and not _has_reported(hospital, op):
        return _POLLS[place % len(_POLLS)].format(*_free_beds(hospital, place))
    return _ACKNOWLEDGMENTS[(place + len(said.purpose)) % len(_ACKNOWLEDGMENTS)]  # it varies with the news too


def _from_a_crew(message: Message, number: int, op: Operation) -> str:
    """A crew never reports a step that the desk has already recorded, or one on a call that it was not sent."""
    unit = op.unit_named(message.said.unit)
    if unit is None or unit.in_mayday:
        return ""
    current = unit.current
    if current and current.call in message.said.about and not current.onscene:
        if number:
            return "on scene"
        if not current.enroute:
            return "en route"
    return "" if number else "copy"


def _part(message: Message, op: Operation) -> str:
    """Only a party's first alert goes wrong, so sending it again is worth the trouble."""
    said = message.said
    if said.purpose != ALERT:
        return _ANSWERS
    earlier = (other for other in _alerts(op) if other.clock < message.clock)
    if any(other.said.party == said.party and other.said.channel == said.channel for other in earlier):
        return _ANSWERS
    parts = _HOSPITAL_PARTS if _is_to_a_hospital(message) else _AGENCY_PARTS
    return parts.get(_place(message, op), _ANSWERS)


def _place(message: Message, op: Operation) -> int:
    """The party's place among the hospitals, or else among the agencies, that have been alerted."""
    alike = (other for other in _alerts(op) if _is_to_a_hospital(other) == _is_to_a_hospital(message))
    parties = [other.said.party for other in alike] + [message.said.party]
    return list(dict.fromkeys(parties)).index(message.said.party)


def _alerts(op: Operation) -> list[Message]:
    alerts = (message for message in op.messages.values() if message.said.purpose == ALERT)
    return sorted(alerts, key=lambda message: (message.clock, message.id))


def _is_to_a_hospital(message: Message) -> bool:
    return message.said.party.startswith("hospital:")


def _has_reported(hospital: Hospital, op: Operation) -> bool:
    """Whether it has given its beds or its status during an incident that is still running."""
    news = op.hospital_news.get(hospital.id)
    began = [incident.opened for incident in op.incidents.values() if not incident.stood_down]
    if news is None or not began:
        return False
    return any(moment and moment >= min(began) for moment in (news.beds_at, news.door_at))


def _free_beds(hospital: Hospital, place: int) -> tuple[int, int, int]:
    """Immediate, Delayed and Minor figures that suit its size and its trauma level."""
    beds = hospital.beds or _USUAL_BEDS
    immediate = min(_IMMEDIATE_BY_LEVEL.get(hospital.level, 1), beds // 60)
    delayed = min(3 + beds // 60, 10, beds // 2)
    return immediate, delayed, _MINOR_IN_TURN[place % len(_MINOR_IN_TURN)]
