"""Duties about one hospital: it is over its beds, its beds need polling, or its news may be meant for another."""

from collections.abc import Iterator
from datetime import datetime
from itertools import zip_longest

from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Hospital, has_preset
from stormdesk.model.region.region import HospitalNews
from stormdesk.model.times import clock_text
from stormdesk.rules.casualty.periods import Period, scene_periods
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule


def about_hospital(owed: Owed, hospital: Hospital, situation: Situation) -> Owed:
    """Makes the hospital the subject of `owed`, and returns it. The command gets the id too if the name is shared."""
    namesakes = [ringed for ringed in situation.outlook.rings if ringed.hospital.label == hospital.label]
    owed.details["hospital"] = hospital.title
    owed.subject = hospital.title
    owed.part = f"{hospital.id} {owed.part}".strip()
    if len(namesakes) == 1:
        owed.values = {"hospital": hospital.label}
    else:
        owed.values = {"hospital": f"{hospital.label} [{hospital.id}]"}
    return owed


@Rule(
    "over-beds",
    about=scopes.INCIDENT,
    title="A hospital is over its beds",
    timed_from="it goes over",
    blanks=("hospital", "category", "used", "capacity", "basis"),
    command="beds",
    asks=True,
    other=DONE,
    other_label="It can take them",
)
def _over_beds(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Word that a hospital can cope covers the load that it had then, and no more."""
    for hospital, load in situation.overloads:
        part = f"{load.category} {load.used}"
        token = f"{hospital.id} {load.since.timestamp():.0f} {part}"
        details = {
            "category": load.category.label,
            "basis": load.basis,
            "used": str(load.used),
            "capacity": str(load.capacity),
        }
        owed = until_done(op.posture.marks, "over-beds", token, load.since, policy, **details)
        owed.met = earliest(owed.met, load.until)
        owed.part = part
        yield about_hospital(owed, hospital, situation)


@Rule(
    "bed-poll",
    about=scopes.INCIDENT,
    title="Poll a hospital's beds again",
    timed_from="its last poll",
    blanks=("hospital", "why"),
    command="beds",
    asks=True,
    is_timer=True,
)
def _bed_poll(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    yield from _polls_to_renew(situation, policy, op)
    yield from _first_polls(situation, op)


def _polls_to_renew(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A poll matters while anyone is still to be sent, and the hospital is open to them."""
    waits = [period.period for period in scene_periods(situation.incident, lambda census: census.here(*PLANNED))]
    for site in situation.open_sites:
        hospital = site.ringed.hospital
        news = op.hospital_news.get(hospital.id) or HospitalNews()
        closed = None if news.door is Door.OPEN else news.doors[-1].said.at
        for poll, next_poll in zip_longest(news.polls, news.polls[1:]):
            in_force = Period(poll.at, next_poll.at if next_poll else closed)
            for wait in waits:
                period = wait.within(in_force)
                if period is None:
                    continue
                why = f"last polled at {clock_text(poll.at, op.zone, period.since)}"
                owed = Owed(period.since, max(due_after(poll.at, policy), period.since), details={"why": why})
                if next_poll and next_poll.at == period.until:
                    owed.met = period.until
                else:
                    owed.lapsed = period.until
                yield about_hospital(owed, hospital, situation)


def _first_polls(situation: Situation, op: Operation) -> Iterator[Owed]:
    """Patients are on their way to beds that are only assumed.

    The call-down asks for the beds, so a hospital that is on that list has this duty only once its call is settled.
    """
    parties = {party.hospital: party for party in situation.parties}
    all_trips = situation.trips
    for key in dict.fromkeys(trip.hospital for trip in all_trips):
        hospital = op.hospitals.get(key)
        news = op.hospital_news.get(key)
        if hospital is None or has_preset(hospital):
            continue
        trips = [trip for trip in all_trips if trip.hospital == key]
        since = trips[0].left
        if key in parties:
            settled = parties[key].settled
            if settled is None:
                continue
            since = max(since, settled.at)
        polled = news.polls[0].at if news and news.polls else None
        ends = [trip.ended for trip in trips if trip.ended]
        all_ended: datetime | None = max(ends) if len(ends) == len(trips) else None
        owed = Owed(
            since, since, met=polled, lapsed=all_ended, details={"why": "patients are on the way"}, part="first"
        )
        if owed.unmet_at(since):
            yield about_hospital(owed, hospital, situation)


@Rule(
    "check-hospital",
    about=scopes.INCIDENT,
    title="Check news of a hospital that is in no ring",
    timed_from="it is recorded",
    blanks=("hospital",),
    label="It was meant",
)
def _check_hospital(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """If another hospital was meant, that one is still being planned for as though nothing had been heard."""
    first_opened = min(incident.opened for incident in op.incidents.values())
    for hospital in situation.strays:
        heard = op.hospital_news[hospital.id].heard_at
        if heard and heard >= first_opened:
            token = f"{hospital.id} {heard.timestamp():.0f}"
            owed = until_done(op.posture.marks, "check-hospital", token, heard, policy)
            yield about_hospital(owed, hospital, situation)
