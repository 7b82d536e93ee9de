"""The duties to tell a hospital what is coming to it, and what no longer is."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.incidents.inbound_tags import INBOUND, NOT_COMING
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.casualty.inbound import HeadsUp, coming, loads_words, turned_away
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, due_after
from stormdesk.rules.duties.rule import Rule

_BLANKS = ("hospital", "patients", "loads", "phone", "nature", "message")


@Rule(
    INBOUND,
    about=scopes.INCIDENT,
    title="Tell a hospital what is coming",
    timed_from="the patients leave",
    wall_title="Hospital to tell",
    blanks=_BLANKS,
    command="inbound-send",
    label="Message it",
    asks=True,
    other=DONE,
    other_label="It has been told",
    often_unlogged=True,
)
def _inbound(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    return _calls_to_make(coming(situation, op), situation, policy, op, with_times=True)


@Rule(
    NOT_COMING,
    about=scopes.INCIDENT,
    title="Tell a hospital that patients are no longer coming",
    timed_from="they are redirected",
    wall_title="Hospital to tell",
    blanks=_BLANKS,
    command="inbound-send",
    label="Message it",
    asks=True,
    other=DONE,
    other_label="It has been told",
    often_unlogged=True,
)
def _not_coming(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    return _calls_to_make(turned_away(situation, op), situation, policy, op, with_times=False)


def _calls_to_make(
    news: list[HeadsUp], situation: Situation, policy: DutyPolicy, op: Operation, with_times: bool
) -> Iterator[Owed]:
    """One call gives a hospital all that it has yet to hear, so that is one duty."""
    calls: dict[tuple[str, datetime | None, datetime | None], list[HeadsUp]] = defaultdict(list)
    for item in news:
        lapsed = None if item.told else item.moot
        calls[item.hospital, item.told, lapsed].append(item)
    for (hospital_id, told, lapsed), call in calls.items():
        hospital = op.hospitals.get(hospital_id)
        name = op.hospital_title(hospital_id)
        since = min(item.since for item in call)
        details = {
            "hospital": name,
            "patients": counted(len({item.patient.id for item in call}), "patient"),
            "loads": loads_words(call, op, with_times),
            "phone": (hospital.phone if hospital else "") or "no number on file",
            "nature": situation.incident.nature,
            "message": "",
        }
        messages = [item.message for item in call if item.message]
        can_be_messaged = bool(hospital and (hospital.email or hospital.mobile))
        if len(messages) == len(call):
            details["message"] = f"message {messages[-1].state}, no reply"
            can_be_messaged = False
        # A further load changes the key, so that a button pressed for the old words does not cover it.
        latest = max(call, key=lambda item: (item.since, item.sent.clock))
        yield Owed(
            since,
            due_after(since, policy),
            met=told,
            lapsed=lapsed,
            details=details,
            part=latest.token,
            subject=name,
            command="" if can_be_messaged else DONE,
            values={"hospital": f"{name} [{hospital_id}]"},
            covers=tuple(item.token for item in call),
        )
