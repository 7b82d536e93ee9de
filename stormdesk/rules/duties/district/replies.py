"""The duties to read a reply that could not be wholly taken, and to get the figures that a hospital left out."""

import re
from collections.abc import Iterator

from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.messages.facts import ANSWERED, CALL_DOWN_PURPOSES, HEARD, STRANGER, UNVERIFIED, ReplyReceived
from stormdesk.model.messages.message import Reply, Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED
from stormdesk.model.region.region import HospitalNews
from stormdesk.rules.casualty.calldown import hospital_id, role_of
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, due_after, earliest, until_done
from stormdesk.rules.duties.incidents.hospitals import about_hospital
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.messages.offers import is_an_offer, is_word_on_the_eoc

_STRANGERS = "reply-stranger"
_BEDS = "beds"  # the group of the replies that may change where patients should go
_TURNS_AWAY = r"(?i)diver[st]|bypass|\b(?:closed?|closing|full|capacity|evacuat\w*|no|0|zero|none|can'?t|cannot|stop)\b"
_COUNTS = r"(?i)\d|\b(?:reds?|yellows?|greens?|immediates?|delayed|minors?|beds?|open|take)\b"
_LONGEST_SHOWN = 600  # characters; the log has the rest


def _in_order(op: Operation) -> list[Reply]:
    return sorted(op.replies.values(), key=lambda reply: (reply.at, reply.said.reply))


@Rule(
    "reply",
    about=scopes.DISTRICT,
    title="Read a reply that is unclear, or says more",
    timed_from="it is sent",
    measure="switch",
    blanks=("party", "said", "why"),
    wall_title="Reply to read",
    label="Read, and dealt with",
    shows_first=True,
)
def _reply(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for reply in _in_order(op):
        said = reply.said
        if said.to_read:
            party = said.title or said.address
            details = {"party": party, "said": brief(said.words, _LONGEST_SHOWN), "why": brief(said.why, 160)}
            owed = until_done(op.posture.marks, "reply", said.reply, reply.at, policy, **details)
            owed.subject = party
            if _may_bear_on_beds(said):
                owed.group = _BEDS
                owed.cannot_snooze = True
                owed.turn = (not re.search(_TURNS_AWAY, said.words),)
            _offer_its_answer(owed, reply, op)
            yield owed


def _may_bear_on_beds(said: ReplyReceived) -> bool:
    if not (said.party.startswith("hospital:") or said.reading == STRANGER):
        return False
    has_unread_figures = said.reading != ANSWERED and re.search(_COUNTS, said.words)
    return bool(has_unread_figures or re.search(_TURNS_AWAY, said.words))


def _offer_its_answer(owed: Owed, reply: Reply, op: Operation) -> None:
    """A plain offer, or emergency management's plain word on the EOC, is recorded by the duty's own button."""
    said = reply.said
    contact = op.contacts.get(said.party.removeprefix("contact:"))
    if contact is None or said.reading != ANSWERED:
        return
    decides_on_the_eoc = role_of(contact, op.policy.incident) == "management"
    is_plain = is_word_on_the_eoc if decides_on_the_eoc else is_an_offer
    incident = op.incidents.get(said.incident) if is_plain(said.words) else None
    if incident is None:
        return
    owed.command = "answer"
    owed.values = {"incident": incident.label, "party": contact.name, "said": said.words.strip()}
    recorded = (answer.at for answer in incident.answers if answer.said.party == said.party and answer.at >= reply.at)
    owed.met = earliest(owed.met, *recorded)


def unread_strangers(op: Operation) -> list[Reply]:
    """The messages from no proven sender that nobody has looked at, the oldest first."""
    marks = (mark for mark in op.posture.marks.of(MarkKind.DONE) if mark.ref in (_STRANGERS, "reply"))
    seen = {token for mark in marks for token in mark.covers}
    strangers = (reply for reply in _in_order(op) if reply.said.reading in (STRANGER, UNVERIFIED))
    return [reply for reply in strangers if reply.said.reply not in seen]


@Rule(
    _STRANGERS,
    about=scopes.DISTRICT,
    title="Look at messages from unknown senders",
    timed_from="the first is sent",
    measure="switch",
    blanks=("sender", "said", "why", "others"),
    wall_title="Unknown sender",
    label="Seen",
    keeps_past=False,
    minor=True,
)
def _reply_stranger(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """However many there are, they are one duty, so that nobody outside can fill the Due list."""
    unread = [reply for reply in unread_strangers(op) if not reply.said.to_read]
    if not unread:
        return
    latest = unread[-1].said
    others = f"{len(unread) - 1} more in the Log" if unread[1:] else ""
    details = {"sender": latest.address, "said": brief(latest.words, 100), "why": latest.why, "others": others}
    covers = tuple(reply.said.reply for reply in unread)
    yield Owed(unread[0].at, due_after(unread[0].at, policy), details=details, part=latest.reply, covers=covers)


@Rule(
    "reply-beds",
    about=scopes.INCIDENT,
    title="Get the figures that a hospital's reply left out",
    timed_from="its reply",
    blanks=("hospital", "category"),
    command="beds",
    asks=True,
    other=DONE,
    other_label="It cannot say",
    is_timer=True,
)
def _reply_beds(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A reply takes a hospital off the phone list, where it would have been asked for all three figures."""
    incident = situation.incident
    for party, reply in _first_answers(op.incident_threads.get(incident.id, ())).items():
        hospital = op.hospitals.get(hospital_id(party))
        if hospital is None:
            continue
        news = op.hospital_news.get(hospital.id) or HospitalNews()
        polls = [poll for poll in news.polls if poll.at >= incident.opened]
        given = polls[-1].beds if polls else {}
        lacking = ", ".join(category.label for category in PLANNED if category not in given)
        token = f"{incident.id} {hospital.id}"
        owed = until_done(op.posture.marks, "reply-beds", token, reply.at, policy, category=lacking or "its beds")
        owed.met = earliest(owed.met, *(poll.at for poll in polls if len(poll.beds) == len(PLANNED)))
        if not owed.met:
            owed.lapsed = earliest(incident.stood_down, None if news.door is Door.OPEN else news.door_at)
        if owed.unmet_at(reply.at):
            yield about_hospital(owed, hospital, situation)


def _first_answers(threads: tuple[Thread, ...]) -> dict[str, Reply]:
    """By party."""
    alerts = (thread for thread in threads if thread.said.purpose in CALL_DOWN_PURPOSES)
    messages = (message for thread in alerts for message in thread.messages)
    replies = [reply for message in messages for reply in message.replies]
    first: dict[str, Reply] = {}
    for reply in sorted(replies, key=lambda reply: reply.at):
        if reply.said.reading in (ANSWERED, HEARD):
            first.setdefault(reply.said.party, reply)
    return first
