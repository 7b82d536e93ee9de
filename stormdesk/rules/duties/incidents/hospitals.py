"""An incident's hospitals: the rings to open, the beds to ask for, and what was recorded of the wrong one."""

from collections.abc import Iterator
from datetime import datetime
from itertools import zip_longest

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Hospital, has_preset
from stormdesk.model.region.region import HospitalNews
from stormdesk.model.times import clock_text
from stormdesk.rules.casualty.periods import Spell, scene_spells
from stormdesk.rules.casualty.shortage import ring_wanted_since, unplaced_since
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import DONE, Owed, Rule, after, done_at, earliest, until_done


def _after(since: datetime, policy: DutyPolicy, **details: str) -> Owed:
    return Owed(since, after(since, policy), None, tuple(details.items()))


def _of_hospital(owed: Owed, hospital: Hospital, situation: Situation) -> Owed:
    """Its button's form has the hospital, with its id where the name is not enough."""
    namesakes = [each for each in situation.outlook.rings if each.hospital.label == hospital.label]
    words = hospital.label if len(namesakes) == 1 else f"{hospital.label} [{hospital.id}]"
    details = (*owed.details, ("hospital", hospital.label))
    part = f"{hospital.id} {owed.part}".strip()
    return owed._replace(details=details, subject=hospital.label, part=part, values={"hospital": words})


def _next_ring(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    if situation.wants_next_ring:
        yield _after(ring_wanted_since(situation, op), policy, ring=str(situation.incident.open_ring + 1))


def _unplaced(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """With no hospitals to plan over, the want of a scene or a list is the thing to mend, and is not said twice."""
    count = sum(situation.plan.unplaced.values())
    if count and situation.outlook.rings:
        yield _after(unplaced_since(situation, op), policy, patients=counted(count, "patient"))


def _no_rings(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    if not incident.major_since or not incident.needs_hospitals or situation.outlook.rings:
        return
    if not op.hospitals:
        lack = "import a hospital list"
    elif not incident.point:
        lack = "place the scene"
    else:
        lack = "no hospital has coordinates or a fixed ring"
    yield _after(incident.major_since, policy, lack=lack)


def _ring_list(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    if incident.major_since and incident.needs_hospitals and situation.outlook.unknown and op.hospitals:
        yield _after(incident.major_since, policy, names=some(situation.outlook.unknown))


def _over_beds(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Word that a hospital can cope covers the load that it had then, and no more."""
    for hospital, load in situation.overloads:
        part = f"{load.category} {load.used}"
        token = f"{hospital.id} {load.since.timestamp():.0f} {part}"
        counts = {"used": str(load.used), "capacity": str(load.capacity)}
        owed = _after(load.since, policy, category=load.category.label, basis=load.basis, **counts)
        met = earliest(load.until, done_at(op.posture.marks, "over-beds", token))
        yield _of_hospital(owed._replace(met=met, part=part, covers=(token,)), hospital, situation)


def _bed_poll(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    yield from _old_polls(situation, policy, op)
    yield from _never_polled(situation, op)


def _old_polls(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A poll matters while anyone is still to be sent, and the hospital is open to them."""
    waits = [each.spell for each in scene_spells(situation.incident, lambda census: census.here(*PLANNED))]
    for hospital in (site.ringed.hospital for site in situation.open_sites):
        news = op.hospital_news.get(hospital.id) or HospitalNews()
        shut = news.doors[-1].said.at if news.door is not Door.OPEN else None
        for poll, later in zip_longest(news.polls, news.polls[1:]):
            for wait in waits:
                if spell := wait.within(Spell(poll.at, later.at if later else shut)):
                    why = f"last polled at {clock_text(poll.at, op.zone, spell.since)}"
                    owed = Owed(spell.since, max(after(poll.at, policy), spell.since), None, (("why", why),))
                    if later and later.at == spell.until:
                        yield _of_hospital(owed._replace(met=spell.until), hospital, situation)
                    else:
                        yield _of_hospital(owed._replace(lapsed=spell.until), hospital, situation)


def _never_polled(situation: Situation, op: Operation) -> Iterator[Owed]:
    """Patients are on their way to beds that are only assumed. Until it is reached, the call-down asks for them."""
    parties = {party.hospital: party for party in situation.parties}
    trips = situation.trips
    for key in dict.fromkeys(trip.hospital for trip in trips):
        hospital, news = op.hospitals.get(key), op.hospital_news.get(key)
        going = [trip for trip in trips if trip.hospital == key]
        called: datetime | None = going[0].left
        if party := parties.get(key):
            called = party.settled.at if party.settled else None
        if hospital is None or has_preset(hospital) or called is None:
            continue
        since, polled = max(called, going[0].left), news.polls[0].at if news and news.polls else None
        ends = [trip.ended for trip in going]
        lapsed = max(filter(None, ends)) if all(ends) else None
        if Spell(since, polled).within(Spell(since, lapsed)):
            owed = Owed(since, since, polled, (("why", "patients are on the way"),), part="first", lapsed=lapsed)
            yield _of_hospital(owed, hospital, situation)


def _check_hospital(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """If another was meant, that one is still being planned for as though nothing had been heard."""
    began = min(each.opened for each in op.incidents.values())
    for hospital in situation.strays:
        heard = op.hospital_news[hospital.id].heard_at
        if heard and heard >= began:
            token = f"{hospital.id} {heard.timestamp():.0f}"
            yield _of_hospital(
                until_done(op.posture.marks, "check-hospital", token, heard, policy), hospital, situation
            )


def _check_place(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    incident = situation.incident
    if situation.far and incident.point:
        token = f"{incident.id} {incident.point[0]:.2f} {incident.point[1]:.2f}"
        yield until_done(op.posture.marks, "check-place", token, incident.opened, policy, why=situation.far)
    for other in op.incidents.values():
        earlier = other.number < incident.number and not other.stood_down
        if earlier and not incident.stood_down and other.is_at(incident.place, incident.point):
            why = f"{other.label} is there too, and may be the same incident"
            yield until_done(
                op.posture.marks, "check-place", f"{incident.id} {other.id}", incident.opened, policy, why=why
            )


OF_RINGS = (
    Rule("unplaced", _unplaced, "beds", ("patients",)),
    Rule("next-ring", _next_ring, "ring", ("ring",)),
    Rule("no-rings", _no_rings, "scene", ("lack",)),
    Rule("check-place", _check_place, "scene", ("why",), asks=True, other=DONE, other_label="It is right"),
    Rule("ring-list", _ring_list, "add-hospital", ("names",)),
)
OF_BEDS = (
    Rule(
        "over-beds",
        _over_beds,
        "beds",
        ("hospital", "category", "used", "capacity", "basis"),
        asks=True,
        other=DONE,
        other_label="It can take them",
    ),
    Rule("bed-poll", _bed_poll, "beds", ("hospital", "why"), asks=True),
    Rule("check-hospital", _check_hospital, DONE, ("hospital",), label="It was meant"),
)
