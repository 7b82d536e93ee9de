"""A multiple-victim incident: the calls to make, the hospitals to find, and the patients to account for."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.casualty.situation import Situation
from stormdesk.duties.duty import Owed, Rule, after
from stormdesk.model.casualty_facts import Door, News, Result
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, some
from stormdesk.model.policy import DutyPolicy

_UNKNOWN_DRIVE_MINUTES = 30
CALL_DOWN = "call-down"
NEWS = {News.UPDATE: "of the update", News.STAND_DOWN: "of the stand-down", News.RESUMED: "that it has resumed"}


def _after(since: datetime, policy: DutyPolicy, **details: str) -> Owed:
    return Owed(since, after(since, policy), None, tuple(details.items()))


def _notify(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A try does not meet it, but puts it off until the next try is due."""
    grace = timedelta(minutes=policy.minutes)
    for place, party in sorted(enumerate(situation.parties), key=lambda pair: pair[1].due is None):
        news = NEWS[party.notice.said.news] if party.notice else ""
        details: tuple[tuple[str, str], ...] = (
            ("party", party.name),
            ("phone", party.phone or "no number on file"),
            ("news", news),
        )
        details += (("which", f"{situation.incident.label}:" * (len(op.incidents) > 1)),)
        part = f"{place:04}"  # among those due together, this keeps the calling order
        if party.since and party.due:
            yield Owed(party.since, party.due if party.last else party.due + grace, None, details, party.name, part)
        elif party.since and party.last and party.last.said.result is Result.REACHED:
            yield Owed(party.since, party.since + grace, party.last.at, details, party.name, part)


def _next_ring(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    if situation.wants_next_ring:
        yield _after(situation.incident.changed, policy, ring=str(situation.incident.open_ring + 1))


def _unplaced(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """With no hospitals to plan over, the want of a scene or a list is the thing to mend, and is not said twice."""
    if (count := sum(situation.plan.unplaced.values())) and situation.outlook.rings:
        yield _after(situation.incident.changed, policy, patients=counted(count, "patient"))


def _scene(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    if incident.major_since and not incident.stood_down and not situation.outlook.rings:
        lack = "import a hospital list" if not op.hospitals else "no hospital has coordinates or a fixed ring"
        yield _after(
            incident.major_since, policy, lack="place the scene" if op.hospitals and not incident.point else lack
        )


def _ring_list(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    if incident.major_since and not incident.stood_down and situation.outlook.unknown and op.hospitals:
        yield _after(incident.major_since, policy, names=some(situation.outlook.unknown))


def _redirect(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A hospital on diversion still takes those already on their way. One that is closed or cut off cannot."""
    for patient in situation.incident.patients.values():
        if patient.left and patient.status == "en route":
            ringed, news = situation.outlook.ringed(patient.hospital), op.hospital_news.get(patient.hospital)
            why = "cut off" if ringed and ringed.cut_off else "closed" if news and news.door is Door.CLOSED else ""
            if why:
                owed = _after(
                    patient.left, policy, patient=patient.label, hospital=op.hospital_name(patient.hospital), why=why
                )
                yield owed._replace(subject=f"#{patient.number}", part=patient.id)


def _liaison(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    if incident.active("eoc") and not incident.liaison and not incident.stood_down:
        yield _after(incident.activations["eoc"].at, policy)


def _not_arrived(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It outlasts a stand-down: a patient on the road is still owed an arrival."""
    for patient in sorted(situation.incident.patients.values(), key=lambda each: each.status != "en route"):
        if patient.left and not patient.released:
            drive = _UNKNOWN_DRIVE_MINUTES if patient.minutes is None else round(patient.minutes)
            details = ("patient", patient.label), ("hospital", op.hospital_name(patient.hospital))
            due = patient.left + timedelta(minutes=drive + policy.minutes)
            yield Owed(patient.left, due, patient.arrived, details, f"#{patient.number}", patient.id)


RULES = (
    Rule("redirect", _redirect, "send", ("patient", "hospital", "why"), "patient", asks=True),
    Rule("unplaced", _unplaced, "beds", ("patients",)),
    Rule("next-ring", _next_ring, "ring", ("ring",)),
    Rule("no-rings", _scene, "scene", ("lack",)),
    Rule("ring-list", _ring_list, "add-hospital", ("names",)),
    Rule(CALL_DOWN, _notify, "reached", ("party", "phone", "news", "which"), "party", shown="notify"),
    Rule("not-arrived", _not_arrived, "arrived", ("patient", "hospital"), "who"),
    Rule("liaison", _liaison, "liaison"),
)
