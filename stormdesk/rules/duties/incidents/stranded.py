"""Patients aboard a vehicle that can no longer be counted on to get them to a hospital."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientSent
from stormdesk.model.incidents.incident import Leg
from stormdesk.model.incidents.loaded_vehicles import Aboard, still_aboard
from stormdesk.model.incidents.trips import Rider, Trip
from stormdesk.model.marks.facts import MarkKind, UnitMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.units.facts import UnitHeard, UnitRemoved, UnitService
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import DONE, Owed, Rule, after, done_at, earliest

STRANDED = "stranded"


class _Trouble(NamedTuple):
    """What befell a vehicle, and when it was known to be running again."""

    said: Entry
    why: str
    over: datetime | None = None


def _stranded(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One for each load at a time, however much else goes wrong with its vehicle meanwhile."""
    for trip in situation.trips:
        unit = op.unit_named(trip.vehicle) if trip.vehicle else None
        key = unit.key if unit else key_of(trip.vehicle)
        story = story_order(op.about(("unit", key))) if key else []
        own = [each for each in trip.riders if each.patient.incident == situation.incident.id]
        for trouble in sorted(_troubles(key, story, op), key=lambda each: each.said.at) if story else ():
            riders = [each for each in own if _was_aboard(each.leg, trouble, key, story, op)]
            if riders and not (trip.followed and trip.followed < trouble.said.at):
                owed = _owed(trip, riders, trouble, policy, op)
                yield owed
                if not (owed.met or owed.lapsed):
                    break


def _troubles(key: str, story: list[Entry], op: Operation) -> Iterator[_Trouble]:
    """The end of a Mayday says that the crew is safe, and nothing of the patients."""
    for place, entry in enumerate(story):
        fact, later = entry.fact, story[place + 1 :]
        back = [each.at for each in later if isinstance(each.fact, UnitService) and each.fact.in_service]
        if isinstance(fact, UnitService) and not fact.in_service:
            yield _Trouble(entry, "is out of service", earliest(*back))
        elif isinstance(fact, UnitRemoved):
            yield _Trouble(entry, "is off the board")
        elif isinstance(fact, UnitMarked) and fact.what == MarkKind.LOST:
            heard = [each.at for each in later if isinstance(each.fact, UnitHeard)]
            yield _Trouble(entry, "is out of contact", earliest(*back, *heard))
    for mayday in op.maydays.values():
        naming = (mark for mark in mayday.marks.of(MarkKind.DECLARED, MarkKind.DETAIL) if key_of(mark.unit) == key)
        said = next(filter(None, (op.ledger.find(mark.id) for mark in naming)), None)
        if said:
            yield _Trouble(said, "has had a Mayday")


def _was_aboard(leg: Leg, trouble: _Trouble, key: str, story: list[Entry], op: Operation) -> bool:
    """Whoever loaded a vehicle in the knowledge of its trouble has found it fit."""
    said, causes = trouble.said, op.ledger.causes
    if said.at <= leg.left and causes.saw(leg.sent, said):
        return False
    if leg.ending and (leg.ending.at, logical_order(leg.ending)) < (said.at, logical_order(said)):
        return False
    before = [each for each in story if (each.at, logical_order(each)) < (said.at, logical_order(said))]
    calls = [each for each in op.assignments_of(key) if leg.left < each.since < said.at]
    last_aim = leg.aims[-1].said
    return bool(still_aboard([Aboard(last_aim.at, logical_order(last_aim), 0, leg.hospital)], before, calls))


def _owed(trip: Trip, riders: list[Rider], trouble: _Trouble, policy: DutyPolicy, op: Operation) -> Owed:
    aboard = [each for each in riders if not each.leg.ended]
    numbers = [f"#{each.patient.number}" for each in aboard or riders]
    since, token = max(trouble.said.at, riders[0].leg.left), f"{trip.id}/{trouble.said.id}"
    ended = None if aboard else max(each.leg.ended for each in riders if each.leg.ended)
    moved = all(each.leg.ending and isinstance(each.leg.ending.fact, PatientSent) for each in riders)
    met = earliest(ended if moved else None, done_at(op.posture.marks, STRANDED, token))
    details = ("patients", some(numbers, 3)), ("unit", trip.vehicle), ("why", trouble.why)
    owed = Owed(since, after(since, policy), met, details, some(numbers, 3), token, earliest(ended, trouble.over))
    hospital = f"{op.hospital_name(trip.hospital)} [{trip.hospital}]"
    return owed._replace(covers=(token,), values={"who": " ".join(numbers), "hospital": hospital})


RULE = Rule(
    STRANDED,
    _stranded,
    "redirect",
    ("patients", "unit", "why"),
    asks=True,
    label="Another vehicle",
    other=DONE,
    other_label="It can carry on",
)
