"""An incident's patients: those on the road to the wrong place or overdue, and those left at the scene."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import combinations, zip_longest
from typing import NamedTuple

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.facts import PatientSent
from stormdesk.model.incidents.incident import Aim, Census, Incident, Leg, Patient
from stormdesk.model.incidents.narration import by_category
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category, is_worse, why_unsuited
from stormdesk.rules.casualty.periods import SceneSpell, Spell, door_spells, scene_spells
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import DONE, Owed, Rule, after, done_at, earliest, until_done

_UNKNOWN_DRIVE_MINUTES = 30
_SAME_DEPARTURE = timedelta(minutes=15)  # two stations hear of it at different times, by different clocks


class _Bound(NamedTuple):
    """A time when a patient was on the way to one hospital."""

    patient: Patient
    trip: Trip
    aim: Aim
    spell: Spell
    turned: datetime | None  # when they were sent to another. An arrival or a release only ends the spell.


def _riders(situation: Situation) -> Iterator[tuple[Trip, Patient, Leg]]:
    for trip in situation.trips:
        for patient, leg in trip.riders:
            if patient.incident == situation.incident.id:
                yield trip, patient, leg


def _bound(situation: Situation) -> Iterator[_Bound]:
    for trip, patient, leg in _riders(situation):
        for aim, later in zip_longest(leg.aims, leg.aims[1:]):
            until = later.said.at if later else leg.ended
            then = later.said if later else leg.ending
            turned = then and isinstance(then.fact, PatientSent) and then.fact.hospital != aim.hospital
            yield _Bound(patient, trip, aim, Spell(aim.said.at, until), until if turned else None)


def _numbers(patients: Sequence[Patient]) -> list[str]:
    return [f"#{each.number}" for each in patients]


def _redirect(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A hospital that is closed or cut off cannot take even those already on their way."""
    cut_off = {each.hospital.id for each in situation.outlook.rings if each.cut_off}
    last_closure = max((each.since for each in op.roads.closures.values()), default=situation.incident.opened)
    for patient, trip, aim, bound, turned in _bound(situation):
        causes = [("closed", each) for each, _ in door_spells(op.hospital_news.get(aim.hospital), Door.CLOSED)]
        if aim.hospital in cut_off:
            causes = [*(each for each in causes if each[1].until), ("cut off", Spell(last_closure))]
        for why, cause in causes:
            if spell := bound.within(cause):
                details = ("patient", patient.label), ("hospital", op.hospital_name(aim.hospital)), ("why", why)
                owed = Owed(spell.since, after(spell.since, policy), turned, details, f"#{patient.number}")
                who = " ".join(_numbers(trip.aboard))
                yield owed._replace(part=f"{patient.id} {aim.said.id}", values={"who": who}, lapsed=spell.until)


def _doubts(bound: _Bound, op: Operation) -> Iterator[tuple[str, Spell]]:
    """Why the hospital may turn them away. Whoever sent them there knowingly, and gave a reason, has settled it."""
    aim, hospital = bound.aim, op.hospitals.get(bound.aim.hospital)
    for spell, said in door_spells(op.hospital_news.get(aim.hospital), Door.DIVERSION):
        if not (aim.reason and op.ledger.causes.saw(aim.said, said)):
            yield "is on diversion", spell
    if hospital and not aim.reason and (why := why_unsuited(hospital, bound.patient.need)):
        yield why, Spell(aim.said.at)


def _diversion(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One for each vehicle, since one call to its crew deals with everyone in it."""
    loads: dict[tuple[str, str, str, str], list[tuple[Patient, Spell, str, bool]]] = defaultdict(list)
    for bound in _bound(situation):
        for why, cause in _doubts(bound, op):
            if spell := bound.spell.within(cause):
                token = f"{bound.patient.id} {bound.aim.said.id} {cause.since.timestamp():.0f}"
                answered = earliest(bound.turned, done_at(op.posture.marks, "diversion", token))
                settled = earliest(spell.until, answered)
                key = bound.trip.id, bound.aim.hospital, why, "past" if settled else ""
                loads[key].append((bound.patient, Spell(spell.since, settled), token, answered == settled))
    for (_, hospital, why, _), load in loads.items():
        patients, spells, tokens, answers = zip(*load, strict=True)
        since = min(each.since for each in spells)
        ended = max(filter(None, (each.until for each in spells)), default=None)
        met = ended if all(answers) else None
        numbers = _numbers(patients)
        details = ("patients", some(numbers, 3)), ("hospital", op.hospital_name(hospital)), ("why", why)
        owed = Owed(since, after(since, policy), met, details, some(numbers, 3), tokens[0])
        yield owed._replace(covers=tokens, lapsed=ended, values={"who": " ".join(numbers)})


def _retriaged(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The hospital and the vehicle were chosen for a lesser injury, unless whoever sent them knew of this one."""
    for patient, trip, aim, bound, turned in _bound(situation):
        for change, later in zip_longest(patient.retriages, patient.retriages[1:]):
            if not is_worse(change.now, change.was) or op.ledger.causes.saw(aim.said, change.said):
                continue
            over = later.said.at if later else None
            if spell := bound.within(Spell(change.said.at, over)):
                token = f"{change.said.id} {aim.said.id}"
                met = earliest(turned, done_at(op.posture.marks, "retriaged", token))
                details = {
                    "patient": patient.label,
                    "category": change.now.label,
                    "hospital": op.hospital_name(aim.hospital),
                    "vehicle": trip.vehicle,
                }
                owed = Owed(spell.since, after(spell.since, policy), met, tuple(details.items()), f"#{patient.number}")
                yield owed._replace(part=token, covers=(token,), lapsed=spell.until)


def _not_arrived(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It is due at once when the vehicle leaves with another load, since it must have put this one down."""
    for trip, patient, leg in _riders(situation):
        if leg.ended and not leg.arrived:
            continue
        drive = _UNKNOWN_DRIVE_MINUTES if leg.minutes is None else round(leg.minutes)
        due = leg.aims[-1].said.at + timedelta(minutes=drive + policy.minutes)
        due = min(due, trip.followed or due)
        vehicle = f"in {brief(leg.vehicle, 30)}" if leg.vehicle else ""
        details = ("patient", patient.label), ("hospital", op.hospital_name(leg.hospital)), ("vehicle", vehicle)
        yield Owed(leg.left, due, leg.arrived, details, f"#{patient.number}", f"{patient.number:05}")


def _sent_twice(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Both loads come out of the count, so as many who are still at the scene would drop off the plan."""
    causes = op.ledger.causes
    loads: dict[tuple[str, Category], dict[str, Leg]] = defaultdict(dict)
    for patient in situation.incident.patients.values() if causes.forked else ():
        if patient.legs and patient.legs[0].vehicle and not patient.tag:
            leg = patient.legs[0]
            loads[squeezed(leg.vehicle), (*patient.earlier, patient.category)[0]].setdefault(leg.sent.action_id, leg)
    for (_, category), legs in loads.items():
        for one, other in combinations(legs.values(), 2):
            if abs(one.left - other.left) <= _SAME_DEPARTURE and causes.apart(one.sent, other.sent):
                token, since = " ".join(sorted((one.sent.id, other.sent.id))), min(one.left, other.left)
                stations = {"here": one.sent.station, "there": other.sent.station}
                details = stations | {"patients": f"{category.label} patients", "vehicle": brief(one.vehicle, 30)}
                owed = until_done(op.posture.marks, "sent-twice", token, since, policy, **details)
                yield owed._replace(subject=details["vehicle"])


def _at_the_scene(spell: SceneSpell, policy: DutyPolicy, is_met: Callable[[Census], object], **details: str) -> Owed:
    """A spell that ends in some other way has lapsed, and its duty is raised again with the next."""
    ended: datetime | None = spell.spell.until
    owed = Owed(spell.since, after(spell.since, policy), None, tuple(details.items()))
    if spell.after and is_met(spell.after):
        return owed._replace(met=ended)
    return owed._replace(lapsed=ended)


def _sending(incident: Incident, owed: Owed, category: Category) -> Owed:
    """Its button sends a known patient before one who is only counted."""
    here = (each for each in incident.patients.values() if each.status == "at scene" and each.category is category)
    if patient := next(here, None):
        return owed._replace(command="send", values={"patient": f"#{patient.number}"})
    return owed._replace(values={"number": "1", "category": category})


def _expectant(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """They wait only while others need the ambulances more. Minor patients do not."""

    def their_turn(census: Census) -> bool:
        others_first = census.here(Category.IMMEDIATE, Category.DELAYED) and not census.stood_down
        return bool(census.here(Category.EXPECTANT)) and not others_first

    for spell in scene_spells(situation.incident, their_turn):
        here = spell.last.here(Category.EXPECTANT)
        patients = counted(here, "Expectant patient")
        owed = _at_the_scene(spell, policy, lambda census: not census.here(Category.EXPECTANT), patients=patients)
        yield _sending(situation.incident, owed._replace(part=str(here)), Category.EXPECTANT)


def _left_behind(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for spell in scene_spells(situation.incident, lambda census: census.stood_down and census.here(*PLANNED)):
        here = {category: spell.last.here(category) for category in PLANNED if spell.last.here(category)}
        owed = _at_the_scene(spell, policy, lambda census: not census.here(*PLANNED), patients=by_category(here))
        yield _sending(situation.incident, owed._replace(part=by_category(here)), next(iter(here)))


def _uncounted(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for spell in scene_spells(situation.incident, lambda census: census.stood_down and census.uncounted):
        last = spell.last
        details = {"missing": str(last.uncounted), "estimate": str(last.estimate)}
        owed = _at_the_scene(spell, policy, lambda census: not census.uncounted, **details)
        yield owed._replace(values={"victims": str(last.counted)})


def _fewer(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Immediate patients who drop out of the count drop off the plan, and nobody is sent for them."""
    incident = situation.incident
    for place, census in enumerate(incident.census):
        missing, restored = -census.recounted, None
        if missing <= 0:
            continue
        for later in incident.census[place + 1 :]:
            if later.recounted >= missing:
                restored = later.at
                break
            missing -= max(0, later.recounted)
        patients = counted(missing, "Immediate patient")
        owed = until_done(op.posture.marks, "fewer", census.entry, census.at, policy, patients=patients)
        yield owed._replace(met=earliest(owed.met, restored))


def _like_tags(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The very same tag twice can only come of a merge, and is a clash."""
    tagged: dict[str, Patient] = {}
    for patient in situation.incident.patients.values():
        if squeezed(patient.tag) and not patient.released:
            first = tagged.setdefault(squeezed(patient.tag), patient)
            if key_of(first.tag) != key_of(patient.tag):
                details = {"patient": patient.label, "other": first.label}
                owed = until_done(op.posture.marks, "like-tags", patient.id, patient.found, policy, **details)
                yield owed._replace(
                    subject=f"#{patient.number}", values={"reason": f"entered twice: see #{first.number}"}
                )


OF_LIFE = (
    Rule("redirect", _redirect, "redirect", ("patient", "hospital", "why"), asks=True),
    Rule(
        "diversion",
        _diversion,
        "redirect",
        ("patients", "hospital", "why"),
        asks=True,
        other=DONE,
        other_label="It will take them",
    ),
    Rule(
        "retriaged",
        _retriaged,
        "redirect",
        ("patient", "category", "hospital", "vehicle"),
        "who",
        asks=True,
        other=DONE,
        other_label="It has been told",
    ),
    Rule("at-scene", _left_behind, "transport", ("patients",), asks=True),
    Rule("expectant", _expectant, "transport", ("patients",), asks=True),
    Rule("fewer", _fewer, "count", ("patients",), asks=True, other=DONE, other_label="The count is right"),
)
OF_RECORD = (
    Rule("not-arrived", _not_arrived, "arrived", ("patient", "hospital", "vehicle"), "who"),
    Rule("sent-twice", _sent_twice, DONE, ("here", "there", "patients", "vehicle"), label="Two loads"),
    Rule(
        "like-tags",
        _like_tags,
        "released",
        ("patient", "other"),
        "patient",
        asks=True,
        label="One patient",
        other=DONE,
        other_label="Two patients",
    ),
    Rule("uncounted", _uncounted, "victims", ("missing", "estimate"), asks=True),
)
